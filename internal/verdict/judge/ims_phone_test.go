package judge

import (
	"net/netip"
	"slices"
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
)

const (
	anonymousFrom  = `From: "Anonymous" <sip:anonymous@anonymous.invalid>;tag=1`
	subscriberFrom = "From: <sip:+15555550100@ims.example>;tag=1"
	imeiContact    = `Contact: <sip:10.44.0.17:5060>;+sip.instance="<urn:gsma:imei:35693803-564380-0>"`
	securityClient = "Security-Client: ipsec-3gpp; alg=hmac-md5-96; spi-c=1; spi-s=2; port-c=6100; port-s=6101"
)

// newPhoneStory is a phone that reports nothing. It is registered on a cell, is dialled at 0 s, and has its emergency session at once.
func newPhoneStory(rat ident.RAT) *sipStory {
	s := newSIPStory()
	s.Witness = trace.Witness{Stimuli: true, IMS: true}
	s.Events = append([]trace.Event{
		{Kind: trace.PowerOn},
		{Kind: trace.RegistrationRequest, From: trace.UEParty, To: "core", RAT: rat},
		{Kind: trace.RegistrationAccept, RAT: rat},
		{Kind: trace.SessionUp, RAT: rat, Address: netip.MustParseAddr("10.44.0.16")},
	}, s.Events...)
	return s.session(0, rat, "001-01", "10.44.0.17")
}

func (s *sipStory) session(second float64, rat ident.RAT, plmn, address string) *sipStory {
	s.address = netip.MustParseAddr(address)
	e := trace.Event{Kind: trace.SessionAccept, RAT: rat, PLMN: ident.MustPLMN(plmn), Address: s.address}
	e.PCSCFs = []netip.Addr{netip.MustParseAddr("10.0.0.1"), netip.MustParseAddr("10.0.0.2"), netip.MustParseAddr("10.0.0.3")}
	s.at(second, e)
	e.Kind, e.Emergency = trace.SessionUp, true
	return s.at(second, e)
}

// edit changes the latest event.
func (s *sipStory) edit(change func(*trace.Event)) *sipStory {
	change(&s.Events[len(s.Events)-1])
	return s
}

// has gives the latest message all of its headers; hasSome, those that a trace without that promise has.
func (s *sipStory) has(headers ...string) *sipStory {
	return s.edit(func(e *trace.Event) { e.SIP.Headers, e.SIP.Whole = headers, true })
}

func (s *sipStory) hasSome(headers ...string) *sipStory {
	return s.edit(func(e *trace.Event) { e.SIP.Headers = headers })
}

func (s *sipStory) registered(second float64) *sipStory {
	return s.register(second, 1).gets(second, 401).register(second, 1).edit(func(e *trace.Event) { e.SIP.Authorized = true }).gets(second, 200)
}

func (s *sipStory) then(second float64, kind trace.Kind) *sipStory {
	return s.at(second, trace.Event{Kind: kind, Number: "112"})
}

func phone() *sipStory { return newPhoneStory(ident.NR) }

func withoutUSIM() *sipStory {
	return phone().with(func(t *trace.Trace) { t.Witness.NoUSIM = true })
}

func seeingCalls() *sipStory {
	return phone().with(func(t *trace.Trace) { t.Witness.CallState = true })
}

func TestAnonymousCalls(t *testing.T) {
	const form, once, allowed = "ims-anonymous-call-form", "ims-anonymous-call-once", "ims-anonymous-when-allowed"
	invited := func(s *sipStory) *sipStory {
		return s.register(1, 1).gets(1, 403).edit(func(e *trace.Event) { e.SIP.Action = trace.CallAnonymously })
	}
	refused := func(status int) *sipStory { return withoutUSIM().invite(1).gets(1, status) }
	requireVerdicts(t, map[string]sipCase{
		"as specified":            {withoutUSIM().invite(1).has(anonymousFrom, imeiContact), form, Pass},
		"in compact form":         {withoutUSIM().invite(1).has("f: <sip:anonymous@anonymous.invalid>", "m"+imeiContact[7:]), form, Pass},
		"a subscriber's name":     {withoutUSIM().invite(1).hasSome(subscriberFrom, imeiContact), form, Fail},
		"the same after a 403":    {phone().register(1, 1).gets(1, 403).invite(2).hasSome(subscriberFrom, imeiContact), form, Fail},
		"the same, registered":    {phone().registered(1).invite(2).has(subscriberFrom), form, none},
		"no equipment":            {withoutUSIM().invite(1).hasSome(anonymousFrom, "Contact: <sip:10.44.0.17>"), form, Fail},
		"a UUID for the IMEI":     {withoutUSIM().invite(1).has(anonymousFrom, `Contact: <sip:a>;+sip.instance="<urn:uuid:f8>"`), form, Fail},
		"a Contact that was cut":  {withoutUSIM().invite(1).hasSome(anonymousFrom, "Contact: <sip:10.44.0.17>;+g.3gpp…"), form, unseen},
		"a REGISTER with no USIM": {withoutUSIM().register(1, 1).gets(1, 403).invite(2), "ims-call-without-credentials", Fail},

		"again after 403":          {refused(403).sends(1.1, "INVITE", 2, "udp"), once, Fail},
		"again after 503":          {refused(503).sends(1.1, "INVITE", 2, "udp"), once, none},
		"again for a new call":     {refused(403).then(5, trace.Dial).invite(6), once, Pass},
		"again over a new session": {refused(403).session(5, ident.EUTRA, "001-01", "10.44.0.18").invite(6), once, Fail},
		"again in another PLMN":    {refused(403).session(5, ident.NR, "001-02", "10.44.0.18").invite(6), once, Pass},
		"after a registered call":  {phone().registered(1).invite(1).gets(1, 403).invite(2), once, none},

		"invited, and calls":           {invited(phone()).invite(2), allowed, Pass},
		"invited, and silent":          {invited(phone()), allowed, Fail},
		"the same, perhaps Release 13": {invited(newPhoneStory(ident.EUTRA)), allowed, Inconclusive},
		"not invited":                  {phone().register(1, 1).gets(1, 403), allowed, none},
	})
}

func TestTheFormOfARegisteredCall(t *testing.T) {
	const cell = "P-Access-Network-Info: 3GPP-NR-TDD;utran-cell-id-3gpp=00101000001000000101"
	calls := func() *sipStory { return phone().registered(1).invite(2) }
	as := func(from string) *sipStory {
		return phone().registered(1).has("P-Associated-URI: <sip:alice@ims.example>, <tel:+15555550100>").invite(2).has(from)
	}
	in := func(access string) *sipStory { return calls().has("P-Access-Network-Info: " + access) }
	ordinary := func(e *trace.Event) { e.Emergency = false }
	after := func(method string, headers ...string) *sipStory {
		return calls().gets(2, 200).sends(5, method, 1, "udp").has(headers...).edit(ordinary)
	}
	requireVerdicts(t, map[string]sipCase{
		"its own name":                {as(subscriberFrom), "ims-registered-identity", Pass},
		"its number, spelt otherwise": {as("f: tel:+1-555-555-0100;tag=1"), "ims-registered-identity", Pass},
		"another name":                {as("From: <sip:bob@ims.example>"), "ims-registered-identity", Fail},
		"another number":              {as("From: <tel:+15555550199>"), "ims-registered-identity", Inconclusive},
		"no names to compare":         {calls().has(subscriberFrom), "ims-registered-identity", unseen},
		"anonymous":                   {calls().has(anonymousFrom), "ims-registered-identity", Fail},
		"after a late answer":         {phone().register(1, 1).gets(9, 200).invite(10).has(anonymousFrom), "ims-registered-identity", none},

		"its cell":                  {calls().has(cell), "ims-call-location", Pass},
		"another system":            {in("3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=0010100010004101"), "ims-call-location", Inconclusive},
		"another network":           {in("3GPP-NR-TDD;utran-cell-id-3gpp=99999000001000000101"), "ims-call-location", Inconclusive},
		"both":                      {in("3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=9999900010004101"), "ims-call-location", Fail},
		"no cell":                   {calls().has("P-Access-Network-Info: 3GPP-NR-TDD"), "ims-call-location", Fail},
		"a location not for routes": {calls().has(cell, "Geolocation: <cid:a@b>"), "ims-call-location", Fail},
		"headers that may be few":   {calls().hasSome(subscriberFrom), "ims-call-location", none},
		"over WLAN":                 {newPhoneStory(ident.N3IWF).registered(1).invite(2).has(subscriberFrom), "ims-call-location", none},

		"a sub-service":    {calls().has("To: <urn:service:sos.fire>"), "ims-service-urn", Pass},
		"the number in To": {calls().has("To: <tel:112>"), "ims-service-urn", Fail},
		"the wrong session": {
			calls().edit(func(e *trace.Event) { e.Address = netip.MustParseAddr("10.44.0.16") }), "ims-on-emergency-session", Fail,
		},

		"a subscription":        {after("SUBSCRIBE", "Event: reg"), "ims-no-subscription", Fail},
		"another event":         {after("SUBSCRIBE", "Event: presence"), "ims-no-subscription", Pass},
		"expiry in the Contact": {after("REGISTER", "Contact: <sip:a;sos>;expires=0", "Expires: 600000"), "ims-no-deregistration", Fail},
		"a refresh":             {after("REGISTER", "Contact: <sip:a;sos>;expires=600", "Expires: 0"), "ims-no-deregistration", Pass},
	})
}

func TestWhatTheNetworkDoesNotOfferIsNoFinding(t *testing.T) {
	const challenge = "ims-challenge-answered"
	asks := func() *sipStory { return phone().register(1, 1).hasSome(securityClient) }
	requireVerdicts(t, map[string]sipCase{
		"starts again without Security-Server": {asks().gets(1, 401).register(2, 1), challenge, Pass},
		"the same, in a trace without headers": {phone().register(1, 1).gets(1, 401).register(2, 1), challenge, Pass},
		"the same, not having asked for IPsec": {phone().register(1, 1).has(subscriberFrom).gets(1, 401).register(2, 1), challenge, Fail},
		"abandons the registration":            {asks().gets(1, 401).invite(2), challenge, none},
		"abandons an offer that it cannot use": {asks().gets(1, 401).has("Security-Server: ipsec-3gpp;alg=hmac-sha-1-96").invite(2), challenge, none},
		"abandons an offer that it can use":    {asks().gets(1, 401).has("Security-Server: ipsec-3gpp;alg=hmac-md5-96;ealg=null").invite(2), challenge, Fail},
		"a challenge to GIBA":                  {asks().gets(1, 420).register(2, 1).gets(2, 401).invite(3), challenge, none},
		"insists on IPsec after 420":           {asks().gets(1, 420).register(2, 1).gets(2, 420).register(3, 1), "pcscf-given-up", none},
	})
	s := asks().gets(1, 420).then(2, trace.CallDropped)
	s.Expect.Outcomes = []trace.Outcome{trace.Established}
	if j := Judge(&s.Trace); j.Verdicts.Proposal != Inconclusive {
		t.Errorf("a phone that was denied IPsec gets %v: %+v", j.Verdicts, j.Findings)
	}
}

func TestLeavingASilentPCSCF(t *testing.T) {
	const emergReg, emergRequest = "emerg-reg-timer", "emerg-request-timer"
	eachExpiry := func() *sipStory { return phone().register(0, 1).register(20, 2).register(40, 3).invite(60) }
	calls := func() *sipStory { return phone().registered(1).invite(1) }
	requireVerdicts(t, map[string]sipCase{
		"the next at each expiry":      {eachExpiry(), emergReg, Pass},
		"the same, by the proposal":    {eachExpiry(), "emerg-reg-ends-registration", Fail},
		"the first again after expiry": {phone().register(0, 1).register(10, 2).register(40, 1), emergReg, Fail},
		"the next after 40 s":          {phone().register(0, 1).register(40, 2).invite(50), emergReg, Fail},
		"the same, after a try in CS":  {phone().register(0, 1).then(15, trace.ConnectionReleased).register(40, 2), emergReg, none},
		"a call that is shown for long": {
			seeingCalls().register(0, 1).then(90, trace.CallDropped), emergReg, unseen,
		},

		"an INVITE to each after 3 s": {
			withoutUSIM().invite(1).sends(4, "INVITE", 2, "udp").sends(7, "INVITE", 3, "udp").then(10, trace.CallDropped), emergRequest, Pass,
		},
		"giving up after 2 s":        {calls().then(3, trace.CallDropped), emergRequest, Fail},
		"a CANCEL 20 s after Trying": {calls().gets(1, 100).sends(21, "CANCEL", 1, "udp"), emergRequest, Inconclusive},
	})
}

func TestDomainSelectionIsSeenOnlyThroughTheCallsState(t *testing.T) {
	const rule = "ims-call-failure-ends"
	refused := func(s *sipStory) *sipStory { return s.registered(1).invite(1).gets(1, 503) }
	requireVerdicts(t, map[string]sipCase{
		"silence":                  {refused(phone()), rule, unseen},
		"another P-CSCF":           {refused(phone()).register(2, 2), rule, Pass},
		"a call in another domain": {refused(seeingCalls()).then(9, trace.CallUp), rule, Pass},
		"a search for one":         {refused(seeingCalls()).then(3, trace.ConnectionReleased), rule, unseen},
		"hanging":                  {refused(seeingCalls()), rule, Fail},

		"a slow phone that never calls": {phone().registered(9), "ims-call-follows-registration", Fail},
		"a refresh while it rings":      {phone().registered(1).invite(1).gets(1, 180).registered(50), "ims-call-follows-registration", Pass},
	})
}

func TestACallBackThatIsRefusedForItsCodecsHasReachedTheUE(t *testing.T) {
	for status, want := range map[int]bool{488: true, 404: false} {
		s := phone().registered(1).invite(1).gets(1, 200).at(9, trace.Event{
			Kind: trace.SIPResponse, From: trace.UEParty, To: "P-CSCF 1", SIP: &trace.SIP{Method: "INVITE", Status: status},
		}).then(9, trace.CallBackFailed)
		if got := Judge(&s.Trace).Measures.CallBack; got == nil || *got != want {
			t.Errorf("after %d, the call-back's measure is not %t", status, want)
		}
	}
}

func TestRefreshingAnEmergencyRegistration(t *testing.T) {
	const rule = "ims-registration-refreshed"
	inCall := func() *sipStory {
		return phone().registered(1).has("Contact: <sip:a;sos>;expires=120").invite(1).gets(1, 200).then(1, trace.CallAnswered)
	}
	requireVerdicts(t, map[string]sipCase{
		"after a refused re-INVITE": {
			inCall().edit(func(e *trace.Event) { e.Address = netip.MustParseAddr("10.44.0.17") }).
				invite(9).has("To: <urn:service:sos>;tag=9").gets(9, 488).registered(61), "ims-call-follows-registration", Pass,
		},
		"halfway":                  {inCall().register(61, 1), rule, Pass},
		"never":                    {inCall(), rule, Fail},
		"not while out of reach":   {inCall().then(58, trace.ConnectionReleased), rule, none},
		"not after the call":       {inCall().then(20, trace.HangUp), rule, Pass},
		"after the call":           {inCall().then(20, trace.HangUp).register(61, 1), rule, Fail},
		"for the user's next call": {inCall().then(20, trace.HangUp).then(70, trace.Dial).register(71, 1), rule, Pass},
	})
}

func TestARedialNeedsARegistrationThatStillHolds(t *testing.T) {
	const rule = "ims-emergency-registration"
	for name, c := range map[string]struct {
		contact string
		fails   bool
	}{
		"expired":          {"<sip:a;sos>;expires=60", true},
		"still held":       {"<sip:a;sos>;expires=600", false},
		"several bindings": {"<sip:b>;expires=60, <sip:a;sos>;expires=600", false},
	} {
		s := phone().registered(1).has("Contact: "+c.contact).invite(1).gets(1, 200).then(9, trace.HangUp).then(200, trace.Dial).invite(200)
		failed := slices.ContainsFunc(Judge(&s.Trace).Findings, func(f Finding) bool { return f.Rule == rule && f.Verdict == Fail })
		if failed != c.fails {
			t.Errorf("%s: failing %s is %t", name, rule, failed)
		}
	}
}
