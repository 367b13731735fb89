package ueransim

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"corestub/config"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/scenario"
	"corestub/internal/testkit/drivertest"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/transport"
)

// The fakes keep their configuration and process number beside themselves, and nr-cli answers from files there.
var fakes = map[string]string{
	"nr-gnb": `cp "$3" gnb.yaml; echo $$ >gnb.pid; echo "[ngap] [info] NG Setup procedure is successful"; exec sleep 600`,
	"nr-ue":  `cp "$3" ue.yaml; stat -c %a "$(dirname "$3")" >mode; echo $$ >ue.pid; echo "[nas] [info] UE switches to state"; exec sleep 600`,
	"nr-cli": `echo "$*" >>commands; cat -- "answer${3:-$1}" 2>/dev/null || true`,
}

type fake struct {
	*drivertest.Bench
	t   *testing.T
	dir string
}

func newFake(t *testing.T) *fake {
	f := &fake{drivertest.NewBench(t, config.Default()), t, filepath.Join(t.TempDir(), "build")}
	t.Setenv("TMPDIR", t.TempDir())
	_ = os.Mkdir(f.dir, 0o700)
	for name, script := range fakes {
		f.program(name, script)
	}
	f.put("answerstatus", "rm-state: RM-REGISTERED")
	return f
}

func (f *fake) program(name, script string) {
	const preamble = "#!/bin/sh\ncd \"$(dirname \"$0\")\"\n[ \"$1\" = --version ] && cat \"$0.version\" && exit 1\n"
	f.put(name, preamble+script+"\n")
	f.put(name+".version", "v3.3.0\n")
}

func (f *fake) put(name, text string) {
	if err := os.WriteFile(filepath.Join(f.dir, name), []byte(text), 0o700); err != nil {
		f.t.Fatal(err)
	}
}

func (f *fake) get(name string) string {
	text, _ := os.ReadFile(filepath.Join(f.dir, name))
	return string(text)
}

func (f *fake) tryStart() (driver.UE, error) {
	found, err := find(filepath.Dir(f.dir))
	if err != nil {
		f.t.Fatal(err)
	}
	return (&ueransim{programs: found}).Start(f.t.Context(), f.Bench.Bench)
}

func (f *fake) start() driver.UE {
	f.t.Helper()
	ue, err := f.tryStart()
	if err != nil {
		f.t.Fatal(err)
	}
	f.t.Cleanup(func() { _ = ue.Close() })
	return ue
}

var powerOn, dial112 = driver.Stimulus{Do: scenario.PowerOn}, driver.Stimulus{Do: scenario.Dial, Number: "112"}

func apply(t *testing.T, ue driver.UE, stimuli ...driver.Stimulus) {
	t.Helper()
	for _, stimulus := range stimuli {
		if err := ue.Apply(t.Context(), stimulus); err != nil {
			t.Fatal(err)
		}
	}
}

func requireIn[Text any](t *testing.T, text Text, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(fmt.Sprint(text), part) {
			t.Errorf("want %q in: %v", part, text)
		}
	}
}

func TestStimuliBecomeCommands(t *testing.T) {
	f := newFake(t)
	f.put("answerps-list", "PDU Session1:\n  emergency: false\nPDU Session2:\n  emergency: true\n")
	ue := f.start()
	if apply(t, ue, driver.Stimulus{Do: scenario.SetCells, Cells: f.Cells}); f.get("ue.pid") != "" {
		t.Error("the UE runs before power-on")
	}
	apply(t, ue, powerOn, driver.Stimulus{Do: scenario.Connect}, dial112, driver.Stimulus{Do: scenario.HangUp})
	name := "imsi-" + string(f.Subscriber.IMSI) + " --exec "
	requireIn(t, f.get("commands"), name+"ps-establish IPv4 --dnn internet --sst 1\n", name+"ps-establish IPv4 --emergency\n", name+"ps-release 2\n")
	requireIn(t, ue.Apply(t.Context(), driver.Stimulus{Do: scenario.SetCells, Cells: []trace.Cell{{Name: "other"}}}), "cannot add or bar")
	f.put("answerps-list", "PDU Session1:\n  state: PS-ACTIVE-PENDING\n  emergency: true\n")
	requireIn(t, ue.Apply(t.Context(), driver.Stimulus{Do: scenario.HangUp}), "cannot take back")
	requireIn(t, ue.Apply(t.Context(), driver.Stimulus{Do: scenario.Dial, Number: "555"}), "no dialler")
	if err := ue.Close(); err != nil {
		t.Fatal(err)
	}
	drivertest.AwaitDeath(t, f.get("gnb.pid"))
	drivertest.AwaitDeath(t, f.get("ue.pid"))
	f.RequireQuiet(t)
}

func TestDialLastsUntilTheRequestLeaves(t *testing.T) {
	f := newFake(t)
	f.program("nr-ue", `echo "UE switches to state"; until grep -qs ps-establish commands; do sleep 0.05; done
echo "No response from RRC from UAC checks"; sleep 1.5; echo "Retransmitting PDU Session Establishment Request"; exec sleep 600`)
	apply(t, f.start(), powerOn, dial112)
	requireIn(t, f.Logged(), "Retransmitting")
}

func TestKeysStayPrivate(t *testing.T) {
	f := newFake(t)
	apply(t, f.start(), powerOn)
	requireIn(t, f.get("ue.yaml"), f.Subscriber.Key.Hex(), f.Subscriber.OPc.Hex())
	requireIn(t, f.Logged(), "nr-gnb nr: [ngap]", "nr-ue: [nas]")
	left, _ := os.ReadDir(os.TempDir())
	if f.get("mode") != "700\n" || len(left) > 0 || strings.Contains(strings.ToLower(f.Logged()), f.Subscriber.Key.Hex()) {
		t.Errorf("mode %s, files %v, log %s", f.get("mode"), left, f.Logged())
	}
}

func TestGNBThatDoesNotStart(t *testing.T) {
	for _, script := range []string{`echo "[sctp] [error] Connecting failed"; exec sleep 600`, `echo "Connecting failed"; exit 1`} {
		f := newFake(t)
		f.program("nr-gnb", "echo $$ >gnb.pid; "+script)
		_, err := f.tryStart()
		requireIn(t, err, "nr-gnb", "Connecting failed")
		drivertest.AwaitDeath(t, f.get("gnb.pid"))
	}
}

func TestWhatSpoilsTheTrace(t *testing.T) {
	for want, end := range map[string]string{
		"nr-ue failed: exit status 9": "exit 9",
		"nr-ue exited":                "exit 0",
		"Signal lost":                 `echo "[rrc] [debug] Signal lost for cell[1]"; exec sleep 600`,
	} {
		f := newFake(t)
		f.program("nr-ue", `echo "UE switches to state"; until [ -e go ]; do sleep 0.05; done; `+end)
		apply(t, f.start(), powerOn)
		f.put("go", "")
		requireIn(t, f.Spoiled(t), want)
	}
}

func TestMessageThatTheGNBDropsSpoilsTheTrace(t *testing.T) {
	f := newFake(t)
	f.program("nr-gnb", `echo "NG Setup procedure is successful"; until [ -e ue.pid ]; do sleep 0.05; done
echo "[ngap] [error] AMF selection for UE[1] failed. Could not find a suitable AMF."; exec sleep 600`)
	apply(t, f.start(), powerOn)
	requireIn(t, f.Spoiled(t), "nr-gnb dropped the UE's message")
}

func TestOnlyALostRetransmissionIsALateAccessCheck(t *testing.T) {
	const late, resent = "[nas] [error] " + heldBackText, "[nas] [warning] " + resentText
	broke := new(ue).phoneReader()
	for _, line := range []string{late, resent, "[nas] [debug] UAC access attempt is allowed", late, resent} {
		if broke(line) != nil {
			t.Errorf("%s spoils a sound run", line)
		}
	}
	if broke(late) == nil {
		t.Error("a retransmission that never left must spoil the run")
	}
}

func TestACellThatIsTakenAwayExcusesOneLostSignal(t *testing.T) {
	const line = "[rrc] [debug] Signal lost for cell[1]"
	var u ue
	u.cellsTaken.Add(1)
	if read := u.phoneReader(); read(line) != nil || read(line) == nil {
		t.Error("one cell must excuse one loss")
	}
}

func TestTheVersionDecidesWhatIsOffered(t *testing.T) {
	f := newFake(t)
	t.Setenv(dirVariable, f.dir)
	for release, idleMode := range map[string]bool{"v3.2.5": true, "v3.2.6": true, "v3.2.10": false, "v3.3.0": false} {
		f.put("nr-ue.version", release)
		f.put("nr-gnb.version", release)
		var notes strings.Builder
		if limit := Describe(&notes).Limitations[driver.NoServiceRequest]; (limit == "") != idleMode || notes.Len() > 0 {
			t.Errorf("%s: %q, %s", release, limit, &notes)
		}
	}
	f.put("nr-gnb.version", "v3.1.0")
	_, err := installed()
	requireIn(t, err, "take both from one build")
	f.put("nr-ue.version", "usage")
	_, err = installed()
	requireIn(t, err, "names no version")
}

func TestAPreparedUEWantsNoCallBeforeItsDial(t *testing.T) {
	f := newFake(t)
	f.DialsOutOfCoverage = true
	f.program("nr-ue", `echo "UE switches to state"; echo "`+registeredText+`"
until grep -qs deregister commands; do sleep 0.05; done
echo "`+deregisteringText+`"; while :; do echo "`+searchingText+`"; sleep 0.05; done`)
	f.put("answerstatus", "has-emergency: true")
	ue := f.start()
	apply(t, ue, driver.Stimulus{Do: scenario.SetCells}, powerOn)
	if commands := f.get("commands"); commands != "--dump\n" {
		t.Errorf("before the dial: %s", commands)
	}
	requireIn(t, ue.Apply(t.Context(), driver.Stimulus{Do: scenario.SetCells, Cells: f.Cells}), errPrepared.Error())
	apply(t, ue, dial112, driver.Stimulus{Do: scenario.SetCells, Cells: f.Cells})
	requireIn(t, f.get("commands"), "--emergency\nimsi-"+string(f.Subscriber.IMSI)+" --exec deregister normal\n")
}

func TestAnotherUEOfTheSameName(t *testing.T) {
	f := newFake(t)
	f.put("answer--dump", "imsi-"+string(f.Subscriber.IMSI))
	requireIn(t, f.start().Apply(t.Context(), powerOn), "another nr-ue")
}

func TestNewSaysWhatIsMissing(t *testing.T) {
	f := newFake(t)
	open := func() error { _, err := New(f.Config, nil, nil); return err }
	t.Setenv(dirVariable, t.TempDir())
	requireIn(t, open(), "no program nr-gnb in that folder")
	t.Setenv(dirVariable, "")
	t.Setenv("PATH", t.TempDir())
	requireIn(t, open(), "set UERANSIM_DIR")
	t.Setenv("PATH", f.dir+":/usr/bin:/bin")
	if _, err := transport.Open(transport.Kernel, nil); err != nil {
		requireIn(t, open(), "needs kernel SCTP", "with-sctp")
	}
	f.Config.Transport = transport.UDP
	requireIn(t, open(), "must be kernel or auto")
}
