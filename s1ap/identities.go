package s1ap

import (
	"github.com/free5gc/ngap/aper"

	"corestub/internal/ident"
	"corestub/internal/ran"
	"corestub/internal/ran/ap"
)

var (
	optionalCoreIDType = ap.Pointer(coreIDType)
	optionalRANIDType  = ap.Pointer(ranIDType)
)

func coreIDType(c *ap.Coder, id *ran.CoreID) { ap.Integer(c, id, 0, 1<<32-1) }

func ranIDType(c *ap.Coder, id *ran.RANID) { ap.Integer(c, id, 0, 1<<24-1) }

// The alternatives of UE S1AP IDs.
const (
	bothIDs uint8 = iota
	coreIDAlone
)

func ueIDsType(c *ap.Coder, ids *ran.PartialIDs) {
	choice := bothIDs
	switch ap.Index(c, &choice, 2); choice {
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

func connectionList(criticality ap.Criticality) ap.Type[[]ran.PartialIDs] {
	return ap.List(maxConnections, ap.Contained(91, criticality, connectionType))
}

func connectionType(c *ap.Coder, ids *ran.PartialIDs) {
	hasCore, hasRAN := ids.Core != nil, ids.RAN != nil
	defer c.Sequence(&hasCore, &hasRAN).End()
	if hasCore {
		optionalCoreIDType(c, &ids.Core)
	}
	if hasRAN {
		optionalRANIDType(c, &ids.RAN)
	}
}

func resetType(c *ap.Coder, connections *[]ran.PartialIDs) {
	partial := len(*connections) > 0
	ap.Root(c)
	if ap.Flag(c, &partial); partial {
		resetList(c, connections)
	} else {
		ap.Root(c) // reset-all is the only value
	}
}

func plmnType(c *ap.Coder, plmn *ident.PLMN) {
	if octets := plmnOctets(c, *plmn); c.Reading() {
		*plmn = c.UnpackPLMN(octets)
	}
}

// plmnOctets writes the PLMN, or reads one without unpacking it.
func plmnOctets(c *ap.Coder, plmn ident.PLMN) []byte {
	var bits aper.BitString
	if !c.Reading() {
		bits = aper.BitString{Bytes: c.PackPLMN(plmn), BitLength: 24}
	}
	ap.BitString(c, &bits, 24, 24, false)
	return bits.Bytes
}

func taiType(c *ap.Coder, tai *ident.TAI) {
	defer c.Sequence().End()
	plmnType(c, &tai.PLMN)
	ap.Bits(c, &tai.TAC, 16)
}

// cgiType does not keep the cell's PLMN: in a shared cell it is not the UE's, which is in the TAI.
func cgiType(c *ap.Coder, location *ran.Location) {
	defer c.Sequence().End()
	plmnOctets(c, location.TAI.PLMN)
	ap.Bits(c, &location.Cell, 28)
}

func sTMSIType(c *ap.Coder, guti *ident.GUTI) {
	defer c.Sequence().End()
	mmeCode := uint8(guti.Node)
	if ap.Bits(c, &mmeCode, 8); c.Reading() {
		guti.Node = ident.NodeID(mmeCode)
	}
	ap.Bits(c, &guti.TMSI, 32)
}

func pagingIdentityType(c *ap.Coder, guti *ident.GUTI) {
	var byIMSI bool
	ap.Root(c)
	if ap.Flag(c, &byIMSI); byIMSI {
		c.Refuse("it is an IMSI")
	}
	sTMSIType(c, guti)
}

func pagingIndexType(c *ap.Coder, index *uint16) { ap.Bits(c, index, 10) }

func pagingAreaType(c *ap.Coder, tai *ident.TAI) {
	defer c.Sequence().End()
	taiType(c, tai)
}
