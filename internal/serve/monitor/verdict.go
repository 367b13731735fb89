package monitor

import (
	"container/list"
	"strconv"
	"time"

	"corestub/internal/serve/metrics"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
)

// Advance judges the attempts that are due. Every event up to now must have been observed.
func (j *Judge) Advance(now time.Duration) {
	for place := j.open.Front(); place != nil; {
		a := attemptAt(place)
		if place = place.Next(); a.due <= now {
			j.consider(a, now)
		}
	}
}

func attemptAt(place *list.Element) *attempt {
	a, _ := place.Value.(*attempt)
	return a
}

// consider judges an open attempt, and decides whether it stays open, rests or is over.
func (j *Judge) consider(a *attempt, now time.Duration) {
	a.stale = 0
	givenUp := a.lastTry + j.Tolerance.Response
	if !a.certain {
		if a.due = givenUp; now >= givenUp {
			j.remove(a)
		}
		return
	}
	result := j.judge(a, now)
	var pending time.Duration
	// A rule that waits says so in an inconclusive finding, which spares most attempts a second reading.
	if a.troubled || !a.hadSession || result.Verdicts.Proposal != judge.Pass {
		pending = judge.Pending(result.Trace)
	}
	switch {
	case pending > 0:
		a.due = now + pending
		result.Verdict, result.Judgement = "", judge.Judgement{}
		j.publish(a, result, Running)
	case a.sessions > 0:
		a.troubled, a.kept = false, result.Outcome == trace.Kept
		j.publish(a, result, Judged)
		j.rest(a)
	case !a.hungUp && now < givenUp:
		a.due = givenUp
		j.publish(a, result, Judged)
	default:
		j.publish(a, result, Final)
		j.remove(a)
	}
}

func (j *Judge) judge(a *attempt, now time.Duration) *Result {
	if a.id == 0 {
		a.id = j.Results.NextID()
	}
	a.revision++
	t := a.trace(j.Start, now, j.Tolerance)
	judgement := judge.Judge(t)
	return &Result{
		ID: a.id, Revision: a.revision, Source: FromAttempt, UE: a.ue.name, Started: j.Start.Add(a.began), Fault: LastFault(t.Events),
		Result: report.Result{
			Scenario: "attempt-" + strconv.FormatUint(uint64(a.id), 10), Title: "Emergency attempt of " + string(a.ue.name),
			Verdict: judgement.Verdicts.Standard, Judgement: judgement, Trace: t,
		},
	}
}

func (j *Judge) publish(a *attempt, result *Result, state State) {
	result.State = state
	if state != Running {
		j.Metrics.Judged(&a.tally, result.Attempt())
	}
	if state == Final {
		j.Metrics.Concluded(&a.tally)
	}
	if state == Final && a.revision == 1 && cap(a.events) < 2*usualEvents {
		result.room = a.events
	}
	j.Results.Put(result)
	if state != Running && j.Announce != nil {
		j.Announce(result)
	}
}

// conclude ends an attempt as it stands. A rule that still waits makes it inconclusive.
func (j *Judge) conclude(a *attempt, now time.Duration) {
	if j.wake(a); a.certain {
		j.publish(a, j.judge(a, now), Final)
	}
	j.remove(a)
}

func (j *Judge) spoil(a *attempt, at time.Duration, why string) {
	j.wake(a)
	j.add(a, &trace.Event{At: at, Kind: trace.Spoiled, UE: a.ue.name, Detail: why})
	j.conclude(a, at)
}

// makeRoom closes the attempt that has been open longest. Only one that is still undecided suffers from that.
func (j *Judge) makeRoom(now time.Duration) {
	a := attemptAt(j.open.Front())
	if a.sessions > 0 {
		j.consider(a, now)
	}
	if a.place != nil {
		j.Metrics.Dropped(metrics.Attempts, 1)
		j.spoil(a, now, "the open attempts held more than limits.trace-events events")
	}
}

// rest packs an attempt whose UE just holds its session.
func (j *Judge) rest(a *attempt) {
	a.packed = make([]packed, len(a.events))
	for i := range a.events {
		a.packed[i] = j.packer.pack(&a.events[i])
	}
	j.close(a)
}

// wake opens an attempt that is new or rests.
func (j *Judge) wake(a *attempt) {
	if a.place != nil {
		return
	}
	a.events = j.Results.roomFor(max(len(a.packed)+4, usualEvents))
	for _, small := range a.packed {
		a.events = append(a.events, small.unpack(a.ue.name))
	}
	a.packed, a.place = nil, j.open.PushBack(a)
	j.openEvents += len(a.events)
}

func (j *Judge) close(a *attempt) {
	j.open.Remove(a.place)
	j.openEvents -= len(a.events)
	a.events, a.place = nil, nil
}

func (j *Judge) remove(a *attempt) {
	j.close(a)
	a.ue.attempt = nil
	j.forgetIfIdle(a.ue)
}
