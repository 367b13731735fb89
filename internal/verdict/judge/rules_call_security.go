package judge

import (
	"fmt"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
)

// How long a UE waits for the network after it has refused a challenge (TS 24.501 10.2, TS 24.301 10.2).
const (
	t3520 = 15 * time.Second
	t3418 = 20 * time.Second
	t3420 = 15 * time.Second
)

// callSecurityRules are about a network that fails the UE's authentication check during a call.
func callSecurityRules() []Rule {
	authentication := clauses{"TS 24.501 5.4.1.3.7", "TS 24.301 5.4.2.7"}
	return []Rule{
		newRule(Standard, "call-outlasts-failed-authentication", authentication,
			"A UE that refuses a challenge during an emergency call keeps the call, and neither releases its connection nor bars the cell when its timer expires.", outlastsChallenge),
		newRule(Standard, "other-sessions-released", authentication,
			"If the network then says nothing until that timer expires, the UE asks for the release of its other sessions.", otherSessionsReleased),
		newRule(Standard, "null-algorithms-accepted", clauses{"TS 24.501 5.4.1.3.7, 5.4.2.3", "TS 24.301 5.4.2.7, 5.4.3.3"},
			"If the network answers in time with the null algorithms, the UE takes them.", nullAlgorithmsAccepted),
	}
}

func refusalTimer(refusal *event) (string, time.Duration) {
	switch {
	case refusal.system() == ident.FiveGS:
		return "T3520", t3520
	case refusal.MMCause == cause.SynchFailure:
		return "T3420", t3420
	default:
		return "T3418", t3418
	}
}

func (v *view) refusalsInEmergency() []*event {
	return v.all(func(e *event) bool { return e.Kind == trace.AuthenticationFailure && e.before.hasSessionOn(e.RAT) })
}

func outlastsChallenge(v *view) []finding {
	return each(v.refusalsInEmergency(), func(refusal *event) []finding {
		timer, value := refusalTimer(refusal)
		t := trial{
			demand: fmt.Sprintf("after its %s the UE must keep its emergency call and its connection, even when %s expires", name(refusal), timer),
			start:  refusal, from: refusal.At, until: refusal.At + v.longest(value),
		}
		if left := v.leftAtExpiry(t, refusal.At+v.shortest(value)); left != nil {
			return left
		}
		return v.requireCallKept(t)
	})
}

// leftAtExpiry finds a UE that released its connection locally, as case g asks of one without an emergency session.
// Where the base station does not report that, only the UE's next connection shows it, and not when it left.
func (v *view) leftAtExpiry(t trial, expiry time.Duration) []finding {
	hasLeft := func(e *event) bool {
		return e.Kind == trace.ConnectionReleased && e.Side == trace.ByUE || e.attempt != nil && e.opensConnection()
	}
	// A UE that releases its other sessions has taken the way for an emergency.
	otherwise := either(v.upsetsCall, givesUpCall, is(trace.Acted, trace.SessionReleaseRequest))
	left := v.nextBy(t.start, t.until+v.Tolerance.Response, either(hasLeft, otherwise))
	if left == nil || otherwise(left) || left.At < expiry || !left.before.hasCallOn(left.RAT) {
		return nil
	}
	reason := fmt.Sprintf("%s. It had left the connection by %s", t.demand, seconds(left.At))
	if left.At <= t.until+deadAir && v.Witness.Stimuli {
		return one(fail(reason+", just as that timer ran out.", t.start, left))
	}
	return one(inconclusive(reason+", but its radio link may have failed.", t.start, left))
}

func otherSessionsReleased(v *view) []finding {
	return each(v.refusalsInEmergency(), func(refusal *event) []finding {
		others := func(e *event) int { return len(e.after.ordinarySessionsOn(refusal.RAT)) }
		// In a non-allowed area the UE may start no such procedure (TS 24.501 5.3.5.2).
		if others(refusal) == 0 || refusal.RAT == ident.NR && refusal.before.nonAllowed() != nil {
			return nil
		}
		timer, value := refusalTimer(refusal)
		return v.require(duty{
			demand:   fmt.Sprintf("when %s expires, %s after its %s, the UE must release every session but the emergency one", timer, span(value), name(refusal)),
			evidence: []*event{refusal}, from: refusal.At + v.shortest(value), until: refusal.At + v.longest(value) + v.Tolerance.Response,
			done: func(e *event) bool { return others(e) == 0 && e.Side == trace.ByUE },
			excused: func(e *event) bool {
				return e.after.refusedChallenge != refusal || others(e) == 0 || !e.after.hasSessionOn(refusal.RAT)
			},
		})
	})
}

func nullAlgorithmsAccepted(v *view) []finding {
	return each(v.all(is(trace.SecurityModeCommand)), func(command *event) []finding {
		refusal := command.before.refusedChallenge
		if !command.NullIntegrity || refusal == nil || !command.before.hasSessionOn(command.RAT) {
			return nil
		}
		if _, value := refusalTimer(refusal); command.At >= refusal.At+v.shortest(value) {
			return nil
		}
		d := duty{
			demand:   fmt.Sprintf("with an emergency session, the UE must accept the null algorithms of %s", name(command)),
			evidence: []*event{refusal, command}, from: command.At, until: command.At + v.Tolerance.Response,
			done: is(trace.SecurityModeComplete), wrong: is(trace.SecurityModeReject), excused: is(trace.ConnectionReleased, trace.Undelivered),
		}
		answer := v.nextBy(command, d.until, either(d.done, d.wrong, is(trace.Discarded, trace.Undecodable)))
		switch {
		case answer == nil:
		case answer.MMCause == cause.CapabilitiesMismatch:
			d.doubt = "that cause is about the capabilities that the network replayed"
		case answer.Kind == trace.Discarded, answer.Kind == trace.Undecodable:
			d.doubt = "the core could not read what it sent at " + seconds(answer.At)
		}
		return v.require(d)
	})
}
