package s1ap

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

// The alternatives of eNB ID. The last two are extensions.
const (
	macroENB uint8 = iota
	homeENB
	shortMacroENB
	longMacroENB
)

var enbIDBits = [...]uint64{macroENB: 20, homeENB: 28, shortMacroENB: 18, longMacroENB: 21}

func nodeType(c *rancodec.Coder, node *ran.Node) {
	defer c.Sequence().End()
	plmnType(c, &node.PLMN)
	kind := sentKind(node.ID)
	switch rancodec.Index(c, &kind, 2); kind {
	case macroENB, homeENB:
		rancodec.Bits(c, &node.ID, enbIDBits[kind])
	case shortMacroENB, longMacroENB:
		c.Encoded(func() { rancodec.Bits(c, &node.ID, enbIDBits[kind]) })
	default:
		c.Refuse("the kind of eNB ID is unknown")
		return
	}
	if !c.Reading() {
		return
	}
	if node.RAT = ident.EUTRA; kind != sentKind(node.ID) {
		node.Form = ran.NodeForm{Kind: uint16(kind), Bits: uint8(enbIDBits[kind])}
	}
}

// sentKind is a macro eNB ID if the ID fits one, since srsepc takes no other kind.
func sentKind(id uint32) uint8 {
	if id>>enbIDBits[macroENB] != 0 {
		return homeENB
	}
	return macroENB
}

var (
	broadcastPLMNs = rancodec.List(maxBroadcastPLMNs, plmnType)
	servedPLMNs    = rancodec.List(maxServedPLMNs, plmnType)
	servedGroups   = rancodec.List(maxMMEGroups, func(c *rancodec.Coder, group *ident.NodeID) { rancodec.Bits(c, group, 16) })
	servedCodes    = rancodec.List(maxMMECodes, func(c *rancodec.Coder, code *ident.NodeID) { rancodec.Bits(c, code, 8) })
)

func areaType(c *rancodec.Coder, area *ran.Area) {
	defer c.Sequence().End()
	rancodec.Bits(c, &area.TAC, 16)
	broadcastPLMNs(c, &area.PLMNs)
}

// pool is an item of Served GUMMEIs, with its first group and code.
type pool struct {
	plmns []ident.PLMN
	node  ident.NodeID
}

func poolType(c *rancodec.Coder, served *pool) {
	defer c.Sequence().End()
	groups, codes := []ident.NodeID{served.node >> 8}, []ident.NodeID{served.node & 0xff}
	servedPLMNs(c, &served.plmns)
	servedGroups(c, &groups)
	if servedCodes(c, &codes); c.Reading() && c.OK() {
		served.node = groups[0]<<8 | codes[0]
	}
}
