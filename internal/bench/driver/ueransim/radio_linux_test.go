package ueransim

import (
	"bytes"
	"encoding/binary"
	"net"
	"net/netip"
	"testing"
	"time"

	"corestub/internal/testkit/drivertest"
)

const dedicatedChannel = 3

// end is a UE or a gNB on the simulated radio.
type end struct {
	t      *testing.T
	socket *net.UDPConn
	radio  netip.AddrPort
}

func newEnd(t *testing.T, own netip.AddrPort, r *radio) end {
	socket, err := net.ListenUDP("udp4", net.UDPAddrFromAddrPort(own))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = socket.Close() })
	_ = socket.SetDeadline(time.Now().Add(drivertest.Patience))
	return end{t, socket, netip.AddrPortFrom(r.address, radioPort)}
}

func (e end) send(messages ...[]byte) {
	for _, message := range messages {
		if _, err := e.socket.WriteToUDPAddrPort(message, e.radio); err != nil {
			e.t.Fatal(err)
		}
	}
}

// expect steps over beacons that it was not asked for.
func (e end) expect(messages ...[]byte) {
	e.t.Helper()
	buffer := make([]byte, maxDatagram)
	for len(messages) > 0 {
		size, err := e.socket.Read(buffer)
		switch got := buffer[:size]; {
		case err != nil:
			e.t.Fatal(err)
		case bytes.Equal(got, messages[0]):
			messages = messages[1:]
		case got[typeOffset] != heartbeatAck:
			e.t.Fatalf("got %x, not %x", got, messages[0])
		}
	}
}

func header(kind byte) []byte { return []byte{3, 3, 3, 0, kind, 1, 2, 3, 4, 5, 6, 7, 8} }

func ack(strength signal) []byte {
	return binary.BigEndian.AppendUint32(header(heartbeatAck), uint32(strength))
}

func rrc(channel byte, text string) []byte {
	return append(append(header(transmission), rrcKind, 0, 0, 0, 0, 0, 0, 0, channel), text...)
}

func TestACellComesAndGoes(t *testing.T) {
	link := privateLoopback()
	r, err := openRadio(privateLoopback(), link)
	if err != nil {
		t.Fatal(err)
	}
	defer r.close()
	gnb, phone := newEnd(t, netip.AddrPortFrom(link, radioPort), r), newEnd(t, netip.AddrPortFrom(privateLoopback(), 0), r)
	beat, mib, sib1 := header(heartbeat), rrc(mibChannel, "MIB"), rrc(sib1Channel, "SIB1")
	// Nothing but a heartbeat passes, and when it has, the radio has seen all that went before.
	expectSilence := func() {
		t.Helper()
		gnb.send(rrc(dedicatedChannel, "lost"))
		phone.send(rrc(dedicatedChannel, "lost"), []byte("junk"), beat)
		gnb.expect(beat)
	}

	gnb.send(mib, sib1, ack(-1))
	expectSilence()
	if r.tune(noSignal) {
		t.Error("the UE lost a cell that it never heard")
	}
	for range 2 {
		r.tune(bestSignal)
		phone.expect(ack(bestSignal), sib1, mib)
		gnb.send(rrc(dedicatedChannel, "down"))
		phone.expect(rrc(dedicatedChannel, "down"))
		phone.send(rrc(dedicatedChannel, "up"))
		gnb.expect(rrc(dedicatedChannel, "up"))

		r.mute()
		expectSilence()
		phone.expect(ack(bestSignal))

		if !r.tune(noSignal) {
			t.Error("the UE did not lose the cell")
		}
		phone.expect(ack(noSignal))
		expectSilence()
	}
}
