package nastest

import (
	"reflect"
	"strings"
	"testing"

	"corestub/internal/wire/nas"
)

// Reading is a PDU put together by hand from the spec's tables, and what it must be read as.
type Reading struct {
	Why       string
	Direction nas.Direction
	Hex       string
	Want      nas.Message
}

// Read checks readings.
func Read(t *testing.T, codec nas.Codec, readings []Reading) {
	for _, r := range readings {
		if got, err := codec.Decode(Hex(t, r.Hex), r.Direction); err != nil || !reflect.DeepEqual(got, r.Want) {
			t.Errorf("%s: %v\n got %s\nwant %s", r.Why, err, Show(got), Show(r.Want))
		}
	}
}

// Refusal is a PDU that is not acted on, a part of the error or of the unserved message's name, and the answer's PDU.
type Refusal struct {
	Direction         nas.Direction
	Hex, Says, Answer string
}

// Refuse checks refusals.
func Refuse(t *testing.T, codec nas.Codec, refusals []Refusal) {
	for _, r := range refusals {
		message, err := codec.Decode(Hex(t, r.Hex), r.Direction)
		said, answered := "", []byte{}
		if unserved, ok := message.(*nas.Unserved); ok {
			said = unserved.Name + ": " + unserved.Reason
		} else if err != nil {
			said = err.Error()
		}
		if answer := AnswerTo(message, err); answer != nil {
			answered = Encode(t, codec, Sample{1 - r.Direction, answer})
		}
		if !strings.Contains(said, r.Says) || string(answered) != string(Hex(t, r.Answer)) {
			t.Errorf("%s: says %q and answers %x; want %q and %q", r.Hex, said, answered, r.Says, r.Answer)
		}
	}
}

// Unsendable is a message that the wire cannot carry, and a part of the error.
type Unsendable struct {
	Direction nas.Direction
	Message   nas.Message
	Says      string
}

// FailToEncode checks that such messages give an error and no PDU.
func FailToEncode(t *testing.T, codec nas.Codec, cases []Unsendable) {
	for _, c := range cases {
		if pdu, err := codec.Encode(c.Message, c.Direction); err == nil || pdu != nil || !strings.Contains(err.Error(), c.Says) {
			t.Errorf("%s gives %x, %v; want %q", Show(c.Message), pdu, err, c.Says)
		}
	}
}
