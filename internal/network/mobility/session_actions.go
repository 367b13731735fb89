package mobility

import (
	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// modifiedAMBR is the highest that the basic octets of an APN-AMBR carry. It is far above what a call needs.
const modifiedAMBR ident.BitRate = 8_640_000

// HasVoice reports whether the session's voice bearer is up.
func (r *Route) HasVoice() bool { return r.voice != nil && r.voice.announced && !r.voice.ending }

// RefuseVoice makes the network withhold the voice bearer from the UE's calls, wherever it is, or give it again.
// One that is up stays.
func (u *UE) RefuseVoice(refused bool) {
	u.voiceRefused = refused
	for _, leg := range u.Legs() {
		for _, route := range leg.Routes {
			route.unserved = nil
			route.tendVoice()
		}
	}
}

// DropVoice releases the voice bearer in the middle of a call, as pre-emption does. The next offer or transfer gets another.
func (r *Route) DropVoice() {
	r.whenFree(func() {
		if r.HasVoice() {
			r.unserved = r.Session.Tunnel().Voice()
			r.endVoice(trace.ByNetwork, "the network dropped it")
			r.releaseVoice()
		}
	})
}

// Modify changes the session's aggregate maximum bit rate (TS 24.501 6.3.2, TS 24.301 6.4.3).
func (r *Route) Modify() {
	r.whenFree(func() {
		r.send(&command{message: &nas.ModificationCommand{Header: r.header(r.Bearer), AMBR: modifiedAMBR}, forSession: true, done: func(answer) {}})
	})
}

// Withdraw releases the session, after paging the UE if need be.
func (r *Route) Withdraw(why cause.SM) {
	r.whenFree(func() { r.ReleaseByNetwork(why) })
}

// whenFree starts a procedure on the session once the UE is connected, and no other runs on it.
func (r *Route) whenFree(start func()) {
	r.Leg.WhenConnected(func(c *Conn) {
		switch {
		case r.state != settled:
			c.Unserved("the session ended or moved before the network could act on it")
		case r.command != nil:
			c.Node.Loop.After(turnWait, func() { r.whenFree(start) })
		default:
			start()
		}
	})
}
