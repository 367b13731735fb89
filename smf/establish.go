package smf

import (
	"slices"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/network/udm"
	"corestub/internal/network/upf"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// Serve finds the session that a request moves, or makes the one that it asks for.
// The ID is the PDU session ID, which an EPS UE may not have given.
func (s *SMF) Serve(owner udm.Owner, id ident.SessionID, request *nas.SessionRequest) (*Session, cause.SM) {
	if request.Request.IsTransfer() {
		return s.find(owner, id, request)
	}
	dnn, refusal := s.cluster.chooseDNN(request)
	if refusal != 0 {
		return nil, refusal
	}
	sessionType, refusal := s.cluster.chooseType(request.Type)
	if refusal != 0 {
		return nil, refusal
	}
	number, found := s.cluster.takeNumber(owner, request.Request.IsEmergency())
	if !found {
		return nil, cause.InsufficientResources
	}
	session := &Session{smf: s, owner: owner, sessionType: sessionType, number: number}
	session.anchor = udm.Anchor{SMF: s.name, Session: id, DNN: dnn, Emergency: request.Request.IsEmergency()}
	path := upf.Session{UE: owner.UE, Emergency: session.Emergency(), Listener: tunnelListener{session}}
	if sessionType != ident.IPv6 {
		path.IPv4 = s.cluster.pool.ipv4(number)
	}
	if sessionType != ident.IPv4 {
		path.IPv6 = s.cluster.pool.ipv6(number)
	}
	session.tunnel = s.cluster.upf.Open(path)
	s.sessions[owner] = append(s.sessions[owner], session)
	if !session.Emergency() {
		session.place = s.cluster.ordinary.PushBack(session)
	}
	s.cluster.udm.Remember(owner, &session.anchor)
	return session, 0
}

// find answers #54 for a session that this instance does not hold (TS 24.501 6.4.1.7 d, TS 24.301 6.5.1.6).
func (s *SMF) find(owner udm.Owner, id ident.SessionID, request *nas.SessionRequest) (*Session, cause.SM) {
	for _, session := range s.sessions[owner] {
		if Moves(request, id, &session.anchor) {
			return session, 0
		}
	}
	return nil, cause.SessionDoesNotExist
}

// Moves reports whether a transfer request is for the session of an anchor.
func Moves(request *nas.SessionRequest, id ident.SessionID, anchor *udm.Anchor) bool {
	switch {
	case anchor.Emergency != request.Request.IsEmergency():
		return false
	case id != 0 && anchor.Session != 0:
		return id == anchor.Session
	default:
		return anchor.Emergency || request.DNN == "" || strings.EqualFold(request.DNN, anchor.DNN)
	}
}

func (c *Cluster) chooseDNN(request *nas.SessionRequest) (string, cause.SM) {
	sessions := &c.plan.Sessions
	known := slices.ContainsFunc(sessions.DNNs, func(dnn string) bool { return strings.EqualFold(dnn, request.DNN) })
	switch {
	case request.Request.IsEmergency():
		return c.plan.Emergency.DNN, 0
	case known:
		return request.DNN, 0
	case request.DNN != "" && sessions.RejectDNNs:
		return "", cause.UnknownDNN
	default:
		return sessions.DNNs[0], 0
	}
}

func (c *Cluster) chooseType(wanted ident.SessionType) (ident.SessionType, cause.SM) {
	switch {
	case wanted == "" || wanted == ident.IPv4:
		return ident.IPv4, 0
	case wanted != ident.IPv6 && wanted != ident.IPv4v6:
		return "", cause.UnknownSessionType
	case c.pool.v6.IsValid():
		return wanted, 0
	case wanted == ident.IPv4v6:
		return ident.IPv4, 0
	default:
		return "", cause.OnlyIPv4
	}
}
