package nas5gs

import (
	"github.com/free5gc/nas/nasMessage"
	"github.com/free5gc/nas/nasType"

	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// registrationTypes takes SNPN onboarding and disaster roaming for the ordinary kinds (9.11.3.7).
var registrationTypes = nasie.Codes[nas.RegistrationType]{
	1: nas.InitialRegistration, 2: nas.MobilityRegistration, 3: nas.PeriodicRegistration, 4: nas.EmergencyRegistration,
	5: nas.InitialRegistration, 6: nas.MobilityRegistration, 7: nas.InitialRegistration,
}

const followOn = 0x08

// The bits of the 5GMM capability's first octet (9.11.3.1).
const (
	s1Mode         = 0x01
	handoverAttach = 0x02
	serviceGap     = 0x80
)

func writeRegistrationRequest(w *nasie.Writer, m *nas.RegistrationRequest) {
	pdu := nasMessage.RegistrationRequest{
		MobileIdentity5GS:    required[nasType.MobileIdentity5GS](w, ieIdentity, identityOctets(w, m.Identity)),
		UESecurityCapability: short[nasType.UESecurityCapability](w, ieSecurity, m.Security),
		RequestedNSSAI:       short[nasType.RequestedNSSAI](w, ieRequestedNSSAI, nasie.NSSAIOctets(m.Slices)),
		UplinkDataStatus:     short[nasType.UplinkDataStatus](w, ieUplinkData, nasie.IDSetOctets(m.UplinkData)),
		PDUSessionStatus:     sessionStatusIE(w, m.Active),
		NASMessageContainer:  long[nasType.NASMessageContainer](w, ieContainer, m.Container),
	}
	pdu.NgksiAndRegistrationType5GS.Octet = w.KSI(m.KSI)<<4 | nasie.Bit(m.FollowOn, followOn) |
		registrationTypes.Code(w, "registration type", m.Type)
	// The capability is no cleartext IE, so a request without any must not have it (4.4.6).
	if bits := nasie.Bit(m.OtherSystem, s1Mode) | nasie.Bit(m.HandoverAttach, handoverAttach) | nasie.Bit(m.ServiceGap, serviceGap); bits != 0 {
		pdu.Capability5GMM = &nasType.Capability5GMM{Iei: ieCapability.IEI, Len: 1, Octet: [13]uint8{bits}}
	}
	if m.OtherSystem && len(m.Security) >= 4 {
		// A UE with S1 mode gives its EPS algorithms here too (5.5.1.2.2).
		pdu.S1UENetworkCapability = short[nasType.S1UENetworkCapability](w, ieS1Capability, nasie.NetworkCapability(m.Security[2:4], true))
	}
	if m.WantsDRX {
		const cycleOf64 = 2
		pdu.RequestedDRXParameters = &nasType.RequestedDRXParameters{Iei: ieDRX.IEI, Len: 1, Octet: cycleOf64}
	}
	if m.Status != nil {
		pdu.UEStatus = &nasType.UEStatus{Iei: ieUEStatus.IEI, Len: 1, Octet: nasie.UEStatusOctet(m.Status)}
	}
	if m.AdditionalGUTI != nil {
		pdu.AdditionalGUTI = &nasType.AdditionalGUTI{Iei: ieGUTI.IEI, Len: nasie.GUTISize, Octet: w.GUTI(codeGUTI, *m.AdditionalGUTI)}
	}
	w.Fail(pdu.EncodeRegistrationRequest(&w.Buffer))
}

func readRegistrationRequest(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.RegistrationRequest
	if err := unpack(&body, pdu.DecodeRegistrationRequest); err != nil {
		return nil, err
	}
	identity, err := readIdentity(pdu.MobileIdentity5GS.Buffer)
	first := pdu.NgksiAndRegistrationType5GS.Octet
	m := &nas.RegistrationRequest{
		Type: registrationTypes.Value(max(first&7, 1)), FollowOn: first&followOn != 0, KSI: nasie.KSI(first >> 4), Identity: identity,
		Security:   shortValue(pdu.UESecurityCapability),
		Slices:     nasie.NSSAI(shortValue(pdu.RequestedNSSAI)),
		UplinkData: nasie.IDSet(shortValue(pdu.UplinkDataStatus)),
		Active:     nasie.IDSet(shortValue(pdu.PDUSessionStatus)),
		WantsDRX:   body.Optional(ieDRX) != nil,
		Container:  longValue(pdu.NASMessageContainer),
	}
	if pdu.Capability5GMM != nil {
		bits := pdu.Capability5GMM.Octet[0]
		m.OtherSystem, m.HandoverAttach, m.ServiceGap = bits&s1Mode != 0, bits&handoverAttach != 0, bits&serviceGap != 0
	}
	if pdu.UEStatus != nil {
		m.Status = nasie.UEStatus(pdu.UEStatus.Octet)
	}
	if pdu.AdditionalGUTI != nil {
		m.AdditionalGUTI = nasie.OptionalGUTI(codeGUTI, pdu.AdditionalGUTI.Octet[:])
	}
	return m, err
}

func writeRegistrationReject(w *nasie.Writer, m *nas.RegistrationReject) {
	pdu := nasMessage.RegistrationReject{
		Cause5GMM:  nasType.Cause5GMM{Octet: uint8(m.Cause)},
		T3346Value: timer[nasType.T3346Value](w, nasie.T3346Value, nas.GPRSTimer2, m.T3346),
		T3502Value: timer[nasType.T3502Value](w, ieT3502, nas.GPRSTimer2, m.T3502),
	}
	w.Fail(pdu.EncodeRegistrationReject(&w.Buffer))
}

func readRegistrationReject(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.RegistrationReject
	err := unpack(&body, pdu.DecodeRegistrationReject)
	return &nas.RegistrationReject{
		Cause: cause.MM(pdu.Cause5GMM.Octet),
		T3346: timerValue(pdu.T3346Value, nas.GPRSTimer2),
		T3502: timerValue(pdu.T3502Value, nas.GPRSTimer2),
	}, err
}
