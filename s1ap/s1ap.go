// Package s1ap is the S1 Application Protocol (TS 36.413, Release 17), for an MME and for its base stations.
package s1ap

import (
	"corestub/internal/ident"
	"corestub/internal/ran"
	"corestub/internal/ran/ap"
)

// Codec returns the S1AP codec.
func Codec() ran.Codec { return codec }

const (
	reject = ap.Reject
	ignore = ap.Ignore
)

var codec = ap.NewCodec(&ap.Spec{
	Name:            "S1AP",
	System:          ident.EPS,
	Procedures:      procedures,
	Layouts:         layouts,
	LastIE:          345,
	ErrorIndication: codeErrorIndication,
	PrivateMessage:  codePrivateMessage,
	Diagnostics:     58,
	Connection:      findConnection,
})

var layouts = []ap.Layout{
	ap.Serve(codeS1Setup, ap.Initiating, setupRequest),
	ap.Serve(codeS1Setup, ap.Successful, setupResponse),
	ap.Serve(codeS1Setup, ap.Unsuccessful, setupFailure),
	ap.Serve(codeConfigurationUpdate, ap.Initiating, configurationUpdate),
	ap.Serve(codeConfigurationUpdate, ap.Successful, ap.Empty[*ran.ConfigurationUpdateAcknowledge]),
	ap.Serve(codeConfigurationUpdate, ap.Unsuccessful, configurationUpdateFailure),
	ap.Serve(codeReset, ap.Initiating, reset),
	ap.Serve(codeReset, ap.Successful, resetAcknowledge),
	ap.Serve(codeErrorIndication, ap.Initiating, errorIndication),
	ap.Serve(codeOverloadStart, ap.Initiating, overloadStart),
	ap.Serve(codeOverloadStop, ap.Initiating, ap.Empty[*ran.OverloadStop]),
	ap.Serve(codePaging, ap.Initiating, paging),
	ap.Serve(codeInitialUEMessage, ap.Initiating, initialUEMessage),
	ap.Serve(codeUplinkNAS, ap.Initiating, uplinkNAS),
	ap.Serve(codeDownlinkNAS, ap.Initiating, downlinkNAS),
	ap.Serve(codeNASNonDelivery, ap.Initiating, nasNonDelivery),
	ap.Serve(codeInitialContextSetup, ap.Initiating, contextSetupRequest),
	ap.Serve(codeInitialContextSetup, ap.Successful, contextSetupResponse),
	ap.Serve(codeInitialContextSetup, ap.Unsuccessful, contextSetupFailure),
	ap.Serve(codeContextModification, ap.Successful, contextModificationResponse),
	ap.Serve(codeContextModification, ap.Unsuccessful, contextModificationFailure),
	ap.Serve(codeERABSetup, ap.Initiating, bearerSetupRequest),
	ap.Serve(codeERABSetup, ap.Successful, bearerSetupResponse),
	ap.Serve(codeERABRelease, ap.Initiating, bearerReleaseCommand),
	ap.Serve(codeERABRelease, ap.Successful, bearerReleaseResponse),
	ap.Serve(codeERABReleaseIndication, ap.Initiating, bearersLost),
	ap.Serve(codeReleaseRequest, ap.Initiating, releaseRequest),
	ap.Serve(codeContextRelease, ap.Initiating, releaseCommand),
	ap.Serve(codeContextRelease, ap.Successful, releaseComplete),
	ap.Serve(codeCapabilityInfo, ap.Initiating, capabilityInfo),
}

func findConnection(m *ap.Container) ran.PartialIDs {
	if pair, found := ueIDs.Find(m); found {
		return pair
	}
	var ids ran.PartialIDs
	ids.RAN, _ = optionalRANID.Find(m)
	if ids.Core, _ = optionalCoreID.Find(m); ids.Core == nil {
		ids.Core, _ = sourceCoreID.Find(m)
	}
	return ids
}
