package sipua

import (
	"bytes"

	"github.com/emiago/sipgo/sip"
)

// Parse reads a message for an onlooker, who has no agent.
func Parse(data []byte) (sip.Message, error) { return parse(data) }

// Cut is Feed for an onlooker: it returns the messages that data completes. After an error the stream is empty.
func (s *Stream) Cut(data []byte) (messages [][]byte, err error) {
	s.pending = append(s.pending, data...)
	for {
		if s.size == 0 {
			s.pending = bytes.TrimLeft(s.pending, "\r\n")
			err = s.measure()
		}
		if err != nil || len(s.pending) == 0 {
			*s = Stream{}
		}
		if s.size == 0 || s.size > len(s.pending) {
			return messages, err
		}
		messages = append(messages, s.pending[:s.size])
		*s = Stream{pending: s.pending[s.size:]}
	}
}
