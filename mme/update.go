package mme

import (
	"corestub/internal/network/fault"
	"corestub/internal/network/mobility"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// updateArea serves tracking area updating (TS 24.301 5.5.3).
// Without N26, a UE that comes from 5GS this way is unknown here: it gets #9, and attaches.
func updateArea(conn *mobility.Conn, request *nas.RegistrationRequest) {
	conn.Admit(fault.TrackingAreaUpdate, request, func(request *nas.RegistrationRequest) {
		leg := conn.Leg
		active := leg.Synchronise(request.Active)
		if len(leg.Routes) == 0 {
			conn.Send(&nas.RegistrationReject{Update: true, Cause: cause.NoBearerActive})
			conn.Refused(cause.NoBearerActive)
			return
		}
		accept := acceptFor(conn, request)
		accept.Update, accept.Active = true, active
		conn.Amend(accept)
		routes := leg.Inactive(func(route *mobility.Route) bool { return request.FollowOn || route.Wanted })
		idle := len(routes) == 0 && !conn.InContext()
		conn.AwaitComplete(accept, func() { conn.Activate(accept, routes...) }, func(*nas.RegistrationComplete) {
			if leg.Reached(); idle {
				conn.ReleaseIfUnused()
			}
		})
	})
}

// requestService serves TS 24.301 5.6.1. Setting up the bearers is the accept.
func requestService(conn *mobility.Conn, request *nas.ServiceRequest) {
	conn.AdmitService(request, func() {
		if request.Type == nas.CSFallbackService {
			conn.RefuseFallback(cause.CSDomainNotAvailable, "CS fallback was asked for, and there is no CS domain")
			return
		}
		if conn.Leg.Synchronise(request.Active); len(conn.Leg.Routes) == 0 {
			conn.Send(&nas.ServiceReject{Cause: cause.NoBearerActive})
			conn.Refused(cause.NoBearerActive)
			return
		}
		conn.ServedWithoutAccept()
		conn.Activate(nil, conn.Leg.Inactive(func(*mobility.Route) bool { return true })...)
	})
}
