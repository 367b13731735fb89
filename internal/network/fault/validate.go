package fault

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"corestub/internal/base/duration"
	"corestub/internal/base/yamlfile"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

const maxDelay = 24 * time.Hour

// validName keeps names fit for URLs and metric labels.
var validName = regexp.MustCompile(`^[\pL\pN][\pL\pN ._:-]{0,127}$`)

// Validate resolves the cause's name and sets the defaults. It refuses what cannot work or can never match.
func (f *Fault) Validate() error {
	for _, check := range []func() error{f.checkBasics, f.checkStage, f.checkCause, f.checkElements, f.checkDelay, f.checkAmendment, f.checkHold} {
		if err := check(); err != nil {
			return err
		}
	}
	return yamlfile.Under("match", f.checkMatch())
}

func (f *Fault) checkBasics() error {
	if err := cmp.Or(yamlfile.CheckEnum("on", f.On), yamlfile.CheckEnum("do", f.Do),
		yamlfile.CheckEnum("when", f.When), yamlfile.CheckEnum("record", f.Record)); err != nil {
		return err
	}
	switch {
	case f.Name != "" && !validName.MatchString(f.Name):
		return yamlfile.Errorf("name", "%q is not a name of up to 128 letters, digits, spaces and . _ : -", f.Name)
	case f.On == "":
		return yamlfile.Errorf("on", "missing: give one of %s", list(everywhere))
	case f.Do == "":
		return yamlfile.Errorf("do", "missing: give one of %s", list(f.Do.Values()))
	case !f.On.in(worksOn[f.Do]):
		return yamlfile.Errorf("do", "%s does not work on %s, only on %s", f.Do, f.On, list(worksOn[f.Do]))
	case f.Times < 0:
		return yamlfile.Errorf("times", "cannot be negative")
	}
	return nil
}

func (f *Fault) checkStage() error {
	hasStages := f.On.in(admissions) || f.On == ServiceRequest && f.Do == Reject
	if f.When == BeforeSecurity && !hasStages {
		return yamlfile.Errorf("when", "before-security works only on %s, and on a service-request that is rejected", list(admissions))
	}
	return nil
}

func (f *Fault) checkCause() error {
	if f.Do != Reject && f.Do != NotForwarded && f.Do != WrongSMF && f.Cause != (Cause{}) {
		return yamlfile.Errorf("cause", "%s sends no cause", f.Do)
	}
	if err := f.resolveCause(); err != nil {
		return yamlfile.Under("cause", err)
	}
	switch number := f.Cause.Number; {
	case f.Do == WrongSMF && number != 0 && number != uint16(cause.SessionDoesNotExist):
		return yamlfile.Errorf("cause", "the wrong SMF always answers #54; for another cause use do: reject")
	case f.Do == WrongSMF:
		f.Cause = Cause{}
	case f.Do == NotForwarded && number == 0:
		f.Cause.Number = uint16(cause.PayloadNotForwarded)
	case f.Do == Reject && number == 0:
		return yamlfile.Errorf("cause", "missing: a reject needs its %s", f.causeKind())
	case f.Do == Reject && f.On.IsSIP() && (number < firstSIPFailure || number > lastSIPFailure):
		return yamlfile.Errorf("cause", "%d is not a SIP status from %d to %d", number, firstSIPFailure, lastSIPFailure)
	case !f.On.IsSIP() && number > math.MaxUint8:
		return yamlfile.Errorf("cause", "%d does not fit the one octet of a NAS cause", number)
	}
	return nil
}

// checkElements holds the optional IEs to the messages that have them.
func (f *Fault) checkElements() error {
	rejects := func(group []Procedure) bool { return f.Do == Reject && f.On.in(group) }
	switch {
	case f.T3346.Present && !rejects(mobility):
		return yamlfile.Errorf("t3346", "only a reject on %s carries it; session management has back-off", list(mobility))
	case f.T3502.Present && !rejects(firstContact):
		return yamlfile.Errorf("t3502", "only a reject on %s carries it", list(firstContact))
	case f.BackOff.Present && !rejects(sessions) && f.Do != NotForwarded:
		return yamlfile.Errorf("back-off", "only reject and not-forwarded on %s carry it; mobility management has t3346", list(sessions))
	case f.ReAttempt != nil && !rejects(sessions):
		return yamlfile.Errorf("re-attempt", "only a reject on %s carries it", list(sessions))
	}
	return cmp.Or(
		yamlfile.Under("t3346", nas.GPRSTimer2.Check(f.T3346)),
		yamlfile.Under("t3502", nas.GPRSTimer2.Check(f.T3502)),
		yamlfile.Under("back-off", nas.GPRSTimer3.Check(f.BackOff)),
	)
}

func (f *Fault) checkDelay() error {
	if f.Do == WrongSMF && f.Record == "" {
		f.Record = Missing
		if f.Delay != 0 {
			f.Record = Late
		}
	}
	waits := f.Do == Delay || f.Record == Late
	switch {
	case f.Record != "" && f.Do != WrongSMF:
		return yamlfile.Errorf("record", "belongs to do: wrong-smf")
	case waits && f.Delay <= 0:
		return yamlfile.Errorf("delay", "missing: say how long, as in delay: 5s")
	case !waits && f.Delay != 0:
		return yamlfile.Errorf("delay", "belongs to do: delay and to record: late")
	case f.Delay > maxDelay:
		return yamlfile.Errorf("delay", "the longest is %s; do: drop never answers", duration.Format(maxDelay))
	}
	return nil
}

// MaxFaults bounds a list of faults, and a Set.
const MaxFaults = 1000

// ValidateAll validates a list in the order in which it applies, and names the faults that have no name.
// The keys of its errors begin with the index, as in "[2].cause".
func ValidateAll(faults []Fault) error {
	if len(faults) > MaxFaults {
		return fmt.Errorf("%d faults are more than the limit of %d", len(faults), MaxFaults)
	}
	for i := range faults {
		f := &faults[i]
		err := f.Validate()
		if f.Name == "" {
			f.Name = DefaultName(i)
		}
		awaited := func(earlier Fault) bool { return earlier.Name == f.After && earlier.Times > 0 }
		if err == nil && f.After != "" && !slices.ContainsFunc(faults[:i], awaited) {
			err = yamlfile.Errorf("after", "no earlier fault with a times limit is called %q", f.After)
		}
		for j := 0; j < i && err == nil; j++ {
			err = f.checkAfter(&faults[j])
		}
		if err != nil {
			return yamlfile.Under(yamlfile.Item("", i), err)
		}
	}
	return nil
}

// DefaultName is the name of the fault at an index of its list.
func DefaultName(index int) string { return fmt.Sprint("fault-", index+1) }

func (f *Fault) checkAfter(earlier *Fault) error {
	switch {
	case f.Name == earlier.Name:
		return yamlfile.Errorf("name", "%w: %q", ErrNameTaken, f.Name)
	case earlier.shadows(f):
		return yamlfile.Errorf("", "can never match: %s comes first and takes every such request; give that one a times limit", earlier.Name)
	}
	return nil
}

func list[T ~string](words []T) string { return strings.Join(yamlfile.Words(words...), ", ") }
