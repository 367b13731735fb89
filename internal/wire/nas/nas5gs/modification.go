package nas5gs

import (
	"encoding/binary"
	"math"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// The rule and the flow that a modification is about (9.11.4.13, 9.11.4.12).
const (
	secondRule     = 2
	secondFlow     = 2
	rulePrecedence = 10

	create         = 1 << 5
	remove         = 2 << 5
	replaceFilters = 4 << 5
	operationMask  = 7 << 5
	hasParameters  = 0x40

	parameter5QI   = 1
	guaranteedUp   = 2
	guaranteedDown = 3
	maximumUp      = 4
	maximumDown    = 5

	unitKbps = 1
)

var (
	ieNewAMBR  = nasie.OptionalShort(0x2a, "session AMBR", 6, 6)
	ieNewRules = nasie.OptionalLong(0x7a, "QoS rules", 4, nasie.Unbounded)
	ieNewRate  = nasie.OptionalFixed(0x13, "integrity protection maximum data rate", 2)
)

// writeSessionHeader leaves room for the header, as the library does. It does not look into rules and flows, so it is not used here.
func writeSessionHeader(w *nasie.Writer, _ nas.Message) { w.Write([]byte{0, 0, 0, 0}) }

func writeModificationRequest(w *nasie.Writer, m *nas.ModificationRequest) {
	writeSessionHeader(w, m)
	if w.PutOctet(ieSessionCause, byte(m.Cause)); m.WantsQoS {
		w.Put(ieNewRules, rule(remove)...)
	}
}

func readModificationRequest(body nasie.Body) (nas.Message, error) {
	wantsQoS := body.Optional(ieNewRules) != nil || body.Optional(ieQoSFlows) != nil
	return &nas.ModificationRequest{Header: body.Header, Cause: cause.SM(body.Octet(ieSessionCause)), WantsQoS: wantsQoS}, nil
}

func writeModificationCommand(w *nasie.Writer, m *nas.ModificationCommand) {
	if writeSessionHeader(w, m); m.AMBR != 0 {
		w.Put(ieNewAMBR, append(rateOctets(m.AMBR), rateOctets(m.AMBR)...)...)
	}
	withFilters := func(operation byte) []byte {
		return rule(append(w.FilterList(ident.FiveGS, operation, m.Flow.Filters), rulePrecedence, secondFlow)...)
	}
	switch m.Operation {
	case nas.CreateFlow:
		w.Put(ieNewRules, withFilters(create)...)
		w.Put(ieQoSFlows, flowDescription(m.Flow)...)
	case nas.ReplaceFilters:
		w.Put(ieNewRules, withFilters(replaceFilters)...)
	case nas.DeleteFlow:
		w.Put(ieNewRules, rule(remove)...)
		w.Put(ieQoSFlows, secondFlow, remove, 0)
	}
}

func rule(contents ...byte) []byte {
	return append(binary.BigEndian.AppendUint16([]byte{secondRule}, uint16(len(contents))), contents...)
}

func flowDescription(flow nas.Flow) []byte {
	description := []byte{secondFlow, create, hasParameters | 5, parameter5QI, 1, flow.QoS}
	for _, parameter := range []byte{guaranteedUp, guaranteedDown, maximumUp, maximumDown} {
		description = append(append(description, parameter, 3), rateOctets(flow.Rate)...)
	}
	return description
}

func rateOctets(rate ident.BitRate) []byte {
	return binary.BigEndian.AppendUint16([]byte{unitKbps}, uint16(min(rate/1000, math.MaxUint16)))
}

// readRate is 0 for another unit than the one that is sent.
func readRate(value []byte) ident.BitRate {
	if len(value) < 3 || value[0] != unitKbps {
		return 0
	}
	return 1000 * ident.BitRate(binary.BigEndian.Uint16(value[1:]))
}

// readModificationCommand reads the first rule and the first flow description.
func readModificationCommand(body nasie.Body) (nas.Message, error) {
	m := &nas.ModificationCommand{Header: body.Header, AMBR: readRate(body.Optional(ieNewAMBR))}
	rules := body.Optional(ieNewRules)
	if rules == nil {
		return m, nil
	}
	switch operation := rules[3] & operationMask; operation {
	case remove:
		m.Operation = nas.DeleteFlow
	case create, replaceFilters:
		if m.Flow.Filters = nasie.Filters(ident.FiveGS, rules[3:]); m.Flow.Filters == nil {
			break
		}
		if m.Operation = nas.ReplaceFilters; operation == create {
			flows := body.Optional(ieQoSFlows)
			m.Operation, m.Flow.QoS, m.Flow.Rate = nas.CreateFlow, nasie.FirstQoS(flows), readRate(nasie.FlowParameter(flows, guaranteedDown))
		}
	}
	return m, nil
}

func writeCommandReject(w *nasie.Writer, m *nas.ModificationCommandReject) {
	writeSessionHeader(w, m)
	w.Put(ieCause, byte(m.Cause))
}

func readCommandReject(body nasie.Body) (nas.Message, error) {
	return &nas.ModificationCommandReject{Header: body.Header, Cause: cause.SM(body.Mandatory[0][0])}, nil
}

// rejectCommand follows 7.5.3 b.
func rejectCommand(header nas.Header, why cause.SM) nas.Message {
	return &nas.ModificationCommandReject{Header: header, Cause: why}
}
