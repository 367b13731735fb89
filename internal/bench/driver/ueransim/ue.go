package ueransim

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/child"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/trace"
)

const (
	// switchOffTime is how long nr-ue has to de-register and exit.
	switchOffTime = 3 * time.Second

	// With a call in a non-allowed area nr-ue logs spinningText without end, and would starve other UEs of the CPU.
	// Reading its log slowly holds it back.
	spinningText = "Registration could not be triggered"
	spinBrake    = 10 * time.Millisecond
)

type ue struct {
	*ueransim
	settings ueSettings
	n2       netip.AddrPort
	dnn      string
	log      *child.Log
	watch    watch
	alarm    *child.Alarm

	stations   []*station
	cellsTaken atomic.Int32 // off the air, and the UE has yet to say so
	phone      *node        // nil while the UE is off
	prepared   bool         // and waiting for its dial
}

func (d *ueransim) Start(ctx context.Context, bench driver.Bench) (driver.UE, error) {
	if bench.Subscriber == nil {
		return nil, errors.New("UERANSIM cannot call without a USIM")
	}
	log, err := child.OpenLog(bench.LogFile)
	if err != nil {
		return nil, err
	}
	u := &ue{
		ueransim: d, settings: settingsFor(bench), n2: reachable(bench.N2), dnn: bench.Config.Sessions.DNNs[0],
		log: log, alarm: child.NewAlarm(bench),
	}
	if err := u.start(ctx, bench); err != nil {
		return nil, errors.Join(err, u.Close())
	}
	return u, nil
}

func (u *ue) start(ctx context.Context, bench driver.Bench) error {
	for _, cell := range bench.Cells {
		if err := u.addStation(ctx, cell); err != nil {
			return err
		}
	}
	if !bench.DialsOutOfCoverage {
		return nil
	}
	if err := u.prepare(ctx); err != nil {
		return fmt.Errorf("preparing the UE: %w", err)
	}
	return nil
}

func (u *ue) Apply(ctx context.Context, stimulus driver.Stimulus) error {
	switch stimulus.Do {
	case scenario.SetCells:
		return u.changeCells(stimulus.Cells)
	case scenario.PowerOn:
		return u.powerOn(ctx)
	case scenario.PowerOff:
		return u.powerOff(ctx)
	case scenario.Dial:
		return u.dial(ctx, stimulus.Number)
	case scenario.HangUp:
		return u.hangUp(ctx)
	case scenario.Connect:
		return u.connect(ctx)
	}
	return fmt.Errorf("UERANSIM has no command for %s", stimulus.Do)
}

func (u *ue) Close() error {
	u.alarm.Off()
	u.phone.stop()
	for _, s := range u.stations {
		s.gnb.stop()
		s.radio.close()
	}
	return u.log.Close()
}

func (u *ue) changeCells(cells []trace.Cell) error {
	switch {
	case !u.prepared:
		return u.setCells(cells)
	case len(cells) > 0:
		return errPrepared
	default:
		return nil
	}
}

func (u *ue) powerOn(ctx context.Context) error {
	if u.phone != nil {
		return nil
	}
	running, err := child.Run(ctx, patience, []string{u.cli, "--dump"}, nil)
	if err != nil {
		return err
	}
	if slices.Contains(strings.Fields(running), u.name()) {
		return fmt.Errorf("another nr-ue runs as %s, and nr-cli could not tell the two apart", u.name())
	}
	u.phone, err = u.launch(ctx, recipe{
		name: "nr-ue", args: []string{u.ue, "--no-routing-config"}, template: "ue.yaml", settings: u.settings,
		ready: "UE switches to state", read: u.phoneReader(),
	})
	return err
}

// phoneReader reads the UE's log for what a busy machine does to it.
func (u *ue) phoneReader() func(line string) error {
	resending := false
	return func(line string) error {
		u.watch.notice(line)
		quietenTUN(line)
		if strings.Contains(line, spinningText) {
			time.Sleep(spinBrake)
		}
		if strings.Contains(line, "Signal lost for cell") && u.cellsTaken.Add(-1) < 0 {
			return errors.New("nr-ue lost a cell that is on the air, as it does on an overloaded machine: " + line)
		}
		if !strings.Contains(line, "[nas]") {
			return nil
		}
		// Its NAS gives its RRC 100 ms for an access check. One that comes late for a retransmission
		// loses that, and the network would see a T3580 of twice the length.
		lost := resending && strings.Contains(line, heldBackText)
		if resending = strings.Contains(line, resentText); lost {
			return errors.New("nr-ue lost a request, as it does on an overloaded machine: " + line)
		}
		return nil
	}
}

func (u *ue) powerOff(ctx context.Context) error {
	if u.phone == nil {
		return nil
	}
	u.phone.leaving.Store(true)
	_, err := u.command(ctx, "deregister switch-off")
	if err == nil {
		_ = u.phone.Wait(ctx, switchOffTime) // one that has not registered stays up
	}
	u.phone.stop()
	u.phone, u.prepared = nil, false
	for _, s := range u.stations {
		s.radio.forgetUE()
	}
	return err
}
