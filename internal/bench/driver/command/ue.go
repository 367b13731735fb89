package command

import (
	"context"
	"errors"
	"fmt"
	"time"

	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/child"
	"corestub/internal/bench/scenario"
)

// clientStart is how long a SIP client is watched for failing to start. A later failure spoils the trace.
const clientStart = 500 * time.Millisecond

type ue struct {
	*execDriver
	situation
	log   driver.Log
	alarm *child.Alarm

	started    []*child.Process // whatever they left running lasts until Close
	client     *child.Process   // the SIP client, if one runs
	on, inCall bool
}

func (d *execDriver) Start(ctx context.Context, bench driver.Bench) (driver.UE, error) {
	log, err := child.LogOf(bench)
	if err != nil {
		return nil, err
	}
	u := &ue{execDriver: d, situation: situation{bench: bench, cells: bench.Cells}, log: log, alarm: child.NewAlarm(bench)}
	// A reset may well leave the UE on, as a reboot does.
	if err = u.run(ctx, reset); err == nil {
		err = u.run(ctx, powerOff)
	}
	if err != nil {
		return nil, errors.Join(err, u.release())
	}
	return u, nil
}

func (u *ue) Apply(ctx context.Context, stimulus driver.Stimulus) error {
	k := key(stimulus.Do)
	switch stimulus.Do {
	case scenario.SetCells:
		u.cells = stimulus.Cells
	case scenario.PowerOn:
		u.on = true
	case scenario.PowerOff:
		return u.switchOff(ctx)
	case scenario.Dial:
		if u.number, u.inCall = stimulus.Number, true; u.isSIPClient() {
			return u.startClient(ctx)
		}
	default:
		if !u.has(k) {
			return fmt.Errorf("ue.exec has no %s command", k)
		}
	}
	err := u.run(ctx, k)
	if err == nil && k == hangUp {
		u.inCall = false
	}
	return err
}

// Close ends the call and switches the UE off, even if the run was interrupted: a phone that is
// left with a refused emergency call goes on looking for a network.
func (u *ue) Close() error {
	u.alarm.Off()
	ctx := context.Background()
	if u.inCall {
		_ = u.run(ctx, hangUp) // the call may be over already
	}
	var err error
	if u.on || u.inCall {
		err = u.switchOff(ctx)
	}
	return errors.Join(err, u.release())
}

func (u *ue) release() error {
	for _, process := range u.started {
		process.Stop()
	}
	return u.log.Close()
}

func (u *ue) switchOff(ctx context.Context) error {
	u.stopClient()
	err := u.run(ctx, powerOff)
	if err == nil {
		u.on, u.inCall = false, false
	}
	return err
}

// run waits for a command, if there is one.
func (u *ue) run(ctx context.Context, k key) error {
	if !u.has(k) {
		return nil
	}
	process, err := u.start(k)
	if err == nil {
		if err = process.Wait(ctx, u.timeout); err != nil {
			process.Stop()
		}
	}
	return about(k, err)
}

func (u *ue) start(k key) (*child.Process, error) {
	args, err := u.fill(u.commands[k])
	if err != nil {
		return nil, err
	}
	// Only the program is logged, since a user's arguments may hold a key or a PIN.
	log := u.log.From(string(k))
	log(time.Now().Format("15:04:05.000") + " running " + args[0])
	process, err := child.Start(args, log)
	if err == nil {
		u.started = append(u.started, process)
	}
	return process, err
}

func (u *ue) startClient(ctx context.Context) error {
	u.stopClient()
	client, err := u.start(dial)
	if err != nil {
		return about(dial, err)
	}
	u.client = client
	if err := client.Wait(ctx, clientStart); !errors.Is(err, child.ErrRunning) {
		return about(dial, err)
	}
	go func() {
		if err := client.Failure(); err != nil && !client.Stopped() {
			u.alarm.Raise(about(dial, err))
		}
	}()
	return nil
}

func (u *ue) stopClient() {
	if u.client != nil {
		u.client.Stop()
	}
}

func about(k key, err error) error {
	if err != nil {
		return fmt.Errorf("ue.exec.%s: %w", k, err)
	}
	return nil
}
