// Package amf is 5GS mobility management (TS 24.501 5), for 3GPP and non-3GPP access.
// The procedures that EPS has too are in internal/network/mobility.
package amf

import (
	"corestub/internal/base/ident"
	"corestub/internal/network/mobility"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nas5gs"
	"corestub/ngap"
)

// id is AMF region 2, set 1, pointer 0.
const id ident.NodeID = 2<<16 | 1<<6

// New returns the AMF of every PLMN of a core.
func New(core *mobility.Core) *mobility.Node {
	return core.NewNode(id, ngap.Codec(), nas5gs.Codec(), procedures{})
}

type procedures struct{}

func (procedures) Handle(conn *mobility.Conn, message nas.Message) bool {
	switch m := message.(type) {
	case *nas.RegistrationRequest:
		register(conn, m)
	case *nas.ServiceRequest:
		requestService(conn, m)
	case *nas.Transport:
		return transport(conn, m)
	default:
		return false
	}
	return true
}
