// Package at is the driver for a modem on a serial port, with the commands of TS 27.007.
package at

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"go.bug.st/serial"

	"corestub/config"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/device"
)

// Name is the driver's name.
const Name = "at"

// The levels of +CFUN (8.2). The minimum one takes the USIM's power too, as switching off does.
const (
	minimum, full, radioOff = "0", "1", "4"
)

// greetingWait is how long a modem has for a bare AT, and dialWait for ATD before it is taken to answer only on connection.
const greetingWait, dialWait = time.Second, 2 * time.Second

// New returns the driver that ue.at describes.
func New(cfg *config.Config, alerts io.Writer) driver.Driver {
	return &device.Driver{Name: Name, Shielded: cfg.Bench.Shielded, Alerts: alerts, Open: open}
}

// Check says what keeps the driver from starting.
func Check(cfg *config.Config) error {
	if cfg.UE.AT.Port == "" {
		return errors.New("set ue.at.port to the modem's AT port, such as /dev/ttyUSB2")
	}
	return nil
}

type modem struct {
	bench   driver.Bench
	timeout time.Duration
	log     func(string)
	port    *port
	// dialling is an ATD that has no result yet. Any character would abort it (V.250 5.6.1), so nothing is asked meanwhile.
	dialling string
	// lost is set while an answer is outstanding that would be taken for the next command's.
	lost bool
}

func open(ctx context.Context, bench driver.Bench, log func(string)) (device.Device, error) {
	m := &modem{bench: bench, timeout: bench.Config.Bench.Timeout, log: log}
	if err := m.connect(ctx); err != nil {
		return nil, err
	}
	return m, nil
}

var portAdvice = map[serial.PortErrorCode]string{
	serial.PortBusy:         "; stop the program that has it, such as ModemManager",
	serial.PermissionDenied: "; join the group that owns it, such as dialout",
}

func (m *modem) connect(ctx context.Context) error {
	settings := m.bench.Config.UE.AT
	line, err := serial.Open(settings.Port, &serial.Mode{BaudRate: settings.Baud})
	if refused, ok := errors.AsType[*serial.PortError](err); ok {
		err = fmt.Errorf("%w%s", err, portAdvice[refused.Code()])
	}
	if err != nil {
		return fmt.Errorf("cannot open ue.at.port %s: %w", settings.Port, err)
	}
	m.port, m.dialling = newPort(line, m.log), ""
	if err := m.greet(ctx); err != nil {
		return errors.Join(fmt.Errorf("%w on %s: check ue.at.port and ue.at.baud", err, settings.Port), line.Close())
	}
	return nil
}

// greet gets command and answer into step, and asks for result codes in words, no echo and numeric errors (9.1).
func (m *modem) greet(ctx context.Context) error {
	err := device.Until(ctx, m.timeout, func() error {
		_, err := m.exchange(ctx, "ATE0V1Q0", "ATE0V1Q0", greetingWait)
		return err
	})
	if m.lost && err == nil {
		time.Sleep(device.PollInterval) // the OK may have been the late one
	}
	m.lost = err != nil
	return err
}

func (m *modem) exchange(ctx context.Context, command, shown string, limit time.Duration) ([]string, error) {
	m.port.skipUnsolicited()
	if err := m.port.send(command, shown); err != nil {
		return nil, err
	}
	return m.port.answer(ctx, shown, limit)
}

func (m *modem) ask(ctx context.Context, command string) ([]string, error) {
	return m.askAs(ctx, command, command)
}

func (m *modem) askAs(ctx context.Context, command, shown string) ([]string, error) {
	if m.lost || m.dialling != "" {
		m.lost, m.dialling = true, ""
		if err := m.greet(ctx); err != nil {
			return nil, err
		}
	}
	lines, err := m.exchange(ctx, command, shown, m.timeout)
	_, refused := errors.AsType[refusal](err)
	m.lost = err != nil && !refused
	return lines, err
}

func (m *modem) Reset(ctx context.Context) error {
	// These only make things easier: errors by number, and an ATD that answers at once (7.8).
	_, _ = m.ask(ctx, "AT+CMEE=1")
	_, _ = m.ask(ctx, "AT+COLP=0")
	_ = m.HangUp(ctx)
	for _, step := range []func(context.Context) error{m.wakeUSIM, m.checkIMSI, m.clearForbiddenPLMNs, m.usersReset} {
		if err := step(ctx); err != nil {
			return err
		}
	}
	return m.setFunctionality(ctx, minimum)
}

func (m *modem) usersReset(ctx context.Context) error {
	for i, command := range m.bench.Config.UE.AT.Reset {
		if _, err := m.askAs(ctx, command, fmt.Sprintf("command %d of ue.at.reset", i+1)); err != nil {
			return err
		}
	}
	return nil
}

func (m *modem) RadioOn(ctx context.Context) error { return m.setFunctionality(ctx, full) }

// RadioOff does not stop at a failure to hang up: what counts is that the radio is off.
func (m *modem) RadioOff(ctx context.Context) error {
	hangUpErr := m.HangUp(ctx)
	if errors.Is(hangUpErr, errSilent) || errors.Is(hangUpErr, errGone) {
		return hangUpErr
	}
	return m.setFunctionality(ctx, minimum)
}

func (m *modem) setFunctionality(ctx context.Context, level string) error {
	if _, err := m.ask(ctx, "AT+CFUN="+level); err != nil {
		return err
	}
	return device.Until(ctx, m.timeout, func() error {
		lines, err := m.ask(ctx, "AT+CFUN?")
		if levels := valuesOf(lines, "+CFUN:"); err == nil && (len(levels) == 0 || levels[0][0] != level) {
			return fmt.Errorf("the modem took AT+CFUN=%s, and then reports %q", level, strings.Join(lines, " "))
		}
		return err
	})
}

// noService is the errors of 9.2.1 with which the network, or the lack of one, fails a call: the scenario at work.
var noService = []string{
	"+CME ERROR: 30", "+CME ERROR: 31", "+CME ERROR: 32",
	"+CME ERROR: no network service", "+CME ERROR: network timeout",
}

func (m *modem) Dial(ctx context.Context, number string) error {
	command := "ATD" + number + ";"
	if _, err := m.ask(ctx, "AT"); err != nil {
		return err
	}
	m.port.callEnded = false
	_, err := m.exchange(ctx, command, command, dialWait)
	switch {
	case errors.Is(err, errSilent):
		m.dialling = command
		return nil
	case callFailed(err):
		return nil
	case err != nil:
		return err
	}
	return device.Until(ctx, m.timeout, func() error {
		listed, err := m.ask(ctx, "AT+CLCC")
		if err == nil && !m.port.callEnded && stateOf(listed) == device.NoCall {
			return fmt.Errorf("the modem took %s, and lists no call: it may have no voice service", command)
		}
		return err
	})
}

func callFailed(err error) bool {
	refused, ok := errors.AsType[refusal](err)
	return ok && (slices.Contains(callResults, refused.code) || slices.Contains(noService, refused.code))
}

func (m *modem) Call(ctx context.Context) (device.CallState, error) {
	if m.dialling != "" {
		_, err := m.port.answer(ctx, m.dialling, device.PollInterval)
		if errors.Is(err, errSilent) {
			return device.Dialling, nil
		}
		m.dialling = ""
	}
	lines, err := m.ask(ctx, "AT+CLCC")
	return stateOf(lines), err
}

// stateOf reads +CLCC: <ccid>,<dir>,<stat>,<mode>,… (7.18). It passes over the PSAP's call-back, and over
// the data calls as which many modems list their PDN connections.
func stateOf(lines []string) device.CallState {
	const outgoing, voice = "0", "0"
	states := map[string]device.CallState{"0": device.Connected, "1": device.Connected, "2": device.Dialling, "3": device.Dialling}
	state := device.NoCall
	for _, call := range valuesOf(lines, "+CLCC:") {
		if len(call) > 3 && call[1] == outgoing && call[3] == voice {
			state = max(state, states[call[2]])
		}
	}
	return state
}

// HangUp falls back on ATH, which a modem may ignore in a voice call (+CVHU, 6.20), where it lacks +CHUP (6.5).
func (m *modem) HangUp(ctx context.Context) error {
	_, err := m.ask(ctx, "AT+CHUP")
	if _, refused := errors.AsType[refusal](err); refused {
		_, _ = m.ask(ctx, "ATH")
	} else if err != nil {
		return err
	}
	var unanswered error
	err = device.Until(ctx, m.timeout, func() error {
		var state device.CallState
		if state, unanswered = m.Call(ctx); state != device.NoCall {
			return errors.New("the modem still lists the call after AT+CHUP")
		}
		return nil
	})
	return errors.Join(err, unanswered)
}

// LastResort opens the port again, as after a modem has restarted.
func (m *modem) LastResort(ctx context.Context) string {
	_ = m.Close()
	if m.connect(ctx) == nil && (m.setFunctionality(ctx, minimum) == nil || m.setFunctionality(ctx, radioOff) == nil) {
		return "At a second try it did report its radio off."
	}
	return "A second try failed too."
}

func (m *modem) Close() error { return m.port.device.Close() }
