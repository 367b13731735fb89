package coretest

import (
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// attachSession is the PDU session ID that an attach gives its PDN connection.
const attachSession = 15

// request is a registration, attach or TAU request with the best identity that the UE has.
func (u *ue) request(kind nas.RegistrationType) *nas.RegistrationRequest {
	request := &nas.RegistrationRequest{Type: kind, KSI: u.ksi(), Identity: u.identity(), Security: u.capability}
	switch {
	case !u.eps() || kind.IsUpdate():
	case kind == nas.EmergencyRegistration:
		request.Session = u.sessionRequest(attachSession, nas.InitialEmergency)
	default:
		request.Session = u.sessionRequest(attachSession, nas.InitialRequest)
	}
	return request
}

func (u *ue) ksi() nas.KSI {
	if u.keys == nil {
		return nas.NoKey
	}
	return u.keys.KSI
}

func (u *ue) identity() nas.Identity {
	if u.guti != nil {
		return nas.Identity{Type: nas.GUTI, GUTI: *u.guti}
	}
	return u.permanentIdentity()
}

func (u *ue) permanentIdentity() nas.Identity {
	switch {
	case u.imsi == "":
		return nas.Identity{Type: nas.IMEI, PEI: u.imei}
	case u.eps():
		return nas.Identity{Type: nas.IMSI, IMSI: u.imsi}
	default:
		suci, _ := aka.Conceal(u.imsi, ident.MustPLMN(string(u.imsi[:5])), ident.NullScheme, 0, nil, nil)
		return nas.Identity{Type: nas.SUCI, SUCI: suci}
	}
}

func (u *ue) identify() {
	u.Helper()
	expect[*nas.IdentityRequest](u)
	u.send(&nas.IdentityResponse{Identity: u.permanentIdentity()})
}

// authenticate answers the next challenge as the USIM does.
func (u *ue) authenticate() {
	u.Helper()
	u.answer(expect[*nas.AuthenticationRequest](u))
}

func (u *ue) answer(challenge *nas.AuthenticationRequest) {
	serving := aka.Serving{System: u.rat.System(), PLMN: u.tai.PLMN, IMSI: u.imsi}
	if answer := u.usim.Answer([16]byte(challenge.RAND), [16]byte(challenge.AUTN), serving); answer.Failure != 0 {
		u.send(&nas.AuthenticationFailure{Cause: answer.Failure, AUTS: answer.AUTS})
	} else {
		u.agreed = answer.Key
		u.send(&nas.AuthenticationResponse{RES: answer.RES})
	}
}

func (u *ue) completeSecurity() *nas.SecurityModeCommand {
	u.Helper()
	command := expect[*nas.SecurityModeCommand](u)
	u.send(&nas.SecurityModeComplete{IMEISV: u.imei[:14] + "01"})
	return command
}

// cooperate goes through whichever of identity, authentication and security mode the core asks for.
func (u *ue) cooperate() {
	u.Helper()
	for len(u.messages) > 0 {
		switch u.messages[0].(type) {
		case *nas.IdentityRequest:
			u.identify()
		case *nas.AuthenticationRequest:
			u.authenticate()
		case *nas.SecurityModeCommand:
			u.completeSecurity()
		default:
			return
		}
	}
}

// complete takes an accept and confirms it.
func (u *ue) complete() *nas.RegistrationAccept {
	u.Helper()
	accept := expect[*nas.RegistrationAccept](u)
	u.confirm(accept)
	return accept
}

func (u *ue) confirm(accept *nas.RegistrationAccept) {
	u.guti = accept.GUTI
	complete := &nas.RegistrationComplete{Update: accept.Update}
	if accept.Session != nil {
		complete.Session = &nas.BearerAccept{Header: nas.Header{Bearer: accept.Session.Bearer}}
	}
	u.send(complete)
}

func (u *ue) begin(request *nas.RegistrationRequest) {
	u.Helper()
	u.send(request)
	u.cooperate()
}

func (u *ue) register(kind nas.RegistrationType) *nas.RegistrationAccept {
	u.Helper()
	u.begin(u.request(kind))
	return u.complete()
}

// online is a registered UE with one ordinary session, in either system.
func (s *station) online() *ue {
	s.Helper()
	u := s.ue()
	if u.register(nas.InitialRegistration); !s.eps() {
		u.establish(u.sessionRequest(attachSession, nas.InitialRequest))
	}
	return u
}

func (u *ue) sessionRequest(id ident.SessionID, kind nas.RequestType) *nas.SessionRequest {
	request := &nas.SessionRequest{Header: u.header(id, 0), Type: ident.IPv4, Request: kind}
	if u.eps() {
		request.Options.Session = id
	}
	return request
}

// header starts a new transaction.
func (u *ue) header(id ident.SessionID, bearer ident.BearerID) nas.Header {
	u.pti = u.pti%254 + 1
	return pick(u.station, nas.Header{Session: id, PTI: u.pti}, nas.Header{Bearer: bearer, PTI: u.pti})
}

func (u *ue) establish(request *nas.SessionRequest) *nas.SessionAccept {
	u.Helper()
	u.send(request)
	return u.acceptSession()
}

func (u *ue) acceptSession() *nas.SessionAccept {
	u.Helper()
	accept := expect[*nas.SessionAccept](u)
	if u.eps() {
		u.send(&nas.BearerAccept{Header: nas.Header{Bearer: accept.Bearer}})
	}
	return accept
}

func (u *ue) askRelease(session *nas.SessionAccept) {
	u.send(&nas.ReleaseRequest{Header: u.header(session.Session, 0), Linked: session.Bearer})
}

func (u *ue) goIdle() {
	u.station.send(&ran.ReleaseRequest{IDs: u.ids, Cause: ran.UserInactivity})
}

// requestService asks for the user plane of the sessions; in EPS, of all of them.
func (u *ue) requestService(sessions ...uint8) {
	if u.eps() {
		u.sendRaw(u.keys.ShortServiceRequest())
	} else {
		u.send(&nas.ServiceRequest{Type: nas.DataService, KSI: u.ksi(), STMSI: *u.guti, UplinkData: idSet(sessions...)})
	}
}

// served checks that a service request brought up so many bearers.
func (u *ue) served(bearers int) {
	u.Helper()
	if !u.eps() {
		expect[*nas.ServiceAccept](u)
	}
	u.expectNothing()
	equal(u, "radio bearers", len(u.bearers), bearers)
}

func (u *ue) deregistration() *nas.DeregistrationRequest {
	return &nas.DeregistrationRequest{Accesses: []ident.Access{u.rat.Access()}, KSI: u.ksi(), Identity: u.identity()}
}

// rejected checks a registration, attach or TAU reject, and that the connection then ends.
func (u *ue) rejected(why cause.MM) *nas.RegistrationReject {
	u.Helper()
	reject := expect[*nas.RegistrationReject](u)
	equal(u, "cause", reject.Cause, why)
	u.released()
	return reject
}

func (u *ue) released() {
	u.Helper()
	u.wait(time.Second)
	require(u, !u.connected, "the connection is released")
}

func (u *ue) registered() bool { return len(u.core.Legs(u.imsi.UE())) > 0 }

func idSet(ids ...uint8) *nas.IDSet {
	var set nas.IDSet
	for _, id := range ids {
		set.Add(id)
	}
	return &set
}
