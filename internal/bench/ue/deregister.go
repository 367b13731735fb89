package ue

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

func (l *leg) deregistrationRequest(switchOff bool) *nas.DeregistrationRequest {
	return &nas.DeregistrationRequest{Accesses: []ident.Access{l.rat.Access()}, SwitchOff: switchOff, KSI: l.system.ksi(), Identity: l.identity()}
}

// deregister runs TS 24.501 5.5.2.2 or TS 24.301 5.5.2.2.
func (l *leg) deregister() {
	u, sent := l.ue, 0
	p := &procedure{leg: l, deregisters: true}
	send := func() {
		sent++
		u.begin(p, t3521)
		l.open(l.at, ran.ForSignalling, l.deregistrationRequest(false))
	}
	p.failed = func(why failure) {
		if why.how == timedOut && sent < maxAttempts {
			send()
		} else {
			l.leave()
		}
	}
	p.answer = func(message nas.Message, _ bool) bool {
		_, accepted := message.(*nas.DeregistrationAccept)
		if accepted {
			u.succeed()
			l.deregisterLocally()
			l.expectRelease()
		}
		return accepted
	}
	send()
}

// switchOff also covers a registration that is still running (TS 24.501 5.5.1.2.7 f).
func (l *leg) switchOff() {
	u := l.ue
	registering := u.busy != nil && u.busy.leg == l && u.busy.registration != nil && l.link != nil
	at := l.at
	if registering {
		at = l.linkAt
	}
	if registering && !u.has(VanishesAtSwitchOff) || l.registered && u.hears(at) {
		l.open(at, ran.ForSignalling, l.deregistrationRequest(true))
		if l.link != nil {
			l.link.Forget()
			l.registered = false
			l.idle()
		}
	}
	l.leave()
}

// deregisteredByNetwork follows TS 24.501 5.5.2.3 and TS 24.301 5.5.2.3. In a collision with a registration,
// 5GS goes on registering (5.5.1.2.7 g) and EPS detaches (5.5.1.2.6 g).
func (l *leg) deregisteredByNetwork(request *nas.DeregistrationRequest) {
	u := l.ue
	collides := u.busy != nil && u.busy.leg == l && u.busy.registration != nil && !u.busy.registration.Type.IsUpdate()
	if collides && l.isEPS() == u.has(MishandlesCollision) {
		return
	}
	l.send(&nas.DeregistrationAccept{})
	at := l.linkAt
	l.deregisterLocally()
	l.expectRelease()
	if !l.obey(request.Cause, at) && !request.Reregister && !collides {
		l.system.failedAt = at.area
		l.system.retry.Stop()
		l.system.retry = u.after(l.system.t3502, nil)
	}
	u.fail(l, failure{how: refused})
}
