package s1ap

import (
	"errors"
	"slices"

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
	tai.Mandatory(m, reject, &v.Location.TAI)
	cgi.Mandatory(m, ignore, &v.Location)
	establishment.Mandatory(m, ignore, &v.Establishment)
	sTMSI.Optional(m, reject, &v.STMSI, v.STMSI != nil)
}

func uplinkNAS(m *rancodec.Container, v *ran.UplinkNAS) {
	connection(m, reject, &v.IDs)
	nasPDU.Mandatory(m, reject, &v.NAS)
	cgi.Mandatory(m, ignore, &v.Location)
	tai.Mandatory(m, ignore, &v.Location.TAI)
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
	ueBitRate.Mandatory(m, reject)
	contextBearers.Mandatory(m, reject, &v.Bearers)
	supported := algorithmSet{v.Ciphering, v.Integrity}
	if algorithms.Mandatory(m, reject, &supported) && m.Reading() {
		v.Ciphering, v.Integrity = supported[0], supported[1]
	}
	securityKey.Mandatory(m, reject, &v.Key)
}

func contextSetupResponse(m *rancodec.Container, v *ran.ContextSetupResponse) {
	connection(m, ignore, &v.IDs)
	rancodec.Results(m, contextBearersSetUp, contextBearersFailed, &v.Bearers)
	if !m.Reading() && !slices.ContainsFunc(v.Bearers, func(result ran.BearerResult) bool { return result.Failure == "" }) {
		m.Refuse(errors.New("no E-RAB is set up, which calls for INITIAL CONTEXT SETUP FAILURE"))
	}
}

func contextSetupFailure(m *rancodec.Container, v *ran.ContextSetupFailure) {
	connection(m, ignore, &v.IDs)
	rancodec.MandatoryCause(m, cause, &v.Cause)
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
	bearers.Mandatory(m, reject, &v.Bearers)
}

func bearerSetupResponse(m *rancodec.Container, v *ran.BearerSetupResponse) {
	connection(m, ignore, &v.IDs)
	rancodec.Results(m, bearersSetUp, bearersFailed, &v.Bearers)
}

func bearerReleaseCommand(m *rancodec.Container, v *ran.BearerReleaseCommand) {
	connection(m, reject, &v.IDs)
	releases := rancodec.WithCause(v.Bearers, v.Cause)
	if bearersToRelease.Mandatory(m, ignore, &releases) && m.Reading() {
		v.Bearers, v.Cause = rancodec.BearersOf(releases), releases[0].Failure
	}
	nasPDU.Optional(m, ignore, &v.NAS, len(v.NAS) > 0)
}

func bearerReleaseResponse(m *rancodec.Container, v *ran.BearerReleaseResponse) {
	connection(m, ignore, &v.IDs)
	bearersReleased.Optional(m, ignore, &v.Bearers, len(v.Bearers) > 0)
}

func bearersLost(m *rancodec.Container, v *ran.BearersLost) {
	connection(m, reject, &v.IDs)
	releases := rancodec.WithCause(v.Bearers, ran.UnspecifiedRadio)
	if bearersReleasedByENB.Mandatory(m, ignore, &releases) && m.Reading() {
		v.Bearers = rancodec.BearersOf(releases)
	}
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
