package ngap_test

import (
	"bytes"
	"reflect"
	"testing"

	"github.com/free5gc/ngap/message"

	"corestub/internal/testkit/rantest"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
	"corestub/ngap"
)

var codec = ngap.Codec()

func TestRoundTrip(t *testing.T) { rantest.RoundTrip(t, codec) }

func TestVectors(t *testing.T) { rantest.Vectors(t, codec) }

func TestTsharkAgrees(t *testing.T) { rantest.TsharkAgrees(t, codec) }

func TestNames(t *testing.T) { rantest.NamesAgree(t, codec, 120) }

func FuzzDecode(f *testing.F) { rantest.Fuzz(f, codec) }

func BenchmarkCodec(b *testing.B) { rantest.Benchmark(b, codec) }

// The library's messages are generated from the ASN.1, so they check presence, order and criticality.
func requireLibraryRepeats(t *testing.T, data []byte) message.Message {
	t.Helper()
	parsed, err := message.Parse(data)
	if err != nil {
		t.Fatalf("the library refuses %x: %v", data, err)
	}
	if again, err := parsed.MarshalBinary(); !bytes.Equal(again, data) {
		t.Fatalf("%T: we send\n%x, the library\n%x (%v)", parsed, data, again, err)
	}
	return parsed
}

func TestLibraryEncodesTheSame(t *testing.T) {
	for seed := range rantest.Seeds(50) {
		for _, sent := range rantest.Messages(codec.System(), seed) {
			parsed := requireLibraryRepeats(t, rantest.Encode(t, codec, sent))
			if !rantest.SameName(codec.Name(sent), reflect.TypeOf(parsed).Elem().Name()) {
				t.Fatalf("%s is a %T", codec.Name(sent), parsed)
			}
		}
	}
}

// Every request of the release, given IEs enough to be refused, gets its failure if the library knows of one.
func TestEveryProcedureIsRecognisedAndRefused(t *testing.T) {
	ids := ran.IDs{Core: 7, RAN: 8}
	switched, mbs := rantest.With(76, rancodec.Reject, rantest.Hex(t, "00 0005 0100")), rantest.With(299, rancodec.Reject, rantest.Hex(t, "00 000001 00f110"))
	for code := range rancodec.Code(76) {
		request, _, _ := message.ParseMessageType([]byte{0, byte(code), 0})
		failure, _, _ := message.ParseMessageType([]byte{0x40, byte(code), 0})
		criticality := rancodec.Criticality(request.Criticality())
		data := rantest.Edited(t, codec, &ran.ReleaseComplete{IDs: ids}, switched, mbs, rantest.As(rancodec.Initiating, code, criticality))
		decoded, _ := codec.Decode(data)
		unserved, ok := decoded.(*ran.Unserved)
		if !ok {
			continue
		}
		if !rantest.SameName(unserved.Name, reflect.TypeOf(request).Elem().Name()) {
			t.Errorf("%T is called %s", request, unserved.Name)
		}
		var got message.Message
		switch failure.(type) {
		case *message.BroadcastSessionModificationFailure, *message.BroadcastSessionSetupFailure, *message.DistributionSetupFailure:
			got, _ = message.Parse(unserved.Answer) // the library's lack the Cause that V17.9.0 makes mandatory
		default:
			if unserved.Answer != nil {
				got = requireLibraryRepeats(t, unserved.Answer)
			}
		}
		if failure == nil && criticality == rancodec.Reject {
			failure = &message.ErrorIndication{}
		}
		if reflect.TypeOf(got) != reflect.TypeOf(failure) {
			t.Errorf("%s is answered with %T, want %T", unserved.Name, got, failure)
		}
	}
}
