// Package device is what the drivers for a phone and for a modem share: following the call, and leaving the air.
package device

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"corestub/internal/base/ability"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/child"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/trace"
)

const (
	// PollInterval is how often a device is asked for its state.
	PollInterval = 250 * time.Millisecond
	// maxMisses is how many questions in a row a device may leave unanswered.
	maxMisses = 3
)

// CallState is what a device shows of the call that it has made.
type CallState int

// The states.
const (
	NoCall CallState = iota
	Dialling
	Connected
)

// Device is a phone or a modem. Each method returns once the device shows that it has obeyed. Calls never overlap.
type Device interface {
	// Reset leaves it off the air, without a call, and as forgetful as can be.
	Reset(context.Context) error
	RadioOn(context.Context) error
	// RadioOff ends any call too.
	RadioOff(context.Context) error
	// Dial succeeds if the device has taken the number, even if the call then failed at once.
	Dial(ctx context.Context, number string) error
	HangUp(context.Context) error
	Call(context.Context) (CallState, error)
	// LastResort tries some other way off the air, after RadioOff has failed. It says what came of that.
	LastResort(context.Context) string
	Close() error
}

// Driver drives one kind of device.
type Driver struct {
	Name        string
	CannotReset string
	Shielded    bool
	// Open reaches the device. Each line of the exchange goes to log.
	Open func(ctx context.Context, bench driver.Bench, log func(string)) (Device, error)
	// Alerts is where a person is told that the device may still be on the air.
	Alerts io.Writer
}

// ErrNotShielded is why nothing is dialled.
var ErrNotShielded = errors.New("a device whose emergency call is refused will try a live network: " +
	"put it in a shielded box or on a cable, and then say so with bench.shielded: true in the configuration file")

// Traits implements driver.Driver. What the cells allow comes on top.
func (d *Driver) Traits() driver.Traits {
	return driver.Traits{
		Name: d.Name, CannotReset: d.CannotReset, Abilities: []ability.Ability{ability.HangUpCall, ability.IMS},
		Witness: trace.Witness{Stimuli: true, CallState: true, IMS: true},
	}
}

// Start implements driver.Driver.
func (d *Driver) Start(ctx context.Context, bench driver.Bench) (driver.UE, error) {
	if !d.Shielded {
		return nil, ErrNotShielded
	}
	log, err := child.LogOf(bench)
	if err != nil {
		return nil, err
	}
	write := log.From(d.Name)
	device, err := d.Open(ctx, bench, func(line string) { write(time.Now().Format("15:04:05.000 ") + line) })
	if err != nil {
		d.alert(err, "It could not be reached.")
		return nil, errors.Join(err, log.Close())
	}
	u := &ue{driver: d, device: device, bench: bench, log: log, alarm: child.NewAlarm(bench), closing: make(chan struct{})}
	if err := device.Reset(ctx); err != nil {
		return nil, errors.Join(err, u.Close())
	}
	u.watching.Go(u.watch)
	return u, nil
}

func (d *Driver) alert(why error, then string) {
	_, _ = fmt.Fprintf(d.Alerts, "\nWARNING: THE DEVICE MAY STILL BE ON THE AIR. Switch it off before you open the shielded box.\n%s. %s\n\n",
		child.Printable(why.Error()), then)
}

type ue struct {
	driver *Driver
	bench  driver.Bench
	log    driver.Log
	alarm  *child.Alarm

	closing  chan struct{}
	watching sync.WaitGroup

	mutex   sync.Mutex // guards the rest
	device  Device
	dialled bool
	call    CallState
}

func (u *ue) Apply(ctx context.Context, stimulus driver.Stimulus) error {
	u.mutex.Lock()
	defer u.mutex.Unlock()
	switch stimulus.Do {
	case scenario.PowerOn:
		return u.device.RadioOn(ctx)
	case scenario.PowerOff:
		u.dialled = false
		return u.device.RadioOff(ctx)
	case scenario.Dial:
		if !isDigits(stimulus.Number) {
			return fmt.Errorf("%q is not a number to dial", stimulus.Number)
		}
		err := u.device.Dial(ctx, stimulus.Number)
		u.dialled, u.call = err == nil, Dialling
		return err
	case scenario.HangUp:
		u.dialled = false
		return u.device.HangUp(ctx)
	}
	return fmt.Errorf("the %s driver cannot do that", u.driver.Name)
}

// isDigits keeps a number from being more than a number to a modem or to the phone's shell.
func isDigits(number string) bool {
	return number != "" && strings.Trim(number, "0123456789") == ""
}

func (u *ue) watch() {
	for misses := 0; ; {
		select {
		case <-u.closing:
			return
		case <-time.After(PollInterval):
		}
		err := u.poll()
		if err == nil {
			misses = 0
		} else if misses++; misses == maxMisses {
			u.alarm.Raise(fmt.Errorf("the device no longer says whether the call is up: %w", err))
			return
		}
	}
}

// poll goes on after a call has dropped, since a device may dial again by itself.
func (u *ue) poll() error {
	u.mutex.Lock()
	defer u.mutex.Unlock()
	if !u.dialled {
		return nil
	}
	state, err := u.device.Call(context.Background())
	if err != nil || state == u.call {
		return err
	}
	u.call = state
	if kind, shown := reports[state]; shown {
		u.bench.Loop.Do(func() { u.bench.Report(&trace.Event{Kind: kind, From: trace.UEParty}) })
	}
	return nil
}

var reports = map[CallState]trace.Kind{Connected: trace.CallUp, NoCall: trace.CallDropped}

// Close takes the device off the air even if the run was interrupted.
func (u *ue) Close() error {
	u.alarm.Off()
	close(u.closing)
	u.watching.Wait()
	err := u.device.RadioOff(context.Background())
	if err != nil {
		u.driver.alert(err, u.device.LastResort(context.Background()))
		err = fmt.Errorf("the device may still be on the air: %w", err)
	}
	return errors.Join(err, u.device.Close(), u.log.Close())
}

// Until asks again and again until the answer is nil, and returns the last one if the time runs out.
func Until(ctx context.Context, limit time.Duration, ask func() error) error {
	for deadline := time.Now().Add(limit); ; {
		err := ask()
		if err == nil || time.Now().After(deadline) {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(PollInterval):
		}
	}
}
