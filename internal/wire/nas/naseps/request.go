package naseps

import (
	"bytes"
	"fmt"

	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// The EPS attach types (9.9.3.11). Others are read as an EPS attach.
const (
	epsAttach       = 1
	combinedAttach  = 2
	emergencyAttach = 6
)

// The EPS update types (9.9.3.14).
const (
	areaUpdating             = 0
	combinedUpdating         = 1
	combinedUpdatingToAttach = 2
	periodicUpdating         = 3

	activeFlag = 0x08
)

// wantsSMSOnly is the AUTV bit of the additional update type (9.9.3.0B).
const wantsSMSOnly = 0x01

// nativeGUTI is the GUTI type of one that an MME gave, and also of one mapped from a 5G-GUTI (5.5.3.2.2).
const nativeGUTI = 0

func attachType(w *nasie.Writer, m *nas.RegistrationRequest) byte {
	switch {
	case m.Type == nas.EmergencyRegistration:
		return emergencyAttach
	case m.Type != nas.InitialRegistration:
		w.Failf("there is no registration type %q", m.Type)
		return 0
	case m.Combined:
		return combinedAttach
	default:
		return epsAttach
	}
}

func writeAttachRequest(w *nasie.Writer, m *nas.RegistrationRequest) {
	w.Put(ieTypeAndKSI, w.KSI(m.KSI)<<4|attachType(w, m))
	putEPSIdentity(w, m.Identity)
	putNetworkCapability(w, ieAttachCapability, m)
	if m.Session == nil {
		putDummy(w)
	} else {
		putSession(w, ieSessionContainer, m.Session, nas.Uplink)
	}
	putGUTI(w, ieGUTI, m.AdditionalGUTI)
	putRequestTail(w, m)
}

func readAttachRequest(body nasie.Body) (nas.Message, error) {
	m, err := readRequest(&body, body.Mandatory[2])
	if err != nil {
		return nil, err
	}
	kind := body.Mandatory[0][0] & 7
	m.Type, m.Combined = nas.InitialRegistration, kind == combinedAttach
	if kind == emergencyAttach {
		m.Type = nas.EmergencyRegistration
	}
	m.Session, err = readAttachSession(body.Mandatory[3])
	return m, err
}

// readAttachSession fails the attach with #19 where ESM refuses the request (5.5.1.2.5, 7.5.2).
func readAttachSession(container []byte) (*nas.SessionRequest, error) {
	if isDummy(container) {
		return nil, nil
	}
	request, answer, err := readSession[*nas.SessionRequest](container, nas.Uplink)
	if err == nil {
		return request, nil
	}
	reject := &nas.RegistrationReject{Cause: cause.InvalidMandatory}
	if refusal, ok := answer.(*nas.SessionReject); ok {
		reject.Cause, reject.Session = cause.ESMFailure, refusal
	}
	return nil, &nas.DecodeError{Err: err, Answer: reject}
}

func writeUpdateRequest(w *nasie.Writer, m *nas.RegistrationRequest) {
	kind := nasie.Bit(m.Combined, combinedUpdating)
	if m.Type == nas.PeriodicRegistration {
		kind = periodicUpdating
	}
	w.Put(ieTypeAndKSI, w.KSI(m.KSI)<<4|nasie.Bit(m.FollowOn, activeFlag)|kind)
	putEPSIdentity(w, m.Identity)
	putGUTI(w, ieGUTI, m.AdditionalGUTI)
	putNetworkCapability(w, ieUpdateCapability, m)
	w.Put(ieBearerStatus, nasie.IDSetOctets(m.Active)...)
	putRequestTail(w, m)
}

func readUpdateRequest(body nasie.Body) (nas.Message, error) {
	m, err := readRequest(&body, body.Optional(ieUpdateCapability))
	if err != nil {
		return nil, err
	}
	first := body.Mandatory[0][0]
	m.Type, m.FollowOn, m.Active = nas.MobilityRegistration, first&activeFlag != 0, nasie.IDSet(body.Optional(ieBearerStatus))
	switch kind := first & 7; kind {
	case areaUpdating, 4, 5: // the last two are unused
	case combinedUpdating, combinedUpdatingToAttach:
		m.Combined = true
	case periodicUpdating:
		m.Type = nas.PeriodicRegistration
	default:
		return nil, fmt.Errorf("EPS update type %d is reserved", kind)
	}
	return m, nil
}

// putRequestTail writes the last IEs, which attach and TAU have in the same order.
func putRequestTail(w *nasie.Writer, m *nas.RegistrationRequest) {
	putMSCapability(w, m.Security)
	w.PutOctet(ieUpdateType, nasie.Bit(m.SMSOnly, wantsSMSOnly))
	if m.Identity.Type == nas.GUTI {
		w.Put(ieGUTIType, nativeGUTI)
	}
	putSecurity5GS(w, m)
	if m.Status != nil {
		w.Put(ieUEStatus, nasie.UEStatusOctet(m.Status))
	}
}

// readRequest reads what attach and TAU have in common.
func readRequest(body *nasie.Body, networkCapability []byte) (*nas.RegistrationRequest, error) {
	identity, err := readEPSIdentity(body.Mandatory[1])
	m := &nas.RegistrationRequest{
		KSI: nasie.KSI(body.Mandatory[0][0] >> 4), Identity: identity,
		AdditionalGUTI: nasie.OptionalGUTI(codeGUTI, body.Optional(ieGUTI)),
		Security:       securityCapability(networkCapability, body.Optional(ieMSCapability)),
		Security5GS:    bytes.Clone(body.Optional(ieSecurity5GS)),
		SMSOnly:        body.Octet(ieUpdateType)&wantsSMSOnly != 0,
		OtherSystem:    nasie.HasN1Mode(networkCapability),
	}
	if status := body.Optional(ieUEStatus); status != nil {
		m.Status = nasie.UEStatus(status[0])
	}
	return m, err
}
