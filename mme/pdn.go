package mme

import (
	"reflect"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/network/fault"
	"corestub/internal/network/mobility"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// manageSession serves the ESM messages of an attached UE (TS 24.301 6.4, 6.5).
func manageSession(conn *mobility.Conn, message nas.SessionMessage) bool {
	if conn.TakeAnswer(message) {
		return true
	}
	route := conn.RouteByBearer(ran.BearerID(message.SessionHeader().Bearer))
	switch m := message.(type) {
	case *nas.SessionRequest:
		connect(conn, m)
	case *nas.ReleaseRequest:
		disconnect(conn, m)
	case *nas.BearerAccept:
		if route == nil {
			return false
		}
		route.Confirm()
	case *nas.BearerReject:
		if route == nil || route.Settled() {
			return false
		}
		route.End(trace.ByUE, "the UE refused the bearer")
	case *nas.ReleaseComplete:
		if route == nil || !route.Released() {
			conn.Discard("DEACTIVATE EPS BEARER CONTEXT ACCEPT: no release waits for it")
		}
	case *nas.DedicatedAccept, *nas.DedicatedReject, *nas.ModificationComplete, *nas.ModificationCommandReject:
		conn.Discard("the answer is to no request that still waits for one")
	default:
		return false
	}
	return true
}

func connect(conn *mobility.Conn, request *nas.SessionRequest) {
	// The UE's timer may run out while the answer is on its way (TS 24.301 6.5.1.6 a).
	if slices.ContainsFunc(conn.Leg.Routes, func(route *mobility.Route) bool { return route.Repeat != nil && route.Repeat(request) }) {
		return
	}
	establishment := newEstablishment(conn, request)
	establishment.Accept = func(route *mobility.Route, accept *nas.SessionAccept) {
		onBearer(accept, route)
		route.Repeat = func(again *nas.SessionRequest) bool {
			same := reflect.DeepEqual(again, request)
			if same {
				conn.Send(accept)
			}
			return same
		}
		route.Retry.Start(conn.Node.Loop, mobility.SessionRetryPeriod, mobility.Transmissions, func() {
			if route.Active() {
				conn.Send(accept)
			} else {
				conn.Activate(accept, route)
			}
		}, func() { route.End(trace.ByNetwork, "the UE did not accept the bearer") })
	}
	if request.Request == nas.OtherRequest {
		conn.Unserved("restricted local operator services are not served")
		conn.Send(&nas.SessionReject{Header: request.Header, Cause: cause.OptionNotSupported})
	} else {
		conn.Establish(establishment)
	}
}

func newEstablishment(conn *mobility.Conn, request *nas.SessionRequest) *mobility.Establishment {
	return &mobility.Establishment{
		On: fault.PDNConnectivity, Request: request, Slice: conn.Node.Plan.Slices[0],
		Bearer: conn.FreeBearer,
	}
}

func onBearer(accept *nas.SessionAccept, route *mobility.Route) *nas.SessionAccept {
	accept.Bearer = ident.BearerID(route.Bearer)
	return accept
}

func disconnect(conn *mobility.Conn, request *nas.ReleaseRequest) {
	route := conn.RouteByBearer(ran.BearerID(request.Linked))
	switch {
	case route == nil:
		conn.Send(&nas.ReleaseReject{Header: request.Header, Cause: cause.InvalidSessionIdentity})
	case !slices.ContainsFunc(conn.Leg.Routes, func(other *mobility.Route) bool { return other != route && !other.Releasing() }):
		conn.Send(&nas.ReleaseReject{Header: request.Header, Cause: cause.LastPDNNotAllowed})
	default:
		route.Release(request.PTI)
	}
}
