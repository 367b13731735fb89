package nas5gs

import (
	"github.com/free5gc/nas/nasMessage"
	"github.com/free5gc/nas/nasType"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// requestTypes is table 9.11.3.47.1.
var requestTypes = nasie.Codes[nas.RequestType]{
	1: nas.InitialRequest, 2: nas.ExistingSession, 3: nas.InitialEmergency, 4: nas.ExistingEmergency,
	5: nas.OtherRequest, 6: nas.OtherRequest,
}

func writeUplinkTransport(w *nasie.Writer, m *nas.Transport) {
	pdu := nasMessage.ULNASTransport{
		PayloadContainer:   required[nasType.PayloadContainer](w, iePayload, m.Payload),
		PduSessionID2Value: fixed[nasType.PduSessionID2Value](ieSessionID, uint8(m.Session)),
		OldPDUSessionID:    fixed[nasType.OldPDUSessionID](ieOldSessionID, uint8(m.OldSession)),
		SNSSAI:             sliceIE(m.Slice),
		DNN:                short[nasType.DNN](w, ieDNN, w.DNN(m.DNN)),
	}
	pdu.SpareHalfOctetAndPayloadContainerType.Octet = uint8(m.PayloadType) & 0x0f
	if m.Request != "" {
		pdu.RequestType = &nasType.RequestType{Octet: ieRequestType.IEI | requestTypes.Code(w, "request type", m.Request)}
	}
	w.Fail(pdu.EncodeULNASTransport(&w.Buffer))
}

func readUplinkTransport(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.ULNASTransport
	err := unpack(&body, pdu.DecodeULNASTransport)
	m := &nas.Transport{
		Direction:   nas.Uplink,
		PayloadType: nas.PayloadType(pdu.SpareHalfOctetAndPayloadContainerType.Octet & 0x0f),
		Payload:     pdu.PayloadContainer.Buffer,
		Session:     ident.SessionID(fixedValue(pdu.PduSessionID2Value)),
		OldSession:  ident.SessionID(fixedValue(pdu.OldPDUSessionID)),
		Slice:       readSlice(pdu.SNSSAI),
		DNN:         nasie.DNN(shortValue(pdu.DNN)),
	}
	if pdu.RequestType != nil {
		// The unused code 0 is read as an initial request.
		m.Request = requestTypes.Value(max(pdu.RequestType.Octet&7, 1))
	}
	return m, err
}

func writeDownlinkTransport(w *nasie.Writer, m *nas.Transport) {
	pdu := nasMessage.DLNASTransport{
		PayloadContainer:   required[nasType.PayloadContainer](w, iePayload, m.Payload),
		PduSessionID2Value: fixed[nasType.PduSessionID2Value](ieSessionID, uint8(m.Session)),
		Cause5GMM:          fixed[nasType.Cause5GMM](ieMobilityCause, uint8(m.Cause)),
		BackoffTimerValue:  timer[nasType.BackoffTimerValue](w, nasie.BackOffValue, nas.GPRSTimer3, m.BackOff),
	}
	pdu.SpareHalfOctetAndPayloadContainerType.Octet = uint8(m.PayloadType) & 0x0f
	w.Fail(pdu.EncodeDLNASTransport(&w.Buffer))
}

func readDownlinkTransport(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.DLNASTransport
	err := unpack(&body, pdu.DecodeDLNASTransport)
	return &nas.Transport{
		Direction:   nas.Downlink,
		PayloadType: nas.PayloadType(pdu.SpareHalfOctetAndPayloadContainerType.Octet & 0x0f),
		Payload:     pdu.PayloadContainer.Buffer,
		Session:     ident.SessionID(fixedValue(pdu.PduSessionID2Value)),
		Cause:       cause.MM(fixedValue(pdu.Cause5GMM)),
		BackOff:     timerValue(pdu.BackoffTimerValue, nas.GPRSTimer3),
	}, err
}

func sliceIE(slice *ident.Slice) *nasType.SNSSAI {
	if slice == nil {
		return nil
	}
	ie := &nasType.SNSSAI{Iei: ieSlice.IEI}
	ie.Len = uint8(len(nasie.AppendSlice(ie.Octet[:0], *slice)))
	return ie
}

func readSlice(ie *nasType.SNSSAI) *ident.Slice {
	if ie == nil {
		return nil
	}
	return nasie.Slice(ie.Octet[:ie.Len])
}
