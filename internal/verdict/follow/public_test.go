package follow_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"corestub/internal/testkit/testlab"
	"corestub/internal/verdict/follow"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

// mainTypes is the mobility messages that are compared, by their code in both systems.
var mainTypes = map[string]trace.Kind{
	"0x41": trace.RegistrationRequest, "0x42": trace.RegistrationAccept, "0x43": trace.RegistrationComplete, "0x44": trace.RegistrationReject,
	"0x45": trace.DeregistrationRequest, "0x49": trace.RegistrationAccept, "0x4b": trace.RegistrationReject,
	"0x5d": trace.SecurityModeCommand, "0x5e": trace.SecurityModeComplete,
}

// TestPublicCaptures takes a folder of captures of devices that behave.
func TestPublicCaptures(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testlab.Peer(t, "CAPTURES_DIR"), "*.pcap*"))
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			ues := read(t, data).UEs
			for _, ue := range ues {
				if judgement := judge.Judge(ue.Trace); judgement.Verdicts.Standard == judge.Fail {
					t.Errorf("%s fails: %s", ue.Trace.Subject, judgement.Findings[0].Reason)
				}
			}
			requireWhatTsharkReads(t, path, ues)
		})
	}
}

// requireWhatTsharkReads looks for each message, cause and IMSI at tshark's frame, or at a copy of it nearby.
func requireWhatTsharkReads(t *testing.T, path string, ues []follow.UE) {
	var events []trace.Event
	for _, ue := range ues {
		events = append(events, ue.Trace.Events...)
	}
	for _, line := range testlab.Tshark(t, path, "(nas-eps || nas-5gs) && !(s1ap.procedureCode == 16)", "frame.number", "nas_eps.nas_msg_emm_type",
		"nas_5gs.mm.message_type", "nas_eps.emm.cause", "nas_5gs.mm.5gmm_cause", "nas_eps.esm.cause", "nas_5gs.sm.5gsm_cause", "e212.imsi") {
		field := strings.Split(line, "\t")
		outermost := func(text string) string { first, _, _ := strings.Cut(text, ","); return first }
		number, _ := strconv.Atoi(field[0])
		kind, mm, sm := mainTypes[outermost(field[1]+field[2])], outermost(field[3]+field[4]), outermost(field[5]+field[6])
		imsi := outermost(field[7])
		agrees := func(e trace.Event) bool {
			const nearby = 12
			causes := (mm == "" || mm == fmt.Sprint(int(e.MMCause))) && (sm == "" || sm == fmt.Sprint(int(e.SMCause)))
			return max(e.Frame-number, number-e.Frame) <= nearby && causes && (kind == "" || kind == e.Kind) && strings.HasSuffix(string(e.UE), imsi)
		}
		if kind != "" || mm+sm+imsi != "" {
			if !slices.ContainsFunc(events, agrees) {
				t.Errorf("no event agrees with tshark's %q", line)
			}
		}
	}
}
