package rantest

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/testkit/testlab"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

// Hex decodes a literal, which may have spaces.
func Hex(t testing.TB, digits string) []byte {
	t.Helper()
	data, err := hex.DecodeString(strings.ReplaceAll(digits, " ", ""))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// Encode fails the test if the codec fails.
func Encode(t testing.TB, codec ran.Codec, message ran.Message) []byte {
	t.Helper()
	data, err := codec.Encode(message)
	if err != nil {
		t.Fatalf("encoding %s: %v", Show(message), err)
	}
	return data
}

// Decode fails the test if the codec fails.
func Decode(t testing.TB, codec ran.Codec, data []byte) ran.Message {
	t.Helper()
	message, err := codec.Decode(data)
	if err != nil {
		t.Fatalf("decoding %.200x: %v", data, err)
	}
	return message
}

// RequireDecodes fails the test unless the PDU is the message.
func RequireDecodes(t testing.TB, codec ran.Codec, data []byte, want ran.Message) {
	t.Helper()
	if got := Decode(t, codec, data); !reflect.DeepEqual(got, want) {
		t.Fatalf("%.200x decodes to\n%.2000s, want\n%.2000s", data, Show(got), Show(want))
	}
}

// Show prints a message with what its pointers hold.
func Show(message ran.Message) string {
	text, _ := json.Marshal(message)
	return fmt.Sprintf("%T%s", message, text)
}

// Seeds is how many seeds a property test tries: a tenth of them in a short run.
func Seeds(count uint64) uint64 {
	if testing.Short() {
		return count / 10
	}
	return count
}

// RoundTrip checks that random messages come back as they went, in both digit orders.
func RoundTrip(t *testing.T, codec ran.Codec) {
	for seed := range Seeds(300) {
		codec := codec.WithDigitOrder(ident.DigitOrder(seed % 2))
		for _, message := range Messages(codec.System(), seed) {
			RequireDecodes(t, codec, Encode(t, codec, message), message)
		}
	}
}

// Vectors checks that every outside PDU decodes under the name that its source gives it,
// and that tshark finds in it the values that we do.
func Vectors(t *testing.T, codec ran.Codec) {
	name, _ := layer(codec.System())
	var sightings []Sighting
	for _, vector := range testlab.Vectors(t, name) {
		data := Hex(t, vector.Hex)
		message, err := codec.Decode(data)
		if err != nil {
			t.Errorf("%s: %v", vector.ID, err)
			continue
		}
		if !SameName(codec.Name(message), vector.Message) {
			t.Errorf("%s is called %s, want %s", vector.ID, codec.Name(message), vector.Message)
		}
		sightings = append(sightings, Sighting{data, Terms(codec.System(), message)})
		if unserved, ok := message.(*ran.Unserved); ok && unserved.Answer != nil {
			sightings = append(sightings, Sighting{unserved.Answer, append(Terms(codec.System(), message), Clean)})
		}
	}
	t.Run("tshark agrees", func(t *testing.T) { RequireSeen(t, codec, sightings) })
}

// Fuzz checks that no input panics, that every answer decodes, and that what decodes can be sent again unchanged.
func Fuzz(f *testing.F, codec ran.Codec) {
	for seed := range uint64(3) {
		for _, message := range Messages(codec.System(), seed) {
			f.Add(Encode(f, codec, message))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) { Survive(t, codec, data) })
}

// Survive is the check of Fuzz for one input.
func Survive(t *testing.T, codec ran.Codec, data []byte) {
	message, answer := Outcome(t, codec, data)
	if message != nil {
		requireStable(t, codec, message)
	}
	if answer == nil {
		return
	}
	if unserved, ok := Decode(t, codec, answer).(*ran.Unserved); ok && unserved.Answer != nil {
		t.Fatalf("the answer to %x asks for an answer", data)
	}
}

// requireStable allows the encoding to fail, since a peer may leave out what we must send.
func requireStable(t *testing.T, codec ran.Codec, message ran.Message) {
	first, err := codec.Encode(message)
	if errors.Is(err, rancodec.ErrInternal) {
		t.Fatalf("%s: %v", Show(message), err)
	}
	if err == nil && Show(Decode(t, codec, first)) != Show(message) {
		t.Fatalf("%s comes back as %s", Show(message), Show(Decode(t, codec, first)))
	}
}

// Benchmark times the messages of a registration, in both directions.
func Benchmark(b *testing.B, codec ran.Codec) {
	for _, message := range Registration(codec.System()) {
		data := Encode(b, codec, message)
		name := reflect.TypeOf(message).Elem().Name()
		b.Run("encode/"+name, func(b *testing.B) {
			for b.ReportAllocs(); b.Loop(); {
				_, _ = codec.Encode(message)
			}
		})
		b.Run("decode/"+name, func(b *testing.B) {
			for b.ReportAllocs(); b.Loop(); {
				_, _ = codec.Decode(data)
			}
		})
	}
}
