package nas5gs

import (
	"github.com/free5gc/nas/nasMessage"
	"github.com/free5gc/nas/nasType"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// The access bits of the registration result (9.11.3.6) and of the de-registration type (9.11.3.20).
const (
	over3GPP    = 0x01
	overNon3GPP = 0x02
)

const emergencyRegistered = 0x20

// The bits of the 5GS network feature support (9.11.3.5).
const (
	voiceOverBothAccesses = 0x03
	emergencyInBothRATs   = 0x0c
	fallbackFromBothRATs  = 0x30
	withoutN26            = 0x40
	emergencyOverNon3GPP  = 0x01 // second octet
)

func accessBit(access ident.Access) byte {
	if access == ident.NonThreeGPP {
		return overNon3GPP
	}
	return over3GPP
}

func writeRegistrationAccept(w *nasie.Writer, m *nas.RegistrationAccept) {
	pdu := nasMessage.RegistrationAccept{
		RegistrationResult5GS:        nasType.RegistrationResult5GS{Len: 1, Octet: accessBit(m.Access) | nasie.Bit(m.Emergency, emergencyRegistered)},
		TAIList:                      short[nasType.TAIList](w, ieTAIList, w.Areas(ident.FiveGS, m.Areas)),
		AllowedNSSAI:                 short[nasType.AllowedNSSAI](w, ieAllowedNSSAI, nasie.NSSAIOctets(m.Slices)),
		RejectedNSSAI:                short[nasType.RejectedNSSAI](w, ieRejectedNSSAI, rejectedOctets(m.Rejected)),
		NetworkFeatureSupport5GS:     featuresIE(m.Features),
		PDUSessionStatus:             sessionStatusIE(w, m.Active),
		PDUSessionReactivationResult: short[nasType.PDUSessionReactivationResult](w, ieReactivation, nasie.IDSetOctets(m.Reactivated)),
		ServiceAreaList:              short[nasType.ServiceAreaList](w, ieServiceArea, serviceAreaOctets(w, m.ServiceArea)),
		T3512Value:                   timer[nasType.T3512Value](w, ieT3512, nas.GPRSTimer3, m.Periodic),
		EmergencyNumberList:          short[nasType.EmergencyNumberList](w, nasie.EmergencyList, w.EmergencyNumbers(m.EmergencyNumbers)),
	}
	if m.CellDRX {
		pdu.NegotiatedDRXParameters = &nasType.NegotiatedDRXParameters{Iei: ieDRX.IEI, Len: 1}
	}
	if m.GUTI != nil {
		pdu.GUTI5G = &nasType.GUTI5G{Iei: ieGUTI.IEI, Len: nasie.GUTISize, Octet: w.GUTI(codeGUTI, *m.GUTI)}
	}
	if list := w.PLMNs(m.Equivalent); len(list) > 0 && w.Fits(nasie.EquivalentPLMNs, list) {
		pdu.EquivalentPlmns = &nasType.EquivalentPlmns{Iei: nasie.EquivalentPLMNs.IEI, Len: uint8(len(list))}
		copy(pdu.EquivalentPlmns.Octet[:], list)
	}
	w.Fail(pdu.EncodeRegistrationAccept(&w.Buffer))
	w.PutTimer(ieT3447, nas.GPRSTimer3, m.T3447)
}

func readRegistrationAccept(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.RegistrationAccept
	err := unpack(&body, pdu.DecodeRegistrationAccept)
	result := pdu.RegistrationResult5GS.Octet
	m := &nas.RegistrationAccept{
		Access: ident.ThreeGPP, Emergency: result&emergencyRegistered != 0,
		Areas:            nasie.Areas(ident.FiveGS, shortValue(pdu.TAIList)),
		Slices:           nasie.NSSAI(shortValue(pdu.AllowedNSSAI)),
		Rejected:         readRejected(body.Optional(ieRejectedNSSAI)),
		CellDRX:          body.Optional(ieDRX) != nil && body.Octet(ieDRX) == 0,
		Features:         readFeatures(pdu.NetworkFeatureSupport5GS),
		Active:           nasie.IDSet(shortValue(pdu.PDUSessionStatus)),
		Reactivated:      nasie.IDSet(shortValue(pdu.PDUSessionReactivationResult)),
		Periodic:         timerValue(pdu.T3512Value, nas.GPRSTimer3),
		EmergencyNumbers: nasie.EmergencyNumbers(shortValue(pdu.EmergencyNumberList)),
		ServiceArea:      readServiceArea(body.Optional(ieServiceArea)),
		T3447:            body.Timer(ieT3447, nas.GPRSTimer3),
	}
	if result&7 == overNon3GPP {
		m.Access = ident.NonThreeGPP
	}
	if pdu.GUTI5G != nil {
		m.GUTI = nasie.OptionalGUTI(codeGUTI, pdu.GUTI5G.Octet[:])
	}
	if list := pdu.EquivalentPlmns; list != nil {
		m.Equivalent = nasie.PLMNs(list.Octet[:list.Len])
	}
	return m, err
}

// featuresIE is always sent, so that the UE replaces what it was told before.
func featuresIE(features nas.Features) *nasType.NetworkFeatureSupport5GS {
	first := nasie.Bit(features.Voice, voiceOverBothAccesses) | nasie.Bit(features.Emergency, emergencyInBothRATs) |
		nasie.Bit(features.EmergencyFallback, fallbackFromBothRATs) | nasie.Bit(features.WithoutN26, withoutN26)
	return &nasType.NetworkFeatureSupport5GS{
		Iei: ieFeatures.IEI, Len: 2, Octet: [3]uint8{first, nasie.Bit(features.Emergency, emergencyOverNon3GPP)},
	}
}

func readFeatures(ie *nasType.NetworkFeatureSupport5GS) nas.Features {
	if ie == nil {
		return nas.Features{}
	}
	first := ie.Octet[0]
	return nas.Features{
		Voice:             first&voiceOverBothAccesses != 0,
		Emergency:         first&emergencyInBothRATs != 0 || ie.Octet[1]&emergencyOverNon3GPP != 0,
		EmergencyFallback: first&fallbackFromBothRATs != 0,
		WithoutN26:        first&withoutN26 != 0,
	}
}
