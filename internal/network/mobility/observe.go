package mobility

import (
	"fmt"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/nasevent"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

// maxUnsent bounds the events that a connection holds back while its UE has no name.
const maxUnsent = 64

// Observe records an uplink message.
func (c *Conn) Observe(message nas.Message) {
	event := c.describe(message)
	nasevent.DescribeWhole(&event, c.replayed)
	c.recordUplink(&event)
}

// Unwrap decodes the 5GSM message in a transport, and records it with what the transport said of it.
// It returns nil if there is none to act on, and has then recorded why.
func (c *Conn) Unwrap(transport *nas.Transport) nas.Message {
	if transport.PayloadType != nas.SessionPayload {
		c.Observe(transport)
		c.Discard(fmt.Sprintf("payload container type %d is not served", transport.PayloadType))
		return nil
	}
	message := c.Decode(transport.Payload)
	if message == nil {
		return nil
	}
	_, isSession := message.(nas.SessionMessage)
	if _, isUnserved := message.(*nas.Unserved); !isSession && !isUnserved {
		c.Observe(transport)
		c.Discard("the N1 SM payload is not a 5GSM message")
		return nil
	}
	event := c.addressed(message)
	nasevent.DescribeCarried(&event, message, transport)
	c.recordUplink(&event)
	return message
}

func (c *Conn) recordUplink(event *trace.Event) {
	event.From, event.Protected = trace.UEParty, c.verified
	c.record(event)
}

// ServedWithoutAccept records the success of an EPS service request, which has no message of its own.
func (c *Conn) ServedWithoutAccept() {
	event := c.event(trace.ServiceAccept)
	nasevent.ServedWithoutAccept(&event)
	c.announced = true
	c.record(&event)
}

// Discard records that something was not acted on, and why.
func (c *Conn) Discard(what string) { c.remark(trace.Discarded, what) }

// Unserved records a refusal that no fault asked for, and that can disturb a call or a registration.
func (c *Conn) Unserved(what string) { c.remark(trace.Unserved, what) }

// Note records something that helps to read the trace.
func (c *Conn) Note(detail string) { c.remark(trace.Note, detail) }

func (c *Conn) remark(kind trace.Kind, detail string) {
	event := c.event(kind)
	event.Detail = detail
	c.record(&event)
}

func (c *Conn) event(kind trace.Kind) trace.Event {
	tai := c.RAN.TAI
	return trace.Event{Kind: kind, From: c.Node.party(tai.PLMN), RAT: c.RAN.RAT(), PLMN: tai.PLMN, TAC: tai.TAC, Connection: c.number}
}

func (c *Conn) record(event *trace.Event) {
	if c.claim.name == "" && len(c.unsent) == maxUnsent {
		c.name(ident.Unidentified(c.number))
	}
	if c.claim.name == "" {
		event.At = c.Node.Trace.Elapsed()
		c.unsent = append(c.unsent, *event)
		return
	}
	event.UE = c.claim.name
	c.Node.Trace.Record(event)
}

// name says whose the connection's events are, those so far included.
func (c *Conn) name(name ident.UE) {
	c.claim.name = name
	for i := range c.unsent {
		c.record(&c.unsent[i])
	}
	c.unsent = nil
}

// RecordUnnamed records what connections still hold back for want of a name, so that a trace that ends now is whole.
func (n *Node) RecordUnnamed() {
	for _, listener := range n.Stations.Listeners() {
		if c, ok := listener.(*Conn); ok {
			for _, event := range c.unsent {
				event.UE = ident.Unidentified(c.number)
				n.Trace.Record(&event)
			}
			c.unsent = nil
		}
	}
}

// addressed is the event of a message to the node, without what the message says.
func (c *Conn) addressed(message nas.Message) trace.Event {
	event := c.event(trace.OtherNAS)
	event.From, event.To, event.Message = "", event.From, c.Node.codec.Name(message)
	return event
}

// describe is a message as an event addressed to the node.
func (c *Conn) describe(message nas.Message) trace.Event {
	event := c.addressed(message)
	nasevent.Describe(&event, message, nasevent.Radio{Establishment: c.RAN.Establishment, PLMNs: c.RAN.Area().PLMNs})
	return event
}

// sessionID is the PDU session ID, which an EPS UE gives in its options.
func sessionID(request *nas.SessionRequest) ident.SessionID {
	return max(request.Session, request.Options.Session)
}
