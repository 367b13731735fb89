package ue

import (
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nassec"
)

// NAS implements radio.Listener.
func (l *leg) NAS(pdu []byte) {
	defer l.ue.reconsider()
	envelope, err := nassec.Split(l.system.id, pdu)
	if err != nil {
		return
	}
	if envelope.Header == nassec.IntegrityNew {
		l.securityMode(envelope)
		return
	}
	plain, protected := envelope.Body, envelope.Header != nassec.Plain
	if protected && l.system.security != nil {
		plain, err = l.system.security.Open(envelope, nas.Downlink, l.rat.Access())
	} else if protected || l.secure {
		return
	}
	if err != nil {
		return
	}
	message, err := l.system.codec.Decode(plain, nas.Downlink)
	if err != nil || !protected && !allowedUnprotected(message) {
		return
	}
	l.secure, l.protected = protected, protected
	if _, isTransport := message.(*nas.Transport); isTransport && !l.isEPS() {
		l.ue.memory.t3346.Stop() // TS 24.501 5.4.5.3.3
	}
	l.dispatch(l.unwrap(message), protected)
}

// allowedUnprotected follows TS 24.501 4.4.4.2 and TS 24.301 4.4.4.2.
func allowedUnprotected(message nas.Message) bool {
	switch message.(type) {
	case *nas.IdentityRequest, *nas.AuthenticationRequest, *nas.AuthenticationReject,
		*nas.RegistrationReject, *nas.ServiceReject, *nas.DeregistrationAccept:
		return true
	default:
		return false
	}
}

// unwrap takes a 5GSM message out of its transport. One that comes back as not forwarded stays in it.
func (l *leg) unwrap(message nas.Message) nas.Message {
	transport, ok := message.(*nas.Transport)
	if !ok || transport.Cause != 0 || transport.PayloadType != nas.SessionPayload {
		return message
	}
	if inner, err := l.system.codec.Decode(transport.Payload, nas.Downlink); err == nil {
		return inner
	}
	return message
}

func (l *leg) dispatch(message nas.Message, protected bool) {
	u := l.ue
	if p := u.busy; p != nil && p.leg == l && p.answer(message, protected) {
		return
	}
	switch m := message.(type) {
	case *nas.IdentityRequest:
		l.send(&nas.IdentityResponse{Identity: l.identityOfType(m.Type)})
	case *nas.AuthenticationRequest:
		l.authenticate(m)
	case *nas.AuthenticationReject:
		l.obey(cause.IllegalUE, l.linkAt)
		l.expectRelease()
		u.fail(l, failure{how: refused})
	case *nas.DeregistrationRequest:
		l.deregisteredByNetwork(m)
	case *nas.RegistrationAccept:
		if l.registered {
			l.complete(m)
		}
	case *nas.ConfigurationUpdate:
		l.configured(m)
	case *nas.InformationRequest:
		l.giveInformation(m)
	case *nas.ReleaseCommand:
		l.sessionReleased(m)
	case *nas.DedicatedRequest:
		l.activateDedicated(m)
	case *nas.ModificationCommand:
		l.modify(m)
	case *nas.SessionAccept:
		l.refuseSession(m)
	}
}

// BearersUp implements radio.Listener.
func (l *leg) BearersUp() {
	l.dropVoiceWithoutRadioBearer()
	if p := l.ue.busy; p != nil && p.leg == l && p.bearersUp != nil {
		p.bearersUp()
	}
	l.ue.flushUplink()
}
