package command

import (
	"bufio"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"corestub/config"
	"corestub/internal/bench/driver"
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

// call switches the UE on and dials, and returns the error of dialling.
func call(t *testing.T, cfg *config.Config) error {
	ue := must(must(New(cfg, nil, nil)).Start(t.Context(), drivertest.NewBench(t, cfg).Bench))
	if err := ue.Apply(t.Context(), driver.Stimulus{Do: scenario.PowerOn}); err != nil {
		t.Fatal(err)
	}
	err := ue.Apply(t.Context(), dial112)
	if err := ue.Close(); err != nil {
		t.Error(err)
	}
	return err
}

func TestADBExample(t *testing.T) {
	dir := t.TempDir()
	_ = os.WriteFile(filepath.Join(dir, "adb"), []byte("#!/bin/sh\necho \"$*\" >>\"$0.log\"\n"), 0o700)
	t.Setenv("PATH", dir) // so that no real adb can be found
	if err := call(t, example(t, "adb.yaml")); err != nil {
		t.Fatal(err)
	}
	if log := string(must(os.ReadFile(filepath.Join(dir, "adb.log")))); !strings.Contains(log, "-d tel:112\n") || !strings.HasSuffix(log, "airplane-mode enable\n") {
		t.Errorf("adb got\n%s", log)
	}
}

// fakeModem answers OK on a pseudo-terminal, except to ATD.
func fakeModem(t *testing.T, toDial string) (device string, commands <-chan string) {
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
			if strings.HasPrefix(command, "ATD") {
				answer = toDial
			}
			_, _ = fmt.Fprintf(master, "\r\n%s\r\n", answer)
		}
	}()
	return device, heard
}

func TestATExample(t *testing.T) {
	device, commands := fakeModem(t, "NO CARRIER")
	if err := call(t, example(t, "at-modem.yaml", "/dev/ttyUSB2", device)); err != nil {
		t.Fatal(err)
	}
	var got []string
	for len(commands) > 0 {
		got = append(got, <-commands)
	}
	want := `AT+CFUN=4 AT+CRSM=214,28539,0,0,12,"FFFFFFFFFFFFFFFFFFFFFFFF" AT+CFUN=0 AT+CFUN=1 ATD112; AT+CHUP AT+CFUN=0`
	if strings.Join(got, " ") != want {
		t.Errorf("the modem got %q", got)
	}
	device, _ = fakeModem(t, "+CME ERROR: 30")
	requireError(t, call(t, example(t, "at-modem.yaml", "/dev/ttyUSB2", device)), "+CME ERROR: 30")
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
