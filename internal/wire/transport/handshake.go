package transport

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"net/netip"
	"slices"
	"time"
)

// The four-way handshake of RFC 9260 5.1 is ours, and pion takes over once it is done. Its own is made
// for one peer behind DTLS: it refuses Linux's INIT, fixes the ports, and holds state from the first packet.

const (
	receiveWindow = 1 << 20
	minWindow     = 1500 // RFC 9260 3.3.2
)

// offer is the fixed part of an INIT or INIT ACK. We send none of the optional parameters.
type offer struct {
	Tag               tag
	Window            uint32
	Outbound, Inbound uint16
	FirstTSN          uint32
}

func newOffer() offer {
	var random [8]byte
	_, _ = rand.Read(random[:]) // never fails
	return offer{max(tag(wireOrder.Uint32(random[:])), 1), receiveWindow, offeredStreams, offeredStreams, wireOrder.Uint32(random[4:])}
}

func parseOffer(c chunk) (o offer, parameters []byte, ok bool) {
	size, err := binary.Decode(c.value, wireOrder, &o)
	return o, c.value[size:], err == nil && o.Tag != 0 && o.Window >= minWindow && o.Outbound > 0 && o.Inbound > 0
}

func (o offer) chunk(kind chunkType) chunk {
	value, _ := binary.Append(nil, wireOrder, o) // the size is fixed
	return chunk{kind: kind, value: value}
}

// terms is what a handshake agreed on.
type terms struct {
	Ours, Theirs offer
	Issued       time.Duration // on the clock of the listener's cookieJar
}

// cookieJar puts the terms in a signed state cookie, so that a half-open association takes no memory.
type cookieJar struct {
	key   []byte
	start time.Time
	life  time.Duration
}

func newCookieJar(life time.Duration) cookieJar {
	return cookieJar{[]byte(rand.Text()), time.Now(), life}
}

// answer makes the INIT ACK for an offer.
func (j cookieJar) answer(from path, theirs offer, addresses []netip.Addr) chunk {
	agreed := terms{newOffer(), theirs, time.Since(j.start)}
	agreed.Ours.Outbound = min(offeredStreams, theirs.Inbound)
	cookie, _ := binary.Append(nil, wireOrder, agreed)
	for _, address := range addresses {
		cookie = append(cookie, address.AsSlice()...)
	}
	ack := agreed.Ours.chunk(chunkInitAck)
	ack.value = appendItem(ack.value, uint16(parameterCookie), append(cookie, j.sign(from, cookie)...))
	return ack
}

// open returns the terms and the peer's addresses in a cookie that we gave to this peer.
func (j cookieJar) open(from path, cookie []byte) (agreed terms, addresses []netip.Addr, ok bool) {
	signed := cookie[:max(0, len(cookie)-sha256.Size)]
	size, err := binary.Decode(signed, wireOrder, &agreed)
	if err != nil || !hmac.Equal(cookie[len(signed):], j.sign(from, signed)) {
		return agreed, nil, false
	}
	source := from.remote.Addr().WithZone("")
	for octets := range slices.Chunk(signed[size:], source.BitLen()/8) {
		address, _ := netip.AddrFromSlice(octets)
		addresses = append(addresses, address)
	}
	return agreed, addresses, slices.Contains(addresses, source)
}

func (j cookieJar) stale(agreed terms) bool { return time.Since(j.start)-agreed.Issued > j.life }

func (j cookieJar) sign(from path, cookie []byte) []byte {
	mac := hmac.New(sha256.New, j.key)
	_, _ = fmt.Fprintln(mac, from.local, from.remote.Port(), from.tunnel)
	mac.Write(cookie)
	return mac.Sum(nil)
}
