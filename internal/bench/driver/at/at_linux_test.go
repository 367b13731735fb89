package at

import (
	"bufio"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/creack/pty"

	"corestub/config"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/device"
	"corestub/internal/bench/scenario"
	"corestub/internal/testkit/drivertest"
	"corestub/internal/verdict/trace"
)

const (
	readFPLMN  = "AT+CRSM=176,28539,0,0,0"
	clearFPLMN = `AT+CRSM=214,28539,0,0,12,"FFFFFFFFFFFFFFFFFFFFFFFF"`
	blank      = `+CRSM: 144,0,"FFFFFFFFFFFFFFFFFFFFFFFF"|OK`
	forbidden  = `+CRSM: 144,0,"00F110FFFFFFFFFFFFFFFFFF"|OK`
	dataCall   = `+CLCC: 1,0,0,1,0,"",128|`
)

// script has the answers to a command in turn, with "|" between lines. The last one is repeated.
type script map[string][]string

// scripted is a modem that echoes, keeps its +CFUN, and otherwise says OK unless its script says more.
type scripted struct {
	*testing.T
	bench  *drivertest.Bench
	alerts strings.Builder

	mutex  sync.Mutex
	script script
	level  string
	heard  []string
}

func newScripted(t *testing.T, changes script) *scripted {
	t.Parallel()
	ours, theirs, err := pty.Open()
	if err != nil {
		t.Skip(err)
	}
	t.Cleanup(func() { _, _ = theirs.Close(), ours.Close() })
	cfg := config.Default()
	cfg.UE.AT.Port, cfg.Bench.Shielded, cfg.Bench.Timeout = theirs.Name(), true, time.Second
	m := &scripted{T: t, bench: drivertest.NewBench(t, cfg), level: "1", script: script{
		"AT+CPIN?": {"+CPIN: READY|OK"}, "AT+CIMI": {string(cfg.UE.IMSI) + "|OK"}, readFPLMN: {blank}, "AT+CLCC": {dataCall + "OK"},
	}}
	m.bench.Log = slog.New(slog.DiscardHandler)
	m.change(changes)
	go func() {
		for commands := bufio.NewReader(ours); ; {
			command, err := commands.ReadString('\r')
			if err != nil {
				return
			}
			_, _ = fmt.Fprintf(ours, "%s\r\n%s\r\n", command, strings.ReplaceAll(m.answer(strings.TrimSpace(command)), "|", "\r\n"))
		}
	}()
	return m
}

func (m *scripted) change(changes script) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	maps.Copy(m.script, changes)
}

func (m *scripted) answer(command string) string {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.heard = append(m.heard, command)
	if answers := m.script[command]; len(answers) > 0 {
		m.script[command] = answers[min(1, len(answers)-1):]
		return answers[0]
	}
	if level, sets := strings.CutPrefix(command, "AT+CFUN="); sets {
		m.level = level
	}
	if command == "AT+CFUN?" {
		return "+CFUN: " + m.level + "|OK"
	}
	return "OK"
}

func (m *scripted) commands() []string {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return slices.Clone(m.heard)
}

func (m *scripted) start() (driver.UE, error) {
	return New(m.bench.Config, &m.alerts).Start(m.Context(), m.bench.Bench)
}

func (m *scripted) dial(changes script) (driver.UE, error) {
	m.Helper()
	ue, err := m.start()
	if err == nil {
		err = ue.Apply(m.Context(), driver.Stimulus{Do: scenario.PowerOn})
	}
	if err != nil {
		m.Fatal(err)
	}
	m.change(changes)
	return ue, ue.Apply(m.Context(), driver.Stimulus{Do: scenario.Dial, Number: "112"})
}

func (m *scripted) requireOffTheAir(ue driver.UE) {
	m.Helper()
	if err := ue.Close(); err != nil || m.answer("AT+CFUN?") != "+CFUN: 0|OK" {
		m.Errorf("%v, after %v", err, m.commands())
	}
}

func TestTheCallIsFollowed(t *testing.T) {
	m := newScripted(t, nil)
	const callBack = "+CLCC: 3,1,4,0,0|"
	ue, err := m.dial(script{"AT+CLCC": {dataCall + "+CLCC: 2,0,2,0,0|OK", "RING|" + dataCall + "+CLCC: 2,0,0,0,0|OK", "NO CARRIER|" + dataCall + callBack + "OK"}})
	if err != nil {
		t.Fatal(err)
	}
	m.bench.RequireReports(t, trace.CallUp, trace.CallDropped)
	m.requireOffTheAir(ue)
}

func TestACallThatFailsAtOnceIsTheScenarioAtWork(t *testing.T) {
	for _, answer := range []string{"BUSY", "NO ANSWER", "NO DIALTONE", "NO CARRIER", "OK|NO CARRIER", "+CME ERROR: 30"} {
		t.Run(answer, func(t *testing.T) {
			m := newScripted(t, nil)
			ue, err := m.dial(script{"ATD112;": {answer}})
			if err != nil {
				t.Fatal(err)
			}
			m.bench.RequireReports(t, trace.CallDropped)
			m.requireOffTheAir(ue)
		})
	}
}

func TestADialThatDidNothingIsAnError(t *testing.T) {
	for answer, want := range map[string]string{"ERROR": "ATD112; with ERROR", "OK": "lists no call"} {
		t.Run(answer, func(t *testing.T) {
			m := newScripted(t, nil)
			ue, err := m.dial(script{"ATD112;": {answer}})
			if !strings.Contains(fmt.Sprint(err), want) {
				t.Errorf("got %v", err)
			}
			m.requireOffTheAir(ue)
		})
	}
}

func TestADialWithoutAnAnswerIsNotAborted(t *testing.T) {
	if testing.Short() {
		t.Skip("it waits for the answer")
	}
	m := newScripted(t, nil)
	ue, err := m.dial(script{"ATD112;": {""}})
	time.Sleep(3 * device.PollInterval)
	if heard := m.commands(); err != nil || heard[len(heard)-1] != "ATD112;" {
		t.Errorf("%v, after %v", err, heard)
	}
	m.requireOffTheAir(ue)
}

func TestTheUSIMIsWrittenOnlyOnceItIsReady(t *testing.T) {
	m := newScripted(t, script{"AT+CPIN?": {"+CME ERROR: 14", "+CPIN: READY|OK"}, readFPLMN: {forbidden, blank}, clearFPLMN: {"+CRSM: 144,0|OK"}})
	ue, err := m.start()
	if heard := strings.Join(m.commands(), " "); err != nil || !strings.Contains(heard, "AT+CPIN? AT+CPIN? AT+CIMI "+readFPLMN+" "+clearFPLMN) {
		t.Fatalf("%v, after %s", err, heard)
	}
	m.requireOffTheAir(ue)
}

func TestAModemThatWouldBeMisjudgedDoesNotStart(t *testing.T) {
	for want, changes := range map[string]script{
		"+CRSM: 105,130":               {readFPLMN: {forbidden}, clearFPLMN: {"+CRSM: 105,130|OK"}},
		"did not change":               {readFPLMN: {forbidden}, clearFPLMN: {"+CRSM: 144,0|OK"}},
		"waits for SIM PIN":            {"AT+CPIN?": {"+CPIN: SIM PIN|OK"}},
		"missing or not ready":         {"AT+CPIN?": {"+CME ERROR: 10"}},
		"has the IMSI 262011234567890": {"AT+CIMI": {"262011234567890|OK"}},
		`and then reports "+CFUN: 1"`:  {"AT+CFUN=4": {"OK"}},
	} {
		t.Run(want, func(t *testing.T) {
			m := newScripted(t, changes)
			if _, err := m.start(); !strings.Contains(fmt.Sprint(err), want) || m.answer("AT+CFUN?") != "+CFUN: 0|OK" {
				t.Errorf("%v, after %v", err, m.commands())
			}
		})
	}
}

func TestAModemThatStaysOnTheAirIsSaidTo(t *testing.T) {
	m := newScripted(t, nil)
	ue, _ := m.dial(script{"ATD112;": {"BUSY"}, "AT+CFUN=0": {"+CME ERROR: 3"}, "AT+CFUN=4": {"ERROR"}})
	if err := ue.Close(); err == nil || !strings.Contains(m.alerts.String(), "MAY STILL BE ON THE AIR") {
		t.Errorf("got %v and %q", err, &m.alerts)
	}
}

func TestNothingIsSentWithoutShielding(t *testing.T) {
	m := newScripted(t, nil)
	m.bench.Config.Bench.Shielded = false
	if _, err := m.start(); !errors.Is(err, device.ErrNotShielded) || len(m.commands()) > 0 {
		t.Errorf("%v, after %v", err, m.commands())
	}
}

type noise struct{ *strings.Reader }

func (noise) Write(text []byte) (int, error) { return len(text), nil }

func (noise) Close() error { return nil }

func FuzzAnswer(f *testing.F) {
	f.Add("AT+CLCC\r\r\n+CLCC: 1,0,0,0,0\r\n+CRSM: 144\r\nOK\r\n")
	f.Fuzz(func(t *testing.T, text string) {
		p := newPort(noise{strings.NewReader(text)}, func(line string) {
			if strings.ContainsAny(line, "\x1b\r\n") {
				t.Errorf("logged %q", line)
			}
		})
		lines, err := p.answer(t.Context(), "AT+CLCC", drivertest.Patience)
		if state := stateOf(lines); errors.Is(err, errSilent) || state != device.NoCall && !strings.Contains(text, "+CLCC:") {
			t.Errorf("got %v and %v", state, err)
		}
	})
}
