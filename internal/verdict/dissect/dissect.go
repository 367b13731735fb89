// Package dissect reads a pcap or pcapng as a stream, and takes out of its frames what a UE and a network said
// to each other. It undoes what lies below that: tunnels, fragments, retransmissions and a clock that jumps.
package dissect

import (
	"errors"
	"io"
	"net/netip"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/rrc"
	"corestub/internal/wire/sipua"
)

// Frame is a place in a capture.
type Frame struct {
	Number int           // from 1, as Wireshark counts
	At     time.Duration // since the first frame, without the jumps of the clock
}

// Sink takes what a capture holds, in order. Bytes are valid only during the call.
type Sink interface {
	Signalling(Frame, *Signalling)
	// Missed says that an association carried a message which the capture lacks.
	Missed(Frame, Association)
	Closed(Frame, Association)
	Logged(Frame, *Logged)

	// SIP reports whether it took the message. If not, it gets any copy that was captured elsewhere on its way.
	SIP(Frame, Path, []byte) bool
	// Datagram is any other UDP.
	Datagram(Frame, Path, []byte)
	// Encrypted is an ESP packet whose content cannot be seen. A sink that has the keys returns that, and otherwise nil.
	Encrypted(Frame, Path, []byte) *inet.Packet
	// Refused is an ICMP error or a TCP reset. The path is from the refusing end.
	Refused(Frame, Path)

	ClockJumped(frame Frame, by time.Duration)
	// Full reports that the sink takes no more, which ends the reading.
	Full() bool
}

// Association numbers an SCTP association. A file without SCTP has only number 0.
type Association int

// Signalling is one NGAP or S1AP message.
type Signalling struct {
	System      ident.System
	Association Association
	Data        []byte
	// Plain is the deciphered NAS that corestub's own captures give beside a message.
	Plain [][]byte
}

// Modem numbers, from 1, the modems whose logs a capture holds.
type Modem int

// Logged is a record of a modem's log.
type Logged struct {
	Modem Modem
	// RAT is empty for a NAS message of GSM or UMTS.
	RAT ident.RAT
	// Channel is that of an RRC message, and rrc.OtherChannel for a NAS message.
	Channel rrc.Channel
	Carrier Carrier
	Uplink  bool // only some tools say so
	Data    []byte
}

// Carrier tells cells apart as far as a log does.
type Carrier struct {
	ARFCN uint32
	PCI   uint16
}

// Path is the way that a packet of the user plane took.
type Path struct {
	From, To  netip.AddrPort
	Transport sipua.Transport
	IPsec     bool
	Tunnel    ran.Tunnel // the end of the GTP-U tunnel that it went to, if any
	Modem     Modem      // that logged it, if any
	Sampled   bool       // the capture is corestub's own, which has only some of the RTP
}

// Summary is what there is to say of a capture as a whole.
type Summary struct {
	Start time.Time
	Last  Frame
	// Damage is why the file could not be read to its end.
	Damage error
	// Truncated counts the SCTP packets that the snapshot length cut short.
	Truncated int
	Contents  Contents
}

// ErrNoCapture means that a file is of another format.
var ErrNoCapture = errors.New("it is neither pcap nor pcapng")

// dissector is the state of one reading.
type dissector struct {
	sink    Sink
	summary Summary
	clock   clock
	frame   Frame
	layers  decoders

	fragments    recent[fragmentKey, *fragments]
	associations associations
	streams      recent[ends, *stream]
	sipSeen      recent[uint64, sighting]
	sipRequests  int
	modems       map[[2]netip.Addr]Modem

	// The last signalling message or encrypted packet is held until it is clear that no deciphered form of it follows.
	held      *Signalling
	heldESP   *sealed
	heldFrame Frame
	sampled   bool
}

// Read gives a capture to a sink. It fails only if it cannot begin: damage further on is in the summary.
func Read(in io.Reader, sink Sink) (*Summary, error) {
	file, err := open(in)
	if err != nil {
		return nil, err
	}
	d := &dissector{sink: sink, modems: map[[2]netip.Addr]Modem{}, summary: Summary{Contents: Contents{}}}
	d.fragments.limit, d.streams.limit, d.sipSeen.limit = maxUnfinishedPackets, maxStreams, maxRemembered
	d.associations = newAssociations()
	for !sink.Full() {
		record, err := file.next()
		if err != nil {
			if !errors.Is(err, io.EOF) {
				d.summary.Damage = err
			}
			break
		}
		d.take(record)
	}
	d.release()
	d.summary.Start, d.summary.Last = d.clock.start, d.frame
	return &d.summary, nil
}

func (d *dissector) take(r record) {
	at, jump := d.clock.read(r.time, r.source)
	d.frame = Frame{Number: d.frame.Number + 1, At: at}
	if r.link != linkExportedPDU || jump != 0 {
		d.release()
	}
	if jump != 0 {
		d.sink.ClockJumped(d.frame, jump)
	}
	if jump < 0 {
		// Captures that were joined end to end may use the same tags and numbers again.
		d.associations.forgetChunks()
	}
	d.sampled = r.own
	d.link(r.link, r.data)
}

// signalling holds a message back, and releases the one before it.
func (d *dissector) signalling(system ident.System, association Association, data []byte) {
	d.release()
	d.held, d.heldFrame = &Signalling{System: system, Association: association, Data: append([]byte(nil), data...)}, d.frame
}

func (d *dissector) release() {
	if d.held != nil {
		d.sink.Signalling(d.heldFrame, d.held)
		d.held = nil
	}
	if packet := d.heldESP; packet != nil {
		now := d.frame
		d.frame, d.heldESP = d.heldFrame, nil
		d.decrypt(packet)
		d.frame = now
	}
}
