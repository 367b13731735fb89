package naseps

import (
	"fmt"

	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

const (
	emergencyFallback = 2
	packetServices    = 8
)

// serviceTypes is table 9.9.3.27.1.
var serviceTypes = nasie.Codes[nas.ServiceType]{
	0: nas.CSFallbackService, 1: nas.CSFallbackService, 2: nas.CSFallbackService, 3: nas.CSFallbackService, 4: nas.CSFallbackService,
	packetServices: nas.DataService, 9: nas.DataService, 10: nas.DataService, 11: nas.DataService,
}

// writeServiceRequest sends every type but CS fallback as packet services, which is all that EPS tells apart.
func writeServiceRequest(w *nasie.Writer, m *nas.ServiceRequest) {
	kind := byte(packetServices)
	if m.Type == nas.CSFallbackService {
		kind = nasie.Bit(m.Emergency, emergencyFallback)
	}
	w.Put(ieTypeAndKSI, w.KSI(m.KSI)<<4|kind)
	w.Put(ieTMSI, tmsiOctets(m.STMSI.TMSI)...)
	w.Put(ieBearerStatus, nasie.IDSetOctets(m.Active)...)
}

func readServiceRequest(body nasie.Body) (nas.Message, error) {
	first := body.Mandatory[0][0]
	kind := serviceTypes.Value(first & 0x0f)
	if kind == "" {
		return nil, fmt.Errorf("service type %d is reserved", first&0x0f)
	}
	stmsi, err := readTMSI(body.Mandatory[1])
	return &nas.ServiceRequest{
		Type: kind, Emergency: first&0x0f == emergencyFallback, KSI: nasie.KSI(first >> 4), STMSI: stmsi,
		Active: nasie.IDSet(body.Optional(ieBearerStatus)),
	}, err
}

func writeServiceAccept(w *nasie.Writer, m *nas.ServiceAccept) {
	w.Put(ieBearerStatus, nasie.IDSetOctets(m.Active)...)
}

func readServiceAccept(body nasie.Body) (nas.Message, error) {
	return &nas.ServiceAccept{Active: nasie.IDSet(body.Optional(ieBearerStatus))}, nil
}
