package ngap

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

func setupRequest(m *rancodec.Container, v *ran.SetupRequest) {
	node.Mandatory(m, reject, &v.Node)
	names(m, &v.Name)
	supportedAreas.Mandatory(m, reject, &v.Areas)
	pagingDRX.Mandatory(m, ignore)
}

// names sends the plain name, which every release knows, and reads the extended one of a node that has no other.
func names(m *rancodec.Container, name *string) {
	if !nodeName.Optional(m, ignore, name, *name != "") {
		extendedNodeName.Optional(m, ignore, name, false)
	}
}

func setupResponse(m *rancodec.Container, v *ran.SetupResponse) {
	var guamis []ident.GUTI
	var support []plmnSlices
	for _, plmn := range v.PLMNs {
		guamis = append(guamis, ident.GUTI{PLMN: plmn, Node: v.Node})
		support = append(support, plmnSlices{plmn, v.Slices})
	}
	amfName.Mandatory(m, reject, &v.Name)
	if servedGUAMIs.Mandatory(m, reject, &guamis) && m.Reading() {
		v.Node = guamis[0].Node
	}
	capacity.Mandatory(m, ignore)
	if plmnSupport.Mandatory(m, reject, &support) && m.Reading() {
		v.PLMNs, v.Slices = merge(support)
	}
}

func setupFailure(m *rancodec.Container, v *ran.SetupFailure) {
	rancodec.MandatoryCause(m, cause, &v.Cause)
}

func configurationUpdate(m *rancodec.Container, v *ran.ConfigurationUpdate) {
	names(m, &v.Name)
	supportedAreas.Optional(m, reject, &v.Areas, len(v.Areas) > 0)
}

func configurationUpdateFailure(m *rancodec.Container, v *ran.ConfigurationUpdateFailure) {
	rancodec.MandatoryCause(m, cause, &v.Cause)
}

func reset(m *rancodec.Container, v *ran.Reset) {
	rancodec.MandatoryCause(m, cause, &v.Cause)
	resetScope.Mandatory(m, reject, &v.Connections)
}

func resetAcknowledge(m *rancodec.Container, v *ran.ResetAcknowledge) {
	resetConnections.Optional(m, ignore, &v.Connections, len(v.Connections) > 0)
}

func errorIndication(m *rancodec.Container, v *ran.ErrorIndication) {
	optionalCoreID.Optional(m, ignore, &v.Core, v.Core != nil)
	optionalRANID.Optional(m, ignore, &v.RAN, v.RAN != nil)
	cause.Optional(m, ignore, &v.Cause, v.Cause != "")
}

func overloadStart(m *rancodec.Container, _ *ran.OverloadStart) {
	overloadResponse.Optional(m, reject, true)
}

func paging(m *rancodec.Container, v *ran.Paging) {
	pagingIdentity.Essential(m, ignore, &v.GUTI)
	pagingAreas.Mandatory(m, ignore, &v.Areas)
}
