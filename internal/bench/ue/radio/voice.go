package radio

import "corestub/internal/wire/ran"

// SendVoice sends an IP packet on a dedicated bearer, or on the voice flow of a PDU session. It reports whether that is up.
func (l *Link) SendVoice(id ran.BearerID, ip []byte) bool {
	b := l.bearer(id)
	switch {
	case b != nil && b.voice:
		b.send(ran.VoiceQFI, ip)
	case b != nil && b.guaranteed:
		b.send(0, ip)
	default:
		return false
	}
	return true
}

// modify follows TS 38.413 8.2.3.
func (l *Link) modify(changes []ran.BearerChange) {
	response := new(ran.BearerModifyResponse)
	for _, change := range changes {
		result := ran.BearerResult{ID: change.ID, Voice: change.Voice != 0}
		if b := l.bearer(change.ID); b == nil {
			result.Failure = ran.UnspecifiedRadio
		} else if result.Voice || change.ReleaseVoice {
			b.voice = result.Voice
		}
		response.Bearers = append(response.Bearers, result)
	}
	l.send(response)
	for _, change := range changes {
		if l.HasBearer(change.ID) {
			l.deliver(change.NAS)
		}
	}
}
