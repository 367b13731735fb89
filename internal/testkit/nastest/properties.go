package nastest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/testkit/testlab"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
	"corestub/internal/wire/nas/nassec"
)

// Hex reads a literal, which may have spaces.
func Hex(t testing.TB, text string) []byte {
	t.Helper()
	var octets ident.Octets
	if err := octets.UnmarshalText([]byte(text)); err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return octets
}

// Show is a message with what its pointers lead to.
func Show(message nas.Message) string {
	text, _ := json.Marshal(message)
	return fmt.Sprintf("%T%s", message, text)
}

// Encode fails the test on an error.
func Encode(t testing.TB, codec nas.Codec, sample Sample) []byte {
	t.Helper()
	pdu, err := codec.Encode(sample.Message, sample.Direction)
	if err != nil {
		t.Fatalf("%s: %v", Show(sample.Message), err)
	}
	return pdu
}

// RoundTrip checks that random messages come back as they were, and own their memory.
func RoundTrip(t *testing.T, codec nas.Codec) {
	for seed := range uint64(500) {
		for _, sample := range Samples(codec.System(), seed) {
			pdu := Encode(t, codec, sample)
			borrowed := bytes.Clone(pdu)
			got, err := codec.Decode(borrowed, sample.Direction)
			clear(borrowed)
			if err != nil || !reflect.DeepEqual(got, sample.Message) {
				t.Fatalf("seed %d: %x, %v\n got %s\nwant %s", seed, pdu, err, Show(got), Show(sample.Message))
			}
		}
	}
}

// StepsOver checks that IEs of later releases change nothing, of whichever format and even if cut short.
func StepsOver(t *testing.T, codec nas.Codec) {
	// The values look like IEs that the messages do have.
	unknown := Hex(t, "f4  2c 06 5f0121 370121  7d 0006 500202ff 5807  2c 09 00")
	for seed := range uint64(20) {
		for _, sample := range Samples(codec.System(), seed) {
			pdu := append(Encode(t, codec, sample), unknown...)
			if got, err := codec.Decode(pdu, sample.Direction); err != nil || !reflect.DeepEqual(got, sample.Message) {
				t.Fatalf("%x, %v\n got %s\nwant %s", pdu, err, Show(got), Show(sample.Message))
			}
		}
	}
}

// Survives checks what must hold for any input: no panic, an answer that can be sent, and a meaning that is stable.
func Survives(t *testing.T, codec nas.Codec, pdu []byte) {
	for _, direction := range []nas.Direction{nas.Uplink, nas.Downlink} {
		message, err := codec.Decode(pdu, direction)
		if _, proper := errors.AsType[*nas.DecodeError](err); proper != (message == nil) || errors.Is(err, nasie.ErrPanic) {
			t.Fatalf("%x gives %v, %v", pdu, message, err)
		}
		if answer := AnswerTo(message, err); answer != nil {
			Encode(t, codec, Sample{1 - direction, answer})
		}
		// Some messages that can be read cannot be sent, such as an accept without an address.
		again, err := codec.Encode(message, direction)
		if errors.Is(err, nasie.ErrPanic) {
			t.Fatalf("%x: %v", pdu, err)
		}
		if err == nil {
			stable(t, codec, again, direction)
		}
	}
}

func stable(t *testing.T, codec nas.Codec, pdu []byte, direction nas.Direction) {
	message, err := codec.Decode(pdu, direction)
	if err != nil {
		t.Fatalf("our own %x: %v", pdu, err)
	}
	if again := Encode(t, codec, Sample{direction, message}); !bytes.Equal(again, pdu) {
		t.Fatalf("our own %x becomes %x", pdu, again)
	}
}

// AnswerTo is the answer that goes with a result of Decode, if any.
func AnswerTo(message nas.Message, err error) nas.Message {
	if failure, ok := errors.AsType[*nas.DecodeError](err); ok {
		return failure.Answer
	}
	if unserved, ok := message.(*nas.Unserved); ok {
		return unserved.Answer
	}
	return nil
}

// Damage runs Survives on random messages, cut short at every octet and with every octet spoilt.
func Damage(t *testing.T, codec nas.Codec) {
	for seed := range uint64(4) {
		for _, sample := range Samples(codec.System(), seed) {
			pdu := Encode(t, codec, sample)
			for i := range pdu {
				Survives(t, codec, pdu[:i])
				for _, octet := range []byte{0, 0xff, pdu[i] + 1, pdu[i] - 1} {
					spoilt := bytes.Clone(pdu)
					spoilt[i] = octet
					Survives(t, codec, spoilt)
				}
			}
		}
	}
}

// Fuzz runs Survives from a corpus of every message.
func Fuzz(f *testing.F, codec nas.Codec) {
	for seed := range uint64(3) {
		for _, sample := range Samples(codec.System(), seed) {
			f.Add(Encode(f, codec, sample))
		}
	}
	f.Fuzz(func(t *testing.T, pdu []byte) { Survives(t, codec, pdu) })
}

// Vectors checks that the outside PDUs decode under their names. Inner gives the message inside one, if any.
func Vectors(t *testing.T, codec nas.Codec, inner func(nas.Message) (nas.Message, error)) {
	for _, vector := range testlab.Vectors(t, "nas-"+string(codec.System())) {
		envelope, err := nassec.Split(codec.System(), Hex(t, vector.Hex))
		if err != nil {
			t.Fatalf("%s: %v", vector.ID, err)
		}
		message, err := codec.Decode(envelope.Body, nas.Uplink)
		for name := range strings.SplitSeq(vector.Message, ", ") {
			name, _, _ = strings.Cut(name, " (")
			if name == "MANAGE UE POLICY COMPLETE" {
				break // a payload of another protocol, which the core does not open
			}
			if err != nil || !strings.EqualFold(codec.Name(message), name) {
				t.Errorf("%s: got %s, %v; want %s", vector.ID, codec.Name(message), err, name)
				break
			}
			message, err = inner(message)
		}
	}
}

// Benchmark does the core's part for the samples with the given names: it decodes uplink and encodes downlink.
func Benchmark(b *testing.B, codec nas.Codec, names ...string) {
	for _, sample := range Samples(codec.System(), 1) {
		name, pdu := codec.Name(sample.Message), Encode(b, codec, sample)
		if !slices.Contains(names, name) {
			continue
		}
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				var err error
				if sample.Direction == nas.Uplink {
					_, err = codec.Decode(pdu, nas.Uplink)
				} else {
					_, err = codec.Encode(sample.Message, nas.Downlink)
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
