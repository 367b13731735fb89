package mobility

import (
	"errors"

	"corestub/internal/wire/capture"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nassec"
)

// open checks a PDU's protection (TS 24.501 4.4.4.3, TS 24.301 4.4.4.3) and decodes it.
func (c *Conn) open(pdu []byte) nas.Message {
	c.verified = false
	envelope, err := nassec.Split(c.Node.system, pdu)
	if err != nil {
		c.undecodable(err)
		return nil
	}
	context := c.security
	if envelope.Header == nassec.CipheredNew || envelope.Header == nassec.IntegrityNew {
		context = c.proposed
	}
	if context == nil && c.security == nil {
		return c.openUnsecured(envelope, pdu)
	}
	plain, err := []byte(nil), errors.New("it is not protected with the current security context")
	if context != nil && envelope.Header != nassec.Plain {
		plain, err = context.Open(envelope, nas.Uplink, c.Access())
	}
	if err != nil {
		c.Discard("a NAS message: " + err.Error())
		return nil
	}
	c.verified = true
	if envelope.Header == nassec.ShortService {
		c.ranKey = context.RANKey(c.Access())
		return &nas.ServiceRequest{Short: true, Type: nas.DataService}
	}
	if envelope.Header.IsCiphered() {
		c.RAN.Deciphered(capture.Clear{Wire: pdu, Plain: plain})
	}
	message := c.Decode(plain)
	complete, completes := message.(*nas.SecurityModeComplete)
	if message != nil && completes != (context == c.proposed) {
		c.Discard(c.Node.codec.Name(message) + ": it is protected with the wrong security context")
		return nil
	}
	if completes && complete.Initial != nil {
		c.replayed, _ = c.Node.codec.Decode(complete.Initial, nas.Uplink)
	}
	return c.withContainer(message, pdu)
}

// openUnsecured reads a message on a connection without security. An initial message may bring its own.
func (c *Conn) openUnsecured(envelope nassec.Envelope, pdu []byte) nas.Message {
	var message nas.Message = &nas.ServiceRequest{Short: true, Type: nas.DataService}
	if envelope.Header != nassec.ShortService {
		plain := envelope.Body
		if envelope.Header.IsCiphered() {
			plain = c.decipherUnsecured(envelope)
		}
		if plain == nil {
			return nil
		}
		if message = c.Decode(plain); message == nil {
			return nil
		}
		if c.verified {
			c.RAN.Deciphered(capture.Clear{Wire: pdu, Plain: plain})
			return c.withContainer(message, pdu)
		}
	}
	if _, opens := message.(*nas.RegistrationRequest); opens {
		c.initial = envelope.Body
	}
	if c.verifyInitial(envelope, message) {
		return c.withContainer(message, pdu)
	}
	if !allowedUnverified(message) {
		c.Discard(c.Node.codec.Name(message) + ": it is not integrity protected")
		return nil
	}
	return message
}

// decipherUnsecured serves a UE that goes on ciphering where the network sees no security: after a
// reject, or under keys that the network has lost. With the null algorithm the body is plain already.
func (c *Conn) decipherUnsecured(envelope nassec.Envelope) []byte {
	if registration := c.closed; registration != nil && registration.security != nil {
		if plain, err := registration.security.Open(envelope, nas.Uplink, c.Access()); err == nil {
			c.adopt(registration)
			return plain
		}
	}
	if _, err := c.Node.codec.Decode(envelope.Body, nas.Uplink); err != nil {
		c.Discard("a NAS message: it is ciphered with keys that the network does not have")
		return nil
	}
	return envelope.Body
}

// withContainer replaces a verified 5GS initial message by the whole one that it carries (TS 24.501 4.4.6).
func (c *Conn) withContainer(message nas.Message, pdu []byte) nas.Message {
	var container []byte
	switch m := message.(type) {
	case *nas.RegistrationRequest:
		container = m.Container
	case *nas.ServiceRequest:
		container = m.Container
	}
	if container == nil {
		return message
	}
	// On a connection that was secure already, some UEs leave the container in the clear.
	for _, plain := range [][]byte{c.security.OpenContainer(container, c.Access()), container} {
		whole, err := c.Node.codec.Decode(plain, nas.Uplink)
		if err == nil && c.Node.codec.Name(whole) == c.Node.codec.Name(message) {
			c.RAN.Deciphered(capture.Clear{Wire: pdu, Plain: plain})
			return whole
		}
	}
	c.Note("the NAS message container does not decode; only the cleartext IEs are used")
	return message
}

func allowedUnverified(message nas.Message) bool {
	switch message.(type) {
	case *nas.RegistrationRequest, *nas.ServiceRequest, *nas.IdentityResponse, *nas.AuthenticationResponse,
		*nas.AuthenticationFailure, *nas.SecurityModeReject, *nas.DeregistrationRequest, *nas.DeregistrationAccept:
		return true
	default:
		return false
	}
}
