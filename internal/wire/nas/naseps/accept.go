package naseps

import (
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// The attach results (9.9.3.10), and the bit of the update result that means the same (9.9.3.13).
const (
	epsOnly         = 1
	epsAndIMSI      = 2
	combinedUpdated = 1
)

// smsOnly is an additional update result (9.9.3.0A).
const smsOnly = 2

// The bits of the EPS network feature support (9.9.3.12A).
const (
	voiceOverPS       = 0x01
	emergencyBearers  = 0x02
	extendedOptionsOK = 0x08 // second octet
	withoutN26        = 0x40 // second octet
)

const (
	defaultT3412 = 54 * time.Minute
	decihour     = 6 * time.Minute
	timerCounts  = 31
)

func writeAttachAccept(w *nasie.Writer, m *nas.RegistrationAccept) {
	if m.Combined {
		w.Put(ieResult, epsAndIMSI)
	} else {
		w.Put(ieResult, epsOnly)
	}
	basic, extended := splitPeriodic(m.Periodic)
	if !basic.Present {
		basic = nas.TimerOf(defaultT3412)
	}
	w.PutTimer(ieAttachT3412, nas.GPRSTimer2, basic)
	w.Put(ieAttachAreas, w.Areas(ident.EPS, m.Areas)...)
	if m.Session == nil {
		putDummy(w)
	} else {
		putSession(w, ieSessionContainer, m.Session, nas.Downlink)
	}
	putGUTI(w, ieGUTI, m.GUTI)
	putAcceptTail(w, m, extended)
}

func readAttachAccept(body nasie.Body) (_ nas.Message, err error) {
	m := readAccept(&body, nas.GPRSTimer2.Timer(body.Mandatory[1][0]))
	m.Combined, m.Areas = body.Mandatory[0][0]&7 == epsAndIMSI, nasie.Areas(ident.EPS, body.Mandatory[2])
	if container := body.Mandatory[3]; !isDummy(container) {
		m.Session, _, err = readSession[*nas.SessionAccept](container, nas.Downlink)
	}
	return m, err
}

func writeUpdateAccept(w *nasie.Writer, m *nas.RegistrationAccept) {
	basic, extended := splitPeriodic(m.Periodic)
	w.Put(ieResult, nasie.Bit(m.Combined, combinedUpdated))
	w.PutTimer(ieUpdateT3412, nas.GPRSTimer2, basic)
	putGUTI(w, ieGUTI, m.GUTI)
	w.Put(ieUpdateAreas, w.Areas(ident.EPS, m.Areas)...)
	w.Put(ieBearerStatus, nasie.IDSetOctets(m.Active)...)
	putAcceptTail(w, m, extended)
}

func readUpdateAccept(body nasie.Body) (nas.Message, error) {
	m := readAccept(&body, body.Timer(ieUpdateT3412, nas.GPRSTimer2))
	m.Update, m.Combined = true, body.Mandatory[0][0]&combinedUpdated != 0
	m.Areas, m.Active = nasie.Areas(ident.EPS, body.Optional(ieUpdateAreas)), nasie.IDSet(body.Optional(ieBearerStatus))
	return m, nil
}

// splitPeriodic puts what T3412 cannot carry in the extended value. A UE that ignores that one then updates early, never late.
func splitPeriodic(periodic nas.Timer) (basic, extended nas.Timer) {
	if nas.GPRSTimer2.Check(periodic) == nil {
		return periodic, nas.Timer{}
	}
	step := time.Minute
	if periodic.Value > timerCounts*time.Minute+decihour {
		step = decihour
	}
	return nas.TimerOf(min(periodic.Value/step, timerCounts) * step), periodic
}

// putAcceptTail writes the last IEs, which attach and TAU have in the same order.
func putAcceptTail(w *nasie.Writer, m *nas.RegistrationAccept, extendedT3412 nas.Timer) {
	if m.Combined && len(m.Areas) > 0 {
		plmn, code := w.PLMN(m.Areas[0].PLMN), m.Areas[0].TAC
		w.Put(ieLocationArea, plmn[0], plmn[1], plmn[2], byte(code>>8), byte(code))
	}
	w.PutOctet(ieMobilityCause, byte(m.Cause))
	w.Put(nasie.EquivalentPLMNs, w.PLMNs(m.Equivalent)...)
	w.Put(nasie.EmergencyList, w.EmergencyNumbers(m.EmergencyNumbers)...)
	w.Put(ieFeatures,
		nasie.Bit(m.Features.Voice, voiceOverPS)|nasie.Bit(m.Features.Emergency, emergencyBearers),
		nasie.Bit(m.Features.ExtendedOptions, extendedOptionsOK)|nasie.Bit(m.Features.WithoutN26, withoutN26))
	w.PutOctet(ieUpdateResult, nasie.Bit(m.SMSOnly, smsOnly))
	w.PutTimer(ieExtendedT3412, nas.GPRSTimer3, extendedT3412)
}

// readAccept reads what attach and TAU have in common.
func readAccept(body *nasie.Body, periodic nas.Timer) *nas.RegistrationAccept {
	if extended := body.Timer(ieExtendedT3412, nas.GPRSTimer3); extended.Present {
		periodic = extended
	}
	var features [2]byte
	copy(features[:], body.Optional(ieFeatures))
	return &nas.RegistrationAccept{
		GUTI: nasie.OptionalGUTI(codeGUTI, body.Optional(ieGUTI)), Periodic: periodic,
		SMSOnly:          body.Octet(ieUpdateResult)&3 == smsOnly,
		Cause:            cause.MM(body.Octet(ieMobilityCause)),
		Equivalent:       nasie.PLMNs(body.Optional(nasie.EquivalentPLMNs)),
		EmergencyNumbers: nasie.EmergencyNumbers(body.Optional(nasie.EmergencyList)),
		Features: nas.Features{
			Voice: features[0]&voiceOverPS != 0, Emergency: features[0]&emergencyBearers != 0,
			ExtendedOptions: features[1]&extendedOptionsOK != 0, WithoutN26: features[1]&withoutN26 != 0,
		},
	}
}

func writeAttachComplete(w *nasie.Writer, m *nas.RegistrationComplete) {
	switch answer := m.Session.(type) {
	case nil:
		putDummy(w)
	case nas.SessionMessage:
		putSession(w, ieSessionContainer, answer, nas.Uplink)
	default:
		w.Failf("%T is not an ESM message", answer)
	}
}

// readAttachComplete completes the attach whatever the container holds (7.5.2). What it cannot read accepts no bearer.
func readAttachComplete(body nasie.Body) (nas.Message, error) {
	m := new(nas.RegistrationComplete)
	if answer, _, err := readSession[nas.SessionMessage](body.Mandatory[0], nas.Uplink); err == nil {
		m.Session = answer
	}
	return m, nil
}

func readUpdateComplete(nasie.Body) (nas.Message, error) {
	return &nas.RegistrationComplete{Update: true}, nil
}
