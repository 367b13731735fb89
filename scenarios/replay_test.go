package scenarios_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"corestub/internal/bench/replay"
	"corestub/internal/bench/scenario"
	"corestub/internal/testkit/testlab"
	"corestub/internal/verdict/follow"
	"corestub/internal/verdict/trace"
)

func refusalsIn(t *trace.Trace) (refusals []string) {
	for _, e := range t.Events {
		if e.UE == t.Subject && e.IsRefusal() {
			refusals = append(refusals, fmt.Sprint(e.Message, e.MMCause, e.SMCause, e.T3346, e.T3502, e.BackOff))
		}
	}
	return refusals
}

func requireReplay(t *testing.T, name string, capture []byte) {
	t.Helper()
	read, err := follow.Read(bytes.NewReader(capture), withoutKeys())
	if err != nil {
		t.Fatal(err)
	}
	original := read.UEs[0].Trace
	made, omitted, err := replay.Scenario(t.Context(), original)
	if err != nil || len(omitted) > 0 {
		t.Errorf("%s: %v, left out %q", name, err, omitted)
		return
	}
	text, err := made.Marshal()
	if err != nil {
		t.Fatal(err)
	}
	if _, digits, _ := strings.Cut(string(original.Subject), "-"); bytes.Contains(text, []byte(digits)) {
		t.Errorf("%s: the scenario names the UE:\n%s", name, text)
	}
	parsed, err := scenario.Parse("replay.yaml", text)
	if err != nil {
		t.Fatal(err)
	}
	got, want := refusalsIn(play(t, batch(t, "builtin", 2), []*scenario.Scenario{parsed})[0].Trace), refusalsIn(original)
	if len(want) == 0 || !slices.Equal(got, want) {
		t.Errorf("%s: the replay refuses with %q, and the capture with %q\n%s", name, got, want, text)
	}
}

func TestAScenarioFromACaptureShowsTheSameRefusals(t *testing.T) {
	chosen := catalogue(t, "transfer-not-forwarded", "emergency-session-rejected-back-off", "t3346-running", "ims-register-503", "call-attach-forbidden-area")
	for _, run := range playCaptured(t, "builtin", chosen) {
		requireReplay(t, run.Scenario, run.capture)
	}
}

func TestAScenarioFromARealDeviceShowsTheSameRefusals(t *testing.T) {
	folder := testlab.Peer(t, "CAPTURES_DIR")
	for _, name := range []string{"Pixel1.pcap", "nrmodule.pcap", "ULRerror.pcap", "testRunBadNode.pcapng", "VoNR_manual.pcap", "1749222138-goodsim.pcap"} {
		capture, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(err)
		}
		requireReplay(t, name, capture)
	}
}
