package command

import (
	"bufio"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"corestub/config"
	"corestub/internal/bench/driver/child"
	"corestub/internal/bench/runner"
	"corestub/internal/bench/scenario"
	"corestub/internal/testkit/drivertest"
	"corestub/internal/testkit/testlab"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

func must[Value any](value Value, err error) Value {
	if err != nil {
		panic(err)
	}
	return value
}

func example(t *testing.T, name string, replacements ...string) *config.Config {
	t.Chdir(testlab.Root())
	text := string(must(os.ReadFile(filepath.Join("examples", "drivers", name))))
	return must(config.Parse(name, []byte(strings.NewReplacer(replacements...).Replace(text)), nil))
}

// fakeModem answers on a pseudo-terminal: with each of the answers in turn, and then with OK.
func fakeModem(t *testing.T, answers ...string) (device string, commands <-chan string) {
	master, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		t.Skip(err)
	}
	_ = unix.IoctlSetPointerInt(int(master.Fd()), unix.TIOCSPTLCK, 0)
	device = fmt.Sprint("/dev/pts/", must(unix.IoctlGetInt(int(master.Fd()), unix.TIOCGPTN)))
	held := must(os.OpenFile(device, os.O_RDWR|unix.O_NOCTTY, 0)) // keeps it up between commands
	t.Cleanup(func() { _, _ = held.Close(), master.Close() })
	heard := make(chan string, 20)
	go func() {
		for reader := bufio.NewReader(master); ; {
			command, err := reader.ReadString('\r')
			if err != nil {
				return
			}
			heard <- strings.TrimSpace(command)
			answer := "OK"
			if len(answers) > 0 {
				answer, answers = answers[0], answers[1:]
			}
			_, _ = fmt.Fprintf(master, "\r\n%s\r\n", answer)
		}
	}()
	return device, heard
}

func TestTheATScript(t *testing.T) {
	const write, ready = `AT+CRSM=214,28539,0,0,3,"FFFFFF"`, "+CPIN: READY\r\nOK"
	for _, c := range []struct {
		command  string
		answers  []string
		succeeds bool
	}{
		{"ATD112;", []string{"BUSY"}, true}, {"ATD112;", []string{"NO ANSWER"}, true}, {"ATD112;", []string{"NO DIALTONE"}, true},
		{"ATD112;", []string{"+CME ERROR: 3"}, false},
		{write, []string{"+CME ERROR: 14", ready, "+CRSM: 144,0\r\nOK"}, true},
		{write, []string{ready, "+CRSM: 105,130\r\nOK"}, false},
	} {
		device, commands := fakeModem(t, c.answers...)
		_, err := child.Run(t.Context(), drivertest.Patience, []string{filepath.Join(testlab.Root(), "examples", "drivers", "at"), device, c.command}, nil)
		if (err == nil) != c.succeeds || errors.Is(err, child.ErrRunning) || len(commands) != len(c.answers) {
			t.Errorf("%q: %v, after %d commands", c.answers, err, len(commands))
		}
	}
}

func TestSIPpExample(t *testing.T) {
	if testing.Short() {
		t.Skip("a scenario in real time takes seconds")
	}
	testlab.Tool(t, "sipp")
	if !testlab.InNamespace(t) { // for the example's fixed ports
		return
	}
	cfg, random := example(t, "sipp.yaml"), rand.New(rand.NewPCG(1, 1))
	host := must(runner.NewHost(runner.HostOptions{Config: cfg, Stranger: cfg.UE.IMSI.UE(), Random: random, Log: slog.New(slog.DiscardHandler)}))
	defer func() { _ = host.Close() }()
	const file = "scenarios/ims/ims-call-home.yaml"
	s := must(scenario.Parse(file, must(os.ReadFile(file))))
	result := host.Run(t.Context(), s, runner.Options{Driver: must(New(cfg, nil, nil)), Rules: judge.Standard, Random: random})
	if result.Verdict != judge.Pass || result.Outcome != trace.Established {
		t.Errorf("%s, %s: %+v", result.Verdict, result.Outcome, result.Findings)
	}
}
