package radio

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
)

// Handover is how a handover goes.
type Handover uint8

// The ways.
const (
	ThroughCore Handover = iota // N2 or S1
	Direct                      // Xn or X2, of which the core sees the path switch
	Refused                     // by the target
	Cancelled                   // by the source, once it is prepared
	UELost                      // the UE never reaches the target
	UELostDirect
)

// directRelocationExpired is TXnRELOCoverall or TX2RELOCoverall expiry.
const directRelocationExpired ran.Cause = "radio/1"

// handover is one through the core that is being prepared.
type handover struct {
	way      Handover
	reserved *Link // at the target
}

// HandOver begins to move the link to another cell.
func (l *Link) HandOver(cell string, way Handover) error {
	target := l.station.ran.stations[cell]
	switch {
	case l.cutOff || len(l.bearers) == 0:
		return errors.New("the UE has no bearer to hand over")
	case !target.ready:
		return fmt.Errorf("cell %s is off the air", cell)
	case way == Direct:
		l.switchPath(target)
	case way == UELostDirect:
		l.fail(directRelocationExpired)
	default:
		l.handover = &handover{way: way}
		there := target.location(l.location.TAI.PLMN)
		required := &ran.HandoverRequired{
			Cause: ran.HandoverDesirable, Target: ran.Target{Node: target.node(), TAI: there.TAI}, Container: toTarget(target.cell.RAT, l.location, there),
		}
		for _, b := range l.bearers {
			required.Bearers = append(required.Bearers, b.id)
		}
		l.send(required)
	}
	return nil
}

func (l *Link) switchPath(target *station) {
	r := target.ran
	delete(l.station.links, l.ids.RAN)
	l.station, l.ids.RAN, l.location = target, target.newID(), target.location(l.location.TAI.PLMN)
	target.links[l.ids.RAN] = l
	for _, b := range l.bearers {
		delete(r.tunnels, b.teid)
		r.lastTEID++
		b.teid, r.tunnels[r.lastTEID] = r.lastTEID, b
	}
	l.send(&ran.PathSwitchRequest{Location: l.location, Algorithms: l.algorithms, Bearers: l.ends()})
	l.listener.HandedOver(target.cell.Name)
}

// ends lists the link's ends of its tunnels.
func (l *Link) ends() []ran.MovedBearer {
	var ends []ran.MovedBearer
	for _, b := range l.bearers {
		end := ran.MovedBearer{ID: b.id, Tunnel: ran.Tunnel{Address: l.station.ran.socket.Local().Addr(), TEID: b.teid}, Flows: []ran.QFI{ran.DefaultQFI}}
		if b.voice {
			end.Flows = append(end.Flows, ran.VoiceQFI)
		}
		ends = append(ends, end)
	}
	return ends
}

// admit is the target's part of the preparation.
func (s *station) admit(request *ran.HandoverRequest) {
	leaving := s.ran.leaving(request.Bearers[0].Uplink)
	if leaving == nil || leaving.handover.way == Refused {
		s.send(&ran.HandoverFailure{Core: request.Core, Cause: ran.NoRoomInTarget}, s.stream(0))
		return
	}
	reserved := &Link{station: s, ids: ran.IDs{Core: request.Core, RAN: s.newID()}, answered: true}
	s.links[reserved.ids.RAN], leaving.handover.reserved = reserved, reserved
	reserved.setUp(request.Bearers)
	reserved.send(&ran.HandoverAcknowledge{Bearers: reserved.ends(), Container: toSource})
}

// leaving finds the UE that a HANDOVER REQUEST is for, where real base stations would read the container.
func (r *RAN) leaving(uplink ran.Tunnel) *Link {
	for _, teid := range slices.Sorted(maps.Keys(r.tunnels)) {
		if b := r.tunnels[teid]; b.uplink == uplink && b.link.handover != nil {
			return b.link
		}
	}
	return nil
}

// execute is the source's answer to HANDOVER COMMAND.
func (l *Link) execute() {
	h := l.handover
	l.handover = nil
	switch {
	case h == nil || h.reserved == nil || h.way == Cancelled:
		l.send(&ran.HandoverCancel{Cause: ran.HandoverCancelled})
	case h.way == UELost:
		l.fail(ran.RelocationExpired)
	default:
		l.send(&ran.UplinkStatusTransfer{Container: status(l.station.cell.RAT, l.bearers[0].id)})
		l.changePlaces(h.reserved)
		l.location = l.station.location(l.location.TAI.PLMN)
		l.send(&ran.HandoverNotify{Location: l.location})
		l.listener.HandedOver(l.station.cell.Name)
	}
}

// changePlaces gives the UE's link what the target reserved. The core releases what is left at the source.
func (l *Link) changePlaces(other *Link) {
	l.station, other.station = other.station, l.station
	l.ids, other.ids = other.ids, l.ids
	l.bearers, other.bearers = other.bearers, l.bearers
	for _, link := range []*Link{l, other} {
		link.station.links[link.ids.RAN] = link
		for _, b := range link.bearers {
			b.link = link
		}
	}
}

// The containers hold the least that their ASN.1 allows, so that a capture decodes. There is no RRC here, so
// in place of an RRC message they have one of a future release.

var toSource = ident.Octets{0, 1, 0x80}

// toTarget names the target cell, and as the UE's history one stay of no time in the source cell.
func toTarget(rat ident.RAT, source, target ran.Location) ident.Octets {
	cell := func(at ran.Location) []byte {
		plmn, id := at.TAI.PLMN.Octets(ident.RANOrder), at.Cell<<4
		if rat == ident.EUTRA {
			return append(plmn[:], byte(id>>24), byte(id>>16), byte(id>>8), byte(id))
		}
		return append(plmn[:], byte(id>>32), byte(id>>24), byte(id>>16), byte(id>>8), byte(id))
	}
	history := []byte{0, 0}
	if rat == ident.EUTRA {
		history = history[:1]
	}
	return slices.Concat(toSource, []byte{0}, cell(target), history, cell(source), []byte{0, 0, 0})
}

// status gives one radio bearer PDCP counts of zero.
func status(rat ident.RAT, id ran.BearerID) ident.Octets {
	if rat == ident.EUTRA {
		const itemID, ignore, size = 89, 0x40, 11
		return append(ident.Octets{0, 0, 0, itemID, ignore, size, byte(id)}, make([]byte, size-1)...)
	}
	return make(ident.Octets, 12)
}
