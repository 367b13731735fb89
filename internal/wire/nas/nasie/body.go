package nasie

import (
	"fmt"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
)

// maxMandatory is the longest imperative part: that of ATTACH REQUEST and ATTACH ACCEPT.
const maxMandatory = 4

// Body is a received message whose imperative part is whole. Its values point into the PDU.
type Body struct {
	Header    nas.Header           // of a session management message
	Mandatory [maxMandatory][]byte // in the order of the definition, each at least of its Min

	definition           *Definition
	system               ident.System
	imperative, optional []byte
}

func (b *Body) split(pdu []byte, headerSize int) error {
	rest := pdu[headerSize:]
	for i := range b.definition.Mandatory {
		element := &b.definition.Mandatory[i]
		b.Mandatory[i], rest = element.cut(rest)
		if b.Mandatory[i] == nil {
			return fmt.Errorf("the message ends before its %s does", element.Name)
		}
		if size := len(b.Mandatory[i]); size < element.Min {
			return fmt.Errorf("the %s has %d octets, and needs %d", element.Name, size, element.Min)
		}
	}
	b.imperative, b.optional = pdu[:len(pdu)-len(rest)], rest
	return nil
}

// Optional is the value of the first IE with the element's IEI (7.6.3), wherever it stands.
// One that is too short is absent (7.7.1); one that is too long loses its surplus (TS 24.007 11.4.2).
func (b *Body) Optional(wanted Element) []byte {
	for rest := b.optional; len(rest) > 0; {
		element := b.frameOf(rest[0])
		var value []byte
		if value, rest = element.cut(rest); element.IEI != wanted.IEI {
			continue
		}
		if len(value) < wanted.Min {
			return nil
		}
		return value[:min(len(value), wanted.Max)]
	}
	return nil
}

// Octet is the first octet of an optional element, or 0 if it is absent.
func (b *Body) Octet(wanted Element) byte {
	value := b.Optional(wanted)
	switch {
	case len(value) == 0:
		return 0
	case wanted.Format == Half:
		return value[0] & 0x0f
	default:
		return value[0]
	}
}

// Timer is an optional timer element.
func (b *Body) Timer(wanted Element, format nas.TimerFormat) nas.Timer {
	if value := b.Optional(wanted); len(value) > 0 {
		return format.Timer(value[0])
	}
	return nas.Timer{}
}

// frameOf tells how to step over an IE. Only type 3 IEs need a table: other IEIs give their format (TS 24.007 11.2.4).
func (b *Body) frameOf(iei byte) Element {
	switch {
	case iei >= 0x80:
		return Element{IEI: iei & 0xf0, Format: Half, Min: 1}
	case iei >= 0x78, iei >= 0x70 && b.system == ident.FiveGS:
		return Element{IEI: iei, Format: TLVE}
	}
	for i := range b.definition.Optional {
		if known := &b.definition.Optional[i]; known.IEI == iei {
			return *known
		}
	}
	return Element{IEI: iei, Format: TLV}
}

// Tidy is the PDU with no optional IEs but those of the definition, each once and of a valid length.
func (b *Body) Tidy() []byte {
	if len(b.optional) == 0 {
		return b.imperative
	}
	pdu := append(make([]byte, 0, len(b.imperative)+len(b.optional)), b.imperative...)
	for _, element := range b.definition.Optional {
		if value := b.Optional(element); value != nil {
			pdu = element.appendTo(pdu, value)
		}
	}
	return pdu
}
