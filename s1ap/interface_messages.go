package s1ap

import (
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

func setupRequest(m *rancodec.Container, v *ran.SetupRequest) {
	node.Mandatory(m, reject, &v.Node)
	nodeName.Optional(m, ignore, &v.Name, v.Name != "")
	supportedAreas.Mandatory(m, reject, &v.Areas)
	pagingDRX.Mandatory(m, ignore)
}

func setupResponse(m *rancodec.Container, v *ran.SetupResponse) {
	mmeName.Optional(m, ignore, &v.Name, v.Name != "")
	// The first pool is that of LTE; any others are of other RATs (9.1.8.5).
	pools := []pool{{v.PLMNs, v.Node}}
	if servedGUMMEIs.Mandatory(m, reject, &pools) && m.Reading() {
		v.PLMNs, v.Node = pools[0].plmns, pools[0].node
	}
	capacity.Mandatory(m, ignore)
}

func setupFailure(m *rancodec.Container, v *ran.SetupFailure) {
	rancodec.MandatoryCause(m, cause, &v.Cause)
}

func configurationUpdate(m *rancodec.Container, v *ran.ConfigurationUpdate) {
	nodeName.Optional(m, ignore, &v.Name, v.Name != "")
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
	overloadResponse.Mandatory(m, reject)
}

func paging(m *rancodec.Container, v *ran.Paging) {
	pagingIndex.Mandatory(m, ignore, &v.Index)
	if !pagingIdentity.Mandatory(m, ignore, &v.GUTI) {
		m.Unserved() // as when it pages by IMSI
	}
	pagingDomain.Mandatory(m, ignore)
	pagingAreas.Mandatory(m, ignore, &v.Areas)
}
