package judge

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
)

// finding is a Finding before it knows its rule.
type finding struct {
	Finding
	system ident.System
	// decided is the time of its last evidence.
	decided time.Duration
	// openUntil is set where the trace ends before the rule can be decided.
	openUntil time.Duration
}

func newFinding(verdict Verdict, reason string, evidence []*event) finding {
	f := finding{Finding: Finding{Verdict: verdict, Reason: reason}}
	for _, e := range evidence {
		if e == nil || len(f.Evidence) > 0 && f.Evidence[len(f.Evidence)-1] == e.index {
			continue
		}
		f.Evidence = append(f.Evidence, e.index)
		if f.system == "" && e.RAT != "" {
			f.system = e.system()
		}
		f.decided = max(f.decided, e.At)
	}
	if f.system == "" && len(evidence) > 0 && evidence[0] != nil && evidence[0].after != nil {
		f.system = evidence[0].after.system()
	}
	return f
}

func pass(reason string, evidence ...*event) finding { return newFinding(Pass, reason, evidence) }

func fail(reason string, evidence ...*event) finding { return newFinding(Fail, reason, evidence) }

// unobserved passes a duty that the trace cannot show to be kept or broken.
func unobserved(reason string, evidence ...*event) finding {
	f := pass(reason, evidence...)
	f.Observed = new(false)
	return f
}

func inconclusive(reason string, evidence ...*event) finding {
	return newFinding(Inconclusive, reason, evidence)
}

// cutShort is the finding of a rule that needed the UE watched for longer.
func (v *view) cutShort(demand string, until time.Duration, evidence ...*event) finding {
	f := inconclusive(fmt.Sprintf("%s. The trace ends at %s, and this can be decided at %s.", demand, seconds(v.End), seconds(until)), evidence...)
	f.openUntil = until
	return f
}

// each gathers the findings of a rule over its occasions.
func each[T any](occasions []T, check func(T) []finding) []finding {
	var findings []finding
	for _, occasion := range occasions {
		findings = append(findings, check(occasion)...)
	}
	return findings
}

func one(f finding) []finding { return []finding{f} }

func seconds(d time.Duration) string { return fmt.Sprintf("%.2f s", d.Seconds()) }

func span(d time.Duration) string { return fmt.Sprintf("%.0f s", d.Seconds()) }

func oneOf[T any](values []T) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = fmt.Sprint(value)
	}
	return strings.Join(texts, " or ")
}

func bySystem(e *event, fiveGS, eps string) string {
	if e.system() == ident.EPS {
		return eps
	}
	return fiveGS
}

var kindNames = map[trace.Kind]string{
	trace.Dial: "dialling", trace.PowerOff: "switching off", trace.PowerOn: "switching on", trace.CellsChanged: "the change of cells",
	trace.ConnectionReleased: "the release of the connection", trace.FailureReport: "a report to the upper layers",
	trace.CallDropped: "the UE's word that the call is over", trace.SessionUp: "a new emergency session",
	trace.SessionMoved: "the session's move", trace.SessionEnded: "the end of the session", trace.CallEnded: "the end of the call",
}

// name is an event as a sentence cites it: "REGISTRATION REJECT #111 at 2.41 s".
func name(e *event) string {
	text, known := kindNames[e.Kind]
	if !known {
		text = e.Message
	}
	if e.Kind == trace.RegistrationRequest {
		text += fmt.Sprintf(" (%s, %s)", e.Registration, cmp.Or(e.PLMN.String(), "PLMN unknown"))
	}
	if e.MMCause != 0 {
		text += " " + e.MMCause.String()
	}
	if e.SMCause != 0 {
		text += " " + e.SMCause.String()
	}
	if e.Frame != 0 {
		return fmt.Sprintf("%s at %s (frame %d)", text, seconds(e.At), e.Frame)
	}
	return text + " at " + seconds(e.At)
}

// failure is how an attempt failed, as a sentence cites it.
func (a *attempt) failure() string {
	if a.how == timedOut {
		return "the unanswered " + name(a.request)
	}
	return name(a.end)
}
