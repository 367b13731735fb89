package rtp

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"
)

// Answer accepts the first codec of the audio stream, whichever it is, with comfort noise and DTMF at
// its clock rate. It declines the other streams (RFC 3264 6). Version counts the descriptions of one call.
func (d *Description) Answer(local netip.AddrPort, version int) []byte {
	out := preamble(local.Addr(), version, d.streams[d.audio].bandwidth["AS"])
	for i := range d.streams {
		if s := &d.streams[i]; i == d.audio {
			out = s.appendAnswer(out, local.Port())
		} else {
			out = fmt.Appendf(out, "m=%s 0 %s %s\r\n", s.media, s.protocol, s.formats[0])
		}
	}
	return out
}

func (s *stream) appendAnswer(out []byte, port uint16) []byte {
	formats := s.accepted()
	out = fmt.Appendf(out, "m=audio %d %s %s\r\n", port, s.protocol, strings.Join(formats, " "))
	// An echo needs as much bandwidth as what it hears.
	for _, kind := range []string{"AS", "RS", "RR"} {
		if value, given := s.bandwidth[kind]; given {
			out = fmt.Appendf(out, "b=%s:%d\r\n", kind, value)
		}
	}
	var attributes []string
	for _, attribute := range s.attributes {
		name, value, _ := strings.Cut(attribute, ":")
		format, parameters, _ := strings.Cut(value, " ")
		switch accepted := slices.Contains(formats, format); {
		case name == "ptime", name == "maxptime", name == "rtpmap" && accepted:
			attributes = append(attributes, attribute)
		case name == "fmtp" && accepted:
			attributes = append(attributes, "fmtp:"+format+" "+s.answerParameters(format, parameters))
		}
	}
	for _, attribute := range append(append(attributes, s.qos.answer()...), string(s.direction.opposite())) {
		out = fmt.Appendf(out, "a=%s\r\n", attribute)
	}
	return out
}

// What the offerer of EVS sends is what the answerer receives (TS 26.445 A.3.3.1).
var evsOpposites = strings.NewReplacer(
	"br-send", "br-recv", "br-recv", "br-send", "bw-send", "bw-recv", "bw-recv", "bw-send", "ch-send", "ch-recv", "ch-recv", "ch-send")

// answerParameters otherwise repeats the offer. The payload format and mode-set of AMR must be the same both
// ways (RFC 4867 8.3.1), and an echo must ask to receive whatever its peer does.
func (s *stream) answerParameters(format, offered string) string {
	if name, _ := s.encoding(format); name == "evs" {
		return evsOpposites.Replace(strings.ToLower(offered))
	}
	return offered
}

// codec is the first format that carries speech; empty if none does.
func (s *stream) codec() string {
	for _, format := range s.formats {
		if name, _ := s.encoding(format); !accompanies(name) {
			return format
		}
	}
	return ""
}

func accompanies(encoding string) bool { return encoding == "cn" || encoding == "telephone-event" }

func (s *stream) accepted() []string {
	formats := []string{s.codec()}
	_, wanted := s.encoding(formats[0])
	for _, format := range s.formats {
		if name, rate := s.encoding(format); rate == wanted && accompanies(name) {
			formats = append(formats, format)
		}
	}
	return formats
}
