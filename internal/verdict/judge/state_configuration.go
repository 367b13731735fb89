package judge

import (
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
)

// configurationState is what the network has told the UE of its registration, and the procedures that a call can meet.
type configurationState struct {
	configurations perRAT[configuration]
	// command is a configuration update that the UE has yet to acknowledge. Only then is it known to hold it.
	command *event
	// refusedChallenge is the AUTHENTICATION FAILURE with which the UE started T3520, T3418 or T3420, unless it stopped that.
	refusedChallenge *event
	// closing is the reject with which it started T3540 or T3440, for as long as the connection stays.
	closing *event
	// deregistering is its last DEREGISTRATION REQUEST, until that procedure ends.
	deregistering *event

	ordinary *sessions
	// deactivations counts the PDN connections that the network has ended, and the UE has not yet confirmed.
	deactivations int
}

// configuration has, for each value, the message that gave it.
type configuration struct {
	features    *event
	areas       *event
	serviceArea *event
	periodic    *event
}

// sessions is where each session other than the emergency one came up or last moved to. It is never changed, only replaced.
type sessions struct{ list []*event }

func (s *state) followConfiguration(v *view, e *event) {
	c := s.configurations.of(e.RAT)
	switch e.Kind {
	case trace.PowerOff, trace.PowerOn:
		s.configurationState = configurationState{}
	case trace.RegistrationAccept:
		// An accept without a service area list deletes the stored one (TS 24.501 5.3.5.2).
		c.features, c.serviceArea = e, e
		c.take(e)
	case trace.ConfigurationUpdate:
		s.command = e
	case trace.ConfigurationComplete:
		if command := s.command; command != nil {
			s.command = nil
			if c.take(command); command.Emergency {
				s.leftWithEmergencyOnly(e) // TS 24.501 5.4.4.3
			}
		}
	}
	s.followChallenge(e)
	s.followEndings(e)
	s.followOrdinarySessions(v, e)
}

func (c *configuration) take(message *event) {
	if message.Areas != nil {
		c.areas = message
	}
	if message.ServiceArea != nil {
		c.serviceArea = message
	}
	if message.Periodic.Present {
		c.periodic = message
	}
}

func (s *state) leftWithEmergencyOnly(e *event) {
	if r := s.registrations.of(e.RAT); r.kind == registeredNormally {
		r.kind, r.accept = registeredForEmergency, e
	}
}

// followChallenge follows TS 24.501 5.4.1.3.7 and TS 24.301 5.4.2.7.
func (s *state) followChallenge(e *event) {
	refusal := s.refusedChallenge
	switch {
	case e.Kind == trace.AuthenticationFailure:
		s.refusedChallenge = e
	case refusal == nil:
	case e.Message == "AUTHENTICATION REQUEST", e.opensConnection():
		s.refusedChallenge = nil
	case e.Connection == refusal.Connection && is(trace.SecurityModeCommand, trace.AuthenticationReject, trace.ConnectionReleased)(e):
		s.refusedChallenge = nil
	}
}

// startsT3540 is the causes of case a that both systems have (TS 24.501 5.3.1.3, TS 24.301 5.3.1.2.1).
var startsT3540 = []cause.MM{cause.PLMNNotAllowed, cause.AreaNotAllowed, cause.RoamingNotAllowedInArea, cause.NoSuitableCells}

func (s *state) followEndings(e *event) {
	switch {
	case carriesMMCause(e) && slices.Contains(startsT3540, e.MMCause):
		s.closing, s.deregistering = e, nil
	case e.Kind == trace.DeregistrationRequest && e.fromUE():
		s.deregistering = e
	case isRequest(e), e.Kind == trace.ConnectionReleased, e.Kind == trace.DeregistrationAccept:
		s.closing, s.deregistering = nil, nil
	}
}

func (s *state) followOrdinarySessions(v *view, e *event) {
	if is(trace.SessionUp, trace.SessionMoved, trace.SessionEnded)(e) && !e.Emergency {
		s.noteOrdinarySession(e)
	}
	switch {
	case e.RAT != ident.EUTRA || s.deactivations == 0:
		return
	case e.Kind == trace.RegistrationAccept && e.Active != nil:
		s.deactivations = 0
	case e.Message == "DEACTIVATE EPS BEARER CONTEXT ACCEPT":
		s.deactivations--
	case e.Kind == trace.Deregistered:
		s.deactivations = 0
		return
	}
	// TS 24.301 5.5.3.2.4, 6.4.4.3. Only a trace that begins at switch-on shows every PDN connection.
	emergencyAlone := s.hasSessionOn(ident.EUTRA) && len(s.ordinarySessionsOn(ident.EUTRA)) == 0
	if s.deactivations == 0 && emergencyAlone && v.Witness.Stimuli {
		s.leftWithEmergencyOnly(e)
	}
}

func (s *state) noteOrdinarySession(e *event) {
	var list []*event
	if s.ordinary != nil {
		list = slices.DeleteFunc(slices.Clone(s.ordinary.list), func(other *event) bool { return other.Session == e.Session && other.DNN == e.DNN })
	}
	if e.Kind != trace.SessionEnded {
		list = append(list, e)
	} else if e.RAT == ident.EUTRA && e.Side == trace.ByNetwork {
		s.deactivations++
	}
	s.ordinary = &sessions{list}
}

func (s *state) ordinarySessionsOn(rat ident.RAT) []*event {
	if s.ordinary == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(s.ordinary.list), func(arrival *event) bool { return arrival.RAT != rat })
}

func (s *state) hasSessionOn(rat ident.RAT) bool { return s.session != nil && s.session.RAT == rat }

func (s *state) hasCallOn(rat ident.RAT) bool { return s.call != nil && s.call.RAT == rat }

// inTAIList is false too where the trace has not shown the list.
func (s *state) inTAIList(rat ident.RAT, area ident.TAI) bool {
	list := s.configurations.of(rat).areas
	return list != nil && slices.Contains(list.Areas, area)
}

// nonAllowed is the message that makes the UE's tracking area in NR a non-allowed one, or nil (TS 24.501 5.3.5.2).
func (s *state) nonAllowed() *event {
	r, list := s.registrations.of(ident.NR), s.configurations.of(ident.NR).serviceArea
	if r.kind != registeredNormally || r.request == nil || list == nil || list.ServiceArea.Allows(r.request.area()) {
		return nil
	}
	return list
}

func (e *event) area() ident.TAI { return ident.TAI{PLMN: e.PLMN, TAC: e.TAC} }
