package dissect

import (
	"bytes"
	"hash/maphash"
	"net/netip"
	"time"

	"github.com/gopacket/gopacket"

	"corestub/internal/wire/sipua"
)

const (
	maxStreams       = 1024
	maxEarlySegments = 16
	// copyWindow tells a packet that was captured twice from a retransmission, which waits at least 500 ms.
	copyWindow = 200 * time.Millisecond
)

var (
	seed       = maphash.MakeSeed()
	sipVersion = []byte("SIP/2.0")
)

// startsSIP reports whether data begins with a request line or a status line.
func startsSIP(data []byte) bool {
	const longestLine = 1024
	if len(data) == 0 || data[0] < 'A' || data[0] > 'Z' {
		return false
	}
	line, _, _ := bytes.Cut(data[:min(len(data), longestLine)], []byte("\r\n"))
	return bytes.HasPrefix(line, sipVersion) || bytes.HasSuffix(line, sipVersion)
}

// sighting is when a SIP message was taken, and how many requests had been by then.
type sighting struct {
	at       time.Duration
	requests int
}

func (d *dissector) sip(path Path, message []byte) {
	sum, isResponse := maphash.Bytes(seed, message), bytes.HasPrefix(message, sipVersion)
	earlier, seen := d.sipSeen.get(sum)
	// A response may be sent again at any time, if its request is.
	askedAgain := isResponse && earlier.requests != d.sipRequests
	if seen && d.frame.At-earlier.at < copyWindow && !askedAgain {
		return
	}
	d.count("SIP", 0)
	if !d.sink.SIP(d.frame, path, message) {
		return
	}
	if !isResponse {
		d.sipRequests++
	}
	d.sipSeen.put(sum, sighting{d.frame.At, d.sipRequests})
}

// stream is one direction of a TCP connection that carries SIP. No other connection is followed.
type stream struct {
	messages sipua.Stream
	next     uint32
	early    map[uint32][]byte // segments that came before their turn
}

func (d *dissector) tcp(data []byte, via route) {
	header := &d.layers.tcp
	if header.DecodeFromBytes(data, gopacket.NilDecodeFeedback) != nil {
		return
	}
	from, to := uint16(header.SrcPort), uint16(header.DstPort)
	key := ends{netip.AddrPortFrom(via.from, from), netip.AddrPortFrom(via.to, to)}
	if header.RST {
		d.sink.Refused(d.frame, via.path(from, to, sipua.TCP))
	}
	if header.SYN {
		d.streams.remove(key)
	}
	s, known := d.streams.get(key)
	// A message that starts beyond a hole is not made to wait for bytes that the capture may lack.
	if startsSIP(header.Payload) && (!known || s.isAhead(header.Seq)) {
		s, known = &stream{next: header.Seq, early: map[uint32][]byte{}}, true
		d.streams.put(key, s)
	}
	if !known {
		if !via.tunnel.Address.IsValid() {
			d.count(tcpPort, min(from, to))
		}
		return
	}
	for _, message := range s.take(header.Seq, header.Payload) {
		if startsSIP(message) {
			d.sip(via.path(from, to, sipua.TCP), message)
		}
	}
}

// isBehind reports whether a segment repeats bytes that were taken a short while ago.
func (s *stream) isBehind(sequence uint32) bool {
	const window = 1 << 20
	return s.next-sequence-1 < window
}

func (s *stream) isAhead(sequence uint32) bool { return sequence != s.next && !s.isBehind(sequence) }

// take returns the messages that a segment completes.
func (s *stream) take(sequence uint32, data []byte) (messages [][]byte) {
	switch {
	case s.isBehind(sequence):
		data = after(data, int(s.next-sequence))
	case s.isAhead(sequence):
		if len(s.early) < maxEarlySegments && len(data) > 0 {
			s.early[sequence] = bytes.Clone(data)
		}
		return nil
	}
	for len(data) > 0 {
		whole, _ := s.messages.Cut(data) // a stream that lost its framing finds it again at the next message
		messages, s.next = append(messages, whole...), s.next+uint32(len(data))
		data = s.early[s.next]
		delete(s.early, s.next)
	}
	return messages
}
