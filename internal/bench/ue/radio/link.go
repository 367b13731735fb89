package radio

import (
	"net/netip"
	"slices"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/wire/gtpu"
	"corestub/internal/wire/ran"
)

// maxStreams suits srsepc, which answers on the stream that it was asked on and has only ten to send on.
const maxStreams = 10

// orphanWait is how long a link that the core never answered is remembered after its UE has left.
const orphanWait = 5 * time.Minute

// Listener is the UE's end of a link.
type Listener interface {
	NAS(pdu []byte)
	// BearersUp follows the NAS message that came with them.
	BearersUp()
	Packet(bearer ran.BearerID, ip []byte)
	// Released says that the network ended the link.
	Released()
	// LinkFailed says that it ended without a word: "RRC connection failure".
	LinkFailed()
	HandedOver(cell string)
}

// Origin is what a UE tells the base station when it connects.
type Origin struct {
	Cell  string
	PLMN  ident.PLMN
	Cause ran.EstablishmentCause
	STMSI *ident.GUTI
}

// Link is a UE's RRC connection, or its IPsec tunnel to an N3IWF.
type Link struct {
	station  *station
	listener Listener // nil once the UE has left
	ids      ran.IDs
	answered bool // the core has given its ID
	location ran.Location
	held     [][]byte // until then
	bearers  []*bearer

	algorithms ran.Algorithms // from the context
	handover   *handover
	cutOff     bool // the UE has yet to notice that it has failed
}

type bearer struct {
	link   *Link
	id     ran.BearerID
	teid   ran.TEID
	uplink ran.Tunnel

	voice      bool // a PDU session has the voice flow
	guaranteed bool // an E-RAB has a guaranteed bit rate
}

// Connect opens a link with a first NAS message. It returns nil if the cell is off the air.
func (r *RAN) Connect(origin Origin, pdu []byte, listener Listener) *Link {
	s := r.stations[origin.Cell]
	if s == nil || !s.ready {
		return nil
	}
	link := &Link{station: s, listener: listener, ids: ran.IDs{RAN: s.newID()}, location: s.location(origin.PLMN)}
	s.links[link.ids.RAN] = link
	s.send(&ran.InitialUEMessage{
		RAN: link.ids.RAN, NAS: pdu, Location: link.location, Establishment: origin.Cause, STMSI: origin.STMSI, WantsContext: true,
	}, link.stream())
	return link
}

// Send sends a NAS message.
func (l *Link) Send(pdu []byte) {
	if l.answered {
		l.send(&ran.UplinkNAS{NAS: pdu, Location: l.location})
	} else {
		l.held = append(l.held, pdu)
	}
}

// Answered reports whether the core has spoken on the link. Until it has, nothing more can be sent to it.
func (l *Link) Answered() bool { return l.answered }

// HasBearer reports whether a bearer has its user plane.
func (l *Link) HasBearer(id ran.BearerID) bool { return l.bearer(id) != nil }

// SendPacket sends an IP packet on a bearer, if it is up.
func (l *Link) SendPacket(id ran.BearerID, ip []byte) {
	b := l.bearer(id)
	if b == nil {
		return
	}
	var flow uint8
	if l.station.cell.RAT != ident.EUTRA {
		flow = ran.DefaultQFI
	}
	b.send(flow, ip)
}

func (b *bearer) send(flow uint8, ip []byte) {
	if b.link.cutOff {
		return
	}
	b.link.station.ran.socket.Send(netip.AddrPortFrom(b.uplink.Address, gtpu.Port), gtpu.Uplink(b.uplink.TEID, flow, ip))
}

// Leave is the UE going away without a word. The base station notices, and asks the core for a release.
func (l *Link) Leave() {
	l.listener = nil
	if l.answered {
		l.send(&ran.ReleaseRequest{Cause: ran.RadioLinkLost})
	} else {
		l.station.ran.Loop.After(orphanWait, l.drop)
	}
}

// Fade is Leave, for a base station that takes some time to notice.
func (l *Link) Fade(noticedAfter time.Duration) {
	l.listener = nil
	l.station.ran.Loop.After(noticedAfter, func() {
		if l.station.links[l.ids.RAN] == l {
			l.Leave()
		}
	})
}

// Forget is the UE going away after a last message, on which the core will release the link.
func (l *Link) Forget() { l.listener = nil }

func (l *Link) handle(message ran.UEMessage) {
	first := !l.answered
	l.ids.Core, l.answered = message.Connection().Core, true
	if _, releases := message.(*ran.ReleaseCommand); releases {
		l.send(&ran.ReleaseComplete{})
		l.drop()
		return
	}
	for _, pdu := range l.held {
		l.Send(pdu)
	}
	l.held = nil
	if l.listener == nil {
		l.refuse(message, first)
		return
	}
	switch m := message.(type) {
	case *ran.DownlinkNAS:
		l.deliver(m.NAS)
	case *ran.HandoverCommand:
		l.execute()
	case *ran.HandoverPreparationFailure:
		l.handover = nil
	case *ran.PathSwitchAcknowledge:
		for _, released := range m.Released {
			l.release(released.ID)
		}
	case *ran.PathSwitchFailure:
		l.cut().drop()
	case *ran.ContextSetupRequest:
		l.algorithms = ran.Algorithms{m.Ciphering, m.Integrity, m.EUTRACiphering, m.EUTRAIntegrity}
		l.send(&ran.ContextSetupResponse{Bearers: l.setUp(m.Bearers)})
		l.deliver(m.NAS)
		l.announce(m.Bearers)
		if m.EmergencyFallback {
			l.redirect()
		}
	case *ran.EmergencyFallback:
		l.send(&ran.ContextModificationResult{})
		l.redirect()
	case *ran.BearerSetupRequest:
		l.send(&ran.BearerSetupResponse{Bearers: l.setUp(m.Bearers)})
		l.announce(m.Bearers)
	case *ran.BearerModifyRequest:
		l.modify(m.Bearers)
	case *ran.BearerReleaseCommand:
		l.release(m.Bearers...)
		l.send(&ran.BearerReleaseResponse{Bearers: m.Bearers})
		l.deliver(m.NAS)
	}
}

// refuse answers for a UE that has left.
func (l *Link) refuse(message ran.UEMessage, first bool) {
	if downlink, ok := message.(*ran.DownlinkNAS); ok {
		l.send(&ran.NASNonDelivery{NAS: downlink.NAS, Cause: ran.RadioLinkLost})
	}
	if first {
		l.Leave()
	}
}

func (l *Link) deliver(pdu []byte) {
	if len(pdu) > 0 && l.listener != nil {
		l.listener.NAS(pdu)
	}
}

func (l *Link) announce(bearers []ran.Bearer) {
	for _, request := range bearers {
		l.deliver(request.NAS)
	}
	if len(bearers) > 0 && l.listener != nil {
		l.listener.BearersUp()
	}
}

func (l *Link) setUp(requests []ran.Bearer) []ran.BearerResult {
	r := l.station.ran
	var results []ran.BearerResult
	for _, request := range requests {
		l.release(request.ID)
		r.lastTEID++
		b := &bearer{l, request.ID, r.lastTEID, request.Uplink, request.Voice != 0, request.Guaranteed != 0}
		l.bearers, r.tunnels[b.teid] = append(l.bearers, b), b
		results = append(results, ran.BearerResult{ID: b.id, Voice: b.voice, Downlink: ran.Tunnel{Address: r.socket.Local().Addr(), TEID: b.teid}})
	}
	return results
}

func (l *Link) release(ids ...ran.BearerID) {
	l.bearers = slices.DeleteFunc(l.bearers, func(b *bearer) bool {
		released := slices.Contains(ids, b.id)
		if released {
			delete(l.station.ran.tunnels, b.teid)
		}
		return released
	})
}

func (l *Link) bearer(id ran.BearerID) *bearer {
	for _, b := range l.bearers {
		if b.id == id {
			return b
		}
	}
	return nil
}

func (l *Link) drop() {
	for _, b := range l.bearers {
		delete(l.station.ran.tunnels, b.teid)
	}
	if l.station.links[l.ids.RAN] == l {
		delete(l.station.links, l.ids.RAN)
	}
	listener := l.listener
	if l.bearers, l.listener = nil, nil; listener != nil {
		listener.Released()
	}
}

func (l *Link) send(message ran.UEMessage) {
	if !l.cutOff {
		*message.Connection() = l.ids
		l.station.send(message, l.stream())
	}
}

func (l *Link) stream() uint16 { return l.station.stream(l.ids.RAN) }
