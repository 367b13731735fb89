package ngap

import (
	"github.com/free5gc/ngap/ie"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

const (
	maxCoreID = 1<<40 - 1
	maxRANID  = 1<<32 - 1
)

// The two IDs are in nearly every message, and are plain integers: they go without the library's wrappers.
func coreIDType(c *rancodec.Coder, id *ran.CoreID) { rancodec.Integer(c, id, 0, maxCoreID) }

func ranIDType(c *rancodec.Coder, id *ran.RANID) { rancodec.Integer(c, id, 0, maxRANID) }

var (
	plmnType           = via(packPLMN, unpackPLMN)
	tacType            = via(packTAC, unpackTAC)
	taiType            = via(packTAI, unpackTAI)
	guamiType          = via(packGUAMI, unpackGUAMI)
	sTMSIType          = via(packSTMSI, unpackSTMSI)
	sliceType          = via(packSlice, unpackSlice)
	connectionList     = rancodec.List(maxConnections, connectionType)
	optionalCoreIDType = rancodec.Pointer(coreIDType)
	optionalRANIDType  = rancodec.Pointer(ranIDType)
)

func packPLMN(c *rancodec.Coder, plmn ident.PLMN) *ie.PLMNIdentity {
	return &ie.PLMNIdentity{Value: c.PackPLMN(plmn)}
}

func unpackPLMN(c *rancodec.Coder, plmn *ie.PLMNIdentity) ident.PLMN { return c.UnpackPLMN(plmn.Value) }

func packTAC(c *rancodec.Coder, tac ident.TAC) *ie.TAC { return &ie.TAC{Value: packOctets(c, tac, 3)} }

func unpackTAC(_ *rancodec.Coder, tac *ie.TAC) ident.TAC { return unpackOctets[ident.TAC](tac.Value) }

func packTAI(c *rancodec.Coder, tai ident.TAI) *ie.TAI {
	return &ie.TAI{PLMNIdentity: packPLMN(c, tai.PLMN), TAC: packTAC(c, tai.TAC)}
}

func unpackTAI(c *rancodec.Coder, tai *ie.TAI) ident.TAI {
	return ident.TAI{PLMN: unpackPLMN(c, tai.PLMNIdentity), TAC: unpackTAC(c, tai.TAC)}
}

// A NodeID is 8 bits of region, 10 of set and 6 of pointer (TS 23.003 2.10.1).
func packSetAndPointer(c *rancodec.Coder, node ident.NodeID) (*ie.AMFSetID, *ie.AMFPointer) {
	return &ie.AMFSetID{Value: c.BitString(uint64(node>>6&0x3ff), 10)}, &ie.AMFPointer{Value: c.BitString(uint64(node&0x3f), 6)}
}

func unpackSetAndPointer(set *ie.AMFSetID, pointer *ie.AMFPointer) ident.NodeID {
	return unpackBits[ident.NodeID](set.Value)<<6 | unpackBits[ident.NodeID](pointer.Value)
}

// packGUAMI takes a GUTI, which is a GUAMI and a TMSI.
func packGUAMI(c *rancodec.Coder, amf ident.GUTI) *ie.GUAMI {
	set, pointer := packSetAndPointer(c, amf.Node)
	region := &ie.AMFRegionID{Value: c.BitString(uint64(amf.Node>>16), 8)}
	return &ie.GUAMI{PLMNIdentity: packPLMN(c, amf.PLMN), AMFRegionID: region, AMFSetID: set, AMFPointer: pointer}
}

func unpackGUAMI(c *rancodec.Coder, amf *ie.GUAMI) ident.GUTI {
	region := unpackBits[ident.NodeID](amf.AMFRegionID.Value)
	return ident.GUTI{PLMN: unpackPLMN(c, amf.PLMNIdentity), Node: region<<16 | unpackSetAndPointer(amf.AMFSetID, amf.AMFPointer)}
}

func servedGUAMIType(c *rancodec.Coder, amf *ident.GUTI) {
	var hasBackup bool
	defer c.Sequence(&hasBackup).End()
	if guamiType(c, amf); hasBackup {
		c.Code(new(ie.AMFName))
	}
}

func packSTMSI(c *rancodec.Coder, guti ident.GUTI) *ie.FiveGSTMSI {
	set, pointer := packSetAndPointer(c, guti.Node)
	return &ie.FiveGSTMSI{AMFSetID: set, AMFPointer: pointer, FiveGTMSI: &ie.FiveGTMSI{Value: packOctets(c, guti.TMSI, 4)}}
}

func unpackSTMSI(_ *rancodec.Coder, id *ie.FiveGSTMSI) ident.GUTI {
	return ident.GUTI{Node: unpackSetAndPointer(id.AMFSetID, id.AMFPointer), TMSI: unpackOctets[ident.TMSI](id.FiveGTMSI.Value)}
}

var pagingIdentityType = via(
	func(c *rancodec.Coder, guti ident.GUTI) *ie.UEPagingIdentity {
		return &ie.UEPagingIdentity{Choice: packSTMSI(c, guti)}
	},
	func(c *rancodec.Coder, identity *ie.UEPagingIdentity) ident.GUTI {
		if id, ok := identity.Choice.(*ie.FiveGSTMSI); ok {
			return unpackSTMSI(c, id)
		}
		c.Refuse("it is not a 5G-S-TMSI")
		return ident.GUTI{}
	})

func pagingAreaType(c *rancodec.Coder, tai *ident.TAI) {
	defer c.Sequence().End()
	taiType(c, tai)
}

func packSlice(c *rancodec.Coder, slice ident.Slice) *ie.SNSSAI {
	packed := &ie.SNSSAI{SST: &ie.SST{Value: []byte{slice.SST}}}
	if sd, has := slice.SD(); has {
		packed.SD = &ie.SD{Value: packOctets(c, sd, 3)}
	}
	return packed
}

func unpackSlice(_ *rancodec.Coder, packed *ie.SNSSAI) ident.Slice {
	slice := ident.Slice{SST: unpackOctets[uint8](packed.SST.Value)}
	if packed.SD != nil {
		return slice.WithSD(unpackOctets[uint32](packed.SD.Value))
	}
	return slice
}

// sliceItem is a Slice Support Item or an Allowed NSSAI Item.
func sliceItem(c *rancodec.Coder, slice *ident.Slice) {
	defer c.Sequence().End()
	sliceType(c, slice)
}

// ueIDsType is always sent as a pair, and may be received as the AMF's ID alone.
var ueIDsType = via(
	func(_ *rancodec.Coder, ids ran.PartialIDs) *ie.UENGAPIDs {
		return &ie.UENGAPIDs{Choice: &ie.UENGAPIDPair{
			AMFUENGAPID: &ie.AMFUENGAPID{Value: int64(*ids.Core)},
			RANUENGAPID: &ie.RANUENGAPID{Value: int64(*ids.RAN)},
		}}
	},
	func(c *rancodec.Coder, packed *ie.UENGAPIDs) (ids ran.PartialIDs) {
		switch choice := packed.Choice.(type) {
		case *ie.UENGAPIDPair:
			ids.Core, ids.RAN = new(ran.CoreID(choice.AMFUENGAPID.Value)), new(ran.RANID(choice.RANUENGAPID.Value))
		case *ie.AMFUENGAPID:
			ids.Core = new(ran.CoreID(choice.Value))
		}
		if ids.Core == nil || *ids.Core > maxCoreID {
			c.Refuse("it holds no AMF UE NGAP ID of 40 bits")
		}
		return ids
	})

func connectionType(c *rancodec.Coder, ids *ran.PartialIDs) {
	hasCore, hasRAN := ids.Core != nil, ids.RAN != nil
	defer c.Sequence(&hasCore, &hasRAN).End()
	if hasCore {
		optionalCoreIDType(c, &ids.Core)
	}
	if hasRAN {
		optionalRANIDType(c, &ids.RAN)
	}
}

// The alternatives of Reset Type.
const (
	wholeInterface uint8 = iota
	partOfInterface
	resetExtension
)

func resetType(c *rancodec.Coder, connections *[]ran.PartialIDs) {
	scope := wholeInterface
	if len(*connections) > 0 {
		scope = partOfInterface
	}
	switch rancodec.Integer(c, &scope, 0, int64(resetExtension)); scope {
	case wholeInterface:
		c.Code(&ie.ResetAll{})
	case partOfInterface:
		connectionList(c, connections)
	default:
		c.Refuse("it is an unknown extension")
	}
}
