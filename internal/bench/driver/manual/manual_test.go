package manual

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"corestub/config"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/scenario"
	"corestub/internal/testkit/drivertest"
	"corestub/internal/verdict/trace"
)

func start(t *testing.T, in io.Reader, out io.Writer) (driver.UE, *drivertest.Bench) {
	t.Helper()
	bench := drivertest.NewBench(t, config.Default())
	d, err := New(bench.Config, NewPerson(in, out))
	if err != nil {
		t.Fatal(err)
	}
	ue, err := d.Start(t.Context(), bench.Bench)
	if err != nil {
		t.Fatal(err)
	}
	return ue, bench
}

var powerOn = driver.Stimulus{Do: scenario.PowerOn}

func TestPromptsSayWhatAndWhen(t *testing.T) {
	var out strings.Builder
	ue, bench := start(t, strings.NewReader("\n\r\nyes\n\n"), &out)
	bench.Cells[0].Name, bench.Cells[0].Barred = "n\x1br", trace.BarredForNormal
	for _, stimulus := range []driver.Stimulus{{Do: scenario.SetCells, Cells: bench.Cells}, powerOn, {Do: scenario.Dial, Number: "112"}} {
		if err := ue.Apply(t.Context(), stimulus); err != nil {
			t.Fatal(err)
		}
	}
	_ = ue.Close()
	rest := out.String()
	for _, want := range []string{
		"shielded box", string(bench.Config.UE.IMSI), "when all of that is done",
		"n r: nr, PLMN 001-01, TAC 1, barred except for emergency calls",
		"NOW: switch the UE on", "NOW: dial 112", "as soon as you have done it", "switch the UE off",
	} {
		var found bool
		if _, rest, found = strings.Cut(rest, want); !found {
			t.Fatalf("%q is missing or out of order in:\n%s", want, &out)
		}
	}
}

func TestAnswersOtherThanYes(t *testing.T) {
	ue, _ := start(t, strings.NewReader("\nwhat?\n No \n"), io.Discard)
	for _, want := range []error{errDeclined, errNoInput, errNoInput} {
		if err := ue.Apply(t.Context(), powerOn); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestCancelledPromptDoesNotConfirmTheNext(t *testing.T) {
	in, keyboard := io.Pipe()
	go func() { _, _ = io.WriteString(keyboard, "\n") }()
	u, _ := start(t, in, io.Discard)
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(200*time.Millisecond, cancel)
	if err := u.Apply(ctx, powerOn); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	if reading := u.(ue).person.reading; reading != nil {
		_, _ = io.WriteString(keyboard, "\n")
		drivertest.Eventually(t, "the late answer is read", func() bool { return len(reading) > 0 })
	}
	_ = keyboard.Close()
	if err := u.Apply(t.Context(), powerOn); !errors.Is(err, errNoInput) {
		t.Errorf("got %v", err)
	}
}

func TestAbilitiesComeFromTheConfiguration(t *testing.T) {
	cfg := config.Default()
	cfg.UE.Manual.Abilities = []string{"nr", "e-utra", "transfer", "ims"}
	d, err := New(cfg, NewPerson(strings.NewReader(""), io.Discard))
	if err != nil || len(d.Traits().Abilities) != 4 || d.Traits().Witness != (trace.Witness{Stimuli: true, IMS: true, S1Mode: true}) {
		t.Errorf("got %+v, %v", d, err)
	}
	cfg.UE.Manual.Abilities = []string{"fly"}
	if _, err := New(cfg, NewPerson(strings.NewReader(""), io.Discard)); err == nil {
		t.Error("an unknown ability was taken")
	}
}
