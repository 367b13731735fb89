package inet

// sum adds data to an Internet checksum (RFC 1071).
func sum(total uint64, data []byte) uint64 {
	for ; len(data) >= 4; data = data[4:] {
		total += uint64(order.Uint32(data))
	}
	var last [4]byte
	copy(last[:], data)
	return total + uint64(order.Uint32(last[:]))
}

func fold(total uint64) uint16 {
	for total > 0xffff {
		total = total>>16 + total&0xffff
	}
	return ^uint16(total)
}

// checksum covers the payload and, except in ICMPv4, the pseudo-header. It is 0 for an intact packet.
func (p *Packet) checksum() uint16 {
	total := sum(0, p.Payload)
	if p.Protocol == ICMP {
		return fold(total)
	}
	// The ones that map an IPv4 address to 16 octets add nothing in one's complement.
	from, to := p.From.As16(), p.To.As16()
	return fold(sum(sum(total, from[:]), to[:]) + uint64(p.Protocol) + uint64(len(p.Payload)))
}

// seal fills in the checksum at an offset of the payload.
func (p *Packet) seal(at int) {
	value := p.checksum()
	if value == 0 && p.Protocol == UDP {
		value = 0xffff // 0 would mean that there is none
	}
	order.PutUint16(p.Payload[at:], value)
}
