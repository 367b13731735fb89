// Package mme is EPS mobility and session management (TS 24.301).
// The procedures that 5GS has too are in internal/network/mobility.
package mme

import (
	"corestub/internal/base/ident"
	"corestub/internal/network/mobility"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/naseps"
	"corestub/s1ap"
)

// id is MME group 0x8001, code 0x1a. The group's top bit marks a native GUTI (TS 23.003 2.8.2.2.2).
const id ident.NodeID = 0x8001<<8 | 0x1a

// New returns the MME of every PLMN of a core.
func New(core *mobility.Core) *mobility.Node {
	return core.NewNode(id, s1ap.Codec(), naseps.Codec(), procedures{})
}

type procedures struct{}

func (procedures) Handle(conn *mobility.Conn, message nas.Message) bool {
	switch m := message.(type) {
	case *nas.RegistrationRequest:
		if m.Type.IsUpdate() {
			updateArea(conn, m)
		} else {
			attach(conn, m)
		}
	case *nas.ServiceRequest:
		requestService(conn, m)
	case nas.SessionMessage:
		return conn.Leg != nil && conn.Leg.Registered && manageSession(conn, m)
	default:
		return false
	}
	return true
}
