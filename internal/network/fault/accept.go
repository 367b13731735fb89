package fault

import (
	"corestub/internal/base/duration"
	"corestub/internal/base/yamlfile"
	"corestub/internal/wire/nas"
)

// Amendment is what do: accept changes in the accept.
type Amendment string

// The amendments.
const (
	NoVoice        Amendment = "no-voice"         // no IMS voice over PS sessions
	NoEmergency    Amendment = "no-emergency"     // no emergency services
	EmergencyOnly  Amendment = "emergency-only"   // the UE keeps its emergency session alone
	NonAllowedArea Amendment = "non-allowed-area" // the tracking area is one
	SessionStatus  Amendment = "session-status"   // a PDU session status, whether or not the UE sent one
)

// amendable is the procedures whose accept can say each thing.
var amendable = map[Amendment][]Procedure{
	NoVoice: admissions, NoEmergency: admissions, EmergencyOnly: {Registration, TrackingAreaUpdate},
	NonAllowedArea: {Registration}, SessionStatus: {Registration},
}

// Values lists the amendments for file readers.
func (Amendment) Values() []string {
	return yamlfile.Words(NoVoice, NoEmergency, EmergencyOnly, NonAllowedArea, SessionStatus)
}

func (f *Fault) checkAmendment() error {
	switch err := yamlfile.CheckEnum("with", f.With); {
	case err != nil:
		return err
	case f.Do != Accept && f.With != "":
		return yamlfile.Errorf("with", "belongs to do: accept")
	case f.Do != Accept:
		return nil
	case f.With == "":
		return yamlfile.Errorf("with", "missing: give one of %s", list(f.With.Values()))
	case !f.On.in(amendable[f.With]):
		return yamlfile.Errorf("with", "%s does not work on %s, only on %s", f.With, f.On, list(amendable[f.With]))
	case f.When == BeforeSecurity:
		return yamlfile.Errorf("when", "an accept always comes after security")
	default:
		return nil
	}
}

func (f *Fault) checkHold() error {
	switch {
	case f.Hold != 0 && (f.Do != Reject || !f.On.in(mobility)):
		return yamlfile.Errorf("hold", "belongs to a reject on %s", list(mobility))
	case f.Hold < 0 || f.Hold > maxDelay:
		return yamlfile.Errorf("hold", "give from 0 to %s", duration.Format(maxDelay))
	default:
		return nil
	}
}

func (f *Fault) amendmentViolation(facts *Match) string {
	if f.With == EmergencyOnly && facts.Registration == nas.InitialRegistration {
		return "TS 24.501 5.5.1.3.4: only an update with an emergency session is accepted for emergency services alone"
	}
	return ""
}
