package follow_test

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/gopacket/gopacket/layers"

	"corestub/internal/testkit/testlab"
)

const fileHeader = 24

// userPlane is 1,000 records of a pcap, about 1.3 MB.
func userPlane() []byte {
	frames := make([]frame, 1000)
	for i := range frames {
		frames[i].data = tunnelled(ipv4(17, udp(40000, make([]byte, 1200))))
	}
	return pcap(layers.LinkTypeRaw, frames)[fileHeader:]
}

// BenchmarkAgainstTshark reads and judges 2,000 NAS messages among 20,000 packets of user plane.
func BenchmarkAgainstTshark(b *testing.B) {
	tshark, path := testlab.Tool(b, "tshark"), filepath.Join(b.TempDir(), "s1.pcap")
	var messages []frame
	for range 500 {
		messages = append(messages, refusedTwice(0)...)
	}
	capture := append(wrapped(layers.LinkTypeRaw, messages, behind("")), bytes.Repeat(userPlane(), 20)...)
	if err := os.WriteFile(path, capture, 0o600); err != nil {
		b.Fatal(err)
	}
	start := time.Now()
	fields := []string{"-r", path, "-Y", "nas-eps", "-T", "fields", "-e", "e212.imsi", "-e", "nas_eps.nas_msg_emm_type", "-e", "nas_eps.emm.cause"}
	if out, err := exec.CommandContext(b.Context(), tshark, fields...).Output(); err != nil || bytes.Count(out, []byte("\n")) != len(messages) {
		b.Fatalf("tshark printed %d lines: %v", bytes.Count(out, []byte("\n")), err)
	}
	theirs := time.Since(start)
	for b.Loop() {
		data, _ := os.ReadFile(path)
		readAndJudge(bytes.NewReader(data))
	}
	b.ReportMetric(theirs.Seconds()/(b.Elapsed().Seconds()/float64(b.N)), "times-tshark")
}

// heapProbe notes how much memory is live when the reading comes to it.
type heapProbe struct{ megabytes *float64 }

func (p heapProbe) Read([]byte) (int, error) {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	*p.megabytes = float64(stats.HeapAlloc) / 1e6
	return 0, io.EOF
}

func BenchmarkMemoryOverAGigabyte(b *testing.B) {
	block := userPlane()
	var early, late float64
	for b.Loop() {
		parts := []io.Reader{bytes.NewReader(wrapped(layers.LinkTypeRaw, refusedTwice(0), behind("")))}
		for i := range 800 {
			if parts = append(parts, bytes.NewReader(block)); i == 8 {
				parts = append(parts, heapProbe{&early})
			}
		}
		readAndJudge(io.MultiReader(append(parts, heapProbe{&late})...))
	}
	b.ReportMetric(early, "MB-live-at-10MB")
	b.ReportMetric(late, "MB-live-at-1GB")
}
