package command

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"corestub/config"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/scenario"
	"corestub/internal/network/settings"
	"corestub/internal/testkit/drivertest"
	"corestub/internal/verdict/trace"
)

// rig is a UE made of shell scripts, which note their arguments in a file.
type rig struct {
	*drivertest.Bench
	t     *testing.T
	exec  *settings.Exec
	notes string
}

func newRig(t *testing.T) *rig {
	cfg := config.Default()
	r := &rig{drivertest.NewBench(t, cfg), t, &cfg.UE.Exec, filepath.Join(t.TempDir(), "notes")}
	*r.exec = settings.Exec{
		Abilities: []string{"nr", "hang-up"}, Timeout: drivertest.Patience,
		PowerOn: r.note("on"), PowerOff: r.note("off"), Dial: r.note("dial", "tel:{number}", "two words; $HOME"), HangUp: r.note("hang-up"),
	}
	return r
}

func (r *rig) script(text string, args ...string) []string {
	return append([]string{"sh", "-c", text, r.notes}, args...)
}

func (r *rig) note(args ...string) []string {
	return r.script(`(IFS='|'; echo "$*") >>"$0"`, args...)
}

func (r *rig) noted() string {
	text, _ := os.ReadFile(r.notes)
	return string(text)
}

func (r *rig) driver() driver.Driver {
	r.t.Helper()
	d, err := New(r.Config, nil, nil)
	if err != nil {
		r.t.Fatal(err)
	}
	return d
}

func (r *rig) start() driver.UE {
	r.t.Helper()
	ue, err := r.driver().Start(r.t.Context(), r.Bench.Bench)
	if err != nil {
		r.t.Fatal(err)
	}
	r.t.Cleanup(func() { _ = ue.Close() })
	return ue
}

var dial112 = driver.Stimulus{Do: scenario.Dial, Number: "112"}

func requireError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(fmt.Sprint(err), part) {
			t.Errorf("want %q in: %v", part, err)
		}
	}
}

func TestAScenarioBecomesCommands(t *testing.T) {
	r := newRig(t)
	r.exec.Reset, r.exec.Cells = r.note("reset", "{usim}"), r.note("cells", "{cells}")
	ue := r.start()
	for _, stimulus := range []driver.Stimulus{{Do: scenario.SetCells, Cells: r.Cells}, {Do: scenario.PowerOn}, dial112} {
		if err := ue.Apply(t.Context(), stimulus); err != nil {
			t.Fatal(err)
		}
	}
	requireError(t, ue.Apply(t.Context(), driver.Stimulus{Do: scenario.Connect}), "no connect command")
	if err := ue.Close(); err != nil {
		t.Fatal(err)
	}
	if want := "reset|present\noff\ncells|nr\non\ndial|tel:112|two words; $HOME\nhang-up\noff\n"; r.noted() != want {
		t.Errorf("ran\n%swant\n%s", r.noted(), want)
	}
}

func TestTraits(t *testing.T) {
	r := newRig(t)
	if traits := r.driver().Traits(); traits.CannotReset == "" || traits.Witness != (trace.Witness{Stimuli: true}) {
		t.Errorf("a phone: %+v", traits)
	}
	r.exec.Abilities, r.exec.Reset = []string{"ims"}, r.note("reset")
	if traits := r.driver().Traits(); traits.CannotReset != "" || traits.Witness != (trace.Witness{Stimuli: true, IMS: true, IMSOnly: true}) {
		t.Errorf("a SIP client: %+v", traits)
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for want, spoil := range map[string]func(*settings.Exec){
		"ue.exec.dial is not set":            func(e *settings.Exec) { *e = settings.Exec{} },
		"needs nr, e-utra":                   func(e *settings.Exec) { e.Abilities = nil },
		"needs ue.exec.power-on":             func(e *settings.Exec) { e.PowerOff = nil },
		`"fly" is none of`:                   func(e *settings.Exec) { e.Abilities[1] = "fly" },
		"needs the command ue.exec.cells":    func(e *settings.Exec) { e.Abilities[1] = "transfer" },
		"needs {usim}":                       func(e *settings.Exec) { e.Abilities[1] = "remove-usim" },
		"needs {barring}":                    func(e *settings.Exec) { e.Abilities[1], e.Cells = "barring", e.Dial },
		"no command for lose-uplink":         func(e *settings.Exec) { e.Abilities[1] = "lose-uplink" },
		"ue.exec.dial: {numbr} is none":      func(e *settings.Exec) { e.Dial = []string{"echo", "{numbr}"} },
		"cannot hold a placeholder":          func(e *settings.Exec) { e.Dial = []string{"{number}"} },
		`ue.exec.reset: exec: "echo a word"`: func(e *settings.Exec) { e.Reset = []string{"echo a word"} },
	} {
		r := newRig(t)
		spoil(r.exec)
		_, err := New(r.Config, nil, nil)
		requireError(t, err, want)
	}
}

func TestFailingCommandIsAnErrorWithItsOutput(t *testing.T) {
	r := newRig(t)
	r.exec.Dial = r.script("echo no devices found >&2; exit 1")
	requireError(t, r.start().Apply(t.Context(), dial112), "ue.exec.dial", "exit status 1", "no devices found")
	if !strings.Contains(r.Logged(), "dial: no devices found") {
		t.Errorf("the log is %q", r.Logged())
	}
	r.exec.Reset = r.exec.Dial
	_, err := r.driver().Start(t.Context(), r.Bench.Bench)
	requireError(t, err, "ue.exec.reset", "no devices found")
}

func TestHangingCommandIsStopped(t *testing.T) {
	r := newRig(t)
	r.exec.Dial = r.script(`echo $$ >"$0"; exec sleep 600`)
	u := r.start().(*ue)
	u.timeout = time.Second
	requireError(t, u.Apply(t.Context(), dial112), "still running after 1s")
	drivertest.AwaitDeath(t, r.noted())
}

func TestInterruptedRunStillSwitchesOff(t *testing.T) {
	r := newRig(t)
	r.exec.Dial = []string{"sleep", "600"}
	ue := r.start()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	requireError(t, ue.Apply(ctx, dial112), "canceled")
	if err := ue.Close(); err != nil || r.noted() != "off\nhang-up\noff\n" {
		t.Errorf("ran %q: %v", r.noted(), err)
	}
}

func TestSIPClientRunsUntilClose(t *testing.T) {
	r := newRig(t)
	*r.exec = settings.Exec{Abilities: []string{"ims"}, Dial: r.script(`sleep 600 & echo $! >"$0"; wait`)}
	ue := r.start()
	for _, stimulus := range []driver.Stimulus{{Do: scenario.SetCells}, {Do: scenario.PowerOn}, dial112} {
		if err := ue.Apply(t.Context(), stimulus); err != nil {
			t.Fatal(err)
		}
	}
	drivertest.Eventually(t, "the client runs", func() bool { return r.noted() != "" })
	if err := ue.Close(); err != nil {
		t.Fatal(err)
	}
	drivertest.AwaitDeath(t, r.noted())
	r.RequireQuiet(t)
}

func TestSIPClientThatFailsLaterSpoilsTheTrace(t *testing.T) {
	r := newRig(t)
	*r.exec = settings.Exec{Abilities: []string{"ims"}, Dial: r.script(`until [ -e "$0" ]; do sleep 0.05; done; echo crashed; exit 2`)}
	if err := r.start().Apply(t.Context(), dial112); err != nil {
		t.Fatal(err)
	}
	_ = os.WriteFile(r.notes, nil, 0o600)
	if why := r.Spoiled(t); !strings.Contains(why, "crashed") {
		t.Errorf("got %q", why)
	}
}
