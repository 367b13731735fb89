package action

import (
	"fmt"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/network/mobility"
	"corestub/internal/network/pcscf"
	"corestub/internal/verdict/trace"
)

// Target is the UE that an action is done to, and the network that does it.
type Target struct {
	Core    *mobility.Core
	IMS     *pcscf.IMS
	UE      ident.UE
	Variant string

	// Leg is where the UE has its emergency session, or else where it is registered, connected if possible. It may be idle.
	// It is nil only for an action that requires Nothing.
	Leg *mobility.Leg
	// Emergency is the emergency session, or nil.
	Emergency *mobility.Route
}

// Perform records the action and sets it going. The target needs neither Leg nor Emergency. It is for code on the loop.
func (a *Action) Perform(t Target) (err error) {
	if t.Variant, err = a.Variant(t.Variant); err != nil {
		return err
	}
	t.locate()
	if err := a.admit(&t); err != nil {
		return err
	}
	event := &trace.Event{Kind: trace.Acted, UE: t.UE}
	if t.Leg != nil {
		event = t.Leg.Event(trace.Acted)
	}
	event.Action = &trace.Act{Name: a.Name, Variant: t.Variant}
	if a.Violation != nil {
		event.Action.Violation = a.Violation(&t)
	}
	t.Core.Trace.Record(event)
	a.Do(&t)
	return nil
}

func (t *Target) locate() {
	for _, leg := range t.Core.Legs(t.UE) {
		if route := leg.EmergencyRoute(); route != nil {
			t.Leg, t.Emergency = leg, route
			return
		}
		if t.Leg == nil || t.Leg.Conn() == nil && leg.Conn() != nil {
			t.Leg = leg
		}
	}
}

func (a *Action) admit(t *Target) error {
	switch {
	case a.Do == nil:
		return fmt.Errorf("%s is done by a base station, so only a scenario's driver can do it", a.Name)
	case a.Requires != Nothing && t.Leg == nil:
		return ErrNotRegistered
	case a.Requires == EmergencySession && t.Emergency == nil:
		return ErrNoSession
	case a.System != "" && t.Leg != nil && t.Leg.RAT.System() != a.System:
		return fmt.Errorf("%s exists only in %s, and the UE is on %s", a.Name, strings.ToUpper(string(a.System)), t.Leg.RAT)
	case a.Check != nil:
		return a.Check(t)
	default:
		return nil
	}
}
