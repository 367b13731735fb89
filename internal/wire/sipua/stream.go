package sipua

import (
	"bytes"
	"errors"
	"strconv"
)

// maxMessage is as much as a peer can make one connection hold.
const maxMessage = 65535

var (
	lineEnd   = []byte("\r\n")
	emptyLine = []byte("\r\n\r\n")

	errFraming = errors.New("a SIP message over TCP is too long, or has no valid Content-Length")
)

// Stream cuts the bytes of a connection into messages (RFC 3261 18.3).
type Stream struct {
	pending []byte
	scanned int // how much of pending is known to hold no end of the headers
	size    int // of the next message, once its headers are in
}

// Feed hands an agent each message that data completes. A stream that has lost its framing is reset.
func (s *Stream) Feed(agent *Agent, link Link, data []byte) {
	s.pending = append(s.pending, data...)
	for link.Alive() {
		if s.size == 0 {
			s.answerKeepAlive(link)
			if err := s.measure(); err != nil {
				agent.discard(link, err)
				link.Refuse()
				break
			}
		}
		if s.size == 0 || s.size > len(s.pending) {
			break
		}
		message := s.pending[:s.size]
		*s = Stream{pending: s.pending[s.size:]}
		agent.Receive(link, message)
	}
	if len(s.pending) == 0 || !link.Alive() {
		*s = Stream{}
	}
}

// answerKeepAlive follows RFC 5626 4.4.1.
func (s *Stream) answerKeepAlive(link Link) {
	if bytes.HasPrefix(s.pending, emptyLine) {
		link.Send(lineEnd)
	}
	s.pending = bytes.TrimLeft(s.pending, "\r\n")
}

func (s *Stream) measure() error {
	end := bytes.Index(s.pending[s.scanned:], emptyLine)
	if end < 0 && len(s.pending) > maxMessage {
		return errFraming
	}
	if end < 0 {
		s.scanned = max(len(s.pending)-len(emptyLine), 0)
		return nil
	}
	head := s.pending[:s.scanned+end+len(emptyLine)]
	for line := range bytes.Lines(head) {
		name, value, _ := bytes.Cut(line, []byte(":"))
		if name = bytes.TrimRight(name, " \t"); bytes.EqualFold(name, []byte("Content-Length")) || bytes.EqualFold(name, []byte("l")) {
			length, err := strconv.ParseUint(string(bytes.TrimSpace(value)), 10, 16)
			if s.size = len(head) + int(length); err == nil && s.size <= maxMessage {
				return nil
			}
			break
		}
	}
	return errFraming
}
