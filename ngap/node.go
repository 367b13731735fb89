package ngap

import (
	"github.com/free5gc/ngap/aper"
	"github.com/free5gc/ngap/ie"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

// The alternatives of Global RAN Node ID.
const (
	gNBNode uint8 = iota
	ngENBNode
	n3iwfNode
	extendedNode
)

// idSize is the bounds of the BIT STRING in one alternative of a node's ID.
type idSize struct {
	shortest, longest uint64
	extensible        bool
}

// nodeType does without ie.GlobalRANNodeID, which reads every ng-eNB ID as one of 21 bits.
func nodeType(c *rancodec.Coder, node *ran.Node) {
	kind := gNBNode
	if node.RAT == ident.N3IWF {
		kind = n3iwfNode
	}
	switch rancodec.Integer(c, &kind, 0, int64(extendedNode)); kind {
	case gNBNode:
		globalID(c, node, ident.NR, idSize{22, 32, false})
	case ngENBNode:
		globalID(c, node, ident.NR, idSize{20, 20, false}, idSize{18, 18, false}, idSize{21, 21, false})
	case n3iwfNode:
		globalID(c, node, ident.N3IWF, idSize{16, 16, false})
	default:
		gatewayNode(c, node)
	}
	if !c.Reading() {
		return
	}
	node.Form.Kind = max(node.Form.Kind, uint16(kind))
	if node.Form == sentGNB || node.Form == sentN3IWF {
		node.Form = ran.NodeForm{}
	}
}

// The forms in which nodes are sent.
var (
	sentGNB   = ran.NodeForm{Kind: uint16(gNBNode), Bits: 32}
	sentN3IWF = ran.NodeForm{Kind: uint16(n3iwfNode), Bits: 16}
)

// gatewayNode is only read.
func gatewayNode(c *rancodec.Coder, node *ran.Node) {
	field := c.ReadField()
	switch node.Form.Kind = uint16(field.ID); int64(field.ID) {
	case ie.ProtocolIEIDGlobalTNGFID, ie.ProtocolIEIDGlobalTWIFID:
		c.Read(field.Value, func() { globalID(c, node, ident.N3IWF, idSize{32, 32, true}) })
	case ie.ProtocolIEIDGlobalWAGFID:
		c.Read(field.Value, func() { globalID(c, node, ident.N3IWF, idSize{16, 16, true}) })
	default:
		c.Refuse("the kind of node, IE %d, is unknown", field.ID)
	}
}

// globalID is a PLMN and a CHOICE of sizes. It sends the first alternative, at its longest.
func globalID(c *rancodec.Coder, node *ran.Node, rat ident.RAT, sizes ...idSize) {
	defer c.Sequence().End()
	plmnType(c, &node.PLMN)
	var choice uint8
	if rancodec.Integer(c, &choice, 0, int64(len(sizes))); int(choice) >= len(sizes) {
		c.Refuse("the kind of node ID is unknown")
		return
	}
	size := sizes[choice]
	var id aper.BitString
	if !c.Reading() {
		id = c.BitString(uint64(node.ID), size.longest)
	}
	if rancodec.BitString(c, &id, size.shortest, size.longest, size.extensible); c.Reading() {
		node.RAT, node.ID, node.Form.Bits = rat, unpackBits[uint32](id), uint8(id.BitLength)
	}
}

// extendedNameType is only read. Some gNBs encode its UTF8String as if the size constraint were visible to PER,
// which it is not for that type. A name is no reason to refuse a node, so it then goes without one.
func extendedNameType(c *rancodec.Coder, name *string) {
	c.Lenient(func() {
		var extended ie.ExtendedRANNodeName
		switch {
		case !c.Code(&extended):
		case extended.RANNodeNameUTF8String != nil:
			*name = rancodec.CleanName(string(extended.RANNodeNameUTF8String.Value))
		case extended.RANNodeNameVisibleString != nil:
			*name = rancodec.CleanName(string(extended.RANNodeNameVisibleString.Value))
		}
	})
}

// plmnSlices is a Broadcast PLMN Item or a PLMN Support Item.
type plmnSlices struct {
	plmn   ident.PLMN
	slices []ident.Slice
}

var (
	sliceList = rancodec.List(maxSlices, sliceItem)
	plmnList  = rancodec.List(maxPLMNs, func(c *rancodec.Coder, item *plmnSlices) {
		defer c.Sequence().End()
		plmnType(c, &item.plmn)
		sliceList(c, &item.slices)
	})
)

func areaType(c *rancodec.Coder, area *ran.Area) {
	defer c.Sequence().End()
	tacType(c, &area.TAC)
	var broadcast []plmnSlices
	for _, plmn := range area.PLMNs {
		broadcast = append(broadcast, plmnSlices{plmn, area.SlicesOf(plmn)})
	}
	if plmnList(c, &broadcast); c.Reading() {
		area.PLMNs, area.Slices = merge(broadcast)
		area.SlicesByPLMN = byPLMN(broadcast, len(area.Slices))
	}
}

// byPLMN is nil if every PLMN has all of the area's slices.
func byPLMN(items []plmnSlices, all int) map[ident.PLMN][]ident.Slice {
	own, alike := map[ident.PLMN][]ident.Slice{}, true
	for _, item := range items {
		_, own[item.plmn] = merge([]plmnSlices{{slices: own[item.plmn]}, item})
	}
	for _, slices := range own {
		alike = alike && len(slices) == all
	}
	if alike {
		return nil
	}
	return own
}

// merge lists the PLMNs, and each of their slices once.
func merge(items []plmnSlices) (plmns []ident.PLMN, slices []ident.Slice) {
	seen := map[ident.Slice]bool{}
	for _, item := range items {
		plmns = append(plmns, item.plmn)
		for _, slice := range item.slices {
			if !seen[slice] {
				seen[slice] = true
				slices = append(slices, slice)
			}
		}
	}
	return plmns, slices
}
