package judge

import (
	"fmt"
	"net/netip"
	"testing"
	"time"

	"corestub/internal/verdict/trace"
)

// sipStory is the trace of a SIP client without NAS, which is dialled at 0 s. Times are in seconds.
type sipStory struct {
	trace.Trace
	last    trace.Event // the latest request
	address netip.Addr
}

func newSIPStory() *sipStory {
	return &sipStory{Trace: trace.Trace{
		Subject: "ue", End: 5 * time.Minute, Tolerance: trace.DefaultTolerance(), Witness: trace.Witness{Stimuli: true, IMS: true, IMSOnly: true},
		Events: []trace.Event{{Kind: trace.Dial, Number: "112"}},
	}}
}

func (s *sipStory) at(second float64, e trace.Event) *sipStory {
	e.At = time.Duration(second * float64(time.Second))
	s.Events = append(s.Events, e)
	return s
}

func (s *sipStory) sends(second float64, method string, pcscf byte, transport string) *sipStory {
	s.last = trace.Event{
		Kind: trace.SIPRequest, From: trace.UEParty, To: trace.Party(fmt.Sprint("P-CSCF ", pcscf)), Message: method, Emergency: true,
		Address: s.address,
		SIP: &trace.SIP{
			Method: method, URI: "urn:service:sos", CallID: fmt.Sprint(len(s.Events)), Transport: transport, PCSCF: netip.AddrFrom4([4]byte{10, 0, 0, pcscf}),
		},
	}
	return s.at(second, s.last)
}

func (s *sipStory) register(second float64, pcscf byte) *sipStory {
	return s.sends(second, "REGISTER", pcscf, "udp")
}

func (s *sipStory) invite(second float64) *sipStory { return s.sends(second, "INVITE", 1, "udp") }

func (s *sipStory) repeats(seconds ...float64) *sipStory {
	for _, second := range seconds {
		e := s.last
		e.SIP = new(*e.SIP)
		e.SIP.Repeat = true
		s.at(second, e)
	}
	return s
}

// gets is a response to the latest request, or with status 0 a transport error.
func (s *sipStory) gets(second float64, status int) *sipStory {
	e := s.last
	e.Kind, e.From, e.To, e.Message, e.SIP = trace.SIPResponse, e.To, e.From, fmt.Sprint(status), new(*e.SIP)
	if e.SIP.Status = status; status == 0 {
		e.Kind = trace.TransportError
	}
	e.SIP.Headers = nil
	return s.at(second, e)
}

func (s *sipStory) with(change func(*trace.Trace)) *sipStory {
	change(&s.Trace)
	return s
}

// What a rule can say besides a verdict: nothing, or a pass of a duty that cannot be seen.
const none, unseen Verdict = "", "unobserved"

type sipCase struct {
	story *sipStory
	rule  string
	want  Verdict
}

func requireVerdicts(t *testing.T, cases map[string]sipCase) {
	t.Helper()
	for name, c := range cases {
		got, reason := none, ""
		for _, f := range Judge(&c.story.Trace).Findings {
			if f.Rule == c.rule && got == none {
				if got, reason = f.Verdict, f.Reason; f.Observed != nil {
					got = unseen
				}
			}
		}
		if got != c.want {
			t.Errorf("%s: %s is %q, want %q: %s", name, c.rule, got, c.want, reason)
		}
	}
}

func TestIMSRulesWhereTheEvidenceIsThin(t *testing.T) {
	story := newSIPStory
	unattended := func(t *trace.Trace) { t.Witness, t.Events = trace.Witness{}, t.Events[1:] }
	requireVerdicts(t, map[string]sipCase{
		"a retransmission after a failure": {story().register(1, 1).gets(1, 503).repeats(1.5), "pcscf-given-up", Pass},
		"a new request after a failure":    {story().register(1, 1).gets(1, 503).register(9, 1), "pcscf-given-up", Fail},
		"the same, with no sight of the user": {
			story().register(1, 1).gets(1, 503).register(9, 1).with(unattended), "pcscf-given-up", Inconclusive,
		},
		"the same, after dialling again": {
			story().register(1, 1).gets(1, 503).at(8, trace.Event{Kind: trace.Dial, Number: "112"}).register(9, 1).gets(9, 200), "pcscf-given-up", Pass,
		},
		"one correction after 420": {story().register(1, 1).gets(1, 420).register(2, 1).gets(2, 200), "pcscf-given-up", none},
		"a second correction":      {story().register(1, 1).gets(1, 423).register(2, 1).gets(2, 423).register(3, 1), "pcscf-given-up", Fail},
		"UDP after a TCP reset":    {story().sends(1, "REGISTER", 1, "tcp").gets(1, 0).register(1.1, 1).gets(1.1, 200), "pcscf-given-up", none},
		"after an ICMP error":      {story().register(1, 1).gets(1, 0).register(5, 1), "pcscf-given-up", Inconclusive},
		"after silence":            {story().register(1, 1).register(5, 1), "pcscf-given-up", none},
		"after a timeout":          {story().register(1, 1).gets(1, 401).register(2, 1).register(131, 1), "pcscf-given-up", Fail},

		"silence after a failure": {story().register(1, 1).gets(1, 503), "ims-registration-failure-ends", unseen},
		"asking on and on":        {story().register(1, 1).gets(1, 503).register(20, 1).register(40, 1), "ims-registration-failure-ends", Fail},

		"quiet within the range":      {story().register(1, 1).repeats(3, 7, 15), "emerg-reg-timer", unseen},
		"only retransmitting past it": {story().register(1, 1).repeats(3, 7, 15, 31), "emerg-reg-timer", Inconclusive},
		"a new attempt past it":       {story().register(1, 1).register(26, 2), "emerg-reg-timer", Fail},
		"the same after any response": {story().register(1, 1).gets(1, 401).register(2, 1).register(26, 2), "emerg-reg-timer", none},
		"on SIP's own timeout":        {story().register(1, 1).repeats(2, 4, 29).register(33, 2), "emerg-reg-timer", Inconclusive},
		"45 s":                        {story().register(1, 1).invite(45), "emerg-reg-timer", Fail},
		"45 s, where 50 s is allowed": {
			story().register(1, 1).invite(45).with(func(t *trace.Trace) { t.Tolerance.EmergReg = 50 * time.Second }), "emerg-reg-timer", Pass,
		},
		"too early":                   {story().register(1, 1).invite(4), "emerg-reg-timer", Fail},
		"early, with no P-CSCF left":  {story().register(1, 1).register(3, 2).invite(5), "emerg-reg-timer", Pass},
		"a client that starts slowly": {story().register(6, 1).invite(26), "emerg-reg-timer", Pass},
		"cut short":                   {story().register(1, 1).with(func(t *trace.Trace) { t.End = 20 * time.Second }), "emerg-reg-timer", Inconclusive},

		"ringing stops emerg-request": {story().invite(1).gets(2, 180), "emerg-request-timer", none},
		"no CANCEL after 100":         {story().invite(1).gets(1, 100), "emerg-request-timer", unseen},

		"a late challenge is left":   {story().register(1, 1).gets(6, 401).invite(7), "ims-challenge-answered", none},
		"a prompt challenge is left": {story().register(1, 1).gets(1, 401).invite(2), "ims-challenge-answered", Fail},

		"a call without registering":      {story().invite(1), "ims-emergency-registration", Fail},
		"the same, with nothing known":    {story().invite(1).with(unattended), "ims-emergency-registration", none},
		"the same, once emerg-reg is out": {story().invite(9), "ims-emergency-registration", none},
	})
}

func TestIMSTimersAreMeasured(t *testing.T) {
	m := Judge(&newSIPStory().register(1, 1).invite(13).gets(13, 100).sends(20, "CANCEL", 1, "udp").Trace).Measures
	if m.EmergReg == nil || *m.EmergReg != 12*time.Second || m.EmergRequest == nil || *m.EmergRequest != 7*time.Second {
		t.Errorf("%+v", m)
	}
	if m = Judge(&newSIPStory().register(1, 1).gets(1, 503).invite(2).gets(2, 200).Trace).Measures; m.EmergReg != nil || m.EmergRequest != nil {
		t.Errorf("timers that never expired were measured: %+v", m)
	}
}
