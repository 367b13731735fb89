package coretest

import (
	"context"
	"net/netip"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/transport"
	"corestub/ngap"
	"corestub/s1ap"
)

var stationAddress = netip.MustParseAddr("127.0.0.9")

// station is a scripted gNB, eNB or N3IWF. It answers what the core asks about a UE, as strictly as a commercial one.
type station struct {
	*lab
	rat                 ident.RAT
	codec               ran.Codec
	association         transport.Association
	tai                 ident.TAI
	closed              bool
	mute                bool      // answers nothing
	failBearers         ran.Cause // fails every bearer with it
	ignoresModification bool      // as UERANSIM's gNB does

	frames []transport.Message
	inbox  []ran.Message // what is not for one of its UEs
	ues    map[ran.RANID]*ue
	lastID ran.RANID
}

// dial associates without setting up.
func (l *lab) dial(rat ident.RAT) *station {
	s := &station{lab: l, rat: rat, codec: ngap.Codec(), tai: ident.TAI{PLMN: home, TAC: 1}, ues: map[ran.RANID]*ue{}}
	address := l.core.N2
	if rat == ident.EUTRA {
		s.codec, address = s1ap.Codec(), l.core.S1
	}
	var err error
	s.association, err = l.network.Dial(context.Background(), address, s)
	must(l, err)
	l.stations = append(l.stations, s)
	l.settle()
	return s
}

// station is set up with TAC 1 of the PLMNs, or of the home one. Its UEs choose the first.
func (l *lab) station(rat ident.RAT, plmns ...ident.PLMN) *station {
	l.Helper()
	s := l.dial(rat)
	s.send(s.setupRequest(plmns...))
	next[*ran.SetupResponse](s)
	return s
}

func (s *station) setupRequest(plmns ...ident.PLMN) *ran.SetupRequest {
	if plmns == nil {
		plmns = []ident.PLMN{home}
	}
	s.tai.PLMN = plmns[0]
	return &ran.SetupRequest{
		Node:  ran.Node{RAT: s.rat, PLMN: plmns[0], ID: uint32(len(s.stations))},
		Areas: []ran.Area{{TAC: s.tai.TAC, PLMNs: plmns, Slices: s.config.Slices}},
	}
}

func (s *station) eps() bool { return s.rat == ident.EUTRA }

// pick chooses between what is right in 5GS and in EPS.
func pick[T any](s *station, fiveGS, eps T) T {
	if s.eps() {
		return eps
	}
	return fiveGS
}

func (s *station) send(message ran.Message) {
	s.Helper()
	s.post(message)
	s.settle()
}

func (s *station) post(message ran.Message) {
	s.Helper()
	s.write(s.encode(message))
}

func (s *station) encode(message ran.Message) []byte {
	s.Helper()
	data, err := s.codec.Encode(message)
	must(s, err)
	return data
}

// write uses PPID 0, as some base stations do.
func (s *station) write(data []byte) { _ = s.association.Send(transport.Message{Data: data}) }

func (s *station) Closed(error) { s.closed = true }

func (s *station) Receive(frame transport.Message) {
	s.frames = append(s.frames, frame)
	message, err := s.codec.Decode(frame.Data)
	if err != nil {
		s.Errorf("the core sent %x: %v", frame.Data, err)
		return
	}
	if forUE, ok := message.(ran.UEMessage); ok && s.ues[forUE.Connection().RAN] != nil {
		s.serve(s.ues[forUE.Connection().RAN], forUE)
	} else {
		s.inbox = append(s.inbox, message)
	}
}

func (s *station) serve(u *ue, message ran.UEMessage) {
	u.ids, u.radio = *message.Connection(), append(u.radio, message)
	var answer ran.Message
	switch m := message.(type) {
	case *ran.DownlinkNAS:
		u.receive(m.NAS)
	case *ran.ContextSetupRequest:
		u.secure = true
		u.receive(m.NAS)
		answer = &ran.ContextSetupResponse{IDs: u.ids, Bearers: s.setUp(u, m.Bearers)}
		if s.failBearers != "" && s.eps() {
			answer = &ran.ContextSetupFailure{IDs: u.ids, Cause: s.failBearers}
		}
	case *ran.BearerSetupRequest:
		answer = &ran.BearerSetupResponse{IDs: u.ids, Bearers: s.setUp(u, m.Bearers)}
	case *ran.BearerModifyRequest:
		answer = s.modify(u, m.Bearers[0])
	case *ran.BearerReleaseCommand:
		u.bearers = slices.DeleteFunc(u.bearers, func(id ran.BearerID) bool { return slices.Contains(m.Bearers, id) })
		u.receive(m.NAS)
		answer = &ran.BearerReleaseResponse{IDs: u.ids, Bearers: m.Bearers}
	case *ran.ReleaseCommand:
		answer = &ran.ReleaseComplete{IDs: u.ids}
		u.disconnect()
	}
	if answer != nil && !s.mute {
		s.post(answer)
	}
}

func (s *station) setUp(u *ue, bearers []ran.Bearer) (results []ran.BearerResult) {
	for _, bearer := range bearers {
		result := ran.BearerResult{ID: bearer.ID, Failure: s.failBearers}
		if slices.Contains(u.bearers, bearer.ID) {
			result.Failure = ran.UnspecifiedRadio
		}
		if result.Failure == "" {
			result.Downlink = ran.Tunnel{Address: stationAddress, TEID: ran.TEID(u.ids.RAN)<<4 | ran.TEID(bearer.ID)}
			u.bearers, result.Voice = append(u.bearers, bearer.ID), bearer.Voice != 0
			u.receive(bearer.NAS)
		}
		results = append(results, result)
	}
	return results
}

// next takes the next message that was for the base station itself.
func next[T ran.Message](s *station) T {
	s.Helper()
	return take[T](s.lab, &s.inbox)
}

func take[T, M any](l *lab, queue *[]M) (wanted T) {
	l.Helper()
	if len(*queue) == 0 {
		l.Fatalf("nothing came, want %T", wanted)
	}
	first := (*queue)[0]
	wanted, ok := any(first).(T)
	if !ok {
		l.Fatalf("got %T %+v, want %T", first, first, wanted)
	}
	*queue = (*queue)[1:]
	return wanted
}

// lastRadio is the latest message of a type that the base station got about a UE.
func lastRadio[T ran.Message](u *ue) (wanted T) {
	u.Helper()
	for _, message := range slices.Backward(u.radio) {
		if found, ok := message.(T); ok {
			return found
		}
	}
	u.Fatalf("the base station got no %T", wanted)
	return wanted
}
