package mm

import (
	"fmt"

	"corestub/internal/capture"
	"corestub/internal/ident"
	"corestub/internal/nas"
	"corestub/internal/nassec"
	"corestub/internal/ran"
	"corestub/internal/trace"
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
		c.record(event)
		return sealed{}
	}
	event := c.describe(message)
	event.From, event.To, event.Protected = event.To, trace.UEParty, context != nil
	if from != "" {
		event.From = from
	}
	event.Fault, c.injected = c.injected, nil
	c.record(event)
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

// Activate gives the base station the UE's context, if it lacks it, and the user plane of the routes.
// The message, which may be nil, goes along: with its bearer if it sets one up, and otherwise ahead of them.
func (c *Conn) Activate(message nas.Message, routes ...*Route) {
	var pdu sealed
	var from trace.Party
	_, forBearer := message.(*nas.SessionAccept)
	if forBearer {
		from = routes[0].Session.SMF().Party()
	}
	if message != nil {
		pdu = c.seal(from, message)
	}
	bearers := make([]ran.Bearer, len(routes))
	for i, route := range routes {
		bearers[i] = route.request()
	}
	ahead := pdu.Wire
	if len(bearers) > 0 && (forBearer || c.Node.system == ident.EPS && routes[0].state == awaitingUE) {
		bearers[0].NAS, ahead = pdu.Wire, nil
	}
	if !c.inContext && c.Node.system == ident.FiveGS {
		c.setUpContext(&ran.ContextSetupRequest{NAS: ahead, Bearers: bearers}, pdu)
		return
	}
	if ahead != nil {
		c.RAN.Send(&ran.DownlinkNAS{NAS: ahead}, ciphered(pdu)...)
		pdu = sealed{}
	}
	switch {
	case len(bearers) == 0:
	case c.inContext:
		c.RAN.Send(&ran.BearerSetupRequest{Bearers: bearers}, ciphered(pdu)...)
	default:
		c.setUpContext(&ran.ContextSetupRequest{Bearers: bearers}, pdu)
	}
}

// FallBack asks the gNB to move the UE to E-UTRA for an emergency call (TS 23.502 4.13.4.2).
func (c *Conn) FallBack() {
	if c.inContext {
		c.RAN.Send(&ran.EmergencyFallback{})
	} else {
		c.setUpContext(&ran.ContextSetupRequest{EmergencyFallback: true}, sealed{})
	}
}

func (c *Conn) setUpContext(request *ran.ContextSetupRequest, pdu sealed) {
	var algorithms [4]byte
	copy(algorithms[:], c.Leg.capability)
	if !c.Leg.UE.Owner.Authenticated {
		// Only the null algorithms, so that the base station picks them too (TS 33.501 10.2.2.2).
		algorithms = [4]byte{0x80, 0x80, 0x80, 0x80}
	}
	request.Ciphering, request.Integrity = algorithms[0], algorithms[1]
	request.EUTRACiphering, request.EUTRAIntegrity = algorithms[2], algorithms[3]
	request.Key, request.PLMN, request.Node, request.Slices = c.ranKey, c.RAN.TAI.PLMN, c.Node.id, c.Leg.Slices
	c.inContext = true
	c.RAN.Send(request, ciphered(pdu)...)
}
