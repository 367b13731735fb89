package follow

import (
	"bytes"
	"cmp"
	"slices"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/dissect"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nassec"
)

const (
	// nearby is how many messages lie at most between the copies of one.
	nearby = 8
	// sameMoment is how far apart a modem logs the steps of making or reading one message.
	sameMoment = 2 * time.Second
	// accessDelay is how long a request may wait for its RRC connection.
	accessDelay = 15 * time.Second
	// headerPadding is the zeros that Qualcomm's logs have after a plain uplink message, in place of its security header.
	headerPadding = 6
)

// loggedMessage is a NAS message, with all that its copies in a log say of it.
type loggedMessage struct {
	system    ident.System
	direction nas.Direction // certain if carried
	since     time.Duration

	// The forms in which it was logged.
	carried, protected bool
	wire               []byte // with its security header, if it has one; nil if RRC's was not found
	plain              []byte
	whole              []byte // of a 5GS initial message: what its container holds

	wireFrame, plainFrame int
}

// isNAS goes by the protocol discriminator. Modems also log empty buffers.
func isNAS(system ident.System, data []byte) bool {
	const epsSession, fiveGSSession = 0x2, 0x2e
	switch {
	case len(data) < 2:
		return false
	case system == ident.EPS:
		return data[0]&0x0f == epsMobility || data[0]&0x0f == epsSession
	default:
		return data[0] == fiveGSMobility || data[0] == fiveGSSession
	}
}

func carriedInRRC(frame dissect.Frame, logged *dissect.Logged, wire []byte) *loggedMessage {
	return &loggedMessage{
		system: logged.RAT.System(), direction: logged.Channel.Direction(), since: frame.At, carried: true, wire: wire, wireFrame: frame.Number,
	}
}

func loggedAlone(frame dissect.Frame, logged *dissect.Logged) *loggedMessage {
	m := &loggedMessage{system: logged.RAT.System(), direction: nas.Downlink, since: frame.At}
	if logged.Uplink {
		m.direction = nas.Uplink
	}
	data := bytes.Clone(logged.Data)
	if envelope, _ := nassec.Split(m.system, data); envelope.Header == nassec.Plain {
		m.plain, m.plainFrame = data, frame.Number
	} else {
		m.protected, m.wire, m.wireFrame = true, data, frame.Number
	}
	return m
}

func (m *loggedMessage) envelope() nassec.Envelope {
	envelope, _ := nassec.Split(m.system, m.wire)
	return envelope
}

// content is the message without its security header. It may be ciphered.
func (m *loggedMessage) content() []byte {
	if m.plain != nil {
		return m.plain
	}
	return m.envelope().Body
}

func (m *loggedMessage) decode(direction nas.Direction) nas.Message {
	if m.envelope().Header == nassec.ShortService && direction == nas.Uplink {
		return &nas.ServiceRequest{Short: true}
	}
	message, _ := nasCodecs[m.system].Decode(m.content(), direction)
	return message
}

func (m *loggedMessage) canGo(direction nas.Direction) bool { return m.decode(direction) != nil }

// isInitial reports whether a UE could open a connection with it.
func (m *loggedMessage) isInitial() bool {
	switch m.decode(nas.Uplink).(type) {
	case *nas.RegistrationRequest, *nas.ServiceRequest, *nas.DeregistrationRequest:
		return true
	default:
		return false
	}
}

func (m *loggedMessage) pdu(direction nas.Direction) pdu {
	if m.wire == nil {
		return pdu{wire: m.plain, direction: direction, hints: &hints{m.whole}, stripped: true, frame: m.plainFrame}
	}
	p := pdu{wire: m.wire, direction: direction, hints: &hints{m.whole}, frame: m.wireFrame}
	if body := m.envelope().Body; len(m.plain) >= len(body) && !bytes.HasPrefix(m.plain, body) {
		p.hints, p.frame = &hints{m.plain[:len(body)], m.whole}, m.plainFrame
	}
	return p
}

// mergeCopies leaves each NAS message in one record: that of the RRC message that carried it, or else the first.
func mergeCopies(log []*record) {
	copies := slices.DeleteFunc(slices.Clone(log), func(r *record) bool { return r.message == nil })
	var kept []*record
	for i, r := range copies {
		if isPartOfAnother(copies, i) {
			continue
		}
		kept = join(append(kept, r))
	}
	for _, r := range copies {
		if len(kept) > 0 && kept[0] == r {
			kept = kept[1:]
		} else {
			r.message = nil
		}
	}
}

// join merges the last record with the earlier ones of its message. There may be two, which seemed to differ until it came.
func join(records []*record) []*record {
	for at := len(records) - 1; ; {
		earlier := findCopy(records, at)
		switch {
		case earlier < 0:
			return records
		case records[at].message.carried:
			records[at].message.merge(records[earlier].message)
			records, at = slices.Delete(records, earlier, earlier+1), at-1
		default:
			records[earlier].message.merge(records[at].message)
			records, at = slices.Delete(records, at, at+1), earlier
		}
	}
}

// isPartOfAnother finds what a modem logs of a message's containers, just before or after the message itself.
func isPartOfAnother(copies []*record, at int) bool {
	part := copies[at].message
	if part.carried {
		return false
	}
	data := part.plain
	if part.protected {
		data = part.wire
	}
	data = data[:max(len(bytes.TrimRight(data, "\x00")), min(len(data), 3))]
	for _, step := range []int{+1, -1} {
		for i := at + step; i >= 0 && i < len(copies) && (i-at)*step <= nearby; i += step {
			other := copies[i].message
			if (copies[i].frame.At - copies[at].frame.At).Abs() > sameMoment {
				break
			}
			if bytes.Index(other.content(), data) > 0 {
				return true
			}
			if i == at+1 && isDraftOf(part, other) {
				other.whole = part.plain
				return true
			}
			if other.plainFrame == copies[i].frame.Number {
				break
			}
		}
	}
	return false
}

// isDraftOf knows a 5GS initial message as it is before all but its cleartext IEs are taken out (TS 24.501 4.4.6).
func isDraftOf(draft, sent *loggedMessage) bool {
	const typeAndIdentity, drafting = 4, 100 * time.Millisecond
	if draft.system != ident.FiveGS || len(draft.plain) < typeAndIdentity || sent.since-draft.since > drafting {
		return false
	}
	return bytes.HasPrefix(sent.plain, draft.plain[:typeAndIdentity]) && draft.isInitial()
}

// findCopy is the place of the latest record before one that is of the same message, or -1. Only if none is seen
// to be the same does it take one that may be.
func findCopy(records []*record, at int) int {
	r, earlier := records[at], records[:at]
	for _, sought := range []struct {
		matches func(a, b *loggedMessage) bool
		within  time.Duration
	}{{isSame, accessDelay}, {mayBeSame, sameMoment}} {
		for i := len(earlier) - 1; i >= max(len(earlier)-nearby, 0); i-- {
			if other := earlier[i]; r.frame.At-other.frame.At <= sought.within && other.message.lacks(r.message) && sought.matches(other.message, r.message) {
				return i
			}
		}
	}
	return -1
}

// lacks reports whether a message has been seen in none of the forms of another. A second one of a form is a repetition.
func (m *loggedMessage) lacks(other *loggedMessage) bool {
	repeats := m.carried && other.carried || m.protected && other.protected || m.plain != nil && other.plain != nil
	return m.system == other.system && !repeats
}

func isSame(a, b *loggedMessage) bool {
	if a.wire != nil && b.wire != nil {
		first, second := a.envelope(), b.envelope()
		if first.Header == nassec.ShortService { // it may be logged before its MAC is made
			return second.Header == first.Header && first.Sequence == second.Sequence
		}
		return first.Header != nassec.Plain && first.Sequence == second.Sequence && bytes.Equal(first.MAC, second.MAC)
	}
	plain, body := a.plain, b.envelope().Body
	if a.wire != nil {
		plain, body = b.plain, a.envelope().Body
	}
	padding, found := bytes.CutPrefix(plain, body)
	return len(body) > 0 && found && isZero(padding)
}

func isZero(data []byte) bool { return len(bytes.Trim(data, "\x00")) == 0 }

// mayBeSame pairs a plain message with a ciphered one of its length, or with one that RRC was seen to carry.
func mayBeSame(a, b *loggedMessage) bool {
	bare, sealed := a, b
	if a.plain == nil {
		bare, sealed = b, a
	}
	switch {
	case bare.plain == nil:
		return a.wire == nil || b.wire == nil
	case bare.wire != nil, sealed.carried && !bare.canGo(sealed.direction):
		return false
	case sealed.wire == nil:
		return true
	}
	envelope := sealed.envelope()
	surplus := len(bare.plain) - len(envelope.Body)
	fits := surplus == 0 || surplus == headerPadding && isZero(bare.plain[len(envelope.Body):])
	// An initial message of 5GS differs only in its container.
	startsAlike := envelope.Header == nassec.Integrity && bytes.HasPrefix(envelope.Body, bare.plain[:min(len(bare.plain), 3)])
	return fits && (envelope.Header.IsCiphered() || startsAlike)
}

func (m *loggedMessage) merge(other *loggedMessage) {
	m.since, m.protected = min(m.since, other.since), m.protected || other.protected
	// Where the modem's protected copy differs from RRC's, it is the one that is not ciphered yet.
	if differs := len(m.wire) == len(other.wire) && !bytes.Equal(m.wire, other.wire); differs || m.wire == nil {
		m.wire, m.wireFrame = other.wire, other.wireFrame
	}
	if m.plain == nil {
		m.plain = other.plain
	}
	if m.whole == nil {
		m.whole = other.whole
	}
	m.plainFrame = cmp.Or(m.plainFrame, other.plainFrame)
}
