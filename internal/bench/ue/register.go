package ue

import (
	"corestub/internal/base/ident"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// registration is what the UE wants of a registration, an attach or a TAU.
type registration struct {
	at   place
	kind nas.RegistrationType
	// fromEPS marks the mobility registration that follows a change of system.
	fromEPS bool
	// purpose is the emergency request that the registration is for, if any.
	purpose nas.RequestType
	// session goes with an attach.
	session *session
	failed  func(failure)
}

func (r *registration) emergency() bool { return r.kind == nas.EmergencyRegistration }

// register runs TS 24.501 5.5.1, or TS 24.301 5.5.1 and 5.5.3.
func (u *UE) register(r registration) {
	if !u.tunedTo(r.at) {
		u.search(r.at, func() { u.register(r) })
		return
	}
	l := u.leg(r.at.rat)
	if !r.kind.IsUpdate() {
		l.deregisterLocally()
	}
	request := l.registrationRequest(&r)
	p := &procedure{leg: l, registration: request, forCall: r.purpose != ""}
	if r.session != nil {
		p.session = l.sessionRequest(r.session)
		request.Session = withheld(p.session)
	}
	p.failed = func(why failure) {
		l.registrationFailed(&r, why)
		if r.failed != nil {
			r.failed(why)
		}
	}
	p.answer = func(message nas.Message, protected bool) bool {
		switch m := message.(type) {
		case *nas.RegistrationAccept:
			u.succeed()
			l.accepted(&r, m)
		case *nas.RegistrationReject:
			u.fail(l, l.rejected(&r, m, protected))
		default:
			return false
		}
		return true
	}
	l.system.retry.Stop()
	u.begin(p, t3510)
	if u.loses(scenario.LostRequest, l.system.codec.Name(request)) && u.has(ForgetsLostRequest) {
		return
	}
	why := ran.ForSignalling
	if p.forCall {
		why = ran.ForEmergency
	}
	l.open(r.at, why, request)
}

// loses reports whether lower layers fail to send a message this once.
func (u *UE) loses(kind scenario.LostMessage, name string) bool {
	if u.lose != kind {
		return false
	}
	u.lose = ""
	u.report(trace.UplinkLost, name, "")
	return true
}

func (l *leg) registrationRequest(r *registration) *nas.RegistrationRequest {
	u := l.ue
	request := &nas.RegistrationRequest{
		Type: r.kind, KSI: l.system.ksi(), Identity: l.identity(), Security: l.capability(),
		OtherSystem: true, HandoverAttach: true, ServiceGap: true,
		FollowOn: r.purpose != "" || r.kind != nas.PeriodicRegistration && !u.memory.t3447.Running(),
	}
	switch {
	case r.fromEPS:
		request.Status, request.Active = &nas.UEStatus{InEPS: true}, u.mappedSessions()
		if native := l.system.guti; native.TMSI != 0 {
			request.AdditionalGUTI = &native
		}
		request.Identity = nas.Identity{Type: nas.GUTI, GUTI: u.mapped()}
	case r.kind.IsUpdate():
		request.Active = l.activeSessions()
	case r.emergency() && u.has(HidesSubscriber):
		l.forgetIdentity()
		request.KSI, request.Identity = nas.NoKey, l.identityOfType(nas.IMEI)
	}
	if r.emergency() && u.has(NoFollowOn) {
		request.FollowOn = false
	}
	if !r.emergency() {
		request.Slices = u.RAN.Slices[:min(1, len(u.RAN.Slices))]
	}
	return request
}

// withheld keeps the APN back until it can be sent ciphered (TS 24.301 6.5.1.2).
func withheld(request *nas.SessionRequest) *nas.SessionRequest {
	if request.DNN == "" {
		return request
	}
	open := *request
	open.DNN, open.HasInformation = "", true
	return &open
}

func (l *leg) giveInformation(request *nas.InformationRequest) {
	if p := l.ue.busy; p != nil && p.leg == l && p.session != nil {
		l.send(&nas.InformationResponse{Header: request.Header, DNN: p.session.DNN})
	}
}

func (l *leg) accepted(r *registration, accept *nas.RegistrationAccept) {
	u := l.ue
	if r.fromEPS {
		// What the UE held in 5GS before is not in step with the network any more (TS 24.501 5.5.1.3.4).
		l.deregisterLocally()
	}
	l.registered, l.at, l.updateDue = true, r.at, false
	l.emergencyOnly = l.emergencyOnly || r.emergency() || accept.Emergency
	l.serviceGap, l.period = accept.T3447, accept.Periodic
	if !l.isEPS() && !accept.T3447.Runs() {
		u.memory.t3447.Stop()
	}
	if len(accept.EmergencyNumbers) > 0 || u.memory.lastPLMN.MCC() != r.at.PLMN.MCC() {
		u.memory.numbers = accept.EmergencyNumbers
	}
	l.system.attempts, l.system.t3502 = 0, t3502
	u.memory.lastPLMN, u.memory.equivalent = r.at.PLMN, append([]ident.PLMN{r.at.PLMN}, accept.Equivalent...)
	if accept.GUTI != nil {
		l.setGUTI(*accept.GUTI)
	}
	if r.fromEPS && u.has(ObeysStatusAfterMove) {
		u.leg(ident.EUTRA).synchronise(accept.Active)
	}
	l.synchronise(accept.Active)
	defer l.takeConfiguration(accept)
	if u.loses(scenario.LostComplete, l.system.codec.Name(&nas.RegistrationComplete{Update: accept.Update})) {
		l.completeLater(r, accept)
		return
	}
	l.complete(accept)
	if r.session != nil && accept.Session != nil {
		l.sessionAccepted(r.session, accept.Session)
	}
}

// completeLater is this UE's way to re-run the procedure (TS 24.501 5.5.1.2.7 j).
func (l *leg) completeLater(r *registration, accept *nas.RegistrationAccept) {
	l.ue.begin(&procedure{leg: l, answer: func(nas.Message, bool) bool { return false }, failed: func(why failure) {
		if why.how != timedOut {
			return
		}
		l.complete(accept)
		if r.session != nil && accept.Session != nil {
			l.sessionAccepted(r.session, accept.Session)
		}
	}}, resendWait)
}

func (l *leg) complete(accept *nas.RegistrationAccept) {
	complete := &nas.RegistrationComplete{Update: accept.Update}
	if accept.Session != nil {
		complete.Session = &nas.BearerAccept{Header: nas.Header{Bearer: accept.Session.Bearer}}
	}
	if accept.GUTI != nil || accept.Session != nil {
		l.send(complete)
	}
}

func (l *leg) rejected(r *registration, reject *nas.RegistrationReject, protected bool) failure {
	why := failure{how: rejected, mm: reject.Cause}
	if session := reject.Session; session != nil && reject.Cause == cause.ESMFailure {
		why.sm, why.backOff, why.reAttempt = session.Cause, session.BackOff, session.ReAttempt
	}
	if protected && reject.T3502.Runs() {
		l.system.t3502 = reject.T3502.Value
	}
	if reject.Cause == cause.Congestion {
		l.backOff(reject.T3346, protected, r.at)
	}
	l.expectRelease()
	return why
}
