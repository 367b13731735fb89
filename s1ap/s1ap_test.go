package s1ap_test

import (
	"testing"

	"corestub/internal/ran"
	"corestub/internal/ran/rantest"
	"corestub/s1ap"
)

var codec = s1ap.Codec()

func TestRoundTrip(t *testing.T) { rantest.RoundTrip(t, codec) }

func TestVectors(t *testing.T) {
	rantest.Vectors(t, codec, "s1ap", func(*testing.T, []ran.Message, [][]byte) {})
}

func FuzzDecode(f *testing.F) { rantest.Fuzz(f, codec) }

func BenchmarkCodec(b *testing.B) { rantest.Benchmark(b, codec) }
