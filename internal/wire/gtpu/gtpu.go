// Package gtpu reads and writes GTP-U (TS 29.281) with the PDU session container (TS 38.415).
package gtpu

import (
	"encoding/binary"
	"errors"
	"fmt"

	"corestub/internal/wire/ran"
)

// Port is where GTP-U is sent, except for echo responses (TS 29.281 4.4.2).
const Port = 2152

// Type is a message type of TS 29.281 6.1.
type Type uint8

// The message types.
const (
	EchoRequest         Type = 1
	EchoResponse        Type = 2
	ErrorIndication     Type = 26
	SupportedExtensions Type = 31
	EndMarker           Type = 254
	GPDU                Type = 255
)

const (
	headerSize   = 8
	optionalSize = 4 // sequence number, N-PDU number and next extension type

	version1     = 0x30 // with the protocol type bit
	versionMask  = 0xf0
	flagExtended = 0x04
	flagSequence = 0x02
	flagsMask    = 0x07

	extensionUDPPort   = 0x40
	extensionPDCP      = 0xc0
	extensionContainer = 0x85
	mustUnderstand     = 0x80 // TS 29.281 5.2.1
	containerUplink    = 0x10
	qfiMask            = 0x3f
)

var (
	errTruncated = errors.New("the GTP-U message is cut short")
	errVersion   = errors.New("not GTP version 1")

	// ErrExtension means that a message has an extension header that must be understood and is not.
	// It is answered with SupportedExtensions.
	ErrExtension = errors.New("unsupported GTP-U extension header")
)

// Packet is one GTP-U message.
type Packet struct {
	Type     Type
	TEID     ran.TEID
	Sequence uint16 // written only in the signalling messages, which must have one
	// QFI is the flow in the PDU session container, and Downlink its direction. With QFI 0 there is no container.
	QFI      uint8
	Downlink bool
	// Payload is an IP packet, or the information elements of a signalling message.
	Payload []byte
}

// Parse reads a datagram. The payload is a part of it, not a copy.
func Parse(datagram []byte) (Packet, error) {
	if len(datagram) < headerSize {
		return Packet{}, errTruncated
	}
	flags, length := datagram[0], int(binary.BigEndian.Uint16(datagram[2:]))
	if flags&versionMask != version1 {
		return Packet{}, errVersion
	}
	if length > len(datagram)-headerSize || flags&flagsMask != 0 && length < optionalSize {
		return Packet{}, errTruncated
	}
	p := Packet{Type: Type(datagram[1]), TEID: ran.TEID(binary.BigEndian.Uint32(datagram[4:])), Payload: datagram[headerSize:][:length]}
	if flags&flagsMask == 0 {
		return p, nil
	}
	optional := p.Payload
	p.Payload = p.Payload[optionalSize:]
	if flags&flagSequence != 0 {
		p.Sequence = binary.BigEndian.Uint16(optional)
	}
	var err error
	if flags&flagExtended != 0 {
		err = p.takeExtensions(optional[3])
	}
	return p, err
}

func (p *Packet) takeExtensions(next byte) error {
	for next != 0 {
		if len(p.Payload) == 0 || p.Payload[0] == 0 || int(p.Payload[0])*4 > len(p.Payload) {
			return errTruncated
		}
		extension := p.Payload[:int(p.Payload[0])*4]
		switch {
		case next == extensionContainer:
			p.Downlink, p.QFI = extension[1]>>4 == 0, extension[2]&qfiMask
		case next&mustUnderstand != 0 && next != extensionPDCP:
			return fmt.Errorf("%w %#02x", ErrExtension, next)
		}
		next, p.Payload = extension[len(extension)-1], p.Payload[len(extension):]
	}
	return nil
}

// Marshal writes the message into a new datagram.
func (p Packet) Marshal() []byte {
	out := make([]byte, headerSize, headerSize+optionalSize+4+len(p.Payload))
	out[0], out[1] = version1, byte(p.Type)
	binary.BigEndian.PutUint32(out[4:], uint32(p.TEID))
	if p.Type != GPDU && p.Type != EndMarker {
		out[0] |= flagSequence
	}
	switch {
	case p.QFI != 0:
		direction := byte(containerUplink)
		if p.Downlink {
			direction = 0
		}
		out[0] |= flagExtended
		out = append(binary.BigEndian.AppendUint16(out, p.Sequence), 0, extensionContainer, 1, direction, p.QFI&qfiMask, 0)
	case out[0]&flagSequence != 0:
		out = append(binary.BigEndian.AppendUint16(out, p.Sequence), 0, 0)
	}
	out = append(out, p.Payload...)
	binary.BigEndian.PutUint16(out[2:], uint16(len(out)-headerSize))
	return out
}

// Uplink wraps an IP packet as a base station does. With qfi 0 it has no container, as on S1-U.
func Uplink(teid ran.TEID, qfi uint8, ip []byte) []byte {
	return Packet{Type: GPDU, TEID: teid, QFI: qfi, Payload: ip}.Marshal()
}

// Downlink unwraps an IP packet as a base station does. It reports false for any other datagram.
func Downlink(datagram []byte) (ran.TEID, []byte, bool) {
	p, err := Parse(datagram)
	if err != nil || p.Type != GPDU {
		return 0, nil, false
	}
	return p.TEID, p.Payload, true
}
