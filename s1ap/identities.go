package s1ap

import (
	"github.com/free5gc/ngap/aper"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

var (
	optionalCoreIDType = rancodec.Pointer(coreIDType)
	optionalRANIDType  = rancodec.Pointer(ranIDType)
)

func coreIDType(c *rancodec.Coder, id *ran.CoreID) { rancodec.Integer(c, id, 0, 1<<32-1) }

func ranIDType(c *rancodec.Coder, id *ran.RANID) { rancodec.Integer(c, id, 0, 1<<24-1) }

// The alternatives of UE S1AP IDs.
const (
	bothIDs uint8 = iota
	coreIDAlone
)

func ueIDsType(c *rancodec.Coder, ids *ran.PartialIDs) {
	choice := bothIDs
	switch rancodec.Index(c, &choice, 2); choice {
	case bothIDs:
		defer c.Sequence().End()
		optionalCoreIDType(c, &ids.Core)
		optionalRANIDType(c, &ids.RAN)
	case coreIDAlone:
		optionalCoreIDType(c, &ids.Core)
	default:
		c.Refuse("it is an unknown extension")
	}
}

func connectionList(criticality rancodec.Criticality) rancodec.Type[[]ran.PartialIDs] {
	return rancodec.List(maxConnections, rancodec.Contained(91, criticality, connectionType))
}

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

func resetType(c *rancodec.Coder, connections *[]ran.PartialIDs) {
	partial := len(*connections) > 0
	rancodec.Root(c)
	if rancodec.Flag(c, &partial); partial {
		resetList(c, connections)
	} else {
		rancodec.Root(c) // reset-all is the only value
	}
}

func plmnType(c *rancodec.Coder, plmn *ident.PLMN) {
	if octets := plmnOctets(c, *plmn); c.Reading() {
		*plmn = c.UnpackPLMN(octets)
	}
}

// plmnOctets writes the PLMN, or reads one without unpacking it.
func plmnOctets(c *rancodec.Coder, plmn ident.PLMN) []byte {
	var bits aper.BitString
	if !c.Reading() {
		bits = aper.BitString{Bytes: c.PackPLMN(plmn), BitLength: 24}
	}
	rancodec.BitString(c, &bits, 24, 24, false)
	return bits.Bytes
}

func taiType(c *rancodec.Coder, tai *ident.TAI) {
	defer c.Sequence().End()
	plmnType(c, &tai.PLMN)
	rancodec.Bits(c, &tai.TAC, 16)
}

// cgiType does not keep the cell's PLMN: in a shared cell it is not the UE's, which is in the TAI.
func cgiType(c *rancodec.Coder, location *ran.Location) {
	defer c.Sequence().End()
	plmnOctets(c, location.TAI.PLMN)
	rancodec.Bits(c, &location.Cell, 28)
}

func sTMSIType(c *rancodec.Coder, guti *ident.GUTI) {
	defer c.Sequence().End()
	mmeCode := uint8(guti.Node)
	if rancodec.Bits(c, &mmeCode, 8); c.Reading() {
		guti.Node = ident.NodeID(mmeCode)
	}
	rancodec.Bits(c, &guti.TMSI, 32)
}

func pagingIdentityType(c *rancodec.Coder, guti *ident.GUTI) {
	var byIMSI bool
	rancodec.Root(c)
	if rancodec.Flag(c, &byIMSI); byIMSI {
		c.Refuse("it is an IMSI")
	}
	sTMSIType(c, guti)
}

func pagingIndexType(c *rancodec.Coder, index *uint16) { rancodec.Bits(c, index, 10) }

func pagingAreaType(c *rancodec.Coder, tai *ident.TAI) {
	defer c.Sequence().End()
	taiType(c, tai)
}
