package ngap_test

import (
	"testing"

	"corestub/internal/ran"
	"corestub/internal/ran/rantest"
	"corestub/ngap"
)

var codec = ngap.Codec()

func TestRoundTrip(t *testing.T) { rantest.RoundTrip(t, codec) }

func TestVectors(t *testing.T) {
	rantest.Vectors(t, codec, "ngap", func(*testing.T, []ran.Message, [][]byte) {})
}

func FuzzDecode(f *testing.F) { rantest.Fuzz(f, codec) }

func BenchmarkCodec(b *testing.B) { rantest.Benchmark(b, codec) }
