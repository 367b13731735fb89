package nas5gs

import (
	"fmt"

	"github.com/free5gc/nas/nasMessage"
	"github.com/free5gc/nas/nasType"

	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// serviceTypes is table 9.11.3.50.1.
var serviceTypes = nasie.Codes[nas.ServiceType]{
	0: nas.SignallingService, 1: nas.DataService, 2: nas.TerminatingService, 3: nas.EmergencyService, 4: nas.FallbackService,
	5: nas.SignallingService, 6: nas.SignallingService, 7: nas.SignallingService, 8: nas.SignallingService,
	9: nas.DataService, 10: nas.DataService, 11: nas.DataService,
}

func writeServiceRequest(w *nasie.Writer, m *nas.ServiceRequest) {
	pdu := nasMessage.ServiceRequest{
		ServiceTypeAndNgksi: nasType.ServiceTypeAndNgksi{Octet: serviceTypes.Code(w, "5GS service type", m.Type)<<4 | w.KSI(m.KSI)},
		TMSI5GS:             nasType.TMSI5GS{Len: stmsiSize, Octet: stmsiOctets(m.STMSI)},
		UplinkDataStatus:    short[nasType.UplinkDataStatus](w, ieUplinkData, nasie.IDSetOctets(m.UplinkData)),
		PDUSessionStatus:    sessionStatusIE(w, m.Active),
		NASMessageContainer: long[nasType.NASMessageContainer](w, ieContainer, m.Container),
	}
	w.Fail(pdu.EncodeServiceRequest(&w.Buffer))
}

func readServiceRequest(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.ServiceRequest
	if err := unpack(&body, pdu.DecodeServiceRequest); err != nil {
		return nil, err
	}
	first := pdu.ServiceTypeAndNgksi.Octet
	kind := serviceTypes.Value(first >> 4)
	if kind == "" {
		return nil, fmt.Errorf("service type %d is reserved", first>>4)
	}
	stmsi, err := readSTMSI(pdu.TMSI5GS.Octet[:])
	return &nas.ServiceRequest{
		Type: kind, KSI: nasie.KSI(first), STMSI: stmsi,
		UplinkData: nasie.IDSet(shortValue(pdu.UplinkDataStatus)),
		Active:     nasie.IDSet(shortValue(pdu.PDUSessionStatus)),
		Container:  longValue(pdu.NASMessageContainer),
	}, err
}

func writeServiceAccept(w *nasie.Writer, m *nas.ServiceAccept) {
	pdu := nasMessage.ServiceAccept{
		PDUSessionStatus:             sessionStatusIE(w, m.Active),
		PDUSessionReactivationResult: short[nasType.PDUSessionReactivationResult](w, ieReactivation, nasie.IDSetOctets(m.Reactivated)),
	}
	w.Fail(pdu.EncodeServiceAccept(&w.Buffer))
}

func readServiceAccept(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.ServiceAccept
	err := unpack(&body, pdu.DecodeServiceAccept)
	return &nas.ServiceAccept{
		Active:      nasie.IDSet(shortValue(pdu.PDUSessionStatus)),
		Reactivated: nasie.IDSet(shortValue(pdu.PDUSessionReactivationResult)),
	}, err
}

func writeServiceReject(w *nasie.Writer, m *nas.ServiceReject) {
	pdu := nasMessage.ServiceReject{
		Cause5GMM:  nasType.Cause5GMM{Octet: uint8(m.Cause)},
		T3346Value: timer[nasType.T3346Value](w, nasie.T3346Value, nas.GPRSTimer2, m.T3346),
	}
	w.Fail(pdu.EncodeServiceReject(&w.Buffer))
}

func readServiceReject(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.ServiceReject
	err := unpack(&body, pdu.DecodeServiceReject)
	return &nas.ServiceReject{Cause: cause.MM(pdu.Cause5GMM.Octet), T3346: timerValue(pdu.T3346Value, nas.GPRSTimer2)}, err
}

func writeStatus(w *nasie.Writer, m *nas.Status) {
	pdu := nasMessage.Status5GMM{Cause5GMM: nasType.Cause5GMM{Octet: uint8(m.Cause)}}
	w.Fail(pdu.EncodeStatus5GMM(&w.Buffer))
}

func readStatus(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.Status5GMM
	err := unpack(&body, pdu.DecodeStatus5GMM)
	return &nas.Status{Cause: cause.MM(pdu.Cause5GMM.Octet)}, err
}
