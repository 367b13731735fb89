package scenarios_test

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/follow"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

// captured is a result with its capture.
type captured struct {
	report.Result
	capture []byte
}

func playCaptured(t testing.TB, ue string, chosen []*scenario.Scenario) []captured {
	t.Helper()
	b := batch(t, ue, 1)
	b.Out = t.TempDir()
	var all []captured
	for _, result := range play(t, b, chosen) {
		if result.Verdict == judge.Skipped {
			continue
		}
		data, err := os.ReadFile(filepath.Join(b.Out, result.Capture))
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, captured{result, data})
	}
	return all
}

// withKeys is what --config gives.
func withKeys(t testing.TB) follow.Options {
	options := withoutKeys()
	for _, s := range config.Default().Subscribers {
		credentials, err := s.Credentials()
		if err != nil {
			t.Fatal(err)
		}
		options.Subscribers = append(options.Subscribers, follow.Subscriber{IMSI: s.IMSI, Count: s.Count, Credentials: credentials})
	}
	return options
}

func withoutKeys() follow.Options {
	return follow.Options{HomeKeys: config.Default().HomeKeys, Tolerance: trace.DefaultTolerance()}
}

// onTheWire is a pcap of what tcpdump would have seen: without the deciphered frames, and with the ciphertext back in S1AP.
func onTheWire(t testing.TB, capture []byte) []byte {
	t.Helper()
	in, err := pcapgo.NewNgReader(bytes.NewReader(capture), pcapgo.NgReaderOptions{})
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	writer := pcapgo.NewWriterNanos(&out)
	for err = writer.WriteFileHeader(1<<16, layers.LinkTypeRaw); err == nil; {
		frame, info, options, readErr := in.ReadPacketDataWithOptions()
		if errors.Is(readErr, io.EOF) {
			return out.Bytes()
		}
		for _, comment := range options.Comments {
			const header = 6
			wire, _ := hex.DecodeString(comment[strings.LastIndexByte(comment, ' ')+1:])
			at := bytes.Index(frame, wire[:header])
			if at < 0 {
				t.Fatalf("no frame holds the message of the comment %q", comment)
			}
			copy(frame[at:], wire)
		}
		err = errors.Join(readErr, writer.WritePacket(info, frame))
	}
	t.Fatal(err)
	return nil
}

// messagesOf is the NAS and SIP messages of some traces in order of time, each with all that it says.
func messagesOf(t testing.TB, traces ...*trace.Trace) []string {
	var events []trace.Event
	for _, one := range traces {
		events = append(events, one.Events...)
	}
	var lines []string
	for _, e := range events {
		isNAS := e.Connection != 0 && e.Message != "" && (e.From == trace.UEParty || e.To == trace.UEParty) && e.Kind != trace.Paged
		// A request to the UE is in the trace even if it never leaves the core.
		isSIP := e.Kind == trace.SIPResponse || e.Kind == trace.SIPRequest && e.From == trace.UEParty
		if !isNAS && !isSIP {
			continue
		}
		// A capture knows neither the core's inner parties and faults, nor whether the core could verify a message.
		if e.From != trace.UEParty {
			e.From = ""
		} else {
			e.Protected = false
		}
		if e.SIP != nil {
			sip := *e.SIP
			sip.Headers = sip.JudgedHeaders()
			e.Detail, e.Address, e.SIP = "", netip.Addr{}, &sip
		}
		// Nor does the core open the container of a message that it could not verify, and it notes session IDs that EPS does not send.
		if e.Kind == trace.RegistrationRequest && e.RAT != ident.EUTRA && e.Identity == nas.GUTI {
			e.Active = nil
		}
		if e.Kind == trace.OtherNAS && e.RAT == ident.EUTRA {
			e.Session = 0
		}
		e.UE = ""
		e.At, e.Frame, e.Connection, e.Fault, e.Breach = 0, 0, 0, nil, ""
		line, err := json.Marshal(e)
		if err != nil {
			t.Fatal(err)
		}
		lines = append(lines, string(line))
	}
	return lines
}

func requireSameStory(t *testing.T, name string, run *report.Result, capture []byte, options follow.Options) {
	t.Helper()
	name = run.Scenario + ", " + name
	read, err := follow.Read(bytes.NewReader(capture), options)
	if err != nil {
		if len(messagesOf(t, run.Trace)) > 0 {
			t.Errorf("%s: %v", name, err)
		}
		return
	}
	subject := *run.Trace
	subject.Events = slices.DeleteFunc(slices.Clone(subject.Events), func(e trace.Event) bool { return e.UE != subject.Subject })
	// The bench knows a UE without a USIM by the IMSI that it would have.
	at := slices.IndexFunc(read.UEs, func(ue follow.UE) bool { return ue.Trace.Subject == subject.Subject || subject.Witness.NoUSIM })
	if at < 0 {
		t.Errorf("%s: %s is not among the %d UEs, of which the first is %s", name, subject.Subject, len(read.UEs), read.UEs[0].Trace.Subject)
		return
	}
	got, want := append(messagesOf(t, read.UEs[at].Trace), "the end"), append(messagesOf(t, &subject), "the end")
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Errorf("%s: message %d is\n%s, and in the trace\n%s", name, i+1, got[i], want[i])
			break
		}
	}
	judgement := judge.Judge(read.UEs[at].Trace)
	for _, f := range judgement.Findings {
		if f.Verdict == judge.Fail && !hasFinding(run, f.Rule, judge.Fail) {
			t.Errorf("%s: only the capture fails %s: %s", name, f.Rule, f.Reason)
		}
	}
	for _, e := range subject.Events {
		if e.IsRefusal() && e.Violation() != "" && !slices.Contains(judgement.Violations, e.Violation()) {
			t.Errorf("%s: the capture does not show the breach of %s", name, e.Violation())
		}
	}
}

// sample is every nth scenario, and fewer under -short. With WHOLE_CATALOGUE set it is all.
func sample(all []*scenario.Scenario, nth int) (chosen []*scenario.Scenario) {
	if os.Getenv("WHOLE_CATALOGUE") != "" {
		return all
	}
	if testing.Short() {
		nth *= 5
	}
	for i := 0; i < len(all); i += nth {
		chosen = append(chosen, all[i])
	}
	return chosen
}

func TestACaptureGivesTheEventsOfItsTrace(t *testing.T) {
	for ue, nth := range map[string]int{"builtin": 5, "builtin:phone": 20} {
		for _, run := range playCaptured(t, ue, sample(catalogue(t), nth)) {
			requireSameStory(t, ue+" as written", &run.Result, run.capture, withoutKeys())
			requireSameStory(t, ue+" on the wire", &run.Result, onTheWire(t, run.capture), withKeys(t))
		}
	}
}

func TestACaptureOfAFlawedUEFailsNoMoreThanItsTrace(t *testing.T) {
	if testing.Short() {
		t.Skip("it plays every flawed UE")
	}
	for _, d := range builtin.All() {
		exposing := slices.DeleteFunc(catalogue(t), func(s *scenario.Scenario) bool {
			return !slices.ContainsFunc(d.Breaks, func(rule string) bool { return slices.Contains(s.Expect.Rules, rule) })
		})
		if len(exposing) == 0 {
			continue
		}
		for _, run := range playCaptured(t, d.Name, sample(exposing, 20)) {
			requireSameStory(t, d.Name, &run.Result, run.capture, withoutKeys())
		}
	}
}
