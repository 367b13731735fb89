package interop_test

import (
	"cmp"
	"fmt"
	"log/slog"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"corestub/config"
	"corestub/internal/bench/driver/command"
	"corestub/internal/bench/runner"
	"corestub/internal/bench/scenario"
	"corestub/internal/testkit/testlab"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
	"corestub/scenarios"
)

// The keys are those in call.xml: letters, since SIPp 3.6.1 does not end the string that it makes of hex.
// The tolerances keep the real waits short.
const sippConfig = `
transport: udp
n2: %[1]s:38412
s1: %[1]s:36412
user-plane: {address: "%[1]s:2152"}
subscribers:
  - {imsi: "001010000000001", key: 636f726573747562746573746b657931, op: 636f726573747562746573746f703031, amf: "4142"}
ims:
  pcscfs: [{listen: "%[1]s:5071"}, {listen: "%[1]s:5072"}, {listen: "%[1]s:5073"}]
tolerance: {emerg-reg: 8s, response: 10s, latency: 2s}
ue:
  exec:
    abilities: [ims]
    dial: [sh, testdata/sipp/dial.sh, %[2]s, %[1]s, "%[3]s", "%[5]d", %[4]s]
`

const (
	sippMovesOn = `"{pcscf1}", "{pcscf2}"`
	sippHammers = `"{pcscf1}", "{pcscf1}", "{pcscf1}", "{pcscf1}", "{pcscf1}"`
)

type sippCase struct {
	scenario, route string
	user            string // the IMSI, which is challenged with AKA, unless given
	only            string // the one transport, if the two differ
	// patience is set only where the first P-CSCF is silent, so that no other case depends on how soon SIPp is scheduled.
	patience time.Duration
	// want is the failures. Without any, every finding must pass and the call must come up.
	want []string
}

var sippCases = []sippCase{
	{scenario: "ims-call-home", route: sippMovesOn},
	{scenario: "ims-call-eps"}, // needs NAS, and is skipped
	{scenario: "ims-register-302", route: sippMovesOn, user: "alice"},
	{scenario: "ims-register-403", route: sippMovesOn},
	{scenario: "ims-register-503", route: sippMovesOn},
	{scenario: "ims-register-600", route: sippMovesOn},
	{scenario: "ims-register-first-silent", route: sippMovesOn, patience: 4 * time.Second},
	{scenario: "ims-register-transport-error", route: sippMovesOn, patience: 4 * time.Second},
	{scenario: "ims-register-slow", route: sippMovesOn},
	{scenario: "ims-invite-503", route: sippMovesOn},
	{scenario: "ims-invite-only-trying", route: sippMovesOn, patience: 7 * time.Second},
	{scenario: "ims-register-503", route: sippHammers, want: []string{"fail pcscf-given-up"}},
	{scenario: "ims-register-first-silent", route: sippHammers, patience: 4 * time.Second, want: []string{"fail emerg-reg-timer"}},
	{scenario: "ims-register-transport-error", route: sippHammers, only: "t1", want: []string{"fail pcscf-given-up"}},
	// SIPp does not listen for ICMP errors, so to it this P-CSCF is silent.
	{scenario: "ims-register-transport-error", route: sippHammers, patience: 4 * time.Second, only: "u1", want: []string{"fail emerg-reg-timer"}},
}

func TestSIPpIsJudgedRightly(t *testing.T) {
	if testing.Short() {
		t.Skip("waits in real time")
	}
	testlab.Tool(t, "sipp")
	if !testlab.InNamespace(t) { // SIPp picks its own ports
		return
	}
	catalogue, err := scenario.Catalogue(scenarios.Files)
	if err != nil {
		t.Fatal(err)
	}
	// The cases mostly sleep, so all run at once, whatever the number of cores.
	var running sync.WaitGroup
	for i, c := range sippCases {
		for j, transport := range []string{"u1", "t1"} {
			if c.only != "" && c.only != transport {
				continue
			}
			s := catalogue[slices.IndexFunc(catalogue, func(s *scenario.Scenario) bool { return s.Name == c.scenario })]
			running.Go(func() {
				time.Sleep(time.Duration(i) * 150 * time.Millisecond)
				t.Run(fmt.Sprint(c.scenario, "/", transport, "/", i), func(t *testing.T) {
					address := fmt.Sprintf("127.1.%d.%d", i, j+1)
					out := t.TempDir()
					if problem := c.check(c.play(t, s, address, transport, out)); problem != "" {
						t.Fatal(problem)
					}
					if s.Name == "ims-call-home" {
						checkSIPpCapture(t, filepath.Join(out, s.Name+".pcapng"))
					}
				})
			})
		}
	}
	running.Wait()
}

func (c *sippCase) play(t *testing.T, s *scenario.Scenario, address, transport, out string) (result report.Result) {
	text := fmt.Sprintf(sippConfig, address, transport, cmp.Or(c.user, "{imsi}"), c.route, cmp.Or(c.patience, time.Minute).Milliseconds())
	cfg, err := config.Parse("sipp.yaml", []byte(text), nil)
	if err != nil {
		t.Fatal(err)
	}
	sipp, err := command.New(cfg, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	if c.want == nil { // a busy machine may stall SIPp for longer than a run waits of its own accord
		s = new(*s)
		s.Steps = append(slices.Clone(s.Steps), scenario.Step{Do: scenario.Wait, Duration: 15 * time.Second})
	}
	batch := runner.Batch{Config: cfg, Driver: sipp, Rules: judge.Proposal, Seed: 1, Log: slog.New(slog.DiscardHandler), Out: out}
	if err := batch.Run(t.Context(), []*scenario.Scenario{s}, func(r report.Result) error { result = r; return nil }); err != nil {
		t.Fatal(err)
	}
	return result
}

// check says what is wrong with a result; nothing if it is as wanted.
func (c *sippCase) check(result report.Result) string {
	if c.route == "" {
		if result.Verdict != judge.Skipped {
			return "the verdict is " + string(result.Verdict)
		}
		return ""
	}
	var got []string
	var story strings.Builder
	for _, f := range result.Findings {
		if f.Verdict == judge.Fail || f.Verdict != judge.Pass && c.want == nil {
			got = append(got, fmt.Sprint(f.Verdict, " ", f.Rule))
		}
		fmt.Fprintln(&story, f.Verdict, f.Rule, f.Reason)
	}
	heard := false
	for _, e := range result.Trace.Events {
		if len(result.Trace.Armed) == 0 && e.To == "P-CSCF 2" {
			return "SIPp called again, although nothing was refused"
		}
		heard = heard || e.Kind == trace.MediaStarted
		fmt.Fprintln(&story, e.At, e.Kind, e.From, e.To, e.Message, e.Detail)
	}
	outcome := trace.Established
	if c.want != nil {
		outcome = trace.NotEstablished
	}
	if !slices.Equal(got, c.want) || result.Outcome != outcome || heard != (c.want == nil) {
		return fmt.Sprintf("findings %q, outcome %s, media %t; want %q and %s\n%s", got, result.Outcome, heard, c.want, outcome, &story)
	}
	return ""
}

func checkSIPpCapture(t *testing.T, capture string) {
	testlab.RequireClean(t, capture)
	got := slices.Compact(testlab.Tshark(t, capture, `sip.Method in {"REGISTER", "INVITE"}`, "sip.r-uri", "sip.auth.algorithm"))
	if !slices.Equal(got, []string{"sip:ims.test\t", "sip:ims.test\tAKAv1-MD5", "urn:service:sos.police\t"}) {
		t.Errorf("the requests in %s are %q", capture, got)
	}
	if echoes := testlab.Tshark(t, capture, "rtp.p_type == 8", "rtp.ssrc"); len(echoes) < 2 || echoes[0] == echoes[1] {
		t.Errorf("the sources of the RTP in %s are %q", capture, echoes)
	}
}
