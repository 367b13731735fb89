package ue

import (
	"corestub/internal/base/ident"
	"corestub/internal/bench/ue/radio"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nassec"
	"corestub/internal/wire/ran"
)

func (l *leg) encode(message nas.Message) []byte {
	plain, err := l.system.codec.Encode(message, nas.Uplink)
	if err != nil {
		l.ue.report(trace.Spoiled, "", "the built-in UE cannot encode "+l.system.codec.Name(message)+": "+err.Error())
	}
	return plain
}

// send sends a message on the open link, ciphered once security is up.
func (l *leg) send(message nas.Message) {
	header := nassec.Plain
	if l.secure {
		header = nassec.Ciphered
	}
	l.sendWith(header, message)
}

func (l *leg) sendWith(header nassec.Header, message nas.Message) {
	if l.link != nil {
		l.link.Send(l.protect(header, l.encode(message)))
	}
}

func (l *leg) protect(header nassec.Header, plain []byte) []byte {
	if header == nassec.Plain || l.system.security == nil {
		return plain
	}
	return l.system.security.Protect(plain, header, nas.Uplink, l.rat.Access())
}

// open sends a message that may be the first of a link (TS 24.501 4.4.6, TS 24.301 4.4.5).
func (l *leg) open(p place, why ran.EstablishmentCause, message nas.Message) {
	if l.connectedAt(p) {
		l.send(message)
		return
	}
	if !l.isEPS() {
		message = l.cleartext(message)
	}
	l.openWith(p, why, l.protect(nassec.Integrity, l.encode(message)))
}

func (l *leg) openWith(p place, why ran.EstablishmentCause, pdu []byte) {
	if l.link != nil && l.linkAt == p && l.link.Answered() {
		l.closing.Stop()
		l.link.Send(pdu)
		return
	}
	l.disconnect()
	origin := radio.Origin{Cell: p.cell, PLMN: p.PLMN, Cause: why}
	if l.registered && l.system.guti.TMSI != 0 {
		origin.STMSI = &ident.GUTI{Node: l.system.guti.Node, TMSI: l.system.guti.TMSI}
	}
	// If the cell is off the air there is no link, and the procedure's timer runs out.
	l.link, l.linkAt, l.linkFor = l.ue.RAN.Connect(origin, pdu, l), p, why
	l.periodic.Stop()
}

// cleartext keeps the IEs that may go unciphered, and with keys puts the whole message in a container.
func (l *leg) cleartext(whole nas.Message) nas.Message {
	container := func() []byte {
		if l.system.security == nil {
			return nil
		}
		return l.system.security.SealContainer(l.encode(whole), l.rat.Access())
	}
	switch m := whole.(type) {
	case *nas.RegistrationRequest:
		return &nas.RegistrationRequest{
			Type: m.Type, FollowOn: m.FollowOn, KSI: m.KSI, Identity: m.Identity, AdditionalGUTI: m.AdditionalGUTI,
			Security: m.Security, Status: m.Status, Container: container(),
		}
	case *nas.ServiceRequest:
		return &nas.ServiceRequest{Type: m.Type, KSI: m.KSI, STMSI: m.STMSI, Container: container()}
	default:
		return whole
	}
}

// sendSession sends a session management message, which in 5GS goes in an UL NAS TRANSPORT.
func (l *leg) sendSession(message nas.SessionMessage) {
	if l.isEPS() {
		l.send(message)
		return
	}
	transport := &nas.Transport{PayloadType: nas.SessionPayload, Payload: l.encode(message), Session: message.SessionHeader().Session}
	if request, ok := message.(*nas.SessionRequest); ok {
		transport.Request, transport.DNN = request.Request, request.DNN
	}
	l.send(transport)
}
