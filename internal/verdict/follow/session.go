package follow

import (
	"net/netip"
	"slices"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// session is a PDU session or a PDN connection that the network has accepted.
type session struct {
	rat    ident.RAT
	bearer ran.BearerID // the PDU session ID, or the default bearer; 0 if it is not known here
	id     ident.SessionID
	dnn    string

	emergency, moved bool
	// up is set once the UE, or in 5GS the base station, has taken it.
	up bool

	// address is the IPv4 one, or else the link-local one: NAS does not give the IPv6 prefix.
	address     netip.Addr
	interfaceID [8]byte
	prefix      netip.Prefix // learnt from its packets
	pcscfs      []netip.Addr
}

func (u *ue) sessionOn(rat ident.RAT, bearer ran.BearerID) *session {
	for _, s := range slices.Backward(u.sessions) {
		if s.rat == rat && s.bearer == bearer {
			return s
		}
	}
	return nil
}

func (u *ue) asks(request *trace.Event) {
	const most = 16
	u.asked = append(u.asked[max(len(u.asked)-most, 0):], request)
}

// answered takes out the request that a message answers; nil if the capture lacks it.
func (u *ue) answered(answer *trace.Event) *trace.Event {
	for i, request := range slices.Backward(u.asked) {
		matches := request.PTI == answer.PTI
		if answer.Kind == trace.NotForwarded {
			matches = request.Session == answer.Session
		}
		if matches && request.RAT == answer.RAT {
			u.asked = slices.Delete(u.asked, i, i+1)
			return request
		}
	}
	return nil
}

// sessionOf is the session that a message is about; nil if it is not known.
func (c *connection) sessionOf(header nas.Header) *session {
	if c.rat == ident.EUTRA {
		return c.owner().sessionOn(c.rat, ran.BearerID(header.Bearer))
	}
	return c.owner().sessionOn(c.rat, ran.BearerID(header.Session))
}

func (c *connection) followSession(message nas.Message, event *trace.Event) {
	switch m := message.(type) {
	case *nas.SessionRequest:
		c.owner().asks(event)
	case *nas.SessionAccept:
		c.accepted(m, c.owner().answered(event))
	case *nas.SessionReject:
		label(event, c.owner().answered(event))
	case *nas.Transport:
		if event.Kind == trace.NotForwarded {
			label(event, c.owner().answered(event))
		}
	case *nas.BearerAccept:
		c.settle(c.sessionOf(m.Header))
	case *nas.BearerReject:
		c.endSession(c.sessionOf(m.Header), trace.ByUE, "the UE refused it")
	case *nas.ReleaseRequest:
		c.endSession(c.sessionOf(nas.Header{Session: m.Session, Bearer: m.Linked}), trace.ByUE, "the UE released it")
	case *nas.ReleaseCommand:
		c.endSession(c.sessionOf(m.Header), trace.ByNetwork, "the network released it")
	}
}

func (c *connection) accepted(accept *nas.SessionAccept, request *trace.Event) {
	old := c.sessionOf(accept.Header)
	if old != nil && request == nil { // the accept is sent again
		return
	}
	s := &session{
		rat: c.rat, bearer: ran.BearerID(accept.Session), id: accept.Session, dnn: accept.DNN,
		address: accept.IPv4, interfaceID: accept.InterfaceID, pcscfs: accept.Options.PCSCF,
	}
	if request != nil {
		s.id, s.emergency, s.moved = request.Session, request.Emergency || request.Request.IsEmergency(), request.Request.IsTransfer()
	} else {
		network, _, _ := strings.Cut(strings.ToLower(accept.DNN), ".")
		s.emergency = network == "sos"
	}
	if c.rat == ident.EUTRA {
		s.bearer = ran.BearerID(accept.Bearer)
	}
	if s.address.IsValid() {
		c.addresses[s.address] = c
	} else if s.interfaceID != [8]byte{} {
		s.address = netip.AddrFrom16([16]byte(append([]byte{0xfe, 0x80, 0, 0, 0, 0, 0, 0}, s.interfaceID[:]...)))
	}
	if old != nil && s.moved {
		c.owner().drop(old)
	} else {
		c.endSession(old, trace.ByUE, "the UE asked for it afresh")
	}
	const most = 64
	u := c.owner()
	u.sessions = append(u.sessions[max(len(u.sessions)-most, 0):], s)
}

func (u *ue) drop(s *session) {
	u.sessions = slices.DeleteFunc(u.sessions, func(other *session) bool { return other == s })
}

// settle records that a session, which may be nil, is up. For a transfer, that is the moment of the move.
func (c *connection) settle(s *session) {
	if s == nil || s.up {
		return
	}
	s.up = true
	if !s.moved {
		c.record(c.sessionEvent(trace.SessionUp, s))
		return
	}
	u := c.owner()
	for _, old := range slices.Clone(u.sessions) {
		if old.rat != s.rat && old.isEarlierFormOf(s) {
			s.prefix = old.prefix
			u.drop(old)
		}
	}
	c.record(c.sessionEvent(trace.SessionMoved, s))
}

func (s *session) isEarlierFormOf(moved *session) bool {
	if s.emergency || moved.emergency {
		return s.emergency == moved.emergency
	}
	return s.address == moved.address || strings.EqualFold(s.dnn, moved.dnn)
}

// settleAll is for a 5GS accept that reaches the UE with no word from the base station.
func (c *connection) settleAll() {
	for _, s := range slices.Clone(c.owner().sessions) {
		if s.rat == c.rat && s.rat != ident.EUTRA {
			c.settle(s)
		}
	}
}

// takeOverSessions follows an update from the other system that a network with N26 has accepted.
func (c *connection) takeOverSessions() {
	for _, s := range c.owner().sessions {
		if s.up && s.rat != c.rat && s.rat != ident.N3IWF && c.rat != ident.N3IWF {
			s.rat, s.bearer = c.rat, 0
			if c.rat == ident.NR {
				s.bearer = ran.BearerID(s.id)
			}
			c.record(c.sessionEvent(trace.SessionMoved, s))
		}
	}
}

// synchronise ends the sessions that a status IE, which may be nil, leaves out.
func (c *connection) synchronise(active *nas.IDSet, side trace.Side) {
	for _, s := range slices.Clone(c.owner().sessions) {
		if active != nil && s.rat == c.rat && s.bearer != 0 && !active.Has(uint8(s.bearer)) {
			c.endSession(s, side, "it was released locally")
		}
	}
}

func (c *connection) endSessions(rat ident.RAT, side trace.Side, why string) {
	for _, s := range slices.Clone(c.owner().sessions) {
		if s.rat == rat {
			c.endSession(s, side, why)
		}
	}
}

// endSession does nothing with nil.
func (c *connection) endSession(s *session, side trace.Side, why string) {
	if c.owner().drop(s); s != nil && s.up {
		event := c.sessionEvent(trace.SessionEnded, s)
		event.Side, event.Detail = side, why
		c.record(event)
	}
}

func (c *connection) sessionEvent(kind trace.Kind, s *session) *trace.Event {
	event := c.event(kind)
	event.RAT, event.Session, event.DNN, event.Address, event.Emergency = s.rat, s.id, s.dnn, s.address, s.emergency
	return event
}

// sessionAt finds the session of the bearer on which an address was seen, or else the one that has the address.
func (u *ue) sessionAt(address netip.Addr, end tunnelEnd) *session {
	if end.of != nil {
		if s := u.sessionOn(end.of.rat, end.bearer); s != nil {
			if address.Is6() && address.IsGlobalUnicast() {
				s.prefix, _ = address.Prefix(64)
			}
			return s
		}
	}
	var withInterfaceID []*session
	octets := address.As16()
	for _, s := range slices.Backward(u.sessions) {
		if s.address == address || s.prefix.Contains(address) {
			return s
		}
		if address.Is6() && s.interfaceID == [8]byte(octets[8:]) {
			withInterfaceID = append(withInterfaceID, s)
		}
	}
	if len(withInterfaceID) != 1 { // a network may give all sessions the same
		return nil
	}
	return withInterfaceID[0]
}
