package decode

import (
	"cmp"
	"errors"
	"fmt"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
	"corestub/internal/wire/nas/nassec"
)

// maxDepth is beyond any real PDU, and bounds the output for containers within containers.
const maxDepth = 12

var directionNames = map[nas.Direction]string{nas.Uplink: "uplink", nas.Downlink: "downlink"}

// reading is what came of decoding a plain message.
type reading struct {
	message   nas.Message
	direction nas.Direction
	either    bool // both sides send it alike
	err       error
}

// read decodes in the known direction, or else in the one that the message type allows.
func (p *printer) read(plain []byte, known *nas.Direction) reading {
	in := func(direction nas.Direction) reading {
		message, err := p.nas.Decode(plain, direction)
		return reading{message: message, direction: direction, err: err}
	}
	if known != nil {
		return in(*known)
	}
	up, down := in(nas.Uplink), in(nas.Downlink)
	switch {
	case errors.Is(up.err, nasie.ErrDirection):
		return down
	case p.nas.System() == ident.EPS && isDetach(down.message):
		// Both have one type. Where the network's has an IEI or its end, the UE's has the length of an identity.
		if len(plain) == 3 || plain[3] > nasie.GUTISize {
			return down
		}
	default:
		up.either = up.err == nil && down.err == nil
	}
	return up
}

func isDetach(message nas.Message) bool {
	_, ok := message.(*nas.DeregistrationRequest)
	return ok
}

// nasPDU prints a message with its security header. It is false for one that is ciphered.
func (p *printer) nasPDU(label string, pdu []byte, known *nas.Direction) (readable bool) {
	envelope, err := nassec.Split(p.nas.System(), pdu)
	if err != nil {
		p.plain(label, reading{err: err}, "")
		return true
	}
	if envelope.Header == nassec.Plain {
		p.plain(label, p.read(pdu, known), "")
		return true
	}
	protection := fmt.Sprintf("%s, MAC %x, sequence number %d", envelope.Header, envelope.MAC, envelope.Sequence)
	if envelope.Header == nassec.ShortService {
		p.section(label, p.nas.Name(&nas.ServiceRequest{Short: true})+" (uplink)", func() {
			p.line("Security header", protection)
			p.field("KSI", envelope.KSI)
		})
		return true
	}
	body := p.read(envelope.Body, known)
	if envelope.Header.IsCiphered() {
		if body.err != nil {
			p.section(label, ciphered(envelope.Body), func() { p.line("Security header", protection) })
			return false
		}
		protection += "; read as null-ciphered"
	}
	p.plain(label, body, protection)
	return true
}

func ciphered(body []byte) string { return fmt.Sprintf("ciphered, %d octets: %x", len(body), body) }

func (p *printer) plain(label string, r reading, protection string) {
	if p.depth > maxDepth {
		r = reading{err: errors.New("the messages are nested too deep")}
	}
	var title string
	switch {
	case r.err != nil:
		title = undecodable(r.err)
		p.fail(r.err)
	case r.either:
		title = p.nas.Name(r.message) + " (either direction)"
	default:
		title = p.nas.Name(r.message) + " (" + directionNames[r.direction] + ")"
	}
	outer := p.direction
	p.direction = r.direction
	p.section(label, title, func() {
		if protection != "" {
			p.line("Security header", protection)
		}
		p.contents(r)
	})
	p.direction = outer
}

func (p *printer) contents(r reading) {
	var answer nas.Message
	if failure, ok := errors.AsType[*nas.DecodeError](r.err); ok {
		answer = failure.Answer
	}
	if unserved, ok := r.message.(*nas.Unserved); ok {
		p.line("Not served", cmp.Or(unserved.Reason, "known by name only"))
		answer = unserved.Answer
	} else if r.err == nil {
		p.fieldsOf(r.message)
	}
	if answer != nil {
		p.field("Answer", answer)
	}
}

// container prints the NAS message container of a 5GS initial message, which is ciphered without a header to say so.
func (p *printer) container(label string, value []byte) {
	if whole := p.read(value, new(nas.Uplink)); whole.err == nil {
		p.plain(label, whole, "")
	} else {
		p.line(label, ciphered(value))
	}
}

// payload prints that of a transport. The network sends a UE's own message back with a cause.
func (p *printer) payload(label string, transport *nas.Transport) {
	if transport.PayloadType != nas.SessionPayload {
		p.field(label, transport.Payload)
		return
	}
	known := &transport.Direction
	if transport.Cause != 0 {
		known = nil
	}
	p.plain(label, p.read(transport.Payload, known), "")
}
