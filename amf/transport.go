package amf

import (
	"slices"

	"corestub/internal/network/fault"
	"corestub/internal/network/mobility"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// transport routes the payload of an UL NAS TRANSPORT (TS 24.501 5.4.5.2).
func transport(conn *mobility.Conn, uplink *nas.Transport) bool {
	message := conn.Unwrap(uplink)
	if message == nil {
		return true
	}
	if conn.Leg == nil || !conn.Leg.Registered {
		return false
	}
	switch m := message.(type) {
	case *nas.SessionRequest:
		establish(conn, m, uplink)
	case *nas.ReleaseRequest:
		if route := conn.RouteByBearer(ran.BearerID(m.Session)); route != nil {
			route.Release(m.PTI)
		} else {
			conn.Send(&nas.ReleaseReject{Header: m.Header, Cause: cause.InvalidSessionIdentity})
		}
	case *nas.ReleaseComplete:
		if route := conn.RouteByBearer(ran.BearerID(m.Session)); route == nil || !route.Released() {
			conn.Discard("PDU SESSION RELEASE COMPLETE: no release waits for it")
		}
	case *nas.ModificationRequest:
		modify(conn, m)
	case *nas.ModificationComplete, *nas.ModificationCommandReject:
		if !conn.TakeAnswer(m.(nas.SessionMessage)) {
			conn.Discard("the answer is to no modification that still waits for one")
		}
	default:
		conn.Handle(message)
	}
	return true
}

// modify serves TS 24.501 6.4.2. A phone uses it to tell of its capabilities or of PS data off, and then only needs an answer.
func modify(conn *mobility.Conn, request *nas.ModificationRequest) {
	switch route := conn.RouteByBearer(ran.BearerID(request.Session)); {
	case route == nil || route.Releasing():
		conn.Send(&nas.ModificationReject{Header: request.Header, Cause: cause.InvalidSessionIdentity})
	case request.WantsQoS:
		conn.Unserved("the UE asked for a change of QoS rules or flows, which only the network makes here")
		conn.Send(&nas.ModificationReject{Header: request.Header, Cause: cause.OptionNotSupported})
	default:
		route.Acknowledge(request)
	}
}

// establish serves TS 24.501 6.4.1.
func establish(conn *mobility.Conn, request *nas.SessionRequest, uplink *nas.Transport) {
	sendBack := func(why cause.MM, backOff nas.Timer) {
		conn.Send(&nas.Transport{
			Direction: nas.Downlink, PayloadType: nas.SessionPayload, Payload: uplink.Payload,
			Session: uplink.Session, Cause: why, BackOff: backOff,
		})
	}
	allowed := conn.Leg.Slices
	slice := allowed[0]
	if uplink.Slice != nil && !request.Request.IsEmergency() {
		slice = *uplink.Slice
	}
	usable := slices.Contains(allowed, slice)
	// An emergency session needs no allowed slice (TS 23.501 5.16.4), but it needs one that the cell has.
	if cell := conn.RAN.Area().SlicesOf(conn.RAN.TAI.PLMN); request.Request.IsEmergency() && len(cell) > 0 && !slices.Contains(cell, slice) {
		slice = cell[0]
	}
	switch {
	case request.Session < 1 || request.Session > maxSessionID || request.Session != uplink.Session:
		conn.Send(&nas.SessionReject{Header: request.Header, Cause: cause.InvalidSessionIdentity})
	case request.Request == "" || request.Request == nas.OtherRequest || !usable:
		conn.Unserved("the session request has no usable request type, or names a slice that is not allowed")
		sendBack(cause.PayloadNotForwarded, nas.Timer{})
	default:
		conn.Establish(&mobility.Establishment{
			On: fault.PDUSession, Request: request, Slice: slice, Return: sendBack,
			Bearer: func() ran.BearerID { return ran.BearerID(request.Session) },
			Accept: func(route *mobility.Route, accept *nas.SessionAccept) { conn.Activate(accept, route) },
		})
	}
}
