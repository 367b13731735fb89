package nas5gs

import (
	"github.com/free5gc/nas/nasMessage"
	"github.com/free5gc/nas/nasType"

	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

func writeReleaseRequest(w *nasie.Writer, m *nas.ReleaseRequest) {
	pdu := nasMessage.PDUSessionReleaseRequest{Cause5GSM: fixed[nasType.Cause5GSM](ieSessionCause, uint8(m.Cause))}
	w.Fail(pdu.EncodePDUSessionReleaseRequest(&w.Buffer))
}

func readReleaseRequest(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.PDUSessionReleaseRequest
	err := unpack(&body, pdu.DecodePDUSessionReleaseRequest)
	return &nas.ReleaseRequest{Header: body.Header, Cause: cause.SM(fixedValue(pdu.Cause5GSM))}, err
}

func writeReleaseReject(w *nasie.Writer, m *nas.ReleaseReject) {
	pdu := nasMessage.PDUSessionReleaseReject{Cause5GSM: nasType.Cause5GSM{Octet: uint8(m.Cause)}}
	w.Fail(pdu.EncodePDUSessionReleaseReject(&w.Buffer))
}

func readReleaseReject(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.PDUSessionReleaseReject
	err := unpack(&body, pdu.DecodePDUSessionReleaseReject)
	return &nas.ReleaseReject{Header: body.Header, Cause: cause.SM(pdu.Cause5GSM.Octet)}, err
}

func writeReleaseCommand(w *nasie.Writer, m *nas.ReleaseCommand) {
	pdu := nasMessage.PDUSessionReleaseCommand{Cause5GSM: nasType.Cause5GSM{Octet: uint8(m.Cause)}}
	w.Fail(pdu.EncodePDUSessionReleaseCommand(&w.Buffer))
}

func readReleaseCommand(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.PDUSessionReleaseCommand
	err := unpack(&body, pdu.DecodePDUSessionReleaseCommand)
	return &nas.ReleaseCommand{Header: body.Header, Cause: cause.SM(pdu.Cause5GSM.Octet)}, err
}

func writeReleaseComplete(w *nasie.Writer, m *nas.ReleaseComplete) {
	pdu := nasMessage.PDUSessionReleaseComplete{Cause5GSM: fixed[nasType.Cause5GSM](ieSessionCause, uint8(m.Cause))}
	w.Fail(pdu.EncodePDUSessionReleaseComplete(&w.Buffer))
}

func readReleaseComplete(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.PDUSessionReleaseComplete
	err := unpack(&body, pdu.DecodePDUSessionReleaseComplete)
	return &nas.ReleaseComplete{Header: body.Header, Cause: cause.SM(fixedValue(pdu.Cause5GSM))}, err
}

func writeModificationReject(w *nasie.Writer, m *nas.ModificationReject) {
	pdu := nasMessage.PDUSessionModificationReject{Cause5GSM: nasType.Cause5GSM{Octet: uint8(m.Cause)}}
	w.Fail(pdu.EncodePDUSessionModificationReject(&w.Buffer))
}

func readModificationReject(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.PDUSessionModificationReject
	err := unpack(&body, pdu.DecodePDUSessionModificationReject)
	return &nas.ModificationReject{Header: body.Header, Cause: cause.SM(pdu.Cause5GSM.Octet)}, err
}

func writeSessionStatus(w *nasie.Writer, m *nas.SessionStatus) {
	pdu := nasMessage.Status5GSM{Cause5GSM: nasType.Cause5GSM{Octet: uint8(m.Cause)}}
	w.Fail(pdu.EncodeStatus5GSM(&w.Buffer))
}

func readSessionStatus(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.Status5GSM
	err := unpack(&body, pdu.DecodeStatus5GSM)
	return &nas.SessionStatus{Header: body.Header, Cause: cause.SM(pdu.Cause5GSM.Octet)}, err
}
