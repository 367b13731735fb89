package ueransim

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"sync"
	"time"
)

// UERANSIM's simulated radio is UDP (src/lib/rls/rls_pdu.cpp). Only what a radio needs is read here.
const (
	radioPort = 4997

	typeOffset = 4
	headerSize = 13

	heartbeat, heartbeatAck, transmission = 4, 5, 6

	// A transmission has a kind, a number and, if the kind is RRC, a channel.
	rrcKind                 = 1
	channelOffset           = headerSize + 5
	mibChannel, sib1Channel = 0, 1

	maxDatagram = 16384
)

// signal is a cell's strength in dBm.
type signal int32

const (
	bestSignal signal = -50
	// noSignal is below the -120 dBm at which the UE gives a cell up.
	noSignal signal = -140

	// beaconPeriod is how often the UE is told the signal. It drops a cell after 2 s without that, and itself asks only
	// every 1.2 s, which leaves too little on a busy machine.
	beaconPeriod = 400 * time.Millisecond
	// mibDelay lets the UE choose its PLMN from SIB1 before it can camp. Given both at once it may camp first,
	// and then stays in limited service (src/ue/nas/mm/radio.cpp).
	mibDelay = 300 * time.Millisecond
)

// radio stands between the UE and one gNB, so that a cell can come and go while its gNB stays connected to the core.
type radio struct {
	address netip.Addr // where the UE looks for the cell
	gnb     netip.AddrPort
	socket  *net.UDPConn

	mutex     sync.Mutex
	signal    signal
	muted     bool // the UE hears the cell, and no message passes
	ue        netip.AddrPort
	heard     bool   // by that UE
	ackHeader []byte // of the gNB's last answer to a heartbeat
	mib, sib1 []byte
	sib1Sent  time.Time // zero until the UE has it
	mibSent   bool
}

// openRadio returns a radio whose cell is off the air.
func openRadio(address, gnb netip.Addr) (*radio, error) {
	socket, err := net.ListenUDP("udp4", net.UDPAddrFromAddrPort(netip.AddrPortFrom(address, radioPort)))
	if err != nil {
		return nil, fmt.Errorf("the radio link: %w", err)
	}
	r := &radio{address: address, gnb: netip.AddrPortFrom(gnb, radioPort), socket: socket, signal: noSignal}
	go r.relay()
	return r, nil
}

func (r *radio) close() { _ = r.socket.Close() }

// tune sets the signal, and reports whether that takes away a cell that the UE knows.
func (r *radio) tune(to signal) (lost bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	lost = r.heard && to == noSignal
	r.signal, r.muted = to, false
	r.beacon()
	return lost
}

// mute lasts until the next tune.
func (r *radio) mute() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.muted = true
}

// forgetUE is for when the UE's process has ended.
func (r *radio) forgetUE() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.ue, r.heard = netip.AddrPort{}, false
}

func (r *radio) relay() {
	buffer := make([]byte, maxDatagram)
	for {
		_ = r.socket.SetReadDeadline(time.Now().Add(beaconPeriod))
		size, from, err := r.socket.ReadFromUDPAddrPort(buffer)
		if errors.Is(err, net.ErrClosed) {
			return
		}
		r.mutex.Lock()
		switch {
		case errors.Is(err, os.ErrDeadlineExceeded):
			r.beacon()
		case err != nil || size < headerSize:
		case from == r.gnb:
			r.downlink(buffer[:size])
		default:
			r.uplink(from, buffer[:size])
		}
		r.mutex.Unlock()
	}
}

// uplink passes every heartbeat, so that the gNB is ready whenever its cell comes on the air.
func (r *radio) uplink(from netip.AddrPort, message []byte) {
	if from != r.ue {
		r.ue, r.heard = from, false
	}
	if message[typeOffset] == heartbeat || r.open() {
		r.send(r.gnb, message)
	}
}

func (r *radio) downlink(message []byte) {
	switch {
	case message[typeOffset] == heartbeatAck:
		r.ackHeader = bytes.Clone(message[:headerSize])
	case isOnChannel(message, mibChannel):
		r.mib = bytes.Clone(message)
	case isOnChannel(message, sib1Channel):
		r.sib1 = bytes.Clone(message)
	default:
		if r.open() {
			r.send(r.ue, message)
		}
		return
	}
	r.beacon()
}

func isOnChannel(message []byte, channel uint32) bool {
	isRRC := len(message) >= channelOffset+4 && message[typeOffset] == transmission && message[headerSize] == rrcKind
	return isRRC && binary.BigEndian.Uint32(message[channelOffset:]) == channel
}

func (r *radio) open() bool { return r.heard && !r.muted }

// beacon tells the UE the signal.
func (r *radio) beacon() {
	onAir := r.signal != noSignal
	if r.ackHeader == nil || !r.ue.IsValid() || !onAir && !r.heard {
		return
	}
	r.send(r.ue, binary.BigEndian.AppendUint32(bytes.Clone(r.ackHeader), uint32(r.signal)))
	if !r.heard {
		r.sib1Sent, r.mibSent = time.Time{}, false
	}
	if r.heard = onAir; onAir {
		r.broadcast()
	}
}

// broadcast gives a UE that has found the cell its system information, which the gNB repeats only every 10 s.
func (r *radio) broadcast() {
	switch {
	case r.mib == nil || r.sib1 == nil || r.mibSent:
	case r.sib1Sent.IsZero():
		r.send(r.ue, r.sib1)
		r.sib1Sent = time.Now()
	case time.Since(r.sib1Sent) >= mibDelay:
		r.send(r.ue, r.mib)
		r.mibSent = true
	}
}

// send may lose a message, as a radio does.
func (r *radio) send(to netip.AddrPort, message []byte) {
	_, _ = r.socket.WriteToUDPAddrPort(message, to)
}
