package ngap

import (
	"net/netip"

	"github.com/free5gc/ngap/ie"

	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

// The alternatives of User Location Information.
const (
	eutraLocation uint8 = iota
	nrLocation
	n3iwfLocation
	extendedLocation
)

func locationType(c *rancodec.Coder, location *ran.Location) {
	choice := nrLocation
	if location.Address.IsValid() {
		choice = n3iwfLocation
	}
	switch rancodec.Integer(c, &choice, 0, int64(extendedLocation)); choice {
	case eutraLocation:
		cellLocation(c, location, 28)
	case nrLocation:
		cellLocation(c, location, 36)
	case n3iwfLocation:
		defer c.Sequence().End()
		addressAndPort(c, location, true)
	default:
		gatewayLocation(c, location)
	}
}

func cellLocation(c *rancodec.Coder, location *ran.Location, cellBits uint64) {
	var hasTime bool
	defer c.Sequence(&hasTime).End()
	cgi := c.Sequence()
	var plmn ie.PLMNIdentity // in a shared cell it is not the UE's, which is in the TAI
	if !c.Reading() {
		plmn.Value = c.PackPLMN(location.TAI.PLMN)
	}
	c.Code(&plmn)
	rancodec.Bits(c, &location.Cell, cellBits)
	cgi.End()
	if taiType(c, &location.TAI); hasTime {
		c.Code(new(ie.TimeStamp))
	}
}

var addressType = via(packAddress, unpackAddress)

func packAddress(c *rancodec.Coder, address netip.Addr) *ie.TransportLayerAddress {
	return &ie.TransportLayerAddress{Value: c.PackAddress(address)}
}

func unpackAddress(c *rancodec.Coder, address *ie.TransportLayerAddress) netip.Addr {
	return c.UnpackAddress(address.Value)
}

func addressAndPort(c *rancodec.Coder, location *ran.Location, hasPort bool) {
	address, port := location.Address.Addr(), location.Address.Port()
	if addressType(c, &address); hasPort {
		rancodec.Bits(c, &port, 16)
	}
	if c.Reading() {
		location.Address = netip.AddrPortFrom(address, port)
	}
}

// gatewayLocation is only read: the location behind a TNGF, a TWIF or a W-AGF. The last has no address.
func gatewayLocation(c *rancodec.Coder, location *ran.Location) {
	switch field := c.ReadField(); int64(field.ID) {
	case ie.ProtocolIEIDUserLocationInformationTNGF, ie.ProtocolIEIDUserLocationInformationTWIF:
		c.Read(field.Value, func() {
			var hasPort bool
			defer c.Sequence(&hasPort).End()
			c.Code(new(ie.TNAPID)) // a TWAP ID is of the same type
			addressAndPort(c, location, hasPort)
		})
	case ie.ProtocolIEIDUserLocationInformationWAGF:
	default:
		c.Refuse("the kind of location, IE %d, is unknown", field.ID)
	}
}
