package amf

import (
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/network/fault"
	"corestub/internal/network/mobility"
	"corestub/internal/wire/nas"
)

// maxAllowedSlices is the size of an allowed NSSAI (TS 24.501 9.11.3.37).
const maxAllowedSlices = 8

// register serves initial, emergency, mobility and periodic registration (TS 24.501 5.5.1).
func register(conn *mobility.Conn, request *nas.RegistrationRequest) {
	conn.Admit(fault.Registration, request, func(request *nas.RegistrationRequest) {
		leg, network := conn.Leg, conn.Node.Plan
		leg.EmergencyOnly = emergencyOnly(leg, request)
		if request.Type != nas.PeriodicRegistration || leg.Slices == nil {
			leg.Slices = allowedSlices(network.Slices, conn.RAN.Area().SlicesOf(conn.RAN.TAI.PLMN), request.Slices)
		}
		accept := conn.Accept()
		accept.Access, accept.Emergency, accept.Slices = conn.Access(), leg.EmergencyOnly, leg.Slices
		accept.Features.EmergencyFallback = network.Emergency.Fallback
		accept.Features.WithoutN26 = request.OtherSystem || request.Type.IsUpdate()
		if accept.CellDRX = request.WantsDRX; !leg.EmergencyOnly {
			accept.Rejected = rejectedSlices(request.Slices, leg.Slices)
		}
		if conn.Access() == ident.NonThreeGPP {
			accept.Periodic = nas.Timer{} // TS 24.501 5.5.1.2.4
		}
		if request.ServiceGap {
			accept.T3447 = network.Timers.T3447
		}
		accept.Active = leg.Synchronise(request.Active)
		conn.Amend(accept)
		routes, failed := reactivate(leg, request.UplinkData)
		accept.Reactivated = failed
		idle := request.Type == nas.PeriodicRegistration && !request.FollowOn && len(routes) == 0
		conn.AwaitComplete(accept, func() { conn.Activate(accept, routes...) }, func(*nas.RegistrationComplete) {
			if leg.Reached(); idle {
				conn.ReleaseIfUnused()
			}
		})
	})
}

// emergencyOnly keeps an emergency registration one through its updates, unless the UE has attached normally since.
func emergencyOnly(leg *mobility.Leg, request *nas.RegistrationRequest) bool {
	if request.Type == nas.EmergencyRegistration || !leg.UE.Owner.Authenticated {
		return true
	}
	attached := func(other *mobility.Leg) bool {
		return other.RAT == ident.EUTRA && other.Registered && !other.EmergencyOnly
	}
	fromEPS := request.Status != nil && request.Status.InEPS
	return leg.EmergencyOnly && (!fromEPS || !slices.ContainsFunc(leg.UE.Legs(), attached))
}

// rejectedSlices tells the UE which of its slices not to ask sessions in.
func rejectedSlices(requested, allowed []ident.Slice) []ident.Slice {
	rejected := slices.DeleteFunc(slices.Clone(requested), func(slice ident.Slice) bool { return slices.Contains(allowed, slice) })
	return rejected[:min(len(rejected), maxAllowedSlices)]
}

// allowedSlices is what the UE asked for of the slices that network and cell have, or else all of those. It is never empty.
func allowedSlices(network, cell, requested []ident.Slice) []ident.Slice {
	allowed := network
	for _, wanted := range [][]ident.Slice{cell, requested} {
		narrower := slices.DeleteFunc(slices.Clone(allowed), func(slice ident.Slice) bool { return !slices.Contains(wanted, slice) })
		if len(narrower) > 0 && len(narrower) < len(allowed) {
			allowed = narrower
		}
	}
	return allowed[:min(len(allowed), maxAllowedSlices)]
}
