package ue

import (
	"net/netip"
	"slices"

	"corestub/internal/wire/cause"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// voiceBearer is a session's dedicated EPS bearer, or its second QoS flow.
type voiceBearer struct {
	id      ran.BearerID // in 5GS the session's
	filters []nas.Filter
}

// takes reports whether an uplink packet belongs on the bearer, which may be nil.
func (v *voiceBearer) takes(ip []byte) bool {
	if v == nil {
		return false
	}
	packet, err := inet.Parse(ip)
	from, to := packet.Ports()
	return err == nil && packet.Protocol == inet.UDP && slices.Contains(v.filters, nas.Filter{Remote: netip.AddrPortFrom(packet.To, to), LocalPort: from})
}

func (u *UE) setVoice(s *session, voice *voiceBearer) {
	s.voice = voice
	if u.ims != nil && s == u.emergency {
		u.ims.VoiceBearer(voice != nil)
	}
}

// sessionWith finds a session by its ID in 5GS, and in EPS by either of its bearers.
func (l *leg) sessionWith(header nas.Header) (s *session, dedicated bool) {
	id := max(ran.BearerID(header.Session), ran.BearerID(header.Bearer))
	for _, s := range l.sessions() {
		if s.bearer == id || s.voice != nil && s.voice.id == id {
			return s, s.bearer != id
		}
	}
	return nil, false
}

// activateDedicated follows TS 24.301 6.4.2.
func (l *leg) activateDedicated(request *nas.DedicatedRequest) {
	header := nas.Header{Bearer: request.Bearer}
	s, dedicated := l.sessionWith(nas.Header{Bearer: request.Linked})
	if s == nil || dedicated {
		l.send(&nas.DedicatedReject{Header: header, Cause: cause.InvalidSessionIdentity})
		return
	}
	l.send(&nas.DedicatedAccept{Header: header})
	l.ue.setVoice(s, &voiceBearer{ran.BearerID(request.Bearer), request.Flow.Filters})
}

// modify follows TS 24.501 6.3.2 and TS 24.301 6.4.3.
func (l *leg) modify(command *nas.ModificationCommand) {
	s, _ := l.sessionWith(command.Header)
	switch {
	case s == nil && l.isEPS():
		l.send(&nas.ModificationCommandReject{Header: command.Header, Cause: cause.InvalidSessionIdentity})
		return
	case s == nil:
		l.sendSession(&nas.SessionStatus{Header: command.Header, Cause: cause.InvalidSessionIdentity})
		return
	case command.Operation != nas.CreateFlow && l.ue.has(IgnoresSessionCommands):
		return
	}
	l.sendSession(&nas.ModificationComplete{Header: command.Header})
	switch {
	case command.Operation == nas.CreateFlow:
		l.ue.setVoice(s, &voiceBearer{s.bearer, command.Flow.Filters})
	case command.Operation == nas.ReplaceFilters && s.voice != nil:
		s.voice.filters = command.Flow.Filters
	case command.Operation == nas.DeleteFlow:
		l.ue.setVoice(s, nil)
	}
}

// dropVoiceWithoutRadioBearer follows TS 24.301 6.4.4.6.
func (l *leg) dropVoiceWithoutRadioBearer() {
	if !l.isEPS() || l.link == nil {
		return
	}
	for _, s := range l.sessions() {
		if s.voice != nil && !l.link.HasBearer(s.voice.id) {
			l.ue.setVoice(s, nil)
		}
	}
}
