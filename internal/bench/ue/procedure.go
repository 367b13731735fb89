package ue

import (
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// procedure is the one request that the UE waits to have answered.
type procedure struct {
	leg   *leg
	guard *clock.Timer
	// answer takes the messages that end the procedure, and reports whether this was one.
	answer    func(message nas.Message, protected bool) bool
	bearersUp func()
	failed    func(failure)

	registration *nas.RegistrationRequest // whole, while a registration or an attach runs
	session      *nas.SessionRequest
	forCall      bool
	deregisters  bool
}

// failure is why a procedure did not succeed.
type failure struct {
	how       ending
	mm        cause.MM
	sm        cause.SM
	backOff   nas.Timer
	reAttempt *nas.ReAttempt
}

// procedureName is how the upper layers hear of a procedure.
type procedureName string

const (
	accessProcedure       procedureName = "access"
	registrationProcedure procedureName = "registration"
	updateProcedure       procedureName = "registration update"
	serviceProcedure      procedureName = "service request"
	sessionProcedure      procedureName = "session request"
)

type ending string

const (
	rejected     ending = "rejected"
	notForwarded ending = "not forwarded"
	timedOut     ending = "not answered"
	released     ending = "cut off"
	refused      ending = "refused" // authentication, or a detach that collided
)

func (u *UE) begin(p *procedure, guard time.Duration) {
	u.busy = p
	p.guard = u.after(guard, func() { u.fail(p.leg, failure{how: timedOut}) })
}

// abort ends the procedure without a result.
func (u *UE) abort() {
	if u.busy != nil {
		u.busy.guard.Stop()
		u.busy = nil
	}
	for i := range u.legs {
		u.legs[i].tunedOut = false
	}
	u.reconsider()
}

// succeed ends the procedure. The radio stays where it is until the UE has decided on its next step.
func (u *UE) succeed() {
	u.busy.guard.Stop()
	u.busy = nil
	u.reconsider()
}

// fail ends the procedure that runs on a leg, if one does.
func (u *UE) fail(l *leg, why failure) {
	if p := u.busy; p != nil && p.leg == l {
		u.abort()
		p.failed(why)
	}
}
