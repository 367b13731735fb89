package benchmarks

import (
	"bytes"
	"context"
	"io"
	"log/slog"
	"math/rand/v2"
	"net/netip"
	"slices"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/load"
	"corestub/internal/bench/runner"
	"corestub/internal/serve/daemon"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/transport"
)

// The load generator costs more than the core, and would share its process. So its messages are recorded first, and
// then replayed to a daemon with the same seed, which therefore sends the same challenges and identities.

var testArea = ident.TAI{PLMN: ident.MustPLMN("001-01"), TAC: 1}

func coreRandom() *rand.Rand { return rand.New(rand.NewPCG(1, 1)) }

// recording is the signalling of one run of the load generator.
type recording struct {
	// The uplink is kept off the heap, where it would make the garbage collector run less often than in a daemon.
	uplink  []byte
	pieces  []piece
	from    netip.AddrPort
	answers int
	cycles  int
	// whole also has the downlink, and is kept for short runs only.
	whole []capture.Packet
}

type piece struct{ stream, size uint16 }

// recorder is a core in virtual time that records one load after another.
type recorder struct {
	host    *runner.Host
	current *recording
}

func newRecorder(t testing.TB) *recorder {
	t.Helper()
	r := &recorder{}
	var err error
	r.host, err = runner.NewHost(runner.HostOptions{Config: config.Default(), Virtual: true, Random: coreRandom(), Log: slog.New(slog.DiscardHandler), Capture: r})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func (r *recorder) Capture(packet capture.Packet) {
	c := r.current
	if len(c.whole) < 100 {
		packet.Data, packet.Clear = bytes.Clone(packet.Data), slices.Clone(packet.Clear)
		c.whole = append(c.whole, packet)
	}
	if packet.To == r.host.Core.N2 {
		c.uplink, c.pieces, c.from = append(c.uplink, packet.Data...), append(c.pieces, piece{packet.Stream, uint16(len(packet.Data))}), packet.From
	} else {
		c.answers++
	}
}

// record runs a load on the subscribers from the first-th on, through a base station of its own.
func (r *recorder) record(t testing.TB, first int, options load.Options) *recording {
	t.Helper()
	r.current = &recording{}
	cfg := config.Default()
	cfg.UE.IMSI = builtin.Neighbour(cfg.UE.IMSI, first)
	options.Loop, options.Network, options.Config, options.Random = r.host.Core.Loop, r.host.Network, cfg, runner.NewRandom()
	options.System, options.Area, options.Stations = ident.FiveGS, testArea, 1
	generator, err := load.Start(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	tally, err := generator.Run(t.Context(), time.Hour)
	if err != nil || tally.Failed > 0 {
		t.Fatalf("%+v: %v", tally, err)
	}
	options.Loop.Await(t.Context(), time.Second, nil)
	r.current.cycles, r.current.uplink = tally.Completed, offHeap(t, r.current.uplink)
	return r.current
}

func offHeap(t testing.TB, data []byte) []byte {
	mapped := must(syscall.Mmap(-1, 0, len(data), syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE))
	t.Cleanup(func() { _ = syscall.Munmap(mapped) })
	copy(mapped, data)
	return mapped
}

// stage is a daemon, with trace, judge, metrics and capture on, whose network only counts what it is sent.
type stage struct {
	*daemon.Daemon
	accept           func(transport.Association) transport.Receiver
	sent             atomic.Int64
	restoreCollector func()
}

func newStage(t testing.TB) *stage {
	t.Helper()
	s := &stage{restoreCollector: daemon.TuneCollector()}
	var err error
	s.Daemon, err = daemon.Start(daemon.Options{
		Load: func() (*config.Config, error) { return config.Default(), nil }, Log: io.Discard, Network: s, Random: coreRandom(),
	})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func (s *stage) Close() error {
	defer s.restoreCollector()
	return s.Daemon.Close()
}

// replay returns the process's CPU time until the daemon has answered everything and judged it.
func (s *stage) replay(t testing.TB, r *recording) time.Duration {
	t.Helper()
	const judged = 1200 * time.Millisecond
	before, due := processCPU(t), s.sent.Load()+int64(r.answers)
	receiver, rest := s.accept(association{s, r.from}), r.uplink
	for _, p := range r.pieces {
		receiver.Receive(transport.Message{Stream: p.stream, PPID: transport.NGAP, Data: rest[:p.size:p.size]})
		rest = rest[p.size:]
	}
	s.Status()
	if sent := s.sent.Load(); sent != due {
		t.Fatalf("the daemon has sent %d messages, and the recorded core %d", sent, due)
	}
	time.Sleep(judged)
	return processCPU(t) - before
}

func processCPU(t testing.TB) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		t.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func (*stage) Name() string { return "replay" }

func (s *stage) Listen(address netip.AddrPort, accept func(transport.Association) transport.Receiver) (transport.Listener, error) {
	if address == config.Default().N2 {
		s.accept = accept
	}
	return socket{address}, nil
}

func (*stage) Dial(context.Context, netip.AddrPort, transport.Receiver) (transport.Association, error) {
	return nil, io.ErrClosedPipe
}

func (*stage) ListenUDP(address netip.AddrPort, _ func(netip.AddrPort, []byte)) (transport.Socket, error) {
	return socket{address}, nil
}

type socket struct{ address netip.AddrPort }

func (s socket) Local() netip.AddrPort     { return s.address }
func (socket) Send(netip.AddrPort, []byte) {}
func (socket) Close() error                { return nil }

type association struct {
	stage  *stage
	remote netip.AddrPort
}

func (a association) Send(transport.Message) error { a.stage.sent.Add(1); return nil }
func (association) Close()                         {}
func (a association) Local() netip.AddrPort        { return a.stage.Config().N2 }
func (a association) Remote() netip.AddrPort       { return a.remote }
func (association) Streams() uint16                { return 16 }
