package capture

import (
	"encoding/binary"
	"net/netip"
	"time"

	"corestub/internal/wire/transport"
)

// records is packets laid end to end, waiting for a Writer. Appending one is a copy without allocation,
// and the garbage collector has no pointers to follow. Records never leave the process.
type records []byte

const (
	endpointSize = 16 + 2
	lengthSize   = 4
	fixedSize    = 8 + 2*endpointSize + 4 + 2 + 1 + 2*lengthSize
)

const flagTCP, flagInESP = 1, 2

var native = binary.NativeEndian

func recordSize(p Packet) int {
	size := fixedSize + len(p.Data)
	for _, pdu := range p.Clear {
		size += 2*lengthSize + len(pdu.Wire) + len(pdu.Plain)
	}
	return size
}

func (r records) add(p Packet) records {
	r = native.AppendUint64(r, uint64(p.At.UnixNano()))
	r = r.addEndpoint(p.From).addEndpoint(p.To)
	r = native.AppendUint16(native.AppendUint32(r, uint32(p.PPID)), p.Stream)
	var flags byte
	if p.TCP {
		flags |= flagTCP
	}
	if p.InESP {
		flags |= flagInESP
	}
	r = native.AppendUint32(append(r, flags).addBytes(p.Data), uint32(len(p.Clear)))
	for _, pdu := range p.Clear {
		r = r.addBytes(pdu.Wire).addBytes(pdu.Plain)
	}
	return r
}

func (r records) addEndpoint(endpoint netip.AddrPort) records {
	address := endpoint.Addr().As16()
	return native.AppendUint16(append(r, address[:]...), endpoint.Port())
}

func (r records) addBytes(data []byte) records {
	return append(native.AppendUint32(r, uint32(len(data))), data...)
}

// replay hands every packet to a sink, and returns how many there were.
func (r records) replay(sink Sink) (count uint64) {
	for ; len(r) > 0; count++ {
		var p Packet
		p.At = time.Unix(0, int64(native.Uint64(r.take(8))))
		p.From, p.To = r.takeEndpoint(), r.takeEndpoint()
		p.PPID, p.Stream = transport.PPID(native.Uint32(r.take(4))), native.Uint16(r.take(2))
		flags := r.take(1)[0]
		p.TCP, p.InESP, p.Data = flags&flagTCP != 0, flags&flagInESP != 0, r.takeBytes()
		for range native.Uint32(r.take(lengthSize)) {
			p.Clear = append(p.Clear, Clear{Wire: r.takeBytes(), Plain: r.takeBytes()})
		}
		sink.Capture(p)
	}
	return count
}

func (r *records) take(size int) []byte {
	taken := (*r)[:size:size]
	*r = (*r)[size:]
	return taken
}

func (r *records) takeEndpoint() netip.AddrPort {
	return netip.AddrPortFrom(netip.AddrFrom16([16]byte(r.take(16))).Unmap(), native.Uint16(r.take(2)))
}

func (r *records) takeBytes() []byte { return r.take(int(native.Uint32(r.take(lengthSize)))) }
