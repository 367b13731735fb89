package action

import (
	"errors"

	"corestub/internal/base/ability"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/ran"
)

// The variants that a driver has to tell apart.
const (
	Orderly = "orderly" // the base station closes its association first
	Crash   = "crash"   // it leaves the old one behind

	ThroughCore = "through-core" // N2 or S1
	Direct      = "direct"       // Xn or X2

	Refused      = "refused"   // by the target
	Cancelled    = "cancelled" // by the source
	UELost       = "ue-lost"   // the UE reaches neither, in a handover through the core
	UELostDirect = "ue-lost-direct"
)

const (
	oneConnection  = "ue"
	allConnections = "all"
)

var radioActions = []Action{
	{
		Name: trace.DropConnection, Summary: "Release the UE's connection as if its radio link had failed",
		Check: isConnected, Do: func(t *Target) { t.Leg.Conn().RAN.Release(ran.RadioLinkLost) },
	},
	{
		Name: trace.Reset, Summary: "Reset the UE's connection, or every one of its base station, from the core",
		Variants: []string{oneConnection, allConnections},
		Check:    isConnected, Do: func(t *Target) { t.Leg.Conn().RAN.Reset(t.Variant == allConnections) },
	},
	{Name: trace.LoseRadioLink, Summary: "Let the UE's radio link fail", Needs: []ability.Ability{ability.BreakRadio}},
	{Name: trace.ResetStation, Summary: "Have the UE's base station reset its connections", Needs: []ability.Ability{ability.BreakRadio}},
	{
		Name: trace.RestartStation, Summary: "Restart the UE's base station",
		Variants: []string{Orderly, Crash}, Needs: []ability.Ability{ability.BreakRadio},
	},
	{
		Name: trace.HandOver, Summary: "Hand the UE over to another cell of the same kind",
		Variants: []string{ThroughCore, Direct}, Needs: []ability.Ability{ability.Handover},
	},
	{
		Name: trace.FailHandover, Summary: "Begin a handover that fails",
		Variants: []string{Refused, Cancelled, UELost, UELostDirect}, Needs: []ability.Ability{ability.Handover},
	},
}

func isConnected(t *Target) error {
	if t.Leg.Conn() == nil {
		return errors.New("the UE is idle")
	}
	return nil
}
