// Package decode shows a PDU as the core reads it, with the NAS messages inside it.
package decode

import (
	"errors"
	"fmt"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nas5gs"
	"corestub/internal/wire/nas/naseps"
	"corestub/internal/wire/ran"
	"corestub/ngap"
	"corestub/s1ap"
)

// Layer is the protocol that a PDU starts with.
type Layer string

// The layers.
const (
	NGAP   Layer = "ngap"
	S1AP   Layer = "s1ap"
	NAS5GS Layer = "nas-5gs"
	NASEPS Layer = "nas-eps"
)

// Layers lists their names.
func Layers() []string { return []string{string(NGAP), string(S1AP), string(NAS5GS), string(NASEPS)} }

// ParseLayer reads a name in any letter case.
func ParseLayer(text string) (Layer, error) {
	switch layer := Layer(strings.ToLower(text)); layer {
	case NGAP, S1AP, NAS5GS, NASEPS:
		return layer, nil
	default:
		return "", fmt.Errorf("%q is not a protocol: use %s", text, strings.Join(Layers(), ", "))
	}
}

// ParseHex reads hex digits, with or without spaces, colons, commas and "0x".
func ParseHex(text string) ([]byte, error) {
	var pdu ident.Octets
	if err := pdu.UnmarshalText([]byte(strings.ReplaceAll(text, ",", " "))); err != nil {
		return nil, fmt.Errorf("the PDU is %w", err)
	}
	if len(pdu) == 0 {
		return nil, errors.New("the PDU is empty")
	}
	return pdu, nil
}

// Text is an indented list of what the PDU says. With an error, it is as much as could be read.
// A ciphered message inside one that decodes is no error.
func Text(layer Layer, pdu []byte) (string, error) {
	p := printer{nas: nas5gs.Codec(), ran: ngap.Codec()}
	if layer == S1AP || layer == NASEPS {
		p.nas, p.ran = naseps.Codec(), s1ap.Codec()
	}
	if layer == NGAP || layer == S1AP {
		p.ranPDU("", pdu)
	} else if !p.nasPDU("", pdu, nil) {
		p.fail(errors.New("the message is ciphered, or does not decode"))
	}
	return p.out.String(), p.err
}

// printer writes one line for each field, and remembers the first thing that did not decode.
type printer struct {
	nas nas.Codec
	ran ran.Codec

	out   strings.Builder
	depth int
	err   error
	// direction is that of the message being printed.
	direction nas.Direction
}

func (p *printer) fail(err error) {
	if p.err == nil {
		p.err = err
	}
}

// line prints "label: text", or whichever of the two there is.
func (p *printer) line(label, text string) {
	separator := ""
	if label != "" && text != "" {
		separator = ": "
	}
	p.out.WriteString(strings.Repeat("  ", p.depth) + label + separator + text + "\n")
}

// section prints a line, and indents what body prints.
func (p *printer) section(label, text string, body func()) {
	p.line(label, text)
	p.depth++
	body()
	p.depth--
}

func (p *printer) ranPDU(label string, pdu []byte) {
	message, err := p.ran.Decode(pdu)
	if err != nil {
		p.fail(err)
		p.section(label, undecodable(err), func() {
			if failure, ok := errors.AsType[*ran.DecodeError](err); ok {
				p.ranAnswer("Answer", failure.Answer)
			}
		})
		return
	}
	p.direction = nas.Downlink
	switch message.(type) {
	case *ran.InitialUEMessage, *ran.UplinkNAS:
		p.direction = nas.Uplink
	}
	p.section(label, p.ran.Name(message), func() {
		if unserved, ok := message.(*ran.Unserved); ok {
			p.line("Not served", "known by name only")
			p.fieldsOf(&unserved.PartialIDs)
			p.ranAnswer("Answer", unserved.Answer)
		} else {
			p.fieldsOf(message)
		}
		p.ranAnswer("Notice", message.Notice())
	})
}

// ranAnswer names a reply. It goes no deeper, since a reply that is not served would have a reply in turn.
func (p *printer) ranAnswer(label string, pdu []byte) {
	if len(pdu) == 0 {
		return
	}
	if answer, err := p.ran.Decode(pdu); err == nil {
		p.line(label, p.ran.Name(answer))
	}
}

func undecodable(err error) string { return "does not decode: " + printable(err.Error()) }
