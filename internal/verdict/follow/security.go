package follow

import (
	"bytes"
	"cmp"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nassec"
)

// kept is how many of a UE's latest challenges, contexts and downlink messages are remembered.
const kept = 12

// obstacle is why a NAS message cannot be read, and what would help.
type obstacle string

func (o obstacle) Error() string { return string(o) }

const (
	noAuthentication obstacle = "the capture lacks the authentication that made their keys; start it before the UE is switched on, " +
		"and give --config with the subscriber"
	noSubscriber obstacle = "give --config with the subscriber's key and OPc, or set the core's cipher to null"
	noIMSI       obstacle = "the UE conceals its IMSI; give --config with the subscriber and home-network-keys, or set the core's cipher to null"
	wrongKeys    obstacle = "the configured key and OPc of the subscriber do not fit the authentication"
	otherKeys    obstacle = "their keys come from EAP or from another core node, which is not followed; set the core's cipher to null"
	notLogged    obstacle = "the log has them only ciphered; let the modem log plain NAS as well"
	malformed    obstacle = "they are malformed"
)

// cipher is what is known of how a UE's messages appear in the capture.
type cipher uint8

const (
	unknownCipher cipher = iota
	// nullCipher is also what a capture has that shows its messages deciphered.
	nullCipher
	// likelyCipher is assumed after a message that was not plain.
	likelyCipher
	commandedCipher
)

// security is what is known of a UE's keys.
type security struct {
	concealed  bool // it has shown a SUCI that could not be revealed
	challenges []challenge
	contexts   []keyed
	ciphers    map[ident.System]cipher
	obstacle   obstacle
	// sent is its latest downlink messages. Some cores repeat one under the same count, which a context refuses.
	sent []deciphered
}

// keyed is a context, with the key that it was made from.
type keyed struct {
	*nassec.Context
	system ident.System
	key    aka.Key
}

type deciphered struct{ ciphered, plain []byte }

// latest adds to the front of a short list.
func latest[T any](list []T, items ...T) []T {
	list = slices.Concat(items, list)
	return list[:min(len(list), kept)]
}

func (s *security) absorb(later *security) {
	s.challenges, s.contexts = latest(s.challenges, later.challenges...), latest(s.contexts, later.contexts...)
	s.concealed, s.obstacle = s.concealed || later.concealed, cmp.Or(later.obstacle, s.obstacle)
	for system, c := range later.ciphers {
		s.setCipher(system, c)
	}
}

func (s *security) setCipher(system ident.System, c cipher) {
	if s.ciphers == nil {
		s.ciphers = map[ident.System]cipher{}
	}
	s.ciphers[system] = c
}

// hints is plain messages that the capture gives beside ciphered ones.
type hints [][]byte

// take finds the hint for a ciphertext, which has its length.
func (h *hints) take(ciphered []byte) []byte {
	if h == nil {
		return nil
	}
	for i, plain := range *h {
		if len(plain) == len(ciphered) {
			*h = slices.Delete(*h, i, i+1)
			return plain
		}
	}
	return nil
}

func (c *connection) challenged(request *nas.AuthenticationRequest) {
	s := &c.owner().security
	if len(request.RAND) != 16 || len(request.AUTN) != 16 {
		s.obstacle = otherKeys
		return
	}
	s.challenges = latest(s.challenges, challenge{c.system(), c.area.PLMN, [16]byte(request.RAND), [16]byte(request.AUTN)})
}

// commanded takes up the context of a SECURITY MODE COMMAND, if one of the keys that it may have verifies it.
func (c *connection) commanded(command *nas.SecurityModeCommand, envelope nassec.Envelope) {
	s := &c.owner().security
	if command.Algorithms.Ciphering == 0 {
		s.setCipher(c.system(), nullCipher)
		return
	}
	s.setCipher(c.system(), commandedCipher)
	if command.Algorithms.Integrity == 0 { // any key would pass
		s.obstacle = otherKeys
		return
	}
	for key, imsi := range c.possibleKeys() {
		context := nassec.New(c.system(), command.KSI, key, command.Algorithms)
		if _, err := context.Open(envelope, nas.Downlink, c.rat.Access()); err == nil {
			s.contexts, s.obstacle = latest(s.contexts, keyed{context, c.system(), key}), otherKeys
			if imsi != "" && c.owner().imsi == "" {
				c.showsIMSI(imsi)
			}
			return
		}
	}
}

// verify finds the context that protects a message, which keeps its counts in step. It is nil if none does.
func (c *connection) verify(envelope nassec.Envelope, direction nas.Direction) (context *nassec.Context, plain []byte) {
	for _, context := range c.owner().security.contexts {
		if context.system != c.system() {
			continue
		}
		if plain, err := context.Open(envelope, direction, c.rat.Access()); err == nil {
			return context.Context, plain
		}
	}
	return nil, nil
}

// decipher fails with an obstacle.
func (c *connection) decipher(envelope nassec.Envelope, p pdu) ([]byte, error) {
	s := &c.owner().security
	if context, plain := c.verify(envelope, p.direction); context != nil {
		if p.direction == nas.Downlink {
			s.sent = latest(s.sent, deciphered{bytes.Clone(envelope.Body), plain})
		}
		return plain, nil
	}
	if plain := p.hints.take(envelope.Body); plain != nil {
		return plain, nil
	}
	for _, earlier := range s.sent {
		if bytes.Equal(earlier.ciphered, envelope.Body) {
			return earlier.plain, nil
		}
	}
	if c.isPlain(envelope.Body, p.direction) {
		return envelope.Body, nil
	}
	if p.frame != 0 && s.obstacle != wrongKeys {
		return nil, notLogged
	}
	return nil, cmp.Or(s.obstacle, noAuthentication)
}

// isPlain tells the body of a message under the null cipher from a ciphertext. Of those, one in some hundreds
// decodes as an ESM message, and far fewer as anything else; so the more speaks for a cipher, the more is asked.
func (c *connection) isPlain(body []byte, direction nas.Direction) bool {
	s, system := &c.owner().security, c.system()
	message, err := nasCodecs[system].Decode(body, direction)
	_, completes := message.(*nas.SecurityModeComplete)
	isMobility := err == nil && (body[0] == epsMobility || body[0] == fiveGSMobility && body[1] == 0)
	switch known := s.ciphers[system]; {
	case known == nullCipher:
		return true
	case completes, known == unknownCipher && isMobility:
		s.setCipher(system, nullCipher)
		return true
	case isMobility:
		return system == ident.FiveGS || known == likelyCipher
	case known == unknownCipher && err == nil && system == ident.EPS:
		_, isRead := message.(nas.SessionMessage)
		return isRead
	case known == unknownCipher:
		s.setCipher(system, likelyCipher)
	}
	return false
}

// The first octets of plain messages (TS 24.007 11.2.3.1).
const (
	epsMobility    = 0x07
	fiveGSMobility = 0x7e
)

// withContainer replaces a 5GS initial message by the whole one that it carries (TS 24.501 4.4.6), if that can be read.
func (c *connection) withContainer(message nas.Message, context *nassec.Context, plain *hints) nas.Message {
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
	readings := [][]byte{plain.take(container), container}
	if context != nil {
		readings = append(readings, context.OpenContainer(container, c.rat.Access()))
	}
	codec := nasCodecs[c.system()]
	for _, reading := range readings {
		if whole, err := codec.Decode(reading, nas.Uplink); err == nil && codec.Name(whole) == codec.Name(message) {
			return whole
		}
	}
	return message
}
