package pcscf

import "corestub/internal/base/ident"

// InCall reports whether the PSAP has a call of a UE's.
func (s *IMS) InCall(ue ident.UE) bool { return s.users[ue] != nil && len(s.users[ue].calls) > 0 }

// FallSilent has the P-CSCF of a UE's call stop answering at the call's address, for as long as that session lasts.
// The media goes on, since it does not pass through a P-CSCF.
func (s *IMS) FallSilent(ue ident.UE) {
	if s.InCall(ue) {
		u := s.users[ue]
		u.silenced = u.calls[len(u.calls)-1]
		u.silenced.timer.Stop()
	}
}

// meetsSilence reports whether the request has come to a P-CSCF that has fallen silent.
func (r *request) meetsSilence() bool {
	c := r.user.silenced
	return c != nil && c.proxy == r.proxy && samePeer(r.Link, c.link.Remote().Addr())
}
