// Package monitor cuts each UE's emergency attempts from the stream of events and judges them as they happen.
package monitor

import (
	"cmp"
	"container/list"
	"fmt"
	"slices"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/serve/metrics"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

const (
	// MaxEvents bounds the events of one attempt.
	MaxEvents = 2000
	// usualEvents is room for the last accept, a session and its release.
	usualEvents = 8
	// An attempt is judged when its UE has been quiet for quietTime, and at least every longestWait.
	quietTime, longestWait = time.Second, 3 * time.Second
)

// Options is what a Judge works with.
type Options struct {
	// Start is the moment from which events count their time.
	Start     time.Time
	Tolerance trace.Tolerance
	// OpenEvents bounds the events of all open attempts together, and UEs those of whom anything is remembered.
	OpenEvents, UEs int

	Results *Results
	Metrics *metrics.Metrics
	// Announce, if set, gets each result that has a verdict.
	Announce func(*Result)
}

// Judge follows every UE. It is for one goroutine, which is not the loop.
type Judge struct {
	Options
	ues        map[ident.UE]*watched
	open       list.List // of attempts, the longest open first
	openEvents int
	packer     packer
}

// watched is a UE that is registered or has an attempt.
type watched struct {
	name ident.UE
	// accepts is the last registration accept on each kind of base station, which rules take equivalent PLMNs from.
	accepts []packed
	attempt *attempt
}

// New returns a judge that has seen nothing.
func New(options Options) *Judge { return &Judge{Options: options, ues: map[ident.UE]*watched{}} }

// Observe takes the next event.
func (j *Judge) Observe(e *trace.Event) {
	if e.UE == "" {
		if e.Kind == trace.Spoiled {
			j.spoilAll(e)
		}
		return
	}
	u := j.ues[e.UE]
	if u == nil {
		if u = j.admit(e); u == nil {
			return
		}
	}
	if opens(e) {
		j.begin(u, e)
	}
	if u.attempt != nil {
		j.extend(u.attempt, e)
	}
	if e.Kind == trace.RegistrationAccept || e.Kind == trace.Deregistered {
		u.accepts = slices.DeleteFunc(u.accepts, func(accept packed) bool { return accept.shape.RAT == e.RAT })
		if e.Kind == trace.RegistrationAccept {
			u.accepts = append(u.accepts, j.packer.pack(e))
			j.ues[u.name] = u
		}
		j.forgetIfIdle(u)
	}
	for j.openEvents > j.OpenEvents {
		j.makeRoom(e.At)
	}
}

func (j *Judge) admit(e *trace.Event) *watched {
	if e.Kind != trace.RegistrationAccept && !opens(e) {
		return nil
	}
	if len(j.ues) >= j.UEs {
		if opens(e) {
			j.Metrics.Dropped(metrics.Attempts, 1)
		}
		return nil
	}
	u := &watched{name: e.UE}
	j.ues[e.UE] = u
	return u
}

func (j *Judge) forgetIfIdle(u *watched) {
	if u.attempt == nil && len(u.accepts) == 0 {
		delete(j.ues, u.name)
	}
}

// begin starts an attempt, unless the request belongs to the one that the UE has.
func (j *Judge) begin(u *watched, request *trace.Event) {
	if u.attempt != nil && u.attempt.hungUp {
		j.conclude(u.attempt, request.At)
		j.ues[u.name] = u
	}
	if u.attempt != nil {
		return
	}
	a := &attempt{ue: u, origin: request.At, began: request.At, sipOnly: request.Kind == trace.SIPRequest}
	if len(u.accepts) > 0 {
		a.origin = min(a.origin, u.accepts[0].at)
	}
	u.attempt = a
	j.wake(a)
	for _, accept := range u.accepts {
		j.add(a, new(accept.unpack(u.name)))
	}
}

func (j *Judge) extend(a *attempt, e *trace.Event) {
	if e.Kind == trace.StationDown && a.place == nil {
		// The call was safe for as long as it could be watched.
		j.conclude(a, e.At)
		return
	}
	j.wake(a)
	if a.kept && !a.troubled && endsByUE(e) {
		// The judge would take the end of a call after a failed transfer for its loss, however much later it comes.
		a.kept = false
		j.add(a, &trace.Event{At: e.At, Kind: trace.HangUp, UE: e.UE, Detail: "presumed: the call had outlived the failed transfer"})
	}
	blind := isRequest(e) && e.Request == nas.ExistingEmergency && !a.hadSession
	j.add(a, e)
	a.note(e)
	a.stale = cmp.Or(a.stale, e.At)
	a.due = min(e.At+quietTime, a.stale+longestWait)
	switch {
	case blind:
		j.spoil(a, e.At, "the session that the UE wants to move did not come up while it was watched")
	case len(a.events) >= MaxEvents:
		j.Metrics.Dropped(metrics.Attempts, 1)
		j.spoil(a, e.At, fmt.Sprintf("the attempt grew to the limit of %d events", MaxEvents))
	case e.Kind == trace.Spoiled || e.Kind == trace.StationDown:
		j.conclude(a, e.At)
	case a.hungUp && a.lastTry == e.At:
		j.consider(a, e.At)
	}
}

func (j *Judge) add(a *attempt, e *trace.Event) {
	a.events = append(a.events, *e)
	a.events[len(a.events)-1].At = max(e.At-a.origin, 0)
	j.openEvents++
}

// Gap says that events were dropped from a time on. Nobody knows whose they were.
func (j *Judge) Gap(from time.Duration) {
	for _, u := range j.ues {
		if u.attempt != nil {
			j.Metrics.Dropped(metrics.Attempts, 1)
		}
	}
	j.spoilAll(&trace.Event{At: from, Detail: "events came faster than they could be judged, and some were dropped"})
}

func (j *Judge) spoilAll(why *trace.Event) {
	for _, u := range j.ues {
		if u.attempt != nil {
			j.spoil(u.attempt, why.At, why.Detail)
		}
	}
	clear(j.ues)
}

// Forget ends the watch on a UE, whose events will be withheld for a while.
func (j *Judge) Forget(name ident.UE, now time.Duration) {
	if u := j.ues[name]; u != nil && u.attempt != nil {
		j.conclude(u.attempt, now)
	}
	delete(j.ues, name)
}
