package amf

import (
	"slices"

	"corestub/internal/network/mobility"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

const maxSessionID = 15

// requestService serves TS 24.501 5.6.1.
func requestService(conn *mobility.Conn, request *nas.ServiceRequest) {
	conn.AdmitService(request, func() {
		if request.Type == nas.FallbackService {
			fallBack(conn)
			return
		}
		accept := &nas.ServiceAccept{Active: conn.Leg.Synchronise(request.Active)}
		routes, failed := reactivate(conn.Leg, request.UplinkData)
		accept.Reactivated = failed
		conn.Activate(accept, routes...)
	})
}

// fallBack has no accept: the UE's procedure ends with the change of cell (TS 24.501 5.6.1.4.1).
func fallBack(conn *mobility.Conn) {
	if conn.Node.Plan.Emergency.Fallback {
		conn.FallBack()
		return
	}
	conn.RefuseFallback(cause.ProtocolError, "emergency services fallback was asked for, and emergency.fallback is off")
}

// reactivate lists the sessions that have data to carry, and those that the UE named and the network lacks.
func reactivate(leg *mobility.Leg, uplinkData *nas.IDSet) (routes []*mobility.Route, failed *nas.IDSet) {
	// A non-allowed area has a user plane for the emergency session alone (TS 24.501 5.5.1.3.4).
	allowed := func(route *mobility.Route) bool { return route.Session.Emergency() || !leg.Restricted() }
	routes = leg.Inactive(func(route *mobility.Route) bool {
		return (route.Wanted || uplinkData.Has(uint8(route.ID))) && allowed(route)
	})
	if uplinkData == nil {
		return routes, nil
	}
	failed = new(nas.IDSet)
	for id := uint8(1); id <= maxSessionID; id++ {
		if uplinkData.Has(id) && !slices.ContainsFunc(leg.Routes, func(route *mobility.Route) bool { return uint8(route.ID) == id && allowed(route) }) {
			failed.Add(id)
		}
	}
	return routes, failed
}
