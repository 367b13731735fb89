// Package inet is the IP that runs inside tunnels: packets, and a small host with ICMP, UDP, TCP and ESP.
//
// It lives on a clock.Loop and starts no goroutine, so that it repeats exactly under virtual time.
package inet

import (
	"encoding/binary"
	"errors"
	"net/netip"
)

// Protocol is an IP protocol number.
type Protocol uint8

// The protocols that a Host speaks.
const (
	ICMP   Protocol = 1
	TCP    Protocol = 6
	UDP    Protocol = 17
	ESP    Protocol = 50
	ICMPv6 Protocol = 58
)

// The IPv6 extension headers of RFC 8200 4.
const (
	hopByHop           Protocol = 0
	fragmentHeader     Protocol = 44
	destinationOptions Protocol = 60
)

const (
	header4, header6 = 20, 40
	extensionUnit    = 8
	moreFragments4   = 0x2000
	offsetMask4      = 0x1fff
	dontFragment     = 0x4000
	// hopLimit is the only value that neighbour discovery accepts (RFC 4861 6.1.2); it suits the rest too.
	hopLimit = 255
)

var (
	order = binary.BigEndian

	errTruncated = errors.New("the IP packet is cut short")
	errVersion   = errors.New("neither IPv4 nor IPv6")
	errChecksum  = errors.New("the IPv4 header checksum is wrong")
)

// Packet is an IP packet or a fragment of one.
type Packet struct {
	From, To netip.Addr
	Protocol Protocol
	Payload  []byte

	fragment fragment
}

type fragment struct {
	id     uint32
	offset int
	more   bool
}

func (f fragment) partial() bool { return f.more || f.offset > 0 }

// Parse reads a packet. The payload is a part of data, not a copy.
func Parse(data []byte) (Packet, error) {
	p, length, err := parseHeaders(data)
	if err == nil && length > len(data) {
		err = errTruncated
	}
	return p, err
}

// parseHeaders also reads the start of a packet, as ICMP quotes it. Length is what the whole claims to have.
func parseHeaders(data []byte) (p Packet, length int, err error) {
	switch {
	case len(data) < header4:
		return p, 0, errTruncated
	case data[0]>>4 == 4:
		return parse4(data)
	case data[0]>>4 == 6:
		return parse6(data)
	default:
		return p, 0, errVersion
	}
}

func parse4(data []byte) (p Packet, length int, err error) {
	size, length := int(data[0]&0x0f)*4, int(order.Uint16(data[2:]))
	if size < header4 || size > length || size > len(data) {
		return p, 0, errTruncated
	}
	if fold(sum(0, data[:size])) != 0 {
		return p, 0, errChecksum
	}
	flags := order.Uint16(data[6:])
	return Packet{
		From: netip.AddrFrom4([4]byte(data[12:])), To: netip.AddrFrom4([4]byte(data[16:])),
		Protocol: Protocol(data[9]), Payload: data[size:min(length, len(data))],
		fragment: fragment{uint32(order.Uint16(data[4:])), int(flags&offsetMask4) * extensionUnit, flags&moreFragments4 != 0},
	}, length, nil
}

func parse6(data []byte) (p Packet, length int, err error) {
	if len(data) < header6 {
		return p, 0, errTruncated
	}
	length = header6 + int(order.Uint16(data[4:]))
	p = Packet{
		From: netip.AddrFrom16([16]byte(data[8:])), To: netip.AddrFrom16([16]byte(data[24:])),
		Protocol: Protocol(data[6]), Payload: data[header6:min(length, len(data))],
	}
	for !p.fragment.partial() && (p.Protocol == hopByHop || p.Protocol == destinationOptions || p.Protocol == fragmentHeader) {
		if len(p.Payload) < extensionUnit {
			return Packet{}, 0, errTruncated
		}
		size := (int(p.Payload[1]) + 1) * extensionUnit
		if p.Protocol == fragmentHeader {
			place := order.Uint16(p.Payload[2:])
			size, p.fragment = extensionUnit, fragment{order.Uint32(p.Payload[4:]), int(place &^ 7), place&1 != 0}
		}
		if size > len(p.Payload) {
			return Packet{}, 0, errTruncated
		}
		p.Protocol, p.Payload = Protocol(p.Payload[0]), p.Payload[size:]
	}
	return p, length, nil
}

// Ports is the source and destination port of a UDP or TCP packet, and zero for anything else.
func (p *Packet) Ports() (from, to uint16) {
	if p.Protocol != UDP && p.Protocol != TCP || len(p.Payload) < 4 || p.fragment.offset > 0 {
		return 0, 0
	}
	return order.Uint16(p.Payload), order.Uint16(p.Payload[2:])
}

func (p *Packet) ends() (from, to netip.AddrPort) {
	fromPort, toPort := p.Ports()
	return netip.AddrPortFrom(p.From, fromPort), netip.AddrPortFrom(p.To, toPort)
}

// Append writes the packet after out.
func (p *Packet) Append(out []byte) []byte {
	if p.From.Is4() {
		return append(p.appendHeader4(out), p.Payload...)
	}
	return append(p.appendHeader6(out), p.Payload...)
}

func (p *Packet) appendHeader4(out []byte) []byte {
	flags := uint16(p.fragment.offset / extensionUnit)
	switch {
	case p.fragment.more:
		flags |= moreFragments4
	case flags == 0:
		flags = dontFragment
	}
	start, from, to := len(out), p.From.As4(), p.To.As4()
	out = order.AppendUint16(append(out, 0x45, 0), uint16(header4+len(p.Payload)))
	out = order.AppendUint16(order.AppendUint16(out, uint16(p.fragment.id)), flags)
	out = append(append(append(out, hopLimit, byte(p.Protocol), 0, 0), from[:]...), to[:]...)
	order.PutUint16(out[start+10:], fold(sum(0, out[start:])))
	return out
}

func (p *Packet) appendHeader6(out []byte) []byte {
	next, length := p.Protocol, len(p.Payload)
	if p.fragment.partial() {
		next, length = fragmentHeader, length+extensionUnit
	}
	from, to := p.From.As16(), p.To.As16()
	out = order.AppendUint16(append(out, 0x60, 0, 0, 0), uint16(length))
	out = append(append(append(out, byte(next), hopLimit), from[:]...), to[:]...)
	if !p.fragment.partial() {
		return out
	}
	place := uint16(p.fragment.offset)
	if p.fragment.more {
		place |= 1
	}
	return order.AppendUint32(order.AppendUint16(append(out, byte(p.Protocol), 0), place), p.fragment.id)
}

// Marshal writes the packet into new memory.
func (p *Packet) Marshal() []byte {
	return p.Append(make([]byte, 0, header6+extensionUnit+len(p.Payload)))
}
