package fault

import (
	"strings"

	"corestub/internal/base/duration"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

// Describe is the fault as traces name it. The result is the caller's own.
func (f *Fault) Describe() *trace.Fault {
	return &trace.Fault{Name: f.Name, On: string(f.On), Do: string(f.Do), Summary: f.Summary()}
}

// Summary is what the fault does, such as "reject #26, back-off 30s".
func (f *Fault) Summary() string {
	parts := []string{f.action()}
	add := func(name string, timer nas.Timer) {
		if timer.Present {
			parts = append(parts, name+" "+timer.String())
		}
	}
	add("T3346", f.T3346)
	add(bySystem(f.On.System(), "T3502", "T3402"), f.T3502)
	add("back-off", f.BackOff)
	if f.ReAttempt != nil {
		parts = append(parts, reAttemptText[*f.ReAttempt])
	}
	if f.Hold != 0 {
		parts = append(parts, "connection held for "+duration.Format(f.Hold))
	}
	if f.When == BeforeSecurity {
		parts = append(parts, "before security")
	}
	return strings.Join(parts, ", ")
}

var reAttemptText = map[nas.ReAttempt]string{
	{}:                     "no re-attempt elsewhere",
	{OtherSystem: true}:    "re-attempt in the other system",
	{EquivalentPLMN: true}: "re-attempt in an equivalent PLMN",
	{OtherSystem: true, EquivalentPLMN: true}: "re-attempt in the other system or an equivalent PLMN",
}

func (f *Fault) action() string {
	switch {
	case f.Cause.Number != 0:
		return string(f.Do) + " " + f.causeText()
	case f.Do == Accept:
		return "accept with " + string(f.With)
	case f.Do == Delay:
		return "delay " + duration.Format(f.Delay)
	case f.Record == Late:
		return "wrong-smf, record late by " + duration.Format(f.Delay)
	case f.Record != "":
		return "wrong-smf, record " + string(f.Record)
	default:
		return string(f.Do)
	}
}

// Explain is a line for people: what the fault does, the name of its cause, and what the network breaks by it.
func (f *Fault) Explain() string {
	text := f.Name + ": " + string(f.On) + ", " + f.Summary()
	if name := f.causeName(f.System(), f.Cause.Number); name != "" {
		text += " (" + name + ")"
	}
	request := Request{On: f.On, Facts: f.Match}
	request.Facts.System = f.System()
	if emergency, known := f.Emergency(); known {
		request.Facts.Emergency = &emergency
	}
	if violation := f.Violation(request); violation != "" {
		text += "; the network departs from " + violation
	}
	return text
}
