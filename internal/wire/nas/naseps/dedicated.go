package naseps

import (
	"errors"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// The operations on a traffic flow template (TS 24.008 10.5.6.12).
const (
	createTFT      = 1 << 5
	replaceFilters = 4 << 5
	operationMask  = 7 << 5
)

var (
	ieTFT    = nasie.Short("TFT", 1, 255)
	ieNewTFT = nasie.OptionalShort(0x36, "TFT", 1, 255)
)

func writeDedicatedRequest(w *nasie.Writer, m *nas.DedicatedRequest) {
	if m.Linked > lastBearer {
		w.Failf("%d is not an EPS bearer identity", m.Linked)
	}
	w.Put(ieLinkedBearer, byte(m.Linked))
	if rate := nas.RateCode(m.Flow.Rate); m.Flow.Rate == 0 {
		w.Put(ieQoS, m.Flow.QoS)
	} else {
		w.Put(ieQoS, m.Flow.QoS, rate, rate, rate, rate)
	}
	if len(m.Flow.Filters) == 0 {
		w.Put(ieTFT, createTFT)
	} else {
		w.Put(ieTFT, w.FilterList(ident.EPS, createTFT, m.Flow.Filters)...)
	}
}

func readDedicatedRequest(body nasie.Body) (nas.Message, error) {
	qos, tft := body.Mandatory[1], body.Mandatory[2]
	if tft[0]&operationMask != createTFT {
		return nil, errors.New("the TFT operation is not to create one")
	}
	m := &nas.DedicatedRequest{Header: body.Header, Linked: ident.BearerID(body.Mandatory[0][0] & 0x0f)}
	m.Flow = nas.Flow{QoS: qos[0], Filters: nasie.Filters(ident.EPS, tft)}
	if len(qos) >= 5 {
		m.Flow.Rate = nas.RateOf(qos[4]) // guaranteed, downlink
	}
	return m, nil
}

func writeModifyRequest(w *nasie.Writer, m *nas.ModificationCommand) {
	switch m.Operation {
	case "":
	case nas.ReplaceFilters:
		w.Put(ieNewTFT, w.FilterList(ident.EPS, replaceFilters, m.Flow.Filters)...)
	default:
		w.Failf("a modification cannot %s a bearer", m.Operation)
	}
	if m.AMBR != 0 {
		w.Put(ieAPNAMBR, nas.RateCode(m.AMBR), nas.RateCode(m.AMBR))
	}
}

func readModifyRequest(body nasie.Body) (nas.Message, error) {
	m := &nas.ModificationCommand{Header: body.Header, AMBR: nas.RateOf(body.Octet(ieAPNAMBR))}
	if tft := body.Optional(ieNewTFT); tft != nil && tft[0]&operationMask == replaceFilters {
		if m.Flow.Filters = nasie.Filters(ident.EPS, tft); m.Flow.Filters != nil {
			m.Operation = nas.ReplaceFilters
		}
	}
	return m, nil
}

// rejectDedicated follows the UE's 7.5.3 b.
func rejectDedicated(header nas.Header, why cause.SM) nas.Message {
	return &nas.DedicatedReject{Header: nas.Header{Bearer: header.Bearer}, Cause: why}
}

// rejectModify follows the UE's 7.5.3 c.
func rejectModify(header nas.Header, why cause.SM) nas.Message {
	return &nas.ModificationCommandReject{Header: nas.Header{Bearer: header.Bearer}, Cause: why}
}
