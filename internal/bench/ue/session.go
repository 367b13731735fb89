package ue

import (
	"net/netip"
	"slices"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

const (
	voiceDNN = "ims"
	dataDNN  = "internet"
	maxPTI   = 254
)

// session is a PDU session or a PDN connection. Until it is established it has no leg.
type session struct {
	slot   **session // where the UE keeps it
	id     ident.SessionID
	dnn    string
	leg    *leg
	bearer ran.BearerID
	voice  *voiceBearer
	// address and pcscfs stay through a transfer.
	address netip.Addr
	pcscfs  []netip.Addr
	// ipv6 is made of the accept's interface identifier and the prefix that a router advertises.
	ipv6        netip.Addr
	interfaceID [8]byte
	soliciting  *clock.Timer
}

func (u *UE) newSession(slot **session, dnn string) *session {
	s := &session{slot: slot, id: 1, dnn: dnn}
	for slices.ContainsFunc(u.sessions(), func(other *session) bool { return other.id == s.id }) {
		s.id++
	}
	return s
}

func (u *UE) sessions() []*session {
	return slices.DeleteFunc([]*session{u.voice, u.data, u.emergency}, func(s *session) bool { return s == nil })
}

func (l *leg) sessions() []*session {
	return slices.DeleteFunc(l.ue.sessions(), func(s *session) bool { return s.leg != l })
}

func (l *leg) activeSessions() *nas.IDSet {
	var active nas.IDSet
	for _, s := range l.sessions() {
		if active.Add(uint8(s.bearer)); s.voice != nil {
			active.Add(uint8(s.voice.id))
		}
	}
	return &active
}

// synchronise drops the sessions that the network says it no longer has.
func (l *leg) synchronise(active *nas.IDSet) {
	for _, s := range l.sessions() {
		if active != nil && !active.Has(uint8(s.bearer)) {
			l.ue.dropSession(s)
			l.noteLastBearer()
		} else if active != nil && s.voice != nil && !active.Has(uint8(s.voice.id)) {
			l.ue.setVoice(s, nil)
		}
	}
}

func (u *UE) nextPTI() nas.PTI {
	u.lastPTI = u.lastPTI%maxPTI + 1
	return nas.PTI(u.lastPTI)
}

// sessionRequest asks for a new session, or for the transfer of one that is established elsewhere.
func (l *leg) sessionRequest(s *session) *nas.SessionRequest {
	u := l.ue
	request := &nas.SessionRequest{Header: nas.Header{PTI: u.nextPTI()}, Type: ident.IPv4, DNN: s.dnn, Request: nas.InitialRequest}
	request.Options.Wants = nas.Wants{DNSv4: true, PCSCFv4: !u.WithoutIMS}
	if u.Behaviour.IPv6 {
		request.Type, request.Options.Wants.DNSv6, request.Options.Wants.PCSCFv6 = ident.IPv4v6, true, true
	}
	switch emergency := s.slot == &u.emergency; {
	case emergency && s.leg != nil && u.has(TransfersAsOrdinary):
		request.Request = nas.ExistingSession
	case emergency && s.leg != nil && !u.has(TransfersAsNew):
		request.Request = nas.ExistingEmergency
	case emergency:
		request.Request = nas.InitialEmergency
	case s.leg != nil:
		request.Request = nas.ExistingSession
	}
	if request.Request.IsEmergency() && u.has(NamesEmergencyDNN) {
		request.DNN = "sos"
	}
	if l.isEPS() {
		request.Options.Session = s.id
	} else {
		request.Session = s.id
	}
	return request
}

// establish runs TS 24.501 6.4.1 or a stand-alone TS 24.301 6.5.1.
func (l *leg) establish(s *session, failed func(failure)) {
	u, request := l.ue, l.sessionRequest(s)
	p := &procedure{leg: l, session: request, forCall: request.Request.IsEmergency()}
	p.answer = func(message nas.Message, _ bool) bool { return l.sessionAnswered(s, request, message) }
	guard, tries := t3580, 1
	if l.isEPS() {
		guard = t3482
	}
	p.failed = func(why failure) {
		repeats := !p.forCall || l.isEPS() && u.has(RepeatsEmergencyPDN)
		if why.how == timedOut && repeats && tries < maxAttempts && l.link != nil {
			tries++
			u.begin(p, guard)
			l.sendSession(request)
		} else {
			failed(why)
		}
	}
	u.begin(p, guard)
	l.sendSession(request)
}

func (l *leg) sessionAnswered(s *session, request *nas.SessionRequest, message nas.Message) bool {
	u := l.ue
	if answer, ok := message.(nas.SessionMessage); ok && answer.SessionHeader().PTI != request.PTI {
		return false
	}
	switch m := message.(type) {
	case *nas.SessionAccept:
		u.succeed()
		if l.isEPS() {
			l.send(&nas.BearerAccept{Header: nas.Header{Bearer: m.Bearer}})
		}
		l.sessionAccepted(s, m)
	case *nas.SessionReject:
		u.fail(l, failure{how: rejected, sm: m.Cause, backOff: m.BackOff, reAttempt: m.ReAttempt})
	case *nas.Transport:
		u.fail(l, failure{how: notForwarded, mm: m.Cause, backOff: m.BackOff})
	default:
		return false
	}
	return true
}

func (l *leg) sessionAccepted(s *session, accept *nas.SessionAccept) {
	moved := s.address == accept.IPv4
	s.leg, s.bearer, s.address, *s.slot = l, ran.BearerID(s.id), accept.IPv4, s
	if l.isEPS() {
		s.bearer = ran.BearerID(accept.Bearer)
	}
	l.ue.setVoice(s, nil)
	if !moved {
		l.ue.configure(s, accept)
	}
	if call := l.ue.call; call != nil && s == l.ue.emergency {
		call.hasSession()
	}
}

// refuseSession answers an accept that comes after its procedure was given up (TS 24.501 7.3.1, TS 24.301 7.3.1).
func (l *leg) refuseSession(accept *nas.SessionAccept) {
	known := slices.ContainsFunc(l.sessions(), func(s *session) bool { return s.bearer == ran.BearerID(accept.Bearer) })
	switch {
	case l.isEPS() && known:
		l.send(&nas.BearerAccept{Header: nas.Header{Bearer: accept.Bearer}})
	case l.isEPS():
		l.send(&nas.BearerReject{Header: nas.Header{Bearer: accept.Bearer}, Cause: cause.InvalidPTI})
	default:
		l.sendSession(&nas.SessionStatus{Header: accept.Header, Cause: cause.InvalidPTI})
	}
}

// release runs TS 24.501 6.4.3 or TS 24.301 6.5.2. However that ends, the session is gone.
func (l *leg) release(s *session) {
	u := l.ue
	u.begin(&procedure{leg: l, failed: func(failure) { u.dropSession(s) }, answer: func(message nas.Message, _ bool) bool {
		switch m := message.(type) {
		case *nas.ReleaseCommand:
			if released, dedicated := l.sessionWith(m.Header); released != s || dedicated {
				return false
			}
			u.succeed()
			l.sessionReleased(m)
		case *nas.ReleaseReject:
			u.fail(l, failure{how: rejected, sm: m.Cause})
		default:
			return false
		}
		return true
	}}, t3582)
	request := &nas.ReleaseRequest{Header: nas.Header{Session: s.id, PTI: u.nextPTI()}, Cause: cause.RegularDeactivation}
	request.Linked = ident.BearerID(s.bearer)
	l.sendSession(request)
}

func (l *leg) sessionReleased(command *nas.ReleaseCommand) {
	if command.PTI == 0 && l.ue.has(IgnoresSessionCommands) {
		return
	}
	header := command.Header
	if l.isEPS() {
		header.PTI = 0
	}
	l.sendSession(&nas.ReleaseComplete{Header: header})
	if s, dedicated := l.sessionWith(header); dedicated {
		l.ue.setVoice(s, nil)
	} else if s != nil {
		// TS 24.501 6.3.3.3 and TS 24.301 6.4.4.3 say "should".
		if u := l.ue; s == u.emergency && u.call != nil && command.Cause == cause.ReactivationRequested && !u.Behaviour.Minimal {
			*u.call = call{wantsSession: true}
		}
		l.ue.dropSession(s)
		l.noteLastBearer()
	}
}

// dropSession releases a session locally.
func (u *UE) dropSession(s *session) {
	if *s.slot != s {
		return
	}
	*s.slot = nil
	u.withdrawFromIMS(s)
	if s.slot == &u.emergency && u.call != nil && !u.call.wantsSession {
		u.dropCall("its session ended")
	}
}
