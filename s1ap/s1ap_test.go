package s1ap_test

import (
	"strings"
	"testing"

	"corestub/internal/testkit/rantest"
	"corestub/internal/wire/ran"
	"corestub/s1ap"
)

var codec = s1ap.Codec()

func TestRoundTrip(t *testing.T) { rantest.RoundTrip(t, codec) }

func TestVectors(t *testing.T) { rantest.Vectors(t, codec) }

func TestTsharkAgrees(t *testing.T) { rantest.TsharkAgrees(t, codec) }

func TestNames(t *testing.T) { rantest.NamesAgree(t, codec, 98) }

func FuzzDecode(f *testing.F) { rantest.Fuzz(f, codec) }

func BenchmarkCodec(b *testing.B) { rantest.Benchmark(b, codec) }

func TestWhatOnlyNGAPHasIsAnError(t *testing.T) {
	for want, message := range map[string]ran.Message{
		"no encoding":            &ran.EmergencyFallback{},
		"no cause":               &ran.SetupFailure{Cause: ran.SliceNotSupported},
		"E-RAB to Be Setup List": &ran.ContextSetupRequest{},
		"no E-RAB is set up":     &ran.ContextSetupResponse{},
		"eNB UE S1AP ID":         &ran.DownlinkNAS{IDs: ran.IDs{RAN: 1 << 24}},
	} {
		if _, err := codec.Encode(message); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%T: got %v, want an error with %q", message, err, want)
		}
	}
}
