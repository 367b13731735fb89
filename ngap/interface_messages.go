package ngap

import (
	"corestub/internal/ident"
	"corestub/internal/ran"
	"corestub/internal/ran/ap"
)

func setupRequest(m *ap.Container, v *ran.SetupRequest) {
	node.Mandatory(m, reject, &v.Node)
	names(m, &v.Name)
	supportedAreas.Mandatory(m, reject, &v.Areas)
	pagingDRX.Mandatory(m, ignore)
}

// names sends the plain name, which every release knows, and reads the extended one of a node that has no other.
func names(m *ap.Container, name *string) {
	if !nodeName.Optional(m, ignore, name, *name != "") {
		extendedNodeName.Optional(m, ignore, name, false)
	}
}

func setupResponse(m *ap.Container, v *ran.SetupResponse) {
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

func setupFailure(m *ap.Container, v *ran.SetupFailure) {
	ap.MandatoryCause(m, cause, &v.Cause)
}

func configurationUpdate(m *ap.Container, v *ran.ConfigurationUpdate) {
	names(m, &v.Name)
	supportedAreas.Optional(m, reject, &v.Areas, len(v.Areas) > 0)
}

func configurationUpdateFailure(m *ap.Container, v *ran.ConfigurationUpdateFailure) {
	ap.MandatoryCause(m, cause, &v.Cause)
}

func reset(m *ap.Container, v *ran.Reset) {
	ap.MandatoryCause(m, cause, &v.Cause)
	resetScope.Mandatory(m, reject, &v.Connections)
}

func resetAcknowledge(m *ap.Container, v *ran.ResetAcknowledge) {
	resetConnections.Optional(m, ignore, &v.Connections, len(v.Connections) > 0)
}

func errorIndication(m *ap.Container, v *ran.ErrorIndication) {
	optionalCoreID.Optional(m, ignore, &v.Core, v.Core != nil)
	optionalRANID.Optional(m, ignore, &v.RAN, v.RAN != nil)
	cause.Optional(m, ignore, &v.Cause, v.Cause != "")
}

func overloadStart(m *ap.Container, _ *ran.OverloadStart) {
	overloadResponse.Optional(m, reject, true)
}

func paging(m *ap.Container, v *ran.Paging) {
	pagingIdentity.Essential(m, ignore, &v.GUTI)
	pagingAreas.Mandatory(m, ignore, &v.Areas)
}
