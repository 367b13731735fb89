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

const (
	fullDataRate = 0xff
	sscMode1     = 0x10
)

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
	w.Fail(pdu.EncodePDUSessionEstablishmentRequest(&w.Buffer))
}

func readEstablishmentRequest(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.PDUSessionEstablishmentRequest
	err := unpack(&body, pdu.DecodePDUSessionEstablishmentRequest)
	m := &nas.SessionRequest{
		Header:  body.Header,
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
	pdu.SelectedSSCModeAndSelectedPDUSessionType.Octet = sscMode1 | code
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
