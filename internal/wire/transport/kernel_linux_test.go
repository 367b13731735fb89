package transport

import (
	"encoding/binary"
	"errors"
	"fmt"
	"net/netip"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/ishidawataru/sctp"
	"golang.org/x/sys/unix"

	"corestub/internal/testkit/testlab"
)

func TestKernel(t *testing.T) {
	t.Parallel()
	if !testlab.InGuest(t) {
		return
	}
	if _, err := Open(RawIP, nil); err == nil || must(Open(Auto, nil)).Name() != "kernel" {
		t.Error("a kernel with SCTP is not used")
	}
	keepsPromises(t, open(t, Kernel, lingering()))
	t.Run("options", kernelOptions)
	t.Run("two streams", kernelTakesFewerStreams)
	t.Run("too large", kernelRefusesTooLarge)
	t.Run("peers that fail, restart or send jumbo frames", func(t *testing.T) {
		testlab.Tool(t, "ip")
		if testlab.InNamespace(t) {
			kernelNoticesDeadPeer(t)
			kernelNoticesRestart(t)
			kernelOutlivesSparePaths(t)
			linuxSendsJumboFrames(t)
		}
	})
}

func run(t *testing.T, line string) {
	t.Helper()
	args := strings.Fields(line)
	if output, err := exec.Command(args[0], args[1:]...).CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", line, err, output)
	}
}

func socketOf(p *peer) *kernelSocket { return p.Association.(*association).link.(*kernelLink).socket }

func kernelOptions(t *testing.T) {
	client, accepted := pair(t, open(t, Kernel, defaultTiming))
	for _, p := range []*peer{client, accepted} {
		_ = socketOf(p).control(func(fd int) error {
			if on, err := unix.GetsockoptInt(fd, sctp.SOL_SCTP, sctp.SCTP_NODELAY); on == 0 {
				t.Errorf("Nagle's algorithm is on: %v", err)
			}
			return nil
		})
	}
}

// plainClient is a socket with the kernel's defaults, but for its streams.
func plainClient(t *testing.T, local, remote netip.AddrPort, streams uint16) *os.File {
	t.Helper()
	fd := must(unix.Socket(unix.AF_INET, unix.SOCK_STREAM|unix.SOCK_CLOEXEC, unix.IPPROTO_SCTP))
	file := os.NewFile(uintptr(fd), "client")
	t.Cleanup(func() { _ = file.Close() })
	for _, err := range []error{
		setOption(fd, sctp.SCTP_INITMSG, sctp.InitMsg{NumOstreams: streams, MaxInstreams: streams}),
		unix.Bind(fd, toSockaddr(local)), connectPlain(fd, remote),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	return file
}

// connectPlain allows for a signal of Go's runtime, after which the call starts again and finds its own handshake.
func connectPlain(fd int, remote netip.AddrPort) error {
	err := unix.Connect(fd, toSockaddr(remote))
	for errors.Is(err, unix.EALREADY) {
		time.Sleep(10 * time.Millisecond)
		err = unix.Connect(fd, toSockaddr(remote))
	}
	if errors.Is(err, unix.EISCONN) {
		return nil
	}
	return err
}

func kernelTakesFewerStreams(t *testing.T) {
	s := listen(t, open(t, Kernel, defaultTiming), anyPort)
	plainClient(t, anyPort, s.Local(), 2)
	if accepted := next(t, s.accepted); accepted.Streams() != 2 || accepted.Send(noise(4, 1)) == nil {
		t.Errorf("%d streams, or stream 4 was taken", accepted.Streams())
	}
}

func kernelRefusesTooLarge(t *testing.T) {
	s := listen(t, open(t, Kernel, defaultTiming), anyPort)
	_, _ = plainClient(t, anyPort, s.Local(), 2).Write(make([]byte, MaxMessage+1))
	next(t, s.accepted).expectEnd(t, ErrTooLarge)
}

func kernelNoticesDeadPeer(t *testing.T) {
	client, accepted := pair(t, open(t, Kernel, hasty))
	run(t, "ip link set lo down")
	client.send(t, hello)
	client.expectEnd(t, ErrSilent)
	accepted.expectEnd(t, ErrSilent) // by heartbeats alone
	run(t, "ip link set lo up")
}

func kernelNoticesRestart(t *testing.T) {
	s := listen(t, open(t, Kernel, defaultTiming), anyPort)
	fixed := netip.AddrPortFrom(loopback, relayedPort)
	crashing := plainClient(t, fixed, s.Local(), 10)
	old := next(t, s.accepted)
	run(t, "ip link set lo down") // loses the ABORT
	_ = unix.SetsockoptLinger(int(crashing.Fd()), unix.SOL_SOCKET, unix.SO_LINGER, &unix.Linger{Onoff: 1})
	_ = crashing.Close()
	run(t, "ip link set lo up")
	restarted := plainClient(t, fixed, s.Local(), 10)
	old.expectEnd(t, ErrRestarted)
	fresh := next(t, s.accepted)
	must(restarted.Write(hello.Data))
	fresh.expect(t, Message{Data: hello.Data})
	fresh.send(t, hello)
	if size, err := restarted.Read(make([]byte, 99)); size != len(hello.Data) {
		t.Errorf("read %d bytes: %v", size, err)
	}
}

func kernelOutlivesSparePaths(t *testing.T) {
	spares := []string{"10.9.0.2/32", "10.9.0.3/32", "10.9.0.4/32", "10.9.0.5/32"}
	for _, address := range spares {
		run(t, "ip address add "+address+" dev lo")
	}
	// As by default, a failing path is probed many times between two probes of a sound one.
	quick := timing{retransmit: 50 * time.Millisecond, heartbeat: 500 * time.Millisecond, connect: patience, linger: hasty.linger}
	s := listen(t, open(t, Kernel, quick), anyPort)
	client := plainClient(t, netip.MustParseAddrPort("0.0.0.0:0"), s.Local(), 2)
	accepted := next(t, s.accepted)
	time.Sleep(quick.heartbeat)
	for _, address := range spares {
		run(t, "ip address del "+address+" dev lo")
	}
	select {
	case err := <-accepted.closed:
		t.Fatalf("closed with %v", err)
	case <-time.After(4 * quick.heartbeat):
	}
	must(client.Write(hello.Data))
	accepted.expect(t, Message{Data: hello.Data})
}

func linuxSendsJumboFrames(t *testing.T) {
	s := listen(t, open(t, UDP, brisk), anyPort)
	run(t, "ip link set lo mtu 9000")
	for name, port := range map[string]uint16{"udp_port": relayedPort, "encap_port": s.Local().Port()} {
		if err := os.WriteFile("/proc/sys/net/sctp/"+name, fmt.Append(nil, port), 0); err != nil {
			t.Fatal(err)
		}
	}
	capability := Message{Data: noise(0, 16291).Data}
	must(plainClient(t, anyPort, s.Local(), 2).Write(capability.Data))
	next(t, s.accepted).expect(t, capability)
}

func TestOptionLayouts(t *testing.T) {
	// The sizes of struct sctp_rtoinfo, sctp_assocparams and sctp_paddrparams in linux/sctp.h.
	got := [...]int{binary.Size(rtoInfo{}), binary.Size(associationInfo{}), binary.Size(peerAddressParameters{})}
	if got != [...]int{16, 20, 156} {
		t.Errorf("got %v", got)
	}
}

// lingering is the default timing, with time enough for a guest on a busy machine to connect and to flush.
func lingering() timing {
	t := defaultTiming
	t.connect, t.linger = brisk.connect, brisk.linger
	return t
}
