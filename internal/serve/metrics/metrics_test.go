package metrics

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/prometheus/client_golang/prometheus/testutil"

	"corestub/internal/base/ident"
	"corestub/internal/testkit/testlab"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

func newMetrics() *Metrics { return New("test", func() State { return State{} }) }

func TestProceduresAreCountedByTypeResultAndCause(t *testing.T) {
	m := newMetrics()
	sip := func(from trace.Party, status int, repeat bool) trace.Event {
		return trace.Event{Kind: trace.SIPResponse, From: from, SIP: &trace.SIP{Method: "REGISTER", Status: status, Repeat: repeat}}
	}
	for _, event := range []trace.Event{
		{Kind: trace.RegistrationReject, RAT: ident.EUTRA, Message: "ATTACH REJECT", MMCause: 19, SMCause: 26},
		{Kind: trace.RegistrationAccept, RAT: ident.EUTRA, Message: "TRACKING AREA UPDATE ACCEPT"},
		{Kind: trace.NotForwarded, RAT: ident.NR, MMCause: 90},
		{Kind: trace.SessionAccept, RAT: ident.NR, SMCause: 50},
		sip("P-CSCF 1", 503, false), sip("P-CSCF 1", 503, true), sip("P-CSCF 1", 401, false), sip(trace.UEParty, 666, false),
	} {
		m.Observe(&event)
	}
	want := `# HELP corestub_procedures_total Requests and their answers. The cause is a number or a SIP status.
# TYPE corestub_procedures_total counter
corestub_procedures_total{cause="19",procedure="attach",result="rejected"} 1
corestub_procedures_total{cause="",procedure="tracking-area-update",result="accepted"} 1
corestub_procedures_total{cause="90",procedure="pdu-session-establishment",result="not-forwarded"} 1
corestub_procedures_total{cause="",procedure="pdu-session-establishment",result="accepted"} 1
corestub_procedures_total{cause="503",procedure="sip-register",result="rejected"} 1
`
	if err := testutil.CollectAndCompare(m.signalling.procedures, strings.NewReader(want)); err != nil {
		t.Error(err)
	}
}

func TestTheFaultLabelIsBounded(t *testing.T) {
	m := newMetrics()
	for i := range 1000 {
		m.Observe(&trace.Event{Kind: trace.FaultFired, Fault: &trace.Fault{On: "attach", Do: "delay", Summary: fmt.Sprint("delay ", i)}})
	}
	series, other := testutil.CollectAndCount(m.signalling.fired), testutil.ToFloat64(m.signalling.fired.WithLabelValues("other", "delay"))
	if series != maxFaults+1 || other != 1000-maxFaults {
		t.Errorf("got %d series, and %v others", series, other)
	}
}

func TestEverySeriesIsWellNamedAndDocumented(t *testing.T) {
	m := newMetrics()
	m.Observe(&trace.Event{Kind: trace.FaultFired, Fault: &trace.Fault{}})
	m.Observe(&trace.Event{Kind: trace.ServiceRequest})
	m.Judged(&Tally{}, Attempt{Judgement: &judge.Judgement{Findings: []judge.Finding{{Rule: "rule"}}}})
	if problems, err := testutil.GatherAndLint(m.registry); err != nil || len(problems) > 0 {
		t.Error(problems, err)
	}
	page, err := os.ReadFile(filepath.Join(testlab.Root(), "docs", "metrics.md"))
	if err != nil {
		t.Fatal(err)
	}
	families, _ := m.registry.Gather()
	for _, family := range families {
		if name := family.GetName(); strings.HasPrefix(name, namespace) && !strings.Contains(string(page), "`"+name+"`") {
			t.Errorf("docs/metrics.md lacks %s", name)
		}
	}
}
