package rantest

import (
	"errors"
	"slices"
	"testing"

	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

// Edit changes a PDU as another node might have sent it.
type Edit func(*rancodec.PDU)

// Edited encodes a message and changes it.
func Edited(t testing.TB, codec ran.Codec, message ran.Message, edits ...Edit) []byte {
	t.Helper()
	var pdu rancodec.PDU
	if err := pdu.Parse(Encode(t, codec, message)); err != nil {
		t.Fatal(err)
	}
	for _, edit := range edits {
		edit(&pdu)
	}
	return pdu.Bytes()
}

// With adds an IE.
func With(id rancodec.ID, criticality rancodec.Criticality, value []byte) Edit {
	return func(pdu *rancodec.PDU) {
		pdu.Fields = append(pdu.Fields, rancodec.Field{ID: id, Criticality: criticality, Value: value})
	}
}

// Without takes an IE away.
func Without(id rancodec.ID) Edit {
	return func(pdu *rancodec.PDU) {
		pdu.Fields = slices.DeleteFunc(pdu.Fields, func(field rancodec.Field) bool { return field.ID == id })
	}
}

// Setting replaces the value of an IE.
func Setting(id rancodec.ID, value []byte) Edit {
	return func(pdu *rancodec.PDU) {
		pdu.Fields[slices.IndexFunc(pdu.Fields, func(field rancodec.Field) bool { return field.ID == id })].Value = value
	}
}

// As gives the IEs to another message.
func As(kind rancodec.Kind, code rancodec.Code, criticality rancodec.Criticality) Edit {
	return func(pdu *rancodec.PDU) {
		pdu.Header = rancodec.Header{Kind: kind, Code: code, Criticality: criticality}
	}
}

// Outcome is what a node does with a PDU: the message that it acts on, if any, and what it sends back.
func Outcome(t testing.TB, codec ran.Codec, data []byte) (message ran.Message, answer []byte) {
	t.Helper()
	message, err := codec.Decode(data)
	if failure, ok := errors.AsType[*ran.DecodeError](err); ok && !errors.Is(err, rancodec.ErrInternal) {
		return nil, failure.Answer
	}
	if err != nil {
		t.Fatalf("%.200x: %v", data, err)
	}
	if unserved, ok := message.(*ran.Unserved); ok {
		return nil, unserved.Answer
	}
	return message, message.Notice()
}

// Case is a PDU and what must come of it.
type Case struct {
	Name string
	PDU  []byte
	// Message is what is acted on, or nil.
	Message ran.Message
	// Answer is the name of what is sent back, if anything, and Terms is what tshark must find in it.
	Answer string
	Terms  []string
	// Seen is what tshark must find in the PDU itself, to show that it was written rightly.
	Seen []string
}

// Holding is a case in which one IE has a form that only peers send. By default tshark must see the message's values.
func Holding(t *testing.T, codec ran.Codec, name string, want ran.Message, id rancodec.ID, value string, seen ...string) Case {
	if seen == nil {
		seen = Terms(codec.System(), want)
	}
	return Case{Name: name, PDU: Edited(t, codec, want, Setting(id, Hex(t, value))), Message: want, Seen: seen}
}

// Refused turns a case into one whose PDU is answered and not acted on.
func (c Case) Refused(answer string, terms ...string) Case {
	return Case{Name: c.Name, PDU: c.PDU, Answer: answer, Terms: terms}
}

// Run checks cases.
func Run(t *testing.T, codec ran.Codec, cases []Case) {
	var sightings []Sighting
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			message, answer := Outcome(t, codec, c.PDU)
			if Show(message) != Show(c.Message) {
				_, err := codec.Decode(c.PDU)
				t.Errorf("%x: got %s (%v), want %s", c.PDU, Show(message), err, Show(c.Message))
			}
			if c.Seen != nil {
				sightings = append(sightings, Sighting{c.PDU, append([]string{"!_ws.malformed"}, c.Seen...)})
			}
			name := ""
			if answer != nil {
				name = codec.Name(Decode(t, codec, answer))
				sightings = append(sightings, Sighting{answer, append([]string{Clean}, c.Terms...)})
			}
			if name != c.Answer {
				t.Errorf("the answer is %q, want %q", name, c.Answer)
			}
		})
	}
	if len(sightings) > 0 {
		t.Run("tshark agrees", func(t *testing.T) { RequireSeen(t, codec, sightings) })
	}
}
