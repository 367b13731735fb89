package nas5gs

import (
	"cmp"

	"github.com/free5gc/nas/nasMessage"
	"github.com/free5gc/nas/nasType"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

var sessionTypes = nasie.Codes[ident.SessionType]{1: ident.IPv4, 2: ident.IPv6, 3: ident.IPv4v6, 4: ident.Unstructured, 5: ident.Ethernet}

const fullDataRate = 0xff

// sscMode reads the unused codes 4 to 6 as modes 1 to 3, and the reserved ones as none (9.11.4.16).
func sscMode(code byte) uint8 { return [8]uint8{0, 1, 2, 3, 1, 2, 3, 0}[code&7] }

// readSessionType takes the unused codes for IPv4v6, and the reserved one for none (9.11.4.11).
func readSessionType(octet byte) ident.SessionType {
	if octet&7 == 7 {
		return ""
	}
	return cmp.Or(sessionTypes.Value(octet&7), ident.IPv4v6)
}

func optionsIE(w *nasie.Writer, value []byte) *nasType.ExtendedProtocolConfigurationOptions {
	return long[nasType.ExtendedProtocolConfigurationOptions](w, nasie.ExtendedOptions, value)
}

func writeEstablishmentRequest(w *nasie.Writer, m *nas.SessionRequest) {
	pdu := nasMessage.PDUSessionEstablishmentRequest{
		IntegrityProtectionMaximumDataRate:   nasType.IntegrityProtectionMaximumDataRate{Octet: [2]uint8{fullDataRate, fullDataRate}},
		ExtendedProtocolConfigurationOptions: optionsIE(w, nasie.RequestOctets(ident.FiveGS, &m.Options)),
	}
	if m.Type != "" {
		pdu.PDUSessionType = &nasType.PDUSessionType{Octet: ieSessionType.IEI | sessionTypes.Code(w, "PDU session type", m.Type)}
	}
	if m.SSCMode != 0 {
		pdu.SSCMode = &nasType.SSCMode{Octet: ieSSCMode.IEI | m.SSCMode&7}
	}
	if m.AlwaysOn {
		pdu.AlwaysonPDUSessionRequested = &nasType.AlwaysonPDUSessionRequested{Octet: ieWantsAlwaysOn.IEI | 1}
	}
	w.Fail(pdu.EncodePDUSessionEstablishmentRequest(&w.Buffer))
}

func readEstablishmentRequest(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.PDUSessionEstablishmentRequest
	err := unpack(&body, pdu.DecodePDUSessionEstablishmentRequest)
	m := &nas.SessionRequest{
		Header: body.Header, SSCMode: sscMode(body.Octet(ieSSCMode)), AlwaysOn: body.Octet(ieWantsAlwaysOn)&1 != 0,
		Options: nasie.RequestedOptions(ident.FiveGS, longValue(pdu.ExtendedProtocolConfigurationOptions)),
	}
	if pdu.PDUSessionType != nil {
		m.Type = readSessionType(pdu.PDUSessionType.Octet)
	}
	return m, err
}

func writeEstablishmentAccept(w *nasie.Writer, m *nas.SessionAccept) {
	code := sessionTypes.Code(w, "PDU session type", m.Type)
	pdu := nasMessage.PDUSessionEstablishmentAccept{
		AuthorizedQosRules:                   required[nasType.AuthorizedQosRules](w, ieQoSRules, nasie.DefaultRule[:]),
		SessionAMBR:                          nasType.SessionAMBR{Len: 6, Octet: nasie.SessionAMBR},
		Cause5GSM:                            fixed[nasType.Cause5GSM](ieSessionCause, uint8(m.Cause)),
		SNSSAI:                               sliceIE(m.Slice),
		ExtendedProtocolConfigurationOptions: optionsIE(w, w.OfferOctets(ident.FiveGS, m)),
		DNN:                                  short[nasType.DNN](w, ieDNN, w.DNN(m.DNN)),
	}
	pdu.SelectedSSCModeAndSelectedPDUSessionType.Octet = max(m.SSCMode&7, 1)<<4 | code
	if m.NotAlwaysOn {
		pdu.AlwaysonPDUSessionIndication = &nasType.AlwaysonPDUSessionIndication{Octet: ieAlwaysOn.IEI}
	}
	if nasie.HasAddress(m.Type) {
		address := &nasType.PDUAddress{Iei: ieAddress.IEI, Octet: [13]uint8{code}}
		address.Len = uint8(len(w.AppendAddress(address.Octet[:1], m)))
		pdu.PDUAddress = address
	}
	if m.QoS != 0 {
		pdu.AuthorizedQosFlowDescriptions = long[nasType.AuthorizedQosFlowDescriptions](w, ieQoSFlows, nasie.FlowDescription(m.QoS, 0))
	}
	w.Fail(pdu.EncodePDUSessionEstablishmentAccept(&w.Buffer))
}

func readEstablishmentAccept(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.PDUSessionEstablishmentAccept
	err := unpack(&body, pdu.DecodePDUSessionEstablishmentAccept)
	m := &nas.SessionAccept{
		Header:  body.Header,
		Type:    readSessionType(pdu.SelectedSSCModeAndSelectedPDUSessionType.Octet),
		Cause:   cause.SM(fixedValue(pdu.Cause5GSM)),
		Slice:   readSlice(pdu.SNSSAI),
		QoS:     nasie.FirstQoS(longValue(pdu.AuthorizedQosFlowDescriptions)),
		Options: nasie.OfferedOptions(ident.FiveGS, longValue(pdu.ExtendedProtocolConfigurationOptions)),
		DNN:     nasie.DNN(shortValue(pdu.DNN)),
	}
	m.SSCMode = max(sscMode(pdu.SelectedSSCModeAndSelectedPDUSessionType.Octet>>4), 1)
	m.NotAlwaysOn = body.Optional(ieAlwaysOn) != nil && body.Octet(ieAlwaysOn)&1 == 0
	// The library refuses a PDU address that has the SMF's link-local address after the UE's.
	if address := body.Optional(ieAddress); address != nil && sessionTypes.Value(address[0]&7) == m.Type {
		nasie.ReadAddress(m, address[1:])
	}
	return m, err
}

func writeEstablishmentReject(w *nasie.Writer, m *nas.SessionReject) {
	pdu := nasMessage.PDUSessionEstablishmentReject{
		Cause5GSM:         nasType.Cause5GSM{Octet: uint8(m.Cause)},
		BackoffTimerValue: timer[nasType.BackoffTimerValue](w, nasie.BackOffValue, nas.GPRSTimer3, m.BackOff),
	}
	w.Fail(pdu.EncodePDUSessionEstablishmentReject(&w.Buffer))
	w.PutReAttempt(ieReAttempt, m.ReAttempt)
}

func readEstablishmentReject(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.PDUSessionEstablishmentReject
	err := unpack(&body, pdu.DecodePDUSessionEstablishmentReject)
	return &nas.SessionReject{
		Header: body.Header, Cause: cause.SM(pdu.Cause5GSM.Octet),
		BackOff:   timerValue(pdu.BackoffTimerValue, nas.GPRSTimer3),
		ReAttempt: nasie.ReAttempt(body.Optional(ieReAttempt)),
	}, err
}
