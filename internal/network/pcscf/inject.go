package pcscf

import (
	"strconv"
	"strings"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/base/ident"
	"corestub/internal/network/fault"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/sipua"
)

// alternativeService tells a UE to try its emergency call another way (TS 24.229 7.6).
const alternativeService = `<?xml version="1.0" encoding="UTF-8"?>
<ims-3gpp version="1"><alternative-service><type>emergency</type><reason/></alternative-service></ims-3gpp>
`

// meetsFault reports whether a fault has taken the request over. Each transaction asks once.
func (r *request) meetsFault() bool {
	s := r.proxy.ims
	asked := fault.Request{UE: r.ue, Facts: fault.Match{Emergency: &r.emergency, PCSCF: r.proxy.number}}
	switch {
	case r.Request.Method == sip.REGISTER && expiryOf(r.Request) > 0:
		asked.On = fault.SIPRegister
	case r.opensCall():
		asked.On = fault.SIPInvite
	default:
		return false
	}
	if digits, ok := strings.CutPrefix(string(r.ue), "imsi-"); ok {
		asked.Facts.IMSI = ident.IMSI(digits)
	}
	f := s.options.Faults.Fire(asked)
	if f == nil {
		return false
	}
	fired := r.event(trace.FaultFired, sipua.Sighting{Link: r.Link, Message: r.Request})
	fired.From, fired.To, fired.Fault, fired.Duration = r.proxy.party, "", f.Describe(), f.Delay
	s.record(fired)
	r.inject(f, fired.Fault)
	return true
}

func (r *request) inject(f *fault.Fault, described *trace.Fault) {
	switch f.Do {
	case fault.Reject:
		r.fault = described
		r.reject(int(f.Cause.Number))
	case fault.Delay:
		r.delay(f)
	case fault.TransportError:
		r.fault = described
		r.transportError(false)
		r.Repeated = func() { r.transportError(true) }
	default: // Drop: retransmissions find the transaction, and get nothing either
	}
}

func (r *request) delay(f *fault.Fault) {
	if r.Request.IsInvite() {
		r.try()
	}
	r.Keep(f.Delay)
	r.proxy.ims.options.Loop.After(f.Delay, func() {
		// Meanwhile the request may have been cancelled, its user forgotten, or its session ended.
		if session := r.proxy.ims.sessionOf(r.Link); r.Open() && r.proxy.ims.users[r.ue] == r.user && (r.proxy.ims.onHost(r.Link) || session != nil && session.UE == r.ue) {
			r.answer()
		}
	})
}

func (r *request) transportError(repeat bool) {
	event := r.event(trace.TransportError, sipua.Sighting{Link: r.Link, Message: r.Request, Sent: true, Repeat: repeat})
	event.Message, event.Fault = "ICMP port unreachable", r.fault
	if r.Link.Transport() == sipua.TCP {
		event.Message = "TCP reset"
	}
	r.proxy.ims.record(event)
	r.Link.Refuse()
}

// reject adds the headers that RFC 3261 21 demands with a status.
func (r *request) reject(status int) {
	const alternative = 380
	switch {
	case status == sip.StatusUnauthorized && r.Request.Method == sip.REGISTER:
		r.challenge()
	case status == sip.StatusUnauthorized:
		r.Respond(status, sip.NewHeader("WWW-Authenticate", r.digestChallenge().header()))
	case status == sip.StatusProxyAuthRequired:
		r.Respond(status, sip.NewHeader("Proxy-Authenticate", r.digestChallenge().header()))
	case status == sip.StatusMethodNotAllowed:
		r.Respond(status, allow)
	case status == sip.StatusIntervalToBrief:
		r.Respond(status, sip.NewHeader("Min-Expires", strconv.Itoa(longestRegistration)))
	case status == sip.StatusBadExtension:
		r.user.invitedToGIBA = true
		r.fail(status, sip.NewHeader("Unsupported", sipua.SecAgree))
	case status == sipua.StatusIntervalTooSmall:
		r.Respond(status, sip.NewHeader("Min-SE", "1800"))
	case status == sipua.StatusSecurityAgreementRequired:
		r.Respond(status, r.serverMechanisms(nil).Header(sipua.SecurityServer))
	case status == alternative:
		r.Send(sipua.WithBody(r.NewResponse(status, r.asserted()), imsXML, []byte(alternativeService)))
	case status < sip.StatusBadRequest:
		r.Respond(status, r.redirection()...)
	default:
		r.fail(status)
	}
}

// redirection names the next P-CSCF, if the UE can reach one the same way.
func (r *request) redirection() []sip.Header {
	s, local := r.proxy.ims, r.Link.Local().Addr()
	if r.proxy.number == len(s.proxies) {
		return nil
	}
	next, config := s.proxies[r.proxy.number], s.options.Plan.IMS.PCSCFs[r.proxy.number]
	target := sip.Uri{Host: config.IPv4.String(), Port: sipua.Port}
	switch {
	case s.onHost(r.Link) && next.sockets == nil:
		return nil
	case s.onHost(r.Link):
		address := next.sockets.seenFrom(r.Link.Remote())
		target = sip.Uri{Host: address.Addr().String(), Port: int(address.Port())}
	case local.Is6():
		target.Host = config.IPv6.String()
	}
	return []sip.Header{&sip.ContactHeader{Address: target}}
}
