// Package modem is a simulated modem: the built-in UE and its base stations behind the AT commands that the at driver uses.
package modem

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"corestub/internal/bench/driver"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/trace"
)

const (
	// scanInterval is how soon the modem notices that a cell was switched.
	scanInterval = 20 * time.Millisecond
	// usimStart is how long the USIM is busy after it gets power.
	usimStart = 200 * time.Millisecond
)

// The <stat> of +CLCC, and the final result codes.
const (
	noCall, active, dialling = "", "0", "2"

	ok, unknownCommand   = "OK", "ERROR"
	notAllowed, usimBusy = "+CME ERROR: 3", "+CME ERROR: 14"
)

// Modem answers AT commands. Its cells are those of the bench.
type Modem struct {
	UE    driver.Driver
	Bench driver.Bench
	// Folder has a file with the name of each cell that is on. If the file says "weak", the UE prefers any other.
	Folder string

	mutex     sync.Mutex
	ue        driver.UE // nil until the core has been reached
	level     string    // of +CFUN
	usimReady time.Time
	heard     []trace.Cell

	callMutex sync.Mutex // taken on the loop too
	call      string
}

// Serve answers on a line until that fails or is closed.
func (m *Modem) Serve(ctx context.Context, line io.ReadWriter) error {
	ctx, stop := context.WithCancel(ctx)
	var scanning sync.WaitGroup
	m.level, m.Bench.Report = "0", m.noteCall
	scanning.Go(func() { m.scan(ctx) })
	defer func() {
		stop()
		scanning.Wait()
		m.stopUE()
	}()
	for commands := bufio.NewReader(line); ; {
		command, err := commands.ReadString('\r')
		if err != nil {
			return err
		}
		if command = strings.ToUpper(strings.TrimSpace(command)); command == "" {
			continue
		}
		for _, answer := range m.obey(ctx, command) {
			if _, err := fmt.Fprintf(line, "\r\n%s\r\n", answer); err != nil {
				return err
			}
		}
	}
}

func (m *Modem) obey(ctx context.Context, command string) []string {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	name, parameters, _ := strings.Cut(command, "=")
	if number, isDial := strings.CutPrefix(command, "ATD"); isDial {
		return m.result(m.dial(ctx, strings.TrimSuffix(number, ";")))
	}
	switch name {
	case "AT", "ATE0", "ATE0V1Q0", "AT+CMEE", "AT+COLP":
		return []string{ok}
	case "AT+CFUN":
		return m.result(m.setLevel(ctx, parameters))
	case "AT+CFUN?":
		return []string{"+CFUN: " + m.level, ok}
	case "AT+CHUP", "ATH":
		return m.result(m.hangUp(ctx))
	case "AT+CLCC":
		if call := m.callState(); call != noCall {
			return []string{"+CLCC: 1,0," + call + ",0,0", ok}
		}
		return []string{ok}
	case "AT+CPIN?", "AT+CIMI", "AT+CRSM":
		return m.askUSIM(name)
	}
	return []string{unknownCommand}
}

func (m *Modem) result(err error) []string {
	if err != nil {
		m.Bench.Log.Warn("a command failed", "reason", err)
		return []string{notAllowed}
	}
	return []string{ok}
}

// askUSIM shows no forbidden PLMNs, since the UE that had any is gone by the time that the USIM is ready.
func (m *Modem) askUSIM(name string) []string {
	if m.level == "0" || time.Now().Before(m.usimReady) {
		return []string{usimBusy}
	}
	return []string{map[string]string{
		"AT+CPIN?": "+CPIN: READY", "AT+CIMI": string(m.Bench.Subscriber.IMSI), "AT+CRSM": `+CRSM: 144,0,"` + strings.Repeat("FF", 12) + `"`,
	}[name], ok}
}

// setLevel starts a new UE and new base stations at level 4, which is where the driver resets a modem.
func (m *Modem) setLevel(ctx context.Context, level string) (err error) {
	if !slices.Contains([]string{"0", "1", "4"}, level) {
		return fmt.Errorf("+CFUN has no level %q", level)
	}
	if m.level == "0" {
		m.usimReady = time.Now().Add(usimStart)
	}
	if level != "1" && m.level == "1" {
		m.setCall(noCall)
		_ = m.ue.Apply(ctx, driver.Stimulus{Do: scenario.PowerOff}) // it fails if the core has gone
	}
	if level == "4" || level == "1" && m.ue == nil {
		m.stopUE()
		m.level = "0"
		if m.ue, err = m.UE.Start(ctx, m.Bench); err != nil {
			return err
		}
	}
	if level == "1" && m.level != "1" {
		err = errors.Join(m.listen(ctx), m.ue.Apply(ctx, driver.Stimulus{Do: scenario.PowerOn}))
	}
	m.level = level
	return err
}

func (m *Modem) stopUE() {
	if m.ue != nil {
		_ = m.ue.Close()
	}
	m.ue, m.heard = nil, nil
}

func (m *Modem) dial(ctx context.Context, number string) error {
	if m.level != "1" {
		return errors.New("the radio is off")
	}
	m.setCall(dialling)
	return m.ue.Apply(ctx, driver.Stimulus{Do: scenario.Dial, Number: number})
}

func (m *Modem) hangUp(ctx context.Context) error {
	if m.callState() == noCall {
		return nil
	}
	m.setCall(noCall)
	return m.ue.Apply(ctx, driver.Stimulus{Do: scenario.HangUp})
}

func (m *Modem) noteCall(event *trace.Event) {
	switch event.Kind {
	case trace.CallUp:
		m.setCall(active)
	case trace.CallDropped:
		m.setCall(noCall)
	default:
		m.Bench.Log.Warn("the UE reports", "kind", event.Kind, "detail", event.Detail)
	}
}

func (m *Modem) setCall(state string) {
	m.callMutex.Lock()
	defer m.callMutex.Unlock()
	m.call = state
}

func (m *Modem) callState() string {
	m.callMutex.Lock()
	defer m.callMutex.Unlock()
	return m.call
}

func (m *Modem) scan(ctx context.Context) {
	for ; ctx.Err() == nil; time.Sleep(scanInterval) {
		m.mutex.Lock()
		if m.level == "1" {
			_ = m.listen(ctx) // the next command reports a lost core
		}
		m.mutex.Unlock()
	}
}

// listen tells the UE of a change in the cells. Among equals it stays with the one that it has had for longest.
func (m *Modem) listen(ctx context.Context) error {
	var strong, weak []trace.Cell
	seen := map[string]bool{}
	for _, cell := range slices.Concat(m.heard, m.Bench.Cells) {
		text, err := os.ReadFile(filepath.Join(m.Folder, cell.Name))
		switch {
		case err != nil || seen[cell.Name]:
		case strings.TrimSpace(string(text)) == "weak":
			weak = append(weak, cell)
		default:
			strong = append(strong, cell)
		}
		seen[cell.Name] = true
	}
	heard := slices.Concat(strong, weak)
	if slices.EqualFunc(heard, m.heard, func(a, b trace.Cell) bool { return a.Name == b.Name }) {
		return nil
	}
	m.heard = heard
	return m.ue.Apply(ctx, driver.Stimulus{Do: scenario.SetCells, Cells: heard})
}
