package capture

import (
	"bytes"
	"math/rand/v2"
	"net/netip"
	"sync"
	"testing"

	"corestub/internal/wire/transport"
)

func contents(t *testing.T, ring *Ring) []byte {
	t.Helper()
	var out bytes.Buffer
	if n, err := ring.WriteTo(&out); err != nil || int(n) != out.Len() {
		t.Fatalf("WriteTo counted %d of %d bytes: %v", n, out.Len(), err)
	}
	return out.Bytes()
}

func TestRingKeepsTheNewestWithinItsBound(t *testing.T) {
	const limit, count = 100_000, 5000
	ring, random := NewRing(limit), rand.New(rand.NewPCG(1, 1))
	for i := range count {
		ring.Capture(numbered(i, 1+random.IntN(1+random.IntN(9000))))
		held := 0
		for _, page := range ring.pages {
			held += cap(page.records)
		}
		if held > limit || i > count/2 && held < limit*3/4 {
			t.Fatalf("after packet %d it holds %d bytes", i, held)
		}
	}
	numbers := numbersIn(t, contents(t, ring))
	if len(numbers)+int(ring.Dropped()) != count {
		t.Fatalf("%d kept and %d dropped", len(numbers), ring.Dropped())
	}
	for i, number := range numbers {
		if number != int(ring.Dropped())+i {
			t.Fatalf("it holds %v", numbers)
		}
	}
}

func TestRingDropsWhatCanNeverFit(t *testing.T) {
	ring := NewRing(1000)
	ring.Capture(numbered(1, 10))
	ring.Capture(numbered(2, 1000))
	if numbers := numbersIn(t, contents(t, ring)); len(numbers) != 1 || numbers[0] != 1 || ring.Dropped() != 1 {
		t.Errorf("it holds %v, and dropped %d", numbers, ring.Dropped())
	}
}

func TestRingIsReadWhileWritten(t *testing.T) {
	ring := NewRing(20_000)
	var writers sync.WaitGroup
	for range 2 {
		writers.Go(func() {
			for i := range 5000 {
				ring.Capture(numbered(i, 100))
			}
		})
	}
	for range 20 {
		numbersIn(t, contents(t, ring))
	}
	writers.Wait()
	if kept := len(numbersIn(t, contents(t, ring))); kept+int(ring.Dropped()) != 10_000 {
		t.Errorf("%d kept and %d dropped", kept, ring.Dropped())
	}
}

// overtaken fills a ring again each time that it is written to.
type overtaken struct {
	bytes.Buffer
	fill func()
}

func (o *overtaken) Write(data []byte) (int, error) {
	o.fill()
	return o.Buffer.Write(data)
}

func TestASlowReaderGetsWhatTheRingHeld(t *testing.T) {
	ring, next := NewRing(1<<20), 0
	slow := &overtaken{fill: func() {
		for range 1200 {
			ring.Capture(numbered(next, 1000))
			next++
		}
	}}
	slow.fill()
	want := contents(t, ring)
	if _, err := ring.WriteTo(slow); err != nil || !bytes.Equal(slow.Bytes(), want) {
		t.Errorf("the capture changed while it was read: %v", err)
	}
}

func TestFlowsAreBounded(t *testing.T) {
	var flows flowTable
	for i := range 3 * flowsPerGeneration {
		flows.get(flowKey{association: uint32(i)})
		flows.get(flowKey{tcp: true}).sent++
	}
	if flows.get(flowKey{tcp: true}).sent != 3*flowsPerGeneration {
		t.Error("a busy flow was forgotten")
	}
	if len(flows.young)+len(flows.old) > 2*flowsPerGeneration {
		t.Errorf("%d flows are held", len(flows.young)+len(flows.old))
	}
}

// FuzzPacket checks that any packet can be written, and that waiting in a ring does not change it.
func FuzzPacket(f *testing.F) {
	f.Add(uint8(transport.S1AP), false, []byte{127, 0, 0, 1}, []byte("..'12345cipher.."), []byte("'12345cipher"), []byte("plain!"))
	f.Add(uint8(transport.NGAP), false, make([]byte, 16), []byte("data"), []byte("\x7e\x0112345x"), []byte("x"))
	f.Add(uint8(0), true, []byte{}, []byte{}, []byte{}, []byte{})
	f.Fuzz(func(t *testing.T, ppid uint8, tcp bool, from, data, wire, plain []byte) {
		address, _ := netip.AddrFromSlice(from)
		p := numbered(1, 0)
		p.From, p.PPID, p.TCP, p.Data, p.Clear = netip.AddrPortFrom(address, 1), transport.PPID(ppid), tcp, data, []Clear{{wire, plain}}
		var direct bytes.Buffer
		writer, ring := NewWriter(&direct), NewRing(recordSize(p))
		writer.Capture(p)
		ring.Capture(p)
		if err := writer.Flush(); err != nil || len(numbersIn(t, direct.Bytes())) == 0 {
			t.Fatalf("nothing was written: %v", err)
		}
		if !bytes.Equal(contents(t, ring), direct.Bytes()) {
			t.Error("the ring wrote other bytes")
		}
	})
}
