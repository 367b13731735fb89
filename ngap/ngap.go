// Package ngap is the NG Application Protocol (TS 38.413, Release 17), for an AMF and for its base stations.
package ngap

import (
	"slices"

	"github.com/free5gc/ngap/ie"
	"github.com/free5gc/ngap/message"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

// Codec returns the NGAP codec.
func Codec() ran.Codec { return codec }

const (
	reject = rancodec.Reject
	ignore = rancodec.Ignore
)

var codec = rancodec.NewCodec(&rancodec.Spec{
	Name:            "NGAP",
	System:          ident.FiveGS,
	Procedures:      procedures,
	Layouts:         slices.Concat(layouts, handoverLayouts),
	LastIE:          366,
	ErrorIndication: rancodec.Code(message.ProcedureCodeErrorIndication),
	PrivateMessage:  rancodec.Code(message.ProcedureCodePrivateMessage),
	Diagnostics:     rancodec.ID(ie.ProtocolIEIDCriticalityDiagnostics),
	Connection:      findConnection,
})

// serve takes the procedure code and the type of message from the library's own description of the message.
func serve[M any, P interface {
	*M
	ran.Message
}](as message.Message, ies func(*rancodec.Container, P)) rancodec.Layout {
	return rancodec.Serve(rancodec.Code(as.ProcedureCode()), rancodec.Kind(as.MessageType()), ies)
}

var layouts = []rancodec.Layout{
	serve(&message.NGSetupRequest{}, setupRequest),
	serve(&message.NGSetupResponse{}, setupResponse),
	serve(&message.NGSetupFailure{}, setupFailure),
	serve(&message.RANConfigurationUpdate{}, configurationUpdate),
	serve(&message.RANConfigurationUpdateAcknowledge{}, rancodec.Empty[*ran.ConfigurationUpdateAcknowledge]),
	serve(&message.RANConfigurationUpdateFailure{}, configurationUpdateFailure),
	serve(&message.NGReset{}, reset),
	serve(&message.NGResetAcknowledge{}, resetAcknowledge),
	serve(&message.ErrorIndication{}, errorIndication),
	serve(&message.OverloadStart{}, overloadStart),
	serve(&message.OverloadStop{}, rancodec.Empty[*ran.OverloadStop]),
	serve(&message.Paging{}, paging),
	serve(&message.InitialUEMessage{}, initialUEMessage),
	serve(&message.UplinkNASTransport{}, uplinkNAS),
	serve(&message.DownlinkNASTransport{}, downlinkNAS),
	serve(&message.NASNonDeliveryIndication{}, nasNonDelivery),
	serve(&message.InitialContextSetupRequest{}, contextSetupRequest),
	serve(&message.InitialContextSetupResponse{}, contextSetupResponse),
	serve(&message.InitialContextSetupFailure{}, contextSetupFailure),
	serve(&message.UEContextModificationRequest{}, emergencyFallback),
	serve(&message.UEContextModificationResponse{}, contextModificationResponse),
	serve(&message.UEContextModificationFailure{}, contextModificationFailure),
	serve(&message.PDUSessionResourceSetupRequest{}, bearerSetupRequest),
	serve(&message.PDUSessionResourceSetupResponse{}, bearerSetupResponse),
	serve(&message.PDUSessionResourceModifyRequest{}, bearerModifyRequest),
	serve(&message.PDUSessionResourceModifyResponse{}, bearerModifyResponse),
	serve(&message.PDUSessionResourceReleaseCommand{}, bearerReleaseCommand),
	serve(&message.PDUSessionResourceReleaseResponse{}, bearerReleaseResponse),
	serve(&message.PDUSessionResourceNotify{}, bearersLost),
	serve(&message.UEContextReleaseRequest{}, releaseRequest),
	serve(&message.UEContextReleaseCommand{}, releaseCommand),
	serve(&message.UEContextReleaseComplete{}, releaseComplete),
	serve(&message.UERadioCapabilityInfoIndication{}, capabilityInfo),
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
