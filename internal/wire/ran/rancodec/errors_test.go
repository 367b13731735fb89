package rancodec_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"corestub/internal/testkit/rantest"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

const (
	unknownIE   = 9999
	unknownCode = 200
	indication  = "ERROR INDICATION"

	causeReject   = `@.protocol == "abstract-syntax-error-reject"`
	causeNotify   = `@.protocol == "abstract-syntax-error-ignore-and-notify"`
	causeFalsely  = `@.protocol == "abstract-syntax-error-falsely-constructed-message"`
	causeTransfer = `@.protocol == "transfer-syntax-error"`
	namesTrigger  = `@.triggeringMessage == "initiating-message" && @.procedureCriticality`
	hasNoTrigger  = `!@.triggeringMessage`
)

func reports(id rancodec.ID, criticality, typeOfError string) string {
	return fmt.Sprintf("@.iE_ID == %d && @.iECriticality == %q && @.typeOfError == %q", id, criticality, typeOfError)
}

func unknown(criticality rancodec.Criticality) rantest.Edit {
	return rantest.With(unknownIE, criticality, []byte{1, 2})
}

func TestClause10(t *testing.T) {
	both(t, func(t *testing.T, p protocol) {
		rantest.Run(t, p, slices.Concat(p.transferSyntax(t), p.unknownProcedures(t), p.unknownIEs(t), p.missingIEs(t), p.construction(t)))
	})
}

// forUE adds that an answer names the connection.
func (p protocol) forUE(terms ...string) []string {
	return append(terms, rantest.Terms(p.System(), &ran.ReleaseComplete{IDs: ids})...)
}

func (p protocol) transferSyntax(t *testing.T) []rantest.Case {
	setup, nas := rantest.Encode(t, p, p.setupRequest()), &ran.DownlinkNAS{IDs: ids}
	complaint := rantest.Encode(t, p, &ran.ErrorIndication{Cause: ran.Unspecified})
	return []rantest.Case{
		{Name: "nothing", Answer: indication, Terms: []string{causeTransfer}},
		{Name: "no criticality", PDU: []byte{0, 1, 0xc0, 0}, Answer: indication, Terms: []string{causeTransfer}},
		{Name: "unknown type of message", PDU: []byte{0x80, 1, 0, 0}, Answer: indication, Terms: []string{causeTransfer}},
		{Name: "cut short", PDU: setup[:len(setup)-1], Answer: indication, Terms: []string{causeTransfer, namesTrigger}},
		{
			Name: "value cut short", PDU: rantest.Edited(t, p, nas, rantest.Setting(p.nas, []byte{9, 1})),
			Answer: indication, Terms: p.forUE(causeTransfer),
		},
		{Name: "error indication cut short", PDU: complaint[:len(complaint)-1]},
	}
}

func (p protocol) unknownProcedures(t *testing.T) []rantest.Case {
	as := func(kind rancodec.Kind, code rancodec.Code, criticality rancodec.Criticality) []byte {
		return rantest.Edited(t, p, &ran.ReleaseComplete{IDs: ids}, rantest.As(kind, code, criticality))
	}
	code := fmt.Sprint("@.procedureCode == ", unknownCode)
	var nas rancodec.PDU
	_ = nas.Parse(rantest.Encode(t, p, &ran.DownlinkNAS{}))
	return []rantest.Case{
		{
			Name: "unknown procedure, reject", PDU: as(rancodec.Initiating, unknownCode, rancodec.Reject),
			Answer: indication, Terms: p.forUE(causeReject, code, namesTrigger, `@.procedureCriticality == "reject"`),
		},
		{
			Name: "unknown procedure, notify", PDU: as(rancodec.Initiating, unknownCode, rancodec.Notify),
			Answer: indication, Terms: p.forUE(causeNotify, code, `@.procedureCriticality == "notify"`),
		},
		{Name: "unknown procedure, ignore", PDU: as(rancodec.Initiating, unknownCode, rancodec.Ignore)},
		{
			Name: "outcome of a procedure that has none", PDU: as(rancodec.Successful, nas.Code, rancodec.Ignore),
			Answer: indication, Terms: []string{causeReject, `@.triggeringMessage == "successful-outcome"`},
		},
	}
}

func (p protocol) unknownIEs(t *testing.T) []rantest.Case {
	setup, request := p.setupRequest(), &ran.ReleaseRequest{IDs: ids, Cause: ran.UserInactivity}
	complete, many := &ran.ReleaseComplete{IDs: ids}, slices.Repeat([]rantest.Edit{unknown(rancodec.Reject)}, 300)
	return []rantest.Case{
		{Name: "unknown IE, ignore", PDU: rantest.Edited(t, p, setup, unknown(rancodec.Ignore), unknown(rancodec.Ignore)), Message: setup},
		{
			Name: "unknown IE, notify", PDU: rantest.Edited(t, p, request, unknown(rancodec.Notify)), Message: request,
			Answer: indication, Terms: p.forUE(causeNotify, namesTrigger, reports(unknownIE, "notify", "not-understood")),
		},
		{
			Name: "unknown IE, reject, with a failure message", PDU: rantest.Edited(t, p, setup, unknown(rancodec.Ignore), unknown(rancodec.Reject)),
			Answer: p.setupFailure, Terms: []string{causeReject, hasNoTrigger, reports(unknownIE, "reject", "not-understood"), "count(@.iE_ID) == 1"},
		},
		{
			Name: "unknown IE, reject, without one", PDU: rantest.Edited(t, p, request, unknown(rancodec.Reject)),
			Answer: indication, Terms: p.forUE(causeReject, namesTrigger, reports(unknownIE, "reject", "not-understood")),
		},
		{Name: "more than can be reported", PDU: rantest.Edited(t, p, request, many...), Answer: indication, Terms: []string{"count(@.iE_ID) == 256"}},
		{Name: "unknown IE, reject, in a response", PDU: rantest.Edited(t, p, complete, unknown(rancodec.Reject))},
		{
			Name: "unknown IE, notify, in a response", PDU: rantest.Edited(t, p, complete, unknown(rancodec.Notify)), Message: complete,
			Answer: indication, Terms: p.forUE(causeNotify, `@.triggeringMessage == "successful-outcome"`),
		},
		{Name: "unknown IE in an error indication", PDU: rantest.Edited(t, p, &ran.ErrorIndication{}, unknown(rancodec.Reject))},
		{Name: "known IE that is not needed", PDU: rantest.Edited(t, p, request, rantest.With(133, rancodec.Reject, []byte{0})), Message: request},
	}
}

func (p protocol) missingIEs(t *testing.T) []rantest.Case {
	messages := rantest.Registration(p.System())
	initial, context := messages[0].(*ran.InitialUEMessage), messages[3]
	causeless := *initial
	causeless.Establishment = ""
	refusal := &ran.ContextModificationResult{IDs: ids, Cause: ran.NoRadioResources}
	return []rantest.Case{
		{
			Name: "missing IE, reject, with a failure message", PDU: rantest.Edited(t, p, p.setupRequest(), rantest.Without(p.areas)),
			Answer: p.setupFailure, Terms: []string{causeReject, reports(p.areas, "reject", "missing")},
		},
		{
			Name: "missing IE, reject, without one", PDU: rantest.Edited(t, p, &ran.DownlinkNAS{IDs: ids}, rantest.Without(p.nas)),
			Answer: indication, Terms: p.forUE(causeReject, reports(p.nas, "reject", "missing")),
		},
		{
			Name: "failure for a UE", PDU: rantest.Edited(t, p, context, unknown(rancodec.Reject)),
			Answer: "INITIAL CONTEXT SETUP FAILURE", Terms: p.forUE(causeReject),
		},
		{
			Name: "missing IE that the failure needs", PDU: rantest.Edited(t, p, context, rantest.Without(p.core)),
			Answer: indication, Terms: []string{reports(p.core, "reject", "missing")},
		},
		{Name: "missing IE, ignore", PDU: rantest.Edited(t, p, initial, rantest.Without(p.establishment)), Message: &causeless},
		{Name: "unknown value, ignore", PDU: rantest.Edited(t, p, initial, rantest.Setting(p.establishment, []byte{0x90})), Message: &causeless},
		{
			Name: "failure without its cause is still a failure", PDU: rantest.Edited(t, p, refusal, rantest.Without(p.cause)),
			Message: &ran.ContextModificationResult{IDs: ids, Cause: ran.Unspecified},
		},
		{Name: "response for nobody", PDU: rantest.Edited(t, p, &ran.ReleaseComplete{IDs: ids}, rantest.Without(p.ran))},
	}
}

func (p protocol) construction(t *testing.T) []rantest.Case {
	twice := func(pdu *rancodec.PDU) { pdu.Fields = append(pdu.Fields, pdu.Fields[0]) }
	reversed := func(pdu *rancodec.PDU) { slices.Reverse(pdu.Fields) }
	return []rantest.Case{
		{Name: "IE twice", PDU: rantest.Edited(t, p, p.setupRequest(), twice), Answer: p.setupFailure, Terms: []string{causeFalsely}},
		{Name: "IE twice, no failure message", PDU: rantest.Edited(t, p, &ran.DownlinkNAS{IDs: ids}, twice), Answer: indication, Terms: p.forUE(causeFalsely)},
		{Name: "IE twice in a response", PDU: rantest.Edited(t, p, &ran.ReleaseComplete{IDs: ids}, twice)},
		{Name: "wrong order is forgiven", PDU: rantest.Edited(t, p, p.setupRequest(), reversed), Message: p.setupRequest()},
	}
}

func TestErrorNamesTheMessageTheIEAndTheConnection(t *testing.T) {
	both(t, func(t *testing.T, p protocol) {
		_, err := p.Decode(rantest.Edited(t, p, &ran.DownlinkNAS{IDs: ids}, rantest.Without(p.nas)))
		failure, ok := errors.AsType[*ran.DecodeError](err)
		if !ok || err.Error() != "DOWNLINK NAS TRANSPORT: NAS-PDU is missing" || *failure.IDs.Core != ids.Core || *failure.IDs.RAN != ids.RAN {
			t.Errorf("got %v", err)
		}
	})
}
