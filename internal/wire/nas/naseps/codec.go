// Package naseps encodes and decodes the plain EMM and ESM messages of TS 24.301.
package naseps

import (
	"errors"
	"fmt"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// The protocol discriminators (TS 24.007 11.2.3.1.1).
const (
	sessionManagement  = 0x2
	mobilityManagement = 0x7
)

const (
	mobilityHeaderSize = 2
	sessionHeaderSize  = 3

	lastBearer ident.BearerID = 15
)

// Codec returns the codec. What it decodes does not point into the PDU.
func Codec() nas.Codec { return codec{} }

type codec struct{}

func (codec) System() ident.System { return ident.EPS }

func (codec) Name(message nas.Message) string {
	switch m := message.(type) {
	case *nas.Unserved:
		return m.Name
	case *nas.ServiceRequest:
		if m.Short {
			return "SERVICE REQUEST"
		}
	case nas.SessionMessage:
		return session.Name(sessionType(m))
	}
	return mobility.Name(mobilityType(message))
}

func (codec) Encode(message nas.Message, direction nas.Direction) (pdu []byte, err error) {
	defer nasie.Recover(&err)
	switch m := message.(type) {
	case nas.SessionMessage:
		return encodeSession(m, direction)
	case *nas.ServiceRequest:
		if m.Short {
			return nil, errors.New("SERVICE REQUEST is a security header alone, and has no plain form")
		}
	}
	code := mobilityType(message)
	return mobility.Write(code, message, direction, mobilityManagement, byte(code))
}

func encodeSession(message nas.SessionMessage, direction nas.Direction) ([]byte, error) {
	header, code := message.SessionHeader(), sessionType(message)
	if header.Bearer > lastBearer {
		return nil, fmt.Errorf("%d is not an EPS bearer identity", header.Bearer)
	}
	return session.Write(code, message, direction, byte(header.Bearer)<<4|sessionManagement, byte(header.PTI), byte(code))
}

func (codec) Decode(pdu []byte, direction nas.Direction) (nas.Message, error) {
	switch {
	case len(pdu) < mobilityHeaderSize:
		return nil, nasie.Ignored("the message is too short to have a message type")
	case pdu[0]&0x0f == sessionManagement:
		return decodeSession(pdu, direction)
	case pdu[0]&0x0f != mobilityManagement:
		return nil, nasie.Ignored("protocol discriminator %d is neither EMM nor ESM", pdu[0]&0x0f)
	case pdu[0]>>4 != 0:
		return nil, nasie.Ignored("the message is not plain: its security header type is %d", pdu[0]>>4)
	}
	definition, err := mobility.Identify(pdu, nas.Header{}, direction)
	if err != nil {
		return nil, err
	}
	return mobility.Read(definition, pdu, nas.Header{})
}

// decodeSession needs two octets.
func decodeSession(pdu []byte, direction nas.Direction) (nas.Message, error) {
	header := nas.Header{Bearer: ident.BearerID(pdu[0] >> 4), PTI: nas.PTI(pdu[1])}
	definition, err := session.Identify(pdu, header, direction)
	if err != nil {
		return nil, err
	}
	if refused := screen(definition, header); refused != nil && direction == nas.Uplink {
		return refused, nil
	}
	return session.Read(definition, pdu, header)
}

// screen applies the network's rules of 7.3 that need no state.
func screen(definition *nasie.Definition, header nas.Header) *nas.Unserved {
	refuse := func(reason string, why cause.SM) *nas.Unserved {
		refused := &nas.Unserved{Name: definition.Name, Reason: reason}
		if definition.Request {
			// With the request's bearer identity the UE would have to ignore the reject (7.3.2).
			refused.Answer = definition.Refuse(nas.Header{PTI: header.PTI}, why)
		}
		return refused
	}
	needsProcedure := definition.Request || definition.Type == informationResponse
	switch {
	case header.PTI == nasie.ReservedPTI:
		return refuse("its PTI is reserved", cause.InvalidPTI)
	case header.PTI == nasie.UnassignedPTI && needsProcedure:
		return refuse("it has no PTI", cause.InvalidPTI)
	case header.Bearer != 0 && needsProcedure:
		return refuse("its header must not name a bearer", cause.InvalidSessionIdentity)
	default:
		return nil
	}
}
