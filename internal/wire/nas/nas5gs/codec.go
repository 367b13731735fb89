// Package nas5gs encodes and decodes the plain 5GMM and 5GSM messages of TS 24.501.
//
// free5gc/nas lays the messages out. It misreads IEs that it does not know and fails a message for one bad
// optional IE, so it is only given tidied PDUs; its getters, which can panic, are not used.
package nas5gs

import (
	"fmt"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// The extended protocol discriminators (TS 24.007 11.2.3.1.1A).
const (
	mobilityManagement = 0x7e
	sessionManagement  = 0x2e
)

// Codec returns the codec. What it decodes does not point into the PDU.
func Codec() nas.Codec { return codec{} }

type codec struct{}

func (codec) System() ident.System { return ident.FiveGS }

func (codec) Name(message nas.Message) string {
	switch m := message.(type) {
	case *nas.Unserved:
		return m.Name
	case *nas.Transport:
		return mobility.Name(mobilityType(m, m.Direction))
	case nas.SessionMessage:
		return session.Name(sessionType(m))
	default:
		return mobility.Name(mobilityType(m, nas.Uplink))
	}
}

// Encode writes the header itself, over the zeros that the library leaves in its place.
func (codec) Encode(message nas.Message, direction nas.Direction) (pdu []byte, err error) {
	defer nasie.Recover(&err)
	if m, ok := message.(nas.SessionMessage); ok {
		header, code := m.SessionHeader(), sessionType(m)
		pdu, err = session.Write(code, m, direction)
		copy(pdu, []byte{sessionManagement, byte(header.Session), byte(header.PTI), byte(code)})
		return pdu, err
	}
	code := mobilityType(message, direction)
	pdu, err = mobility.Write(code, message, direction)
	copy(pdu, []byte{mobilityManagement, 0, byte(code)})
	return pdu, err
}

func (codec) Decode(pdu []byte, direction nas.Direction) (nas.Message, error) {
	switch {
	case len(pdu) < 3:
		return nil, nasie.Ignored("the message is too short to have a message type")
	case pdu[0] == sessionManagement:
		return decodeSession(pdu, direction)
	case pdu[0] != mobilityManagement:
		return nil, nasie.Ignored("protocol discriminator %#02x is neither 5GMM nor 5GSM", pdu[0])
	case pdu[1]&0x0f != 0:
		return nil, nasie.Ignored("the message is not plain: its security header type is %d", pdu[1]&0x0f)
	}
	definition, err := mobility.Identify(pdu, nas.Header{}, direction)
	if err != nil {
		return nil, err
	}
	return mobility.Read(definition, pdu, nas.Header{})
}

func decodeSession(pdu []byte, direction nas.Direction) (nas.Message, error) {
	header := nas.Header{Session: ident.SessionID(pdu[1]), PTI: nas.PTI(pdu[2])}
	definition, err := session.Identify(pdu, header, direction)
	if err != nil {
		return nil, err
	}
	if refused := screen(definition, header); refused != nil {
		return refused, nil
	}
	return session.Read(definition, pdu, header)
}

// screen applies the rules of 7.3 that need no state. The AMF checks the identities of the sessions that it routes.
func screen(definition *nasie.Definition, header nas.Header) *nas.Unserved {
	switch {
	case header.PTI == nasie.ReservedPTI:
		return &nas.Unserved{Name: definition.Name, Reason: "its PTI is reserved"}
	case header.PTI == nasie.UnassignedPTI && definition.Request:
		return &nas.Unserved{Name: definition.Name, Reason: "it has no PTI", Answer: nasie.SessionStatus(header, cause.InvalidPTI)}
	case definition.Type == modificationRequest && (header.Session == 0 || header.Session > nasie.MaxSessionID):
		return &nas.Unserved{
			Name: definition.Name, Reason: fmt.Sprintf("%d is not a PDU session identity", header.Session),
			Answer: definition.Refuse(header, cause.InvalidSessionIdentity),
		}
	default:
		return nil
	}
}

// unpack runs a decoder of the library on the tidied PDU.
func unpack(body *nasie.Body, decode func(*[]byte) error) error {
	pdu := body.Tidy()
	return decode(&pdu)
}
