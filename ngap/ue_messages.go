package ngap

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

func connection(m *rancodec.Container, criticality rancodec.Criticality, ids *ran.IDs) {
	coreID.Essential(m, criticality, &ids.Core)
	ranID.Essential(m, criticality, &ids.RAN)
}

func initialUEMessage(m *rancodec.Container, v *ran.InitialUEMessage) {
	ranID.Mandatory(m, reject, &v.RAN)
	nasPDU.Mandatory(m, reject, &v.NAS)
	location.Mandatory(m, reject, &v.Location)
	establishment.Mandatory(m, ignore, &v.Establishment)
	sTMSI.Optional(m, reject, &v.STMSI, v.STMSI != nil)
	contextRequest.Flag(m, ignore, &v.WantsContext)
}

func uplinkNAS(m *rancodec.Container, v *ran.UplinkNAS) {
	connection(m, reject, &v.IDs)
	nasPDU.Mandatory(m, reject, &v.NAS)
	location.Mandatory(m, ignore, &v.Location)
}

func downlinkNAS(m *rancodec.Container, v *ran.DownlinkNAS) {
	connection(m, reject, &v.IDs)
	nasPDU.Mandatory(m, reject, &v.NAS)
}

func nasNonDelivery(m *rancodec.Container, v *ran.NASNonDelivery) {
	connection(m, reject, &v.IDs)
	nasPDU.Mandatory(m, ignore, &v.NAS)
	rancodec.MandatoryCause(m, cause, &v.Cause)
}

func contextSetupRequest(m *rancodec.Container, v *ran.ContextSetupRequest) {
	connection(m, reject, &v.IDs)
	// It is conditional on the sessions, and a gNB may reject it without them (10.3.6).
	ueBitRate.Optional(m, reject, len(v.Bearers) > 0)
	amf := ident.GUTI{PLMN: v.PLMN, Node: v.Node}
	if guami.Mandatory(m, reject, &amf) && m.Reading() {
		v.PLMN, v.Node = amf.PLMN, amf.Node
	}
	contextSessions.Optional(m, reject, &v.Bearers, len(v.Bearers) > 0)
	allowedSlices.Mandatory(m, reject, &v.Slices)
	supported := algorithmSet{v.Ciphering, v.Integrity, v.EUTRACiphering, v.EUTRAIntegrity}
	if algorithms.Mandatory(m, reject, &supported) && m.Reading() {
		v.Ciphering, v.Integrity, v.EUTRACiphering, v.EUTRAIntegrity = supported[0], supported[1], supported[2], supported[3]
	}
	securityKey.Mandatory(m, reject, &v.Key)
	nasPDU.Optional(m, ignore, &v.NAS, len(v.NAS) > 0)
	fallback.Flag(m, reject, &v.EmergencyFallback)
}

func contextSetupResponse(m *rancodec.Container, v *ran.ContextSetupResponse) {
	connection(m, ignore, &v.IDs)
	rancodec.Results(m, contextSessionsSetUp, contextSessionsFailed, &v.Bearers)
}

func contextSetupFailure(m *rancodec.Container, v *ran.ContextSetupFailure) {
	connection(m, ignore, &v.IDs)
	rancodec.MandatoryCause(m, cause, &v.Cause)
}

func emergencyFallback(m *rancodec.Container, v *ran.EmergencyFallback) {
	connection(m, reject, &v.IDs)
	if !fallback.Optional(m, reject, true) {
		m.Unserved()
	}
}

func contextModificationResponse(m *rancodec.Container, v *ran.ContextModificationResult) {
	connection(m, ignore, &v.IDs)
}

func contextModificationFailure(m *rancodec.Container, v *ran.ContextModificationResult) {
	connection(m, ignore, &v.IDs)
	rancodec.MandatoryCause(m, cause, &v.Cause)
}

func bearerSetupRequest(m *rancodec.Container, v *ran.BearerSetupRequest) {
	connection(m, reject, &v.IDs)
	sessions.Mandatory(m, reject, &v.Bearers)
	// A context that was set up without sessions has not had it yet.
	ueBitRate.Optional(m, ignore, true)
}

func bearerSetupResponse(m *rancodec.Container, v *ran.BearerSetupResponse) {
	connection(m, ignore, &v.IDs)
	rancodec.Results(m, sessionsSetUp, sessionsFailed, &v.Bearers)
}

func bearerReleaseCommand(m *rancodec.Container, v *ran.BearerReleaseCommand) {
	connection(m, reject, &v.IDs)
	nasPDU.Optional(m, ignore, &v.NAS, len(v.NAS) > 0)
	releases := rancodec.WithCause(v.Bearers, v.Cause)
	if sessionsToRelease.Mandatory(m, reject, &releases) && m.Reading() {
		v.Bearers, v.Cause = rancodec.BearersOf(releases), releases[0].Failure
	}
}

func bearerReleaseResponse(m *rancodec.Container, v *ran.BearerReleaseResponse) {
	connection(m, ignore, &v.IDs)
	sessionsReleased.Mandatory(m, ignore, &v.Bearers)
}

func bearersLost(m *rancodec.Container, v *ran.BearersLost) {
	connection(m, reject, &v.IDs)
	voiceLost.Optional(m, reject, &v.Voice, len(v.Voice) > 0)
	sessionsLost.Optional(m, ignore, &v.Bearers, len(v.Bearers) > 0)
}

func releaseRequest(m *rancodec.Container, v *ran.ReleaseRequest) {
	connection(m, reject, &v.IDs)
	rancodec.MandatoryCause(m, cause, &v.Cause)
}

func releaseCommand(m *rancodec.Container, v *ran.ReleaseCommand) {
	rancodec.Pair(m, ueIDs, &v.IDs)
	rancodec.MandatoryCause(m, cause, &v.Cause)
}

func releaseComplete(m *rancodec.Container, v *ran.ReleaseComplete) {
	connection(m, ignore, &v.IDs)
}

func capabilityInfo(m *rancodec.Container, v *ran.CapabilityInfo) {
	connection(m, reject, &v.IDs)
	capability.Mandatory(m, ignore, &v.Capability)
}
