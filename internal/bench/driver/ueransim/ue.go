package ueransim

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/child"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/trace"
)

// switchOffTime is how long nr-ue has to de-register and exit.
const switchOffTime = 3 * time.Second

type ue struct {
	*ueransim
	settings nodeSettings
	dnn      string
	log      *child.Log
	alarm    *child.Alarm

	station, phone *node // phone is nil while the UE is off

	heldBack, resent sign
	switchOffs       atomic.Int32 // that the gNB has yet to notice
}

func (d *ueransim) Start(ctx context.Context, bench driver.Bench) (driver.UE, error) {
	switch {
	case bench.Subscriber == nil:
		return nil, errors.New("UERANSIM cannot call without a USIM")
	case len(bench.Cells) == 0 || bench.Cells[0].RAT != ident.NR || len(bench.Cells[0].PLMNs) != 1:
		return nil, errors.New("UERANSIM needs an NR cell with one PLMN")
	}
	log, err := child.OpenLog(bench.LogFile)
	if err != nil {
		return nil, err
	}
	u := &ue{ueransim: d, settings: settingsFor(bench), dnn: bench.Config.Sessions.DNNs[0], log: log, alarm: child.NewAlarm(bench)}
	u.heldBack, u.resent = newSign(heldBackText), newSign(resentText)
	u.station, err = u.launch(ctx, recipe{
		args: []string{d.gnb, "--disable-cmd"}, settings: "gnb.yaml",
		ready: "NG Setup procedure is successful", broken: u.stationBroke,
	})
	if err != nil {
		return nil, errors.Join(err, u.Close())
	}
	return u, nil
}

func (u *ue) Apply(ctx context.Context, stimulus driver.Stimulus) error {
	switch stimulus.Do {
	case scenario.SetCells:
		return u.checkCells(stimulus.Cells)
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
	u.station.stop()
	return u.log.Close()
}

// stationBroke reads the gNB's log. Its simulated radio link fails when heartbeats come late.
func (u *ue) stationBroke(line string) bool {
	if !strings.Contains(line, "signal lost") {
		return strings.Contains(line, "Association terminated")
	}
	if u.switchOffs.Load() == 0 {
		return true
	}
	u.switchOffs.Add(-1)
	return false
}

func (u *ue) checkCells(cells []trace.Cell) error {
	if len(cells) != 1 || cells[0].Name != u.settings.Cell.Name || cells[0].Barred != "" {
		return errors.New("the ueransim driver has one cell, and cannot change or bar it")
	}
	return nil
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
		args: []string{u.ue, "--no-routing-config"}, settings: "ue.yaml", ready: "UE switches to state",
		broken: u.phoneBroke(),
	})
	return err
}

// phoneBroke reads the UE's log. Its NAS gives its RRC 100 ms for an access check. One that comes late for
// a retransmission loses that, and the network would see a T3580 of twice the length.
func (u *ue) phoneBroke() func(line string) bool {
	resending := false
	return func(line string) bool {
		if strings.Contains(line, "Performing local release of NAS connection") {
			u.switchOffs.Add(1) // it takes a new radio identity, and the gNB loses the old one
		}
		if strings.Contains(line, "[nas]") {
			lost := resending && strings.Contains(line, heldBackText)
			resending = strings.Contains(line, resentText)
			return lost
		}
		return strings.Contains(line, "Signal lost for cell")
	}
}

func (u *ue) powerOff(ctx context.Context) error {
	if u.phone == nil {
		return nil
	}
	u.phone.leaving.Store(true)
	u.switchOffs.Add(1)
	_, err := u.command(ctx, "deregister switch-off")
	if err == nil {
		_ = u.phone.Wait(ctx, switchOffTime) // one that has not registered stays up
	}
	u.phone.stop()
	u.phone = nil
	return err
}
