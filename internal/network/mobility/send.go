package mobility

import (
	"fmt"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nassec"
	"corestub/internal/wire/ran"
)

// sealed is a downlink message ready for the wire.
type sealed = capture.Clear

// Send sends a message, protected if security is up. A 5GSM message goes in a DL NAS TRANSPORT.
func (c *Conn) Send(message nas.Message) { c.sendAs("", message) }

func (c *Conn) sendAs(from trace.Party, message nas.Message) {
	if pdu := c.seal(from, message); pdu.Wire != nil {
		c.RAN.Send(&ran.DownlinkNAS{NAS: pdu.Wire}, ciphered(pdu)...)
	}
}

// seal records a message as sent, and encodes and protects it.
func (c *Conn) seal(from trace.Party, message nas.Message) sealed {
	if c.RAN.Released() {
		return sealed{}
	}
	context, header := c.security, nassec.Ciphered
	if _, starts := message.(*nas.SecurityModeCommand); starts {
		context, header = c.proposed, nassec.IntegrityNew
	}
	plain, err := c.encode(message)
	if err != nil {
		event := c.event(trace.Spoiled)
		event.Detail = fmt.Sprintf("cannot encode %s: %v", c.Node.codec.Name(message), err)
		c.record(&event)
		return sealed{}
	}
	event := c.describe(message)
	event.From, event.To, event.Protected = event.To, trace.UEParty, context != nil
	if from != "" {
		event.From = from
	}
	event.Fault, c.injected = c.injected, nil
	c.record(&event)
	if context == nil {
		return sealed{Wire: plain}
	}
	c.announced = true
	pdu := sealed{Wire: context.Protect(plain, header, nas.Downlink, c.Access())}
	if header.IsCiphered() {
		pdu.Plain = plain
	}
	return pdu
}

func (c *Conn) encode(message nas.Message) ([]byte, error) {
	plain, err := c.Node.codec.Encode(message, nas.Downlink)
	session, isSession := message.(nas.SessionMessage)
	if err != nil || !isSession || c.Node.system == ident.EPS {
		return plain, err
	}
	transport := &nas.Transport{Direction: nas.Downlink, PayloadType: nas.SessionPayload, Payload: plain, Session: session.SessionHeader().Session}
	return c.Node.codec.Encode(transport, nas.Downlink)
}

func ciphered(pdus ...sealed) []capture.Clear {
	var list []capture.Clear
	for _, pdu := range pdus {
		if pdu.Plain != nil {
			list = append(list, pdu)
		}
	}
	return list
}
