package ngap

import (
	"github.com/free5gc/ngap/aper"
	"github.com/free5gc/ngap/ie"

	"corestub/internal/ident"
	"corestub/internal/ran"
	"corestub/internal/ran/ap"
)

var nodeType = via(packNode, unpackNode)

func packNode(c *ap.Coder, node ran.Node) *ie.GlobalRANNodeID {
	plmn := packPLMN(c, node.PLMN)
	if node.RAT == ident.N3IWF {
		id := &ie.N3IWFID{Choice: &ie.N3IWFIDForN3IWFID{Value: c.BitString(uint64(node.ID), 16)}}
		return &ie.GlobalRANNodeID{Choice: &ie.GlobalN3IWFID{PLMNIdentity: plmn, N3IWFID: id}}
	}
	id := &ie.GNBID{Choice: &ie.GNBIDForGNBID{Value: c.BitString(uint64(node.ID), 32)}}
	return &ie.GlobalRANNodeID{Choice: &ie.GlobalGNBID{PLMNIdentity: plmn, GNBID: id}}
}

func unpackNode(c *ap.Coder, packed *ie.GlobalRANNodeID) ran.Node {
	node := func(rat ident.RAT, plmn *ie.PLMNIdentity, id ap.Element) ran.Node {
		return ran.Node{RAT: rat, PLMN: unpackPLMN(c, plmn), ID: unpackBits[uint32](nodeBits(c, id))}
	}
	switch global := packed.Choice.(type) {
	case *ie.GlobalGNBID:
		return node(ident.NR, global.PLMNIdentity, global.GNBID.Choice)
	case *ie.GlobalNgENBID:
		return node(ident.NR, global.PLMNIdentity, global.NgENBID.Choice)
	case *ie.GlobalN3IWFID:
		return node(ident.N3IWF, global.PLMNIdentity, global.N3IWFID.Choice)
	case *ie.ProtocolIESingleContainerGlobalRANNodeIDExtIEs:
		switch {
		case global.GlobalTNGFID != nil:
			return node(ident.N3IWF, global.GlobalTNGFID.PLMNIdentity, global.GlobalTNGFID.TNGFID.Choice)
		case global.GlobalTWIFID != nil:
			return node(ident.N3IWF, global.GlobalTWIFID.PLMNIdentity, global.GlobalTWIFID.TWIFID.Choice)
		case global.GlobalWAGFID != nil:
			return node(ident.N3IWF, global.GlobalWAGFID.PLMNIdentity, global.GlobalWAGFID.WAGFID.Choice)
		}
	}
	c.Refuse("the kind of node is unknown")
	return ran.Node{}
}

func nodeBits(c *ap.Coder, choice ap.Element) aper.BitString {
	switch id := choice.(type) {
	case *ie.GNBIDForGNBID:
		return id.Value
	case *ie.MacroNgENBIDForNgENBID:
		return id.Value
	case *ie.ShortMacroNgENBIDForNgENBID:
		return id.Value
	case *ie.LongMacroNgENBIDForNgENBID:
		return id.Value
	case *ie.N3IWFIDForN3IWFID:
		return id.Value
	case *ie.TNGFIDForTNGFID:
		return id.Value
	case *ie.TWIFIDForTWIFID:
		return id.Value
	case *ie.WAGFIDForWAGFID:
		return id.Value
	default:
		c.Refuse("the kind of node ID is unknown")
		return aper.BitString{}
	}
}

// extendedNameType is only read. Some gNBs encode its UTF8String as if the size constraint were visible to PER,
// which it is not for that type. A name is no reason to refuse a node, so it then goes without one.
func extendedNameType(c *ap.Coder, name *string) {
	c.Lenient(func() {
		var extended ie.ExtendedRANNodeName
		switch {
		case !c.Code(&extended):
		case extended.RANNodeNameUTF8String != nil:
			*name = ap.CleanName(string(extended.RANNodeNameUTF8String.Value))
		case extended.RANNodeNameVisibleString != nil:
			*name = ap.CleanName(string(extended.RANNodeNameVisibleString.Value))
		}
	})
}

// plmnSlices is a Broadcast PLMN Item or a PLMN Support Item.
type plmnSlices struct {
	plmn   ident.PLMN
	slices []ident.Slice
}

var (
	sliceList = ap.List(maxSlices, sliceItem)
	plmnList  = ap.List(maxPLMNs, func(c *ap.Coder, item *plmnSlices) {
		defer c.Sequence().End()
		plmnType(c, &item.plmn)
		sliceList(c, &item.slices)
	})
)

func areaType(c *ap.Coder, area *ran.Area) {
	defer c.Sequence().End()
	tacType(c, &area.TAC)
	var broadcast []plmnSlices
	for _, plmn := range area.PLMNs {
		broadcast = append(broadcast, plmnSlices{plmn, area.Slices})
	}
	if plmnList(c, &broadcast); c.Reading() {
		area.PLMNs, area.Slices = merge(broadcast)
	}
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
