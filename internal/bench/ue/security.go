package ue

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nassec"
)

const softwareVersion = "01"

// capability is algorithms 0 to 3 for ciphering and for integrity; in 5GS those of EPS follow.
func (l *leg) capability() nas.SecurityCapability {
	if l.isEPS() {
		return []byte{0xf0, 0xf0}
	}
	return []byte{0xf0, 0xf0, 0xf0, 0xf0}
}

// identity is the best one that the UE may use (TS 24.501 5.5.1.2.2, TS 24.301 5.5.1.2.2).
func (l *leg) identity() nas.Identity {
	switch {
	case l.system.guti.TMSI != 0:
		return nas.Identity{Type: nas.GUTI, GUTI: l.system.guti}
	case l.ue.Card == nil || l.system.invalid:
		return l.identityOfType(nas.IMEI)
	case l.isEPS():
		return l.identityOfType(nas.IMSI)
	default:
		return l.identityOfType(nas.SUCI)
	}
}

func (l *leg) identityOfType(wanted nas.IdentityType) nas.Identity {
	u, card := l.ue, l.ue.Card
	switch {
	case wanted == nas.IMEI:
		return nas.Identity{Type: nas.IMEI, PEI: u.IMEI}
	case wanted == nas.IMEISV:
		return nas.Identity{Type: nas.IMEISV, PEI: u.IMEI[:14] + softwareVersion}
	case card == nil:
		return nas.Identity{}
	case wanted == nas.IMSI:
		return nas.Identity{Type: nas.IMSI, IMSI: card.IMSI}
	}
	suci, err := aka.Conceal(card.IMSI, card.Home, card.Scheme, card.KeyID, card.PublicKey, randomBytes{u.Random})
	if err != nil {
		u.report(trace.Spoiled, "", "the built-in UE cannot conceal its SUPI: "+err.Error())
	}
	return nas.Identity{Type: nas.SUCI, SUCI: suci}
}

// randomBytes reads from the seeded source, so that a run repeats exactly.
type randomBytes struct{ *rand.Rand }

func (r randomBytes) Read(out []byte) (int, error) {
	for rest := out; len(rest) > 0; {
		rest = rest[copy(rest, binary.BigEndian.AppendUint64(nil, r.Uint64())):]
	}
	return len(out), nil
}

func (l *leg) authenticate(request *nas.AuthenticationRequest) {
	u := l.ue
	if u.Card == nil || len(request.RAND) != 16 || len(request.AUTN) != 16 {
		return
	}
	if u.Behaviour.MissesDownlink && !u.missed {
		u.missed = true
		return
	}
	l.refusal.Stop()
	if !l.isEPS() && l.secure && request.KSI == l.system.ksi() {
		l.refuseChallenge(&nas.AuthenticationFailure{Cause: cause.KSIInUse})
		return
	}
	serving := aka.Serving{System: l.system.id, PLMN: l.linkAt.PLMN, IMSI: u.Card.IMSI}
	answer := u.Card.USIM.Answer([16]byte(request.RAND), [16]byte(request.AUTN), serving)
	if answer.Failure != 0 {
		l.refuseChallenge(&nas.AuthenticationFailure{Cause: answer.Failure, AUTS: answer.AUTS})
		return
	}
	l.system.fresh = &freshKey{request.KSI, answer.Key}
	l.send(&nas.AuthenticationResponse{RES: answer.RES})
}

// securityMode follows TS 24.501 5.4.2.3 and TS 24.301 5.4.3.3.
func (l *leg) securityMode(envelope nassec.Envelope) {
	message, _ := l.system.codec.Decode(envelope.Body, nas.Downlink)
	command, ok := message.(*nas.SecurityModeCommand)
	if !ok {
		return
	}
	context := l.contextFor(command)
	if context == nil {
		l.send(&nas.SecurityModeReject{Cause: cause.SecurityModeRejected})
		return
	}
	if _, err := context.Open(envelope, nas.Downlink, l.rat.Access()); err != nil {
		l.send(&nas.SecurityModeReject{Cause: cause.SecurityModeRejected})
		return
	}
	if !bytes.HasPrefix(command.Replayed, l.capability()) {
		l.send(&nas.SecurityModeReject{Cause: cause.CapabilitiesMismatch})
		return
	}
	l.system.security, l.system.fresh, l.secure = context, nil, true
	l.refusal.Stop()
	complete := &nas.SecurityModeComplete{}
	if command.WantsIMEISV {
		complete.IMEISV = l.identityOfType(nas.IMEISV).PEI
	}
	if p := l.ue.busy; p != nil && p.leg == l && p.registration != nil && !l.isEPS() {
		complete.Initial = l.encode(p.registration)
	}
	l.sendWith(nassec.CipheredNew, complete)
}

// contextFor is nil for a command that the UE must refuse. The null integrity algorithm is for emergencies alone.
func (l *leg) contextFor(command *nas.SecurityModeCommand) *nassec.Context {
	s := l.system
	switch {
	case command.Algorithms.Integrity == 0 && l.ue.call == nil && !l.hasEmergencySession():
		return nil
	case command.Algorithms.Integrity == 0 && l.secure && l.ue.has(RefusesNullAlgorithms):
		return nil
	case command.Algorithms.Integrity == 0:
		return nassec.Null(s.id, aka.Key{})
	case s.fresh != nil && s.fresh.ksi == command.KSI:
		return nassec.New(s.id, command.KSI, s.fresh.key, command.Algorithms)
	case s.security != nil && s.security.KSI == command.KSI && s.security.Algorithms == command.Algorithms:
		return s.security
	case s.security != nil && s.security.KSI == command.KSI:
		return s.security.WithAlgorithms(command.Algorithms)
	default:
		return nil
	}
}

func (l *leg) authenticated() bool {
	return l.system.security != nil && l.system.security.Algorithms.Integrity != 0
}

// mapped is a GUTI of EPS as 5GS takes it. The two map bit for bit (TS 23.003 2.10.2).
func (u *UE) mapped() ident.GUTI { return u.system(ident.EPS).guti }
