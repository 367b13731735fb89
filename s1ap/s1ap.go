// Package s1ap is the S1 Application Protocol (TS 36.413, Release 17), for an MME and for its base stations.
package s1ap

import (
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

// Codec returns the S1AP codec.
func Codec() ran.Codec { return codec }

const (
	reject = rancodec.Reject
	ignore = rancodec.Ignore
)

var codec = rancodec.NewCodec(&rancodec.Spec{
	Name:            "S1AP",
	System:          ident.EPS,
	Procedures:      procedures,
	Layouts:         slices.Concat(layouts, handoverLayouts),
	LastIE:          345,
	ErrorIndication: codeErrorIndication,
	PrivateMessage:  codePrivateMessage,
	Diagnostics:     58,
	Connection:      findConnection,
})

var layouts = []rancodec.Layout{
	rancodec.Serve(codeS1Setup, rancodec.Initiating, setupRequest),
	rancodec.Serve(codeS1Setup, rancodec.Successful, setupResponse),
	rancodec.Serve(codeS1Setup, rancodec.Unsuccessful, setupFailure),
	rancodec.Serve(codeConfigurationUpdate, rancodec.Initiating, configurationUpdate),
	rancodec.Serve(codeConfigurationUpdate, rancodec.Successful, rancodec.Empty[*ran.ConfigurationUpdateAcknowledge]),
	rancodec.Serve(codeConfigurationUpdate, rancodec.Unsuccessful, configurationUpdateFailure),
	rancodec.Serve(codeReset, rancodec.Initiating, reset),
	rancodec.Serve(codeReset, rancodec.Successful, resetAcknowledge),
	rancodec.Serve(codeErrorIndication, rancodec.Initiating, errorIndication),
	rancodec.Serve(codeOverloadStart, rancodec.Initiating, overloadStart),
	rancodec.Serve(codeOverloadStop, rancodec.Initiating, rancodec.Empty[*ran.OverloadStop]),
	rancodec.Serve(codePaging, rancodec.Initiating, paging),
	rancodec.Serve(codeInitialUEMessage, rancodec.Initiating, initialUEMessage),
	rancodec.Serve(codeUplinkNAS, rancodec.Initiating, uplinkNAS),
	rancodec.Serve(codeDownlinkNAS, rancodec.Initiating, downlinkNAS),
	rancodec.Serve(codeNASNonDelivery, rancodec.Initiating, nasNonDelivery),
	rancodec.Serve(codeInitialContextSetup, rancodec.Initiating, contextSetupRequest),
	rancodec.Serve(codeInitialContextSetup, rancodec.Successful, contextSetupResponse),
	rancodec.Serve(codeInitialContextSetup, rancodec.Unsuccessful, contextSetupFailure),
	rancodec.Serve(codeContextModification, rancodec.Successful, contextModificationResponse),
	rancodec.Serve(codeContextModification, rancodec.Unsuccessful, contextModificationFailure),
	rancodec.Serve(codeERABSetup, rancodec.Initiating, bearerSetupRequest),
	rancodec.Serve(codeERABSetup, rancodec.Successful, bearerSetupResponse),
	rancodec.Serve(codeERABRelease, rancodec.Initiating, bearerReleaseCommand),
	rancodec.Serve(codeERABRelease, rancodec.Successful, bearerReleaseResponse),
	rancodec.Serve(codeERABReleaseIndication, rancodec.Initiating, bearersLost),
	rancodec.Serve(codeReleaseRequest, rancodec.Initiating, releaseRequest),
	rancodec.Serve(codeContextRelease, rancodec.Initiating, releaseCommand),
	rancodec.Serve(codeContextRelease, rancodec.Successful, releaseComplete),
	rancodec.Serve(codeCapabilityInfo, rancodec.Initiating, capabilityInfo),
}

func findConnection(m *rancodec.Container) ran.PartialIDs {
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
