// Package adb is the driver for an Android phone. Its commands are written from the source of Android 14.
package adb

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"corestub/config"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/child"
	"corestub/internal/bench/driver/device"
	"corestub/internal/network/settings"
)

// Name is the driver's name, and that of its program.
const Name = "adb"

// keyPause keeps two presses of the headset's key from counting as a double one.
const keyPause = time.Second

// New returns the driver that ue.adb describes.
func New(cfg *config.Config, alerts io.Writer) driver.Driver {
	d := &device.Driver{Name: Name, Shielded: cfg.Bench.Shielded, Alerts: alerts, Open: open}
	if len(cfg.UE.ADB.Reset) == 0 {
		d.CannotReset = "flight mode leaves the USIM's forbidden PLMNs, and ue.adb.reset names no command that clears them"
	}
	return d
}

// Check says what keeps the driver from starting.
func Check(*config.Config) error {
	if _, err := exec.LookPath(Name); err != nil {
		return fmt.Errorf("install Android's platform tools: %w", err)
	}
	return nil
}

type phone struct {
	settings.ADB
	timeout time.Duration
	log     func(string)
}

func open(ctx context.Context, bench driver.Bench, log func(string)) (device.Device, error) {
	p := &phone{ADB: bench.Config.UE.ADB, timeout: bench.Config.Bench.Timeout, log: log}
	if _, err := p.adb(ctx, "get-state"); err != nil {
		return nil, fmt.Errorf("cannot reach the phone; allow USB debugging, and set ue.adb.serial if there are several: %w", err)
	}
	return p, nil
}

// adb returns every line of the output. Only the command is logged, since a dump holds the phone's call history.
func (p *phone) adb(ctx context.Context, args ...string) ([]string, error) {
	const maxLines = 20_000
	if !slices.Contains(args, "dumpsys") {
		p.log(strings.Join(args, " "))
	}
	if p.Serial != "" {
		args = append([]string{"-s", p.Serial}, args...)
	}
	var (
		mutex sync.Mutex
		lines []string
	)
	_, err := child.Run(ctx, p.timeout, append([]string{Name}, args...), func(line string) {
		mutex.Lock()
		defer mutex.Unlock()
		if len(lines) < maxLines {
			lines = append(lines, strings.TrimSpace(line))
		}
	})
	mutex.Lock()
	defer mutex.Unlock()
	return slices.Clone(lines), err
}

func (p *phone) shell(ctx context.Context, command string) ([]string, error) {
	return p.adb(ctx, append([]string{"shell"}, strings.Fields(command)...)...)
}

func (p *phone) Reset(ctx context.Context) error {
	if err := p.RadioOff(ctx); err != nil || len(p.ADB.Reset) == 0 {
		return err
	}
	if _, err := child.Run(ctx, p.timeout, p.ADB.Reset, p.log); err != nil {
		return fmt.Errorf("ue.adb.reset: %w", err)
	}
	return p.RadioOff(ctx) // it may have restarted the phone
}

func (p *phone) RadioOn(ctx context.Context) error {
	if _, err := p.shell(ctx, "cmd connectivity airplane-mode disable"); err != nil {
		return err
	}
	return device.Until(ctx, p.timeout, func() error { return p.requireRadio(ctx, true) })
}

// RadioOff hangs up first, and asks again each time: during an emergency call Android undoes flight mode
// (PhoneGlobals.maybeTurnCellOff), and the phone may dial again by itself.
func (p *phone) RadioOff(ctx context.Context) error {
	return device.Until(ctx, p.timeout, func() error {
		if err := p.HangUp(ctx); err != nil {
			return err
		}
		if _, err := p.shell(ctx, "cmd connectivity airplane-mode enable"); err != nil {
			return err
		}
		return p.requireRadio(ctx, false)
	})
}

// serviceState begins a line for each of the phone's modems (TelephonyRegistry.dump, ServiceState.toString).
var serviceState = regexp.MustCompile(`^mServiceState=\s*\{?mVoiceRegState=(\d)`)

// requireRadio goes by the modems' state, not by the flight mode's setting, which may be ignored.
func (p *phone) requireRadio(ctx context.Context, on bool) error {
	const powerOff = "3"
	lines, err := p.shell(ctx, "dumpsys telephony.registry")
	if err != nil {
		return err
	}
	modems, powered := 0, 0
	for _, line := range lines {
		if state := serviceState.FindStringSubmatch(line); state != nil {
			if modems++; state[1] != powerOff {
				powered++
			}
		}
	}
	switch {
	case modems == 0:
		return errors.New("dumpsys telephony.registry shows no service state")
	case on && powered == 0:
		return errors.New("the phone's radio stays off after flight mode")
	case !on && powered > 0:
		return errors.New("the phone's radio stays on in flight mode")
	}
	return nil
}

// Dial needs the permission CALL_PRIVILEGED. Android dials only numbers that it takes for emergency ones in this way.
func (p *phone) Dial(ctx context.Context, number string) error {
	lines, err := p.shell(ctx, "am start -a android.intent.action.CALL_EMERGENCY -d tel:"+number)
	if slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, "Permission Denial") }) {
		return errors.New(`Android does not let adb's shell dial an emergency number: run "adb root" first, or use --ue manual`) //nolint:staticcheck // a name
	}
	if err != nil {
		return err
	}
	return device.Until(ctx, p.timeout, func() error {
		calls, err := p.calls(ctx)
		if err == nil && len(calls) == 0 {
			return fmt.Errorf("the phone shows no call: it may not take %s for an emergency number", number)
		}
		return err
	})
}

var listedCall = regexp.MustCompile(`^\[(?:Call id=[^,]*, state=|TC@[^,]*, )([A-Z_]+)`)

// calls is the state of each call under mCalls (CallsManager.dump, Call.toString). Past ones come later in the dump.
func (p *phone) calls(ctx context.Context) (states []string, err error) {
	lines, err := p.shell(ctx, "dumpsys telecom")
	if err != nil {
		return nil, err
	}
	start := slices.Index(lines, "mCalls:")
	if start < 0 {
		return nil, errors.New("dumpsys telecom has no list of calls")
	}
	for _, line := range lines[start+1:] {
		call := listedCall.FindStringSubmatch(line)
		if call == nil {
			break
		}
		states = append(states, call[1])
	}
	return states, nil
}

// callStates leaves out RINGING, which is the PSAP's call-back, and the states of a call that is over.
var callStates = map[string]device.CallState{
	"NEW": device.Dialling, "CONNECTING": device.Dialling, "SELECT_PHONE_ACCOUNT": device.Dialling, "DIALING": device.Dialling,
	"ACTIVE": device.Connected, "ON_HOLD": device.Connected,
}

func (p *phone) Call(ctx context.Context) (device.CallState, error) {
	calls, err := p.calls(ctx)
	state := device.NoCall
	for _, call := range calls {
		state = max(state, callStates[call])
	}
	return state, err
}

// HangUp presses the headset's key, since KEYCODE_ENDCALL is refused for an emergency call (TelecomServiceImpl.endCallInternal).
// That key would answer a ringing call, and start music if there is no call.
func (p *phone) HangUp(ctx context.Context) error {
	var pressed time.Time
	return device.Until(ctx, p.timeout, func() error {
		calls, err := p.calls(ctx)
		calls = slices.DeleteFunc(calls, func(state string) bool { return state == "DISCONNECTED" || state == "ABORTED" })
		if err != nil || len(calls) == 0 {
			return err
		}
		key := "KEYCODE_HEADSETHOOK"
		if slices.Contains(calls, "RINGING") {
			key = "KEYCODE_ENDCALL"
		}
		if time.Since(pressed) > keyPause && !slices.Contains(calls, "DISCONNECTING") {
			pressed = time.Now()
			_, err = p.shell(ctx, "input keyevent "+key)
		}
		return errors.Join(fmt.Errorf("the phone does not end its call, which is %s", calls[0]), err)
	})
}

// LastResort shuts the phone down.
func (p *phone) LastResort(ctx context.Context) string {
	if _, err := p.shell(ctx, "reboot -p"); err != nil {
		return "It could not be shut down either."
	}
	return "It has been told to shut down: see that it has."
}

func (*phone) Close() error { return nil }
