package rtp

import (
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strconv"
	"strings"
)

const maxStreams = 16

var errNoAudio = errors.New("the SDP has no audio stream over plain RTP with an IP address")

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
	attributes      []string
}

// ParseSDP reads a description that has an audio stream.
func ParseSDP(body []byte) (*Description, error) {
	d, session := &Description{}, stream{}
	current := &session
	for line := range strings.Lines(string(body)) {
		kind, value, _ := strings.Cut(strings.TrimSpace(line), "=")
		switch kind {
		case "m":
			next, err := parseStream(value, session.address)
			if err != nil || len(d.streams) == maxStreams {
				return nil, errors.New("the SDP has a malformed m= line, or too many")
			}
			d.streams = append(d.streams, next)
			current = &d.streams[len(d.streams)-1]
		case "c":
			// Some clients put brackets around an IPv6 address.
			current.address, _ = netip.ParseAddr(strings.Trim(value[strings.LastIndexByte(value, ' ')+1:], "[]"))
		case "a":
			current.attributes = append(current.attributes, value)
		}
	}
	d.audio = slices.IndexFunc(d.streams, func(s stream) bool {
		return s.media == "audio" && s.port != 0 && s.address.IsValid() && strings.HasPrefix(s.protocol, "RTP/AVP")
	})
	if d.audio < 0 {
		return nil, errNoAudio
	}
	d.Audio = netip.AddrPortFrom(d.streams[d.audio].address, d.streams[d.audio].port)
	return d, nil
}

func parseStream(line string, address netip.Addr) (stream, error) {
	fields := strings.Fields(line)
	if len(fields) < 4 {
		return stream{}, strconv.ErrSyntax
	}
	first, _, _ := strings.Cut(fields[1], "/")
	port, err := strconv.ParseUint(first, 10, 16)
	return stream{media: fields[0], port: uint16(port), protocol: fields[2], formats: fields[3:], address: address}, err
}

// Offer proposes G.711 with comfort noise.
func Offer(local netip.AddrPort) []byte {
	return fmt.Appendf(preamble(local.Addr(), 1), "m=audio %d RTP/AVP 0 13\r\na=rtpmap:0 PCMU/8000\r\na=rtpmap:13 CN/8000\r\n", local.Port())
}

// Answer accepts the first codec of the audio stream, whichever it is, with comfort noise and DTMF at
// its clock rate. It declines the other streams (RFC 3264 6). Version counts the answers of one call.
func (d *Description) Answer(local netip.AddrPort, version int) []byte {
	out := preamble(local.Addr(), version)
	for i := range d.streams {
		s := &d.streams[i]
		if i != d.audio {
			out = fmt.Appendf(out, "m=%s 0 %s %s\r\n", s.media, s.protocol, s.formats[0])
			continue
		}
		formats := s.accepted()
		out = fmt.Appendf(out, "m=audio %d %s %s\r\n", local.Port(), s.protocol, strings.Join(formats, " "))
		for _, attribute := range s.attributes {
			if answer := answerTo(attribute, formats); answer != "" {
				out = fmt.Appendf(out, "a=%s\r\n", answer)
			}
		}
	}
	return out
}

func preamble(address netip.Addr, version int) []byte {
	family := "IP6"
	if address.Is4() {
		family = "IP4"
	}
	return fmt.Appendf(nil, "v=0\r\no=- 1 %d IN %s %s\r\ns=-\r\nc=IN %[2]s %[3]s\r\nt=0 0\r\n", version, family, address)
}

func (s *stream) accepted() []string {
	const maxFormats = 128 // as many as there are payload types
	_, wanted := s.encoding(s.formats[0])
	formats := s.formats[:1:1]
	for _, format := range s.formats[1:min(len(s.formats), maxFormats)] {
		if name, rate := s.encoding(format); rate == wanted && (name == "cn" || name == "telephone-event") {
			formats = append(formats, format)
		}
	}
	return formats
}

func (s *stream) encoding(format string) (name, rate string) {
	prefix := "rtpmap:" + format + " "
	for _, attribute := range s.attributes {
		if mapping, found := strings.CutPrefix(attribute, prefix); found {
			name, rate, _ = strings.Cut(strings.ToLower(mapping), "/")
			rate, _, _ = strings.Cut(rate, "/")
			return name, rate
		}
	}
	if format == strconv.Itoa(ComfortNoise) {
		name = "cn"
	}
	return name, "8000"
}

// answerTo is the attribute that answers one of the offer; empty if none does.
func answerTo(attribute string, formats []string) string {
	name, value, _ := strings.Cut(attribute, ":")
	format, _, _ := strings.Cut(value, " ")
	switch {
	case name == "sendonly":
		return "recvonly"
	case name == "recvonly":
		return "sendonly"
	case name == "inactive", name == "ptime", (name == "rtpmap" || name == "fmtp") && slices.Contains(formats, format):
		return attribute
	default:
		return ""
	}
}
