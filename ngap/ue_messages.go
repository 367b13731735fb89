package ngap

import (
	"corestub/internal/ident"
	"corestub/internal/ran"
	"corestub/internal/ran/ap"
)

func connection(m *ap.Container, criticality ap.Criticality, ids *ran.IDs) {
	coreID.Essential(m, criticality, &ids.Core)
	ranID.Essential(m, criticality, &ids.RAN)
}

func initialUEMessage(m *ap.Container, v *ran.InitialUEMessage) {
	ranID.Mandatory(m, reject, &v.RAN)
	nasPDU.Mandatory(m, reject, &v.NAS)
	location.Mandatory(m, reject, &v.Location)
	establishment.Mandatory(m, ignore, &v.Establishment)
	sTMSI.Optional(m, reject, &v.STMSI, v.STMSI != nil)
	contextRequest.Flag(m, ignore, &v.WantsContext)
}

func uplinkNAS(m *ap.Container, v *ran.UplinkNAS) {
	connection(m, reject, &v.IDs)
	nasPDU.Mandatory(m, reject, &v.NAS)
	location.Mandatory(m, ignore, &v.Location)
}

func downlinkNAS(m *ap.Container, v *ran.DownlinkNAS) {
	connection(m, reject, &v.IDs)
	nasPDU.Mandatory(m, reject, &v.NAS)
}

func nasNonDelivery(m *ap.Container, v *ran.NASNonDelivery) {
	connection(m, reject, &v.IDs)
	nasPDU.Mandatory(m, ignore, &v.NAS)
	ap.MandatoryCause(m, cause, &v.Cause)
}

func contextSetupRequest(m *ap.Container, v *ran.ContextSetupRequest) {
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

func contextSetupResponse(m *ap.Container, v *ran.ContextSetupResponse) {
	connection(m, ignore, &v.IDs)
	ap.Results(m, contextSessionsSetUp, contextSessionsFailed, &v.Bearers)
}

func contextSetupFailure(m *ap.Container, v *ran.ContextSetupFailure) {
	connection(m, ignore, &v.IDs)
	ap.MandatoryCause(m, cause, &v.Cause)
}

func emergencyFallback(m *ap.Container, v *ran.EmergencyFallback) {
	connection(m, reject, &v.IDs)
	if !fallback.Optional(m, reject, true) {
		m.Unserved()
	}
}

func contextModificationResponse(m *ap.Container, v *ran.ContextModificationResult) {
	connection(m, ignore, &v.IDs)
}

func contextModificationFailure(m *ap.Container, v *ran.ContextModificationResult) {
	connection(m, ignore, &v.IDs)
	ap.MandatoryCause(m, cause, &v.Cause)
}

func bearerSetupRequest(m *ap.Container, v *ran.BearerSetupRequest) {
	connection(m, reject, &v.IDs)
	sessions.Mandatory(m, reject, &v.Bearers)
	// A context that was set up without sessions has not had it yet.
	ueBitRate.Optional(m, ignore, true)
}

func bearerSetupResponse(m *ap.Container, v *ran.BearerSetupResponse) {
	connection(m, ignore, &v.IDs)
	ap.Results(m, sessionsSetUp, sessionsFailed, &v.Bearers)
}

func bearerReleaseCommand(m *ap.Container, v *ran.BearerReleaseCommand) {
	connection(m, reject, &v.IDs)
	nasPDU.Optional(m, ignore, &v.NAS, len(v.NAS) > 0)
	releases := ap.WithCause(v.Bearers, v.Cause)
	if sessionsToRelease.Mandatory(m, reject, &releases) && m.Reading() {
		v.Bearers, v.Cause = ap.BearersOf(releases), releases[0].Failure
	}
}

func bearerReleaseResponse(m *ap.Container, v *ran.BearerReleaseResponse) {
	connection(m, ignore, &v.IDs)
	sessionsReleased.Mandatory(m, ignore, &v.Bearers)
}

func bearersLost(m *ap.Container, v *ran.BearersLost) {
	connection(m, reject, &v.IDs)
	sessionsLost.Optional(m, ignore, &v.Bearers, len(v.Bearers) > 0)
}

func releaseRequest(m *ap.Container, v *ran.ReleaseRequest) {
	connection(m, reject, &v.IDs)
	ap.MandatoryCause(m, cause, &v.Cause)
}

func releaseCommand(m *ap.Container, v *ran.ReleaseCommand) {
	ap.Pair(m, ueIDs, &v.IDs)
	ap.MandatoryCause(m, cause, &v.Cause)
}

func releaseComplete(m *ap.Container, v *ran.ReleaseComplete) {
	connection(m, ignore, &v.IDs)
}

func capabilityInfo(m *ap.Container, v *ran.CapabilityInfo) {
	connection(m, reject, &v.IDs)
	capability.Mandatory(m, ignore, &v.Capability)
}
