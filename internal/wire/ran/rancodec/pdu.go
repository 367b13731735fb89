// Package rancodec is what the two application protocols, NGAP and S1AP, share on the wire: the PDU, its container
// of IEs, and the error handling of clause 10, which TS 38.413 and TS 36.413 have under the same numbers.
//
// A protocol is a set of tables. Each type and each message is described once, for both directions.
package rancodec

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/free5gc/ngap/aper"
)

// Code is a procedure code.
type Code uint8

// ID is a ProtocolIE-ID.
type ID uint16

// Kind is the type of message.
type Kind uint8

// The kinds.
const (
	Initiating Kind = iota
	Successful
	Unsuccessful
)

// Criticality says what a receiver does about something that it does not comprehend (10.3.2).
type Criticality uint8

// The criticalities.
const (
	Reject Criticality = iota
	Ignore
	Notify
)

// Field is a ProtocolIE-Field whose value is still encoded.
type Field struct {
	ID          ID
	Criticality Criticality
	Value       []byte
}

// Header is the start of a PDU.
type Header struct {
	Kind        Kind
	Code        Code
	Criticality Criticality
}

// PDU is a message whose IEs are still encoded. Every part of it starts on an octet, so it is sliced in place.
type PDU struct {
	Header
	Fields []Field
}

const (
	headerSize    = 3 // of a PDU, of its container and of a field alike
	shortLength   = 1 << 7
	fragmentSize  = 1 << 14
	twoOctetMark  = 0x80
	fragmentsMark = 0xc0
)

var (
	errTruncated   = errors.New("it ends too soon")
	errCriticality = errors.New("criticality 3 does not exist")
	errKind        = errors.New("unknown type of message")
)

func parseHeader(data []byte) (Header, error) {
	if len(data) < headerSize {
		return Header{}, errTruncated
	}
	header := Header{Kind(data[0] >> 5), Code(data[1]), Criticality(data[2] >> 6)}
	switch {
	case header.Kind > Unsuccessful:
		return header, errKind
	case header.Criticality > Notify:
		return header, errCriticality
	}
	return header, nil
}

// Parse splits a PDU. The fields point into data. After an error, it holds those that came before.
func (p *PDU) Parse(data []byte) (err error) {
	p.Fields = p.Fields[:0]
	if p.Header, err = parseHeader(data); err != nil {
		return err
	}
	body, _, err := cutOpenType(data[headerSize:])
	if err != nil {
		return err
	}
	if len(body) < headerSize {
		return errTruncated
	}
	rest := body[headerSize:]
	for range binary.BigEndian.Uint16(body[1:]) {
		if len(rest) < headerSize {
			return errTruncated
		}
		field := Field{ID: ID(binary.BigEndian.Uint16(rest)), Criticality: Criticality(rest[2] >> 6)}
		if field.Value, rest, err = cutOpenType(rest[headerSize:]); err == nil && field.Criticality > Notify {
			err = errCriticality
		}
		if err != nil {
			return fmt.Errorf("IE %d: %w", field.ID, err)
		}
		p.Fields = append(p.Fields, field)
	}
	return nil
}

// Bytes joins the PDU.
func (p *PDU) Bytes() []byte {
	var room [256]byte
	body := binary.BigEndian.AppendUint16(append(room[:0], 0), uint16(len(p.Fields)))
	for _, field := range p.Fields {
		body = append(binary.BigEndian.AppendUint16(body, uint16(field.ID)), byte(field.Criticality)<<6)
		body = appendOpenType(body, field.Value)
	}
	out := append(make([]byte, 0, headerSize+2+len(body)), byte(p.Kind)<<5, byte(p.Code), byte(p.Criticality)<<6)
	return appendOpenType(out, body)
}

func cutOpenType(data []byte) (value, rest []byte, err error) {
	var start, length int
	switch {
	case len(data) >= 1 && data[0] < twoOctetMark:
		start, length = 1, int(data[0])
	case len(data) < 2:
		return nil, nil, errTruncated
	case data[0] < fragmentsMark:
		start, length = 2, int(binary.BigEndian.Uint16(data))%fragmentSize
	default:
		fragments := aper.NewPerBitData(data)
		if value, err = fragments.ReadOpenType(); err != nil {
			return nil, nil, errTruncated
		}
		return value, data[fragments.ByteOffset():], nil
	}
	end := start + length
	if end > len(data) {
		return nil, nil, errTruncated
	}
	return data[start:end:end], data[end:], nil
}

func appendOpenType(out, value []byte) []byte {
	switch length := len(value); {
	case length < shortLength:
		return append(append(out, byte(length)), value...)
	case length < fragmentSize:
		return append(append(out, twoOctetMark|byte(length>>8), byte(length)), value...)
	default:
		fragments := aper.NewPerBitData(nil)
		_ = fragments.WriteOpenType(value) // it fails on bounds, and an open type has none
		return append(out, fragments.Bytes()...)
	}
}
