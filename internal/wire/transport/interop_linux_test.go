package transport

import (
	"bytes"
	"io"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"corestub/internal/testkit/testlab"
)

var (
	hostRaw     = netip.MustParseAddrPort("192.0.2.1:38412")
	hostTunnel  = netip.MustParseAddrPort("192.0.2.1:9899")
	guestKernel = netip.MustParseAddrPort("192.0.2.2:36412")

	exchanged = append(series(30), hello, noise(15, MaxMessage))
)

// TestUserspaceAgainstLinux runs in three processes: the first makes a namespace, the second is
// userspace SCTP in it, and the third is the kernel of a guest at the other end of a tap.
func TestUserspaceAgainstLinux(t *testing.T) {
	t.Parallel()
	if testlab.IsGuest() {
		playKernel(t)
		return
	}
	guest := testlab.GuestCommand(t)
	testlab.Tool(t, "ip")
	if !testlab.InNamespace(t) {
		return
	}
	raw := open(t, RawIP, lingering())
	run(t, "ip tuntap add tap0 mode tap")
	run(t, "ip address add 192.0.2.1/24 dev tap0")
	run(t, "ip link set tap0 up")
	saveCapture := sniff(t, "tap0")
	overIP, overUDP := listen(t, raw, hostRaw), listen(t, open(t, UDP, defaultTiming), hostTunnel)

	var output bytes.Buffer
	guest.Env, guest.Stdout, guest.Stderr = append(guest.Env, "GUEST_TAP=tap0"), &output, &output
	if err := guest.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = guest.Wait(); t.Logf("the guest:\n%s", &output) })

	answer(t, next(t, overIP.accepted))
	ask(t, dial(t, raw, guestKernel))
	answer(t, next(t, overUDP.accepted))
	if err := guest.Wait(); err != nil {
		t.Fatal(err)
	}
	checkWire(t, saveCapture())
}

func playKernel(t *testing.T) {
	run(t, "ip address add 192.0.2.2/24 dev vec0")
	run(t, "ip link set vec0 up")
	eager := lingering()
	eager.heartbeat = 50 * time.Millisecond
	network := open(t, Kernel, eager)
	s := listen(t, network, guestKernel)
	client := dial(t, network, hostRaw)
	time.Sleep(2 * eager.retransmit) // for a heartbeat
	ask(t, client)
	answer(t, next(t, s.accepted))
	for _, setting := range []string{"udp_port", "encap_port"} {
		if err := os.WriteFile("/proc/sys/net/sctp/"+setting, []byte("9899"), 0); err != nil {
			t.Fatal(err)
		}
	}
	ask(t, dial(t, network, netip.AddrPortFrom(hostTunnel.Addr(), hostRaw.Port())))
}

func ask(t *testing.T, p *peer) {
	t.Helper()
	for _, message := range exchanged {
		p.send(t, message)
		p.expect(t, message)
	}
	p.Close()
	p.expectEnd(t, nil)
}

func answer(t *testing.T, p *peer) {
	t.Helper()
	for _, message := range exchanged {
		p.expect(t, message)
		p.send(t, message)
	}
	p.expectEnd(t, io.EOF)
}

// sniff records a device until the test ends, and returns a way to save what it has so far.
func sniff(t *testing.T, device string) (save func() string) {
	handle := must(pcapgo.NewEthernetHandle(device))
	path := filepath.Join(t.TempDir(), "wire.pcap")
	file := must(os.Create(path))
	writer := pcapgo.NewWriter(file)
	_ = writer.WriteFileHeader(maxPacket, layers.LinkTypeEthernet)
	go func() {
		for {
			frame, info, err := handle.ReadPacketData()
			if err != nil || writer.WritePacket(info, frame) != nil {
				return
			}
		}
	}()
	return func() string { _ = file.Close(); return path }
}

// checkWire has tshark read the PPIDs, which two ends with the same mistake would agree on.
func checkWire(t *testing.T, capture string) {
	senders := testlab.Tshark(t, capture, `sctp.data_payload_proto_id == 60 && sctp.data_sid == 1 && frame contains "hello"`, "ip.src")
	if !slices.Contains(senders, "192.0.2.1") || !slices.Contains(senders, "192.0.2.2") {
		t.Errorf("PPID 60 came from %v only", senders)
	}
	if len(testlab.Tshark(t, capture, "sctp.chunk_type == 5 && ip.src == 192.0.2.1", "frame.number")) == 0 {
		t.Error("no heartbeat was answered")
	}
	const wrong = "sctp.chunk_type == 6 || sctp.chunk_type == 9 || sctp.data_payload_proto_id > 60"
	if frames := testlab.Tshark(t, capture, wrong, "_ws.col.Info"); len(frames) > 0 {
		t.Errorf("ABORT, ERROR or a swapped PPID: %q", frames)
	}
}
