package mobility

import (
	"fmt"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// maxUnsent bounds the events that a connection holds back while its UE has no name.
const maxUnsent = 64

// Observe records an uplink message.
func (c *Conn) Observe(message nas.Message) { c.record(c.uplink(message)) }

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
	if request, ok := message.(*nas.SessionRequest); ok {
		request.Request, request.DNN = transport.Request, transport.DNN
	}
	_, isSession := message.(nas.SessionMessage)
	if _, isUnserved := message.(*nas.Unserved); !isSession && !isUnserved {
		c.Observe(transport)
		c.Discard("the N1 SM payload is not a 5GSM message")
		return nil
	}
	event := c.uplink(message)
	event.Slice = transport.Slice
	c.record(event)
	return message
}

func (c *Conn) uplink(message nas.Message) *trace.Event {
	event := c.describe(message)
	event.From, event.Protected = trace.UEParty, c.verified
	return event
}

// ServedWithoutAccept records the success of an EPS service request, which has no message of its own.
func (c *Conn) ServedWithoutAccept() {
	event := c.event(trace.ServiceAccept)
	event.To, event.Message, event.Protected = trace.UEParty, "(radio bearers set up)", true
	c.announced = true
	c.record(event)
}

// Discard records that something was not acted on, and why.
func (c *Conn) Discard(what string) { c.remark(trace.Discarded, what) }

// Note records something that helps to read the trace.
func (c *Conn) Note(detail string) { c.remark(trace.Note, detail) }

func (c *Conn) remark(kind trace.Kind, detail string) {
	event := c.event(kind)
	event.Detail = detail
	c.record(event)
}

func (c *Conn) event(kind trace.Kind) *trace.Event {
	tai := c.RAN.TAI
	return &trace.Event{Kind: kind, From: c.Node.party(tai.PLMN), RAT: c.RAN.RAT(), PLMN: tai.PLMN, TAC: tai.TAC, Connection: c.number}
}

func (c *Conn) record(event *trace.Event) {
	if c.claim.name == "" && len(c.unsent) == maxUnsent {
		c.name(ident.Unidentified(c.number))
	}
	if c.claim.name == "" {
		event.At = c.Node.Trace.Elapsed()
		c.unsent = append(c.unsent, event)
		return
	}
	event.UE = c.claim.name
	c.Node.Trace.Record(event)
}

// name says whose the connection's events are, those so far included.
func (c *Conn) name(name ident.UE) {
	c.claim.name = name
	for _, event := range c.unsent {
		c.record(event)
	}
	c.unsent = nil
}

// RecordUnnamed records what connections still hold back for want of a name, so that a trace that ends now is whole.
func (n *Node) RecordUnnamed() {
	for _, listener := range n.Stations.Listeners() {
		if c, ok := listener.(*Conn); ok {
			for _, event := range c.unsent {
				event.UE = ident.Unidentified(c.number)
				n.Trace.Record(event)
			}
			c.unsent = nil
		}
	}
}

// describe is a message as an event addressed to the node.
func (c *Conn) describe(message nas.Message) *trace.Event {
	event := c.event(trace.OtherNAS)
	event.From, event.To, event.Message = "", event.From, c.Node.codec.Name(message)
	if session, ok := message.(nas.SessionMessage); ok {
		describeSession(event, session)
	} else {
		describeMobility(event, message)
	}
	if event.Kind == trace.ServiceRequest {
		event.Establishment = c.RAN.Establishment
		event.Emergency = event.Establishment == ran.ForEmergency || event.Service == nas.EmergencyService || event.Service == nas.FallbackService
	}
	if event.Kind == trace.RegistrationRequest {
		event.Establishment = c.RAN.Establishment
		if plmns := c.RAN.Area().PLMNs; len(plmns) > 1 {
			event.Shared = plmns
		}
	}
	return event
}

func describeMobility(event *trace.Event, message nas.Message) {
	switch m := message.(type) {
	case *nas.RegistrationRequest:
		if m.Session != nil {
			describeSession(event, m.Session)
		}
		event.Kind, event.Registration, event.Identity, event.FollowOn = trace.RegistrationRequest, m.Type, m.Identity.Type, m.FollowOn
		event.Emergency = m.Type == nas.EmergencyRegistration
		event.Moving = m.Status != nil && bySystem(event.RAT.System(), m.Status.InEPS, m.Status.In5GS)
	case *nas.RegistrationAccept:
		if m.Session != nil {
			describeSession(event, m.Session)
		}
		event.Kind, event.Equivalent, event.T3447 = trace.RegistrationAccept, m.Equivalent, m.T3447
		event.Emergency, event.WithoutN26, event.NoEmergency = m.Emergency, m.Features.WithoutN26, !m.Features.Emergency
		for _, number := range m.EmergencyNumbers {
			event.Numbers = append(event.Numbers, number.Number)
		}
	case *nas.RegistrationComplete:
		event.Kind = trace.RegistrationComplete
	case *nas.RegistrationReject:
		if m.Session != nil {
			describeSession(event, m.Session)
		}
		event.Kind, event.MMCause, event.T3346, event.T3502 = trace.RegistrationReject, m.Cause, m.T3346, m.T3502
	case *nas.ServiceRequest:
		event.Kind, event.Service = trace.ServiceRequest, m.Type
	case *nas.ServiceAccept:
		event.Kind = trace.ServiceAccept
	case *nas.ServiceReject:
		event.Kind, event.MMCause, event.T3346 = trace.ServiceReject, m.Cause, m.T3346
	case *nas.DeregistrationRequest:
		event.Kind, event.MMCause = trace.DeregistrationRequest, m.Cause
	case *nas.DeregistrationAccept:
		event.Kind = trace.DeregistrationAccept
	case *nas.Transport:
		if m.Cause != 0 {
			event.Kind, event.Session, event.MMCause, event.BackOff = trace.NotForwarded, m.Session, m.Cause, m.BackOff
		}
	default:
		describeCommon(event, message)
	}
}

func describeCommon(event *trace.Event, message nas.Message) {
	switch m := message.(type) {
	case *nas.AuthenticationReject:
		event.Kind = trace.AuthenticationReject
	case *nas.AuthenticationFailure:
		event.MMCause = m.Cause
	case *nas.IdentityRequest:
		event.Identity = m.Type
	case *nas.IdentityResponse:
		event.Identity = m.Identity.Type
	case *nas.SecurityModeCommand:
		event.Detail = algorithmNames[m.Algorithms.Ciphering&3][m.Algorithms.Integrity&3]
	case *nas.SecurityModeReject:
		event.MMCause = m.Cause
	case *nas.Status:
		event.MMCause = m.Cause
	}
}

var algorithmNames = func() (names [4][4]string) {
	for ciphering := range names {
		for integrity := range names {
			names[ciphering][integrity] = fmt.Sprintf("ciphering %d, integrity %d", ciphering, integrity)
		}
	}
	return names
}()

func describeSession(event *trace.Event, message nas.SessionMessage) {
	event.Session, event.PTI = message.SessionHeader().Session, message.SessionHeader().PTI
	switch m := message.(type) {
	case *nas.SessionRequest:
		event.Kind, event.Request, event.DNN, event.Session = trace.SessionRequest, m.Request, m.DNN, sessionID(m)
		event.Emergency = m.Request.IsEmergency()
	case *nas.SessionAccept:
		event.Kind, event.Address, event.DNN, event.PCSCFs, event.SMCause = trace.SessionAccept, m.IPv4, m.DNN, m.Options.PCSCF, m.Cause
	case *nas.SessionReject:
		event.Kind, event.SMCause, event.BackOff, event.ReAttempt = trace.SessionReject, m.Cause, m.BackOff, m.ReAttempt
	case *nas.ReleaseRequest:
		event.Kind = trace.SessionReleaseRequest
	case *nas.ReleaseCommand:
		event.SMCause = m.Cause
	case *nas.BearerReject:
		event.SMCause = m.Cause
	case *nas.SessionStatus:
		event.SMCause = m.Cause
	}
}

// sessionID is the PDU session ID, which an EPS UE gives in its options.
func sessionID(request *nas.SessionRequest) ident.SessionID {
	return max(request.Session, request.Options.Session)
}
