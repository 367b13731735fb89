package mobility

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// NAS implements station.Listener. Every PDU ends up handled, discarded with a reason, or answered with STATUS.
func (c *Conn) NAS(pdu []byte) {
	if message := c.open(pdu); message != nil {
		c.dispatch(message)
	}
	c.replayed = nil
	switch {
	case c.guard.Running():
	case c.Leg == nil:
		c.RAN.Release(ran.UnspecifiedNAS)
	case !c.Leg.Registered:
		c.Close(ran.NormalRelease)
	case !c.inContext:
		c.abandoned.Wait(c.Node.Loop, abandonedWait, c.releaseIfAbandoned)
	}
}

// releaseIfAbandoned ends a connection that the base station has no context for, and so may never ask to release.
func (c *Conn) releaseIfAbandoned() {
	switch {
	case c.inContext:
	case c.guard.Running() || slices.ContainsFunc(c.delayed, (*Establishment).isHeld):
		c.abandoned.Wait(c.Node.Loop, abandonedWait, c.releaseIfAbandoned)
	default:
		c.RAN.Release(ran.UnspecifiedNAS)
	}
}

// Decode reads a plain uplink message. For one that does not decode it sends the spec's answer and returns nil.
func (c *Conn) Decode(plain []byte) nas.Message {
	message, err := c.Node.codec.Decode(plain, nas.Uplink)
	if err == nil {
		return message
	}
	c.undecodable(err)
	if failure, ok := errors.AsType[*nas.DecodeError](err); ok && failure.Answer != nil {
		c.Send(failure.Answer)
	}
	return nil
}

func (c *Conn) undecodable(err error) {
	event := c.event(trace.Undecodable)
	event.Message, event.Detail = "nas-"+string(c.Node.system), err.Error()
	c.record(&event)
}

func (c *Conn) dispatch(message nas.Message) {
	if _, wraps := message.(*nas.Transport); !wraps {
		c.Observe(message)
	}
	if c.RAN.Released() {
		// The judge has to see that the UE tried.
		switch m := message.(type) {
		case *nas.RegistrationRequest:
			c.readIdentity(m.Identity)
		case *nas.Transport:
			c.Unwrap(m)
		}
		c.Discard(c.Node.codec.Name(message) + ": the connection is being released")
		return
	}
	if expect := c.expect; expect != nil && expect(message) {
		return
	}
	c.Handle(message)
}

// Handle acts on a message that no procedure waits for.
func (c *Conn) Handle(message nas.Message) {
	switch m := message.(type) {
	case *nas.Status:
	case *nas.SessionStatus:
		c.takeStatus(m)
	case *nas.Unserved:
		if _, refusesQoS := m.Answer.(*nas.ModificationReject); refusesQoS && m.Reason == "" {
			c.Unserved(m.Name + ": only the network sets up and changes bearers here")
		} else {
			c.Discard(m.Name + ": " + cmp.Or(m.Reason, "it is not served"))
		}
		if m.Answer != nil {
			c.Send(m.Answer)
		}
	case *nas.DeregistrationRequest:
		c.deregisterOnRequest(m)
	case *nas.IdentityResponse, *nas.AuthenticationResponse, *nas.AuthenticationFailure, *nas.SecurityModeComplete,
		*nas.SecurityModeReject, *nas.RegistrationComplete, *nas.ConfigurationComplete, *nas.DeregistrationAccept:
		// A retransmitted request draws a second answer, which is no error of the UE's.
		c.Discard(c.Node.codec.Name(message) + ": no procedure waits for it")
	default:
		if !c.Node.procedures.Handle(c, message) {
			c.Discard(fmt.Sprintf("%s: not compatible with the protocol state", c.Node.codec.Name(message)))
			c.Send(statusFor(message))
		}
	}
}

func statusFor(message nas.Message) nas.Message {
	if session, ok := message.(nas.SessionMessage); ok {
		return &nas.SessionStatus{Header: *session.SessionHeader(), Cause: cause.SessionTypeIncompatible}
	}
	return &nas.Status{Cause: cause.TypeIncompatible}
}
