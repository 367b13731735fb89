package rtp

import (
	"errors"
	"fmt"
	"maps"
	"net/netip"
	"slices"
	"strconv"
	"strings"
)

const (
	maxStreams = 16
	maxFormats = 128 // as many as there are payload types
)

var errNoAudio = errors.New("the SDP has no audio stream over plain RTP with a codec and an IP address")

// Description is an SDP offer or answer.
type Description struct {
	// Audio is where its author takes the first audio stream.
	Audio netip.AddrPort

	streams []stream
	audio   int
}

// stream is an m= line with its attributes.
type stream struct {
	media, protocol string
	port            uint16
	formats         []string
	address         netip.Addr
	bandwidth       map[string]uint64 // by the type of the b= line
	direction       direction
	qos             qos
	encodings       map[string]string // by format, from a=rtpmap
	attributes      []string
}

// ParseSDP reads a description that has an audio stream.
func ParseSDP(body []byte) (*Description, error) {
	d, session := &Description{}, stream{direction: sendRecv, bandwidth: map[string]uint64{}, encodings: map[string]string{}}
	current := &session
	for line := range strings.Lines(string(body)) {
		kind, value, _ := strings.Cut(strings.TrimSpace(line), "=")
		switch kind {
		case "m":
			next, err := parseStream(value, &session)
			if err != nil || len(d.streams) == maxStreams {
				return nil, errors.New("the SDP has a malformed m= line, or too many")
			}
			d.streams = append(d.streams, next)
			current = &d.streams[len(d.streams)-1]
		case "c":
			// Some clients put brackets around an IPv6 address.
			current.address, _ = netip.ParseAddr(strings.Trim(value[strings.LastIndexByte(value, ' ')+1:], "[]"))
		case "a":
			current.readAttribute(value)
		case "b":
			kind, number, _ := strings.Cut(value, ":")
			if amount, err := strconv.ParseUint(strings.TrimSpace(number), 10, 32); err == nil {
				current.bandwidth[kind] = amount
			}
		}
	}
	d.audio = slices.IndexFunc(d.streams, func(s stream) bool {
		reachable := s.port != 0 && s.address.IsValid()
		return s.media == "audio" && reachable && strings.HasPrefix(s.protocol, "RTP/AVP") && s.codec() != ""
	})
	if d.audio < 0 {
		return nil, errNoAudio
	}
	d.Audio = netip.AddrPortFrom(d.streams[d.audio].address, d.streams[d.audio].port)
	return d, nil
}

// parseStream starts a stream with what holds for the whole session.
func parseStream(line string, session *stream) (stream, error) {
	fields := strings.Fields(line)
	if len(fields) < 4 || len(fields) > 3+maxFormats {
		return stream{}, strconv.ErrSyntax
	}
	first, _, _ := strings.Cut(fields[1], "/")
	port, err := strconv.ParseUint(first, 10, 16)
	return stream{
		media: fields[0], port: uint16(port), protocol: fields[2], formats: fields[3:],
		address: session.address, direction: session.direction, bandwidth: maps.Clone(session.bandwidth), encodings: map[string]string{},
	}, err
}

func (s *stream) readAttribute(attribute string) {
	s.attributes = append(s.attributes, attribute)
	s.qos.read(attribute)
	if d := direction(attribute); d == sendRecv || d == sendOnly || d == recvOnly || d == inactive {
		s.direction = d
	}
	if mapping, found := strings.CutPrefix(attribute, "rtpmap:"); found {
		format, encoding, _ := strings.Cut(mapping, " ")
		s.encodings[format] = strings.ToLower(strings.TrimSpace(encoding))
	}
}

func (s *stream) encoding(format string) (name string, rate int) {
	const narrowband = 8000
	mapping, mapped := s.encodings[format]
	if !mapped && format == strconv.Itoa(ComfortNoise) {
		return "cn", narrowband
	}
	name, rest, _ := strings.Cut(mapping, "/")
	digits, _, _ := strings.Cut(rest, "/")
	if rate, _ = strconv.Atoi(digits); rate <= 0 {
		rate = narrowband
	}
	return name, rate
}

// Inactive reports whether the audio stream carries nothing either way.
func (d *Description) Inactive() bool { return d.streams[d.audio].direction == inactive }

// Kilobits is the audio stream's b=AS; 0 if it has none.
func (d *Description) Kilobits() uint64 { return d.streams[d.audio].bandwidth["AS"] }

// ClockRate is that of the first codec, in Hz.
func (d *Description) ClockRate() int {
	s := &d.streams[d.audio]
	_, rate := s.encoding(s.codec())
	return rate
}

// RTCP reports whether the author gives RTCP bandwidth, or turns it off with two zeros (RFC 3556 2). It may do neither.
func (d *Description) RTCP() (wanted, refused bool) {
	bandwidth := d.streams[d.audio].bandwidth
	senders, sendersGiven := bandwidth["RS"]
	receivers, receiversGiven := bandwidth["RR"]
	wanted = senders+receivers > 0
	return wanted, !wanted && sendersGiven && receiversGiven
}

// Offer proposes G.711 with comfort noise.
func Offer(local netip.AddrPort) []byte {
	return fmt.Appendf(preamble(local.Addr(), 1, 0), "m=audio %d RTP/AVP 0 13\r\na=rtpmap:0 PCMU/8000\r\na=rtpmap:13 CN/8000\r\n", local.Port())
}

// psapKilobits carries the widest codec of psapAudio, G.711, over IPv6.
const psapKilobits = 88

const psapAudio = `m=audio %d RTP/AVP 97 98 99 100 0 8 101 102
b=AS:%d
b=RS:600
b=RR:2000
a=rtpmap:97 AMR-WB/16000/1
a=fmtp:97 mode-change-capability=2;max-red=0
a=rtpmap:98 AMR-WB/16000/1
a=fmtp:98 octet-align=1;mode-change-capability=2;max-red=0
a=rtpmap:99 AMR/8000/1
a=fmtp:99 mode-change-capability=2;max-red=0
a=rtpmap:100 AMR/8000/1
a=fmtp:100 octet-align=1;mode-change-capability=2;max-red=0
a=rtpmap:0 PCMU/8000
a=rtpmap:8 PCMA/8000
a=rtpmap:101 telephone-event/16000
a=fmtp:101 0-15
a=rtpmap:102 telephone-event/8000
a=fmtp:102 0-15
a=ptime:20
a=maxptime:240
a=sendrecv
`

// PSAPOffer proposes AMR-WB and AMR in both payload formats, which phones have, and then G.711, which other clients have.
func PSAPOffer(local netip.AddrPort) []byte {
	return fmt.Appendf(preamble(local.Addr(), 1, psapKilobits), strings.ReplaceAll(psapAudio, "\n", "\r\n"), local.Port(), psapKilobits)
}

func preamble(address netip.Addr, version int, kilobits uint64) []byte {
	family := "IP6"
	if address.Is4() {
		family = "IP4"
	}
	out := fmt.Appendf(nil, "v=0\r\no=- 1 %d IN %s %s\r\ns=-\r\nc=IN %[2]s %[3]s\r\n", version, family, address)
	if kilobits > 0 {
		out = fmt.Appendf(out, "b=AS:%d\r\n", kilobits)
	}
	return append(out, "t=0 0\r\n"...)
}
