package follow

import (
	"cmp"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// link is a connection at one base station. A handover gives the connection a new one.
type link struct {
	*connection
	station   *station
	ids       ran.IDs
	hasCoreID bool

	requestedRelease ran.Cause
	// left is set while the connection is at another base station, and source is that one until the UE arrives here.
	left   bool
	source *link
	// inGap is set while nothing has come since a message was missed.
	inGap bool
}

// tunnelEnd says whose packets go to one end of a GTP-U tunnel.
type tunnelEnd struct {
	of        *connection
	bearer    ran.BearerID
	direction nas.Direction
}

func (l *link) take(message ran.UEMessage, plain *hints) {
	l.inGap = false
	downlink := func(wire []byte) {
		if len(wire) > 0 {
			l.hear(pdu{wire: wire, direction: nas.Downlink, hints: plain})
		}
	}
	switch m := message.(type) {
	case *ran.UplinkNAS:
		l.locate(m.Location)
		l.hear(pdu{wire: m.NAS, direction: nas.Uplink, hints: plain})
	case *ran.DownlinkNAS:
		downlink(m.NAS)
		l.settleAll()
	case *ran.ContextSetupRequest:
		l.recogniseBy(m.Bearers)
		l.served()
		downlink(m.NAS)
		l.setUp(m.Bearers, downlink)
	case *ran.BearerSetupRequest:
		l.served()
		l.setUp(m.Bearers, downlink)
	case *ran.BearerModifyRequest:
		for _, change := range m.Bearers {
			downlink(change.NAS)
		}
	case *ran.BearerReleaseCommand:
		downlink(m.NAS)
	case *ran.ContextSetupResponse:
		l.takeResults(m.Bearers)
	case *ran.BearerSetupResponse:
		l.takeResults(m.Bearers)
	case *ran.BearersLost:
		l.lostBearers(m.Bearers)
	case *ran.ContextSetupFailure:
		l.remark(trace.Undelivered, string(m.Cause))
	case *ran.NASNonDelivery:
		l.remark(trace.Undelivered, string(m.Cause))
	case *ran.BearerModifyIndication:
		l.arrive(ran.Location{}, m.Bearers)
	case *ran.HandoverRequired:
		l.handovers[string(m.Container)] = l
		l.records++
	case *ran.HandoverNotify:
		l.handedOver(m.Location)
	case *ran.ReleaseRequest:
		l.requestedRelease = m.Cause
	}
}

// locate takes the UE's place. Over non-3GPP access that is the one tracking area of the gateway.
func (l *link) locate(location ran.Location) {
	areas := l.station.areas
	if location.Address.IsValid() {
		l.rat = ident.N3IWF
	}
	switch {
	case !location.TAI.PLMN.IsZero():
		l.area = location.TAI
	case l.rat == ident.N3IWF && len(areas) > 0 && len(areas[0].PLMNs) > 0:
		l.area = ident.TAI{PLMN: areas[0].PLMNs[0], TAC: areas[0].TAC}
	}
	l.radio.PLMNs = nil
	for _, area := range areas {
		if area.TAC == l.area.TAC && slices.Contains(area.PLMNs, l.area.PLMN) {
			l.radio.PLMNs = area.PLMNs
		}
	}
}

// recogniseBy knows a UE by the tunnels of its sessions, which outlast its connections. That finds one whose
// new GUTI was ciphered.
func (l *link) recogniseBy(bearers []ran.Bearer) {
	if !l.resumes || l.owner().imsi != "" {
		return
	}
	for _, bearer := range bearers {
		if end, known := l.tunnels[bearer.Uplink]; known && end.bearer == bearer.ID && end.direction == nas.Uplink {
			l.continues(end.of)
		}
	}
}

func (l *link) setUp(bearers []ran.Bearer, downlink func([]byte)) {
	for _, bearer := range bearers {
		l.noteTunnel(bearer.Uplink, bearer.ID, nas.Uplink)
		downlink(bearer.NAS)
	}
}

func (l *link) noteTunnel(tunnel ran.Tunnel, bearer ran.BearerID, direction nas.Direction) {
	if _, known := l.tunnels[tunnel]; !known {
		l.records++
	}
	if tunnel.Address.IsValid() {
		l.tunnels[tunnel] = tunnelEnd{l.connection, bearer, direction}
	}
}

func (l *link) takeResults(results []ran.BearerResult) {
	for _, result := range results {
		s := l.owner().sessionOn(l.rat, result.ID)
		switch {
		case result.Failure == "":
			l.noteTunnel(result.Downlink, result.ID, nas.Downlink)
			if l.rat != ident.EUTRA {
				l.settle(s)
			}
		case s != nil && !s.up:
			l.remark(trace.Undelivered, string(result.Failure))
			l.endSession(s, trace.ByRAN, "the base station failed the bearer")
		}
	}
}

// lostBearers ends PDN connections. A 5GS session outlives its user plane.
func (l *link) lostBearers(bearers []ran.BearerID) {
	for _, bearer := range bearers {
		if s := l.owner().sessionOn(ident.EUTRA, bearer); s != nil && l.rat == ident.EUTRA {
			l.endSession(s, trace.ByRAN, "the base station released the bearer")
		}
	}
}

func (l *link) end(cause ran.Cause) {
	side := trace.ByNetwork
	if l.requestedRelease != "" {
		side = trace.ByRAN
	}
	if !l.left {
		l.release(side, string(cmp.Or(l.requestedRelease, cause)))
	}
}
