package trace

// IsRefusal reports whether the event is the network's no to a request of the UE's. Of SIP, only
// emergency requests count, and a challenge is no refusal.
func (e *Event) IsRefusal() bool {
	const firstFailure, unauthorized, proxyChallenge, cancelled = 300, 401, 407, 487
	switch e.Kind {
	case RegistrationReject, AuthenticationReject, ServiceReject, SessionReject, NotForwarded:
		return true
	case SIPResponse:
		if e.SIP == nil || e.SIP.Repeat || !e.Emergency || e.From == UEParty {
			return false
		}
		status := e.SIP.Status
		return status >= firstFailure && status != unauthorized && status != proxyChallenge && status != cancelled
	default:
		return false
	}
}
