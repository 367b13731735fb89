package naseps

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// session is the ESM messages of 8.3.
var session = nasie.NewTable(ident.EPS, "ESM", sessionHeaderSize, nasie.SessionStatus, []nasie.Definition{
	{
		Type: connectivityRequest, Name: "PDN CONNECTIVITY REQUEST", From: nasie.UE, Request: true, Refuse: nasie.RejectSession,
		Mandatory: elements{ieType},
		Read:      readConnectivityRequest, Write: nasie.Writes(writeConnectivityRequest),
	}, {
		Type: connectivityReject, Name: "PDN CONNECTIVITY REJECT", From: nasie.Network, Mandatory: elements{ieCause},
		Read: readConnectivityReject, Write: nasie.Writes(writeConnectivityReject),
	}, {
		Type: bearerRequest, Name: "ACTIVATE DEFAULT EPS BEARER CONTEXT REQUEST", From: nasie.Network, Refuse: rejectBearer,
		Mandatory: elements{ieQoS, ieBearerAPN, ieAddress}, Optional: fixedInBearerRequest,
		Read: readBearerRequest, Write: nasie.Writes(writeBearerRequest),
	}, {
		Type: bearerAccept, Name: "ACTIVATE DEFAULT EPS BEARER CONTEXT ACCEPT", From: nasie.UE,
		Read: nasie.ReadBare[nas.BearerAccept], Write: writeBare,
	}, {
		Type: informationRequest, Name: "ESM INFORMATION REQUEST", From: nasie.Network,
		Read: nasie.ReadBare[nas.InformationRequest], Write: writeBare,
	}, {
		Type: informationResponse, Name: "ESM INFORMATION RESPONSE", From: nasie.UE,
		Read: readInformationResponse, Write: nasie.Writes(writeInformationResponse),
	}, {
		Type: disconnectRequest, Name: "PDN DISCONNECT REQUEST", From: nasie.UE, Request: true, Refuse: nasie.RejectRelease,
		Mandatory: elements{ieLinkedBearer},
		Read:      readDisconnectRequest, Write: nasie.Writes(writeDisconnectRequest),
	}, {
		Type: deactivateAccept, Name: "DEACTIVATE EPS BEARER CONTEXT ACCEPT", From: nasie.UE,
		Read: nasie.ReadBare[nas.ReleaseComplete], Write: writeBare,
	},
	causeAlone(nasie.Definition{Type: bearerReject, Name: "ACTIVATE DEFAULT EPS BEARER CONTEXT REJECT", From: nasie.UE},
		func(m *nas.BearerReject) *cause.SM { return &m.Cause }),
	causeAlone(nasie.Definition{Type: disconnectReject, Name: "PDN DISCONNECT REJECT", From: nasie.Network},
		func(m *nas.ReleaseReject) *cause.SM { return &m.Cause }),
	causeAlone(nasie.Definition{Type: deactivateRequest, Name: "DEACTIVATE EPS BEARER CONTEXT REQUEST", From: nasie.Network, Refuse: acceptDeactivation},
		func(m *nas.ReleaseCommand) *cause.SM { return &m.Cause }),
	causeAlone(nasie.Definition{Type: modificationReject, Name: "BEARER RESOURCE MODIFICATION REJECT", From: nasie.Network},
		func(m *nas.ModificationReject) *cause.SM { return &m.Cause }),
	causeAlone(nasie.Definition{Type: sessionStatus, Name: "ESM STATUS", From: nasie.Both},
		func(m *nas.SessionStatus) *cause.SM { return &m.Cause }),
	{
		Type: allocationReject, Name: "BEARER RESOURCE ALLOCATION REJECT", From: nasie.Network, Mandatory: elements{ieCause},
		Read: readAllocationReject, Write: nasie.Writes(writeAllocationReject),
	},
	{
		Type: dedicatedRequest, Name: "ACTIVATE DEDICATED EPS BEARER CONTEXT REQUEST", From: nasie.Network, Refuse: rejectDedicated,
		Mandatory: elements{ieLinkedBearer, ieQoS, ieTFT}, Optional: fixedInBearerRequest,
		Read: readDedicatedRequest, Write: nasie.Writes(writeDedicatedRequest),
	}, {
		Type: dedicatedAccept, Name: "ACTIVATE DEDICATED EPS BEARER CONTEXT ACCEPT", From: nasie.UE,
		Read: nasie.ReadBare[nas.DedicatedAccept], Write: writeBare,
	}, {
		Type: modifyRequest, Name: "MODIFY EPS BEARER CONTEXT REQUEST", From: nasie.Network, Refuse: rejectModify,
		Optional: fixedInBearerRequest,
		Read:     readModifyRequest, Write: nasie.Writes(writeModifyRequest),
	}, {
		Type: modifyAccept, Name: "MODIFY EPS BEARER CONTEXT ACCEPT", From: nasie.UE,
		Read: nasie.ReadBare[nas.ModificationComplete], Write: writeBare,
	},
	causeAlone(nasie.Definition{Type: dedicatedReject, Name: "ACTIVATE DEDICATED EPS BEARER CONTEXT REJECT", From: nasie.UE},
		func(m *nas.DedicatedReject) *cause.SM { return &m.Cause }),
	causeAlone(nasie.Definition{Type: modifyReject, Name: "MODIFY EPS BEARER CONTEXT REJECT", From: nasie.UE},
		func(m *nas.ModificationCommandReject) *cause.SM { return &m.Cause }),
	{Type: 0xd4, Name: "BEARER RESOURCE ALLOCATION REQUEST", From: nasie.UE, Request: true, Refuse: rejectAllocation},
	{Type: 0xd6, Name: "BEARER RESOURCE MODIFICATION REQUEST", From: nasie.UE, Request: true, Refuse: nasie.RejectModification},
	{Type: 0xdb, Name: "NOTIFICATION", From: nasie.Network},
	{Type: dummyMessage, Name: "ESM DUMMY MESSAGE", From: nasie.Both, Refuse: func(nas.Header, cause.SM) nas.Message { return nil }},
	{Type: 0xe9, Name: "REMOTE UE REPORT", From: nasie.UE},
	{Type: 0xea, Name: "REMOTE UE REPORT RESPONSE", From: nasie.Network},
	{Type: 0xeb, Name: "ESM DATA TRANSPORT", From: nasie.Both},
})

// causeAlone completes the definition of a message that says nothing but its cause.
func causeAlone[T any, M interface {
	*T
	nas.SessionMessage
}](definition nasie.Definition, causeOf func(M) *cause.SM) nasie.Definition {
	definition.Mandatory = elements{ieCause}
	definition.Write = nasie.Writes(func(w *nasie.Writer, m M) { w.Put(ieCause, byte(*causeOf(m))) })
	definition.Read = func(body nasie.Body) (nas.Message, error) {
		m := M(new(T))
		*m.SessionHeader(), *causeOf(m) = body.Header, cause.SM(body.Mandatory[0][0])
		return m, nil
	}
	return definition
}

// rejectBearer follows the UE's 7.5.3 a.
func rejectBearer(header nas.Header, why cause.SM) nas.Message {
	return &nas.BearerReject{Header: nas.Header{Bearer: header.Bearer}, Cause: why}
}

// acceptDeactivation follows the UE's 7.5.3 d.
func acceptDeactivation(header nas.Header, _ cause.SM) nas.Message {
	return &nas.ReleaseComplete{Header: nas.Header{Bearer: header.Bearer}}
}

func rejectAllocation(header nas.Header, why cause.SM) nas.Message {
	return &nas.ModificationReject{Header: header, Cause: nasie.Unsupported(why), Allocation: true}
}
