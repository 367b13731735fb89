package follow

import (
	"bytes"
	"maps"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/dissect"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/rrc"
)

// maxCells is how many cells' system information is remembered of one log.
const maxCells = 4096

// modem is the log of one modem. It is followed only once it is whole, because a message may be
// logged up to three times, in any order, and each copy knows something that the others do not.
type modem struct {
	*follower
	log []*record

	cells   map[cellKey][]ident.TAI
	serving cellKey
	// carries has the RATs whose RRC is logged with the NAS in it.
	carries map[ident.RAT]bool
	// marksUplink is set if the tool says which way messages go.
	marksUplink bool

	// These belong to play.
	current       *connection
	establishment ran.EstablishmentCause
	lastDirection nas.Direction
}

type cellKey struct {
	rat     ident.RAT
	carrier dissect.Carrier
}

// record is one thing in a log.
type record struct {
	frame dissect.Frame
	rat   ident.RAT
	// rrc is the RRC message, without its NAS. It is of the kind Other for NAS that is logged by itself.
	rrc   rrc.Message
	areas []ident.TAI // of the serving cell
	// message is the NAS message that the record is a copy of, if it is one.
	message *loggedMessage
	// other is what to do for a record that is neither RRC nor NAS of ours.
	other func(*connection)
}

func (f *follower) modem(id dissect.Modem) *modem {
	if f.modems[id] == nil {
		f.modems[id] = &modem{follower: f, cells: map[cellKey][]ident.TAI{}, carries: map[ident.RAT]bool{}}
	}
	return f.modems[id]
}

func (m *modem) keep(r *record) {
	m.log = append(m.log, r)
	m.records++
}

// Logged implements dissect.Sink.
func (f *follower) Logged(frame dissect.Frame, logged *dissect.Logged) {
	m := f.modem(logged.Modem)
	switch {
	case logged.RAT == "":
		m.keep(&record{frame: frame, other: (*connection).wentElsewhere})
	case logged.Channel != rrc.OtherChannel:
		m.takeRRC(frame, logged)
	case isNAS(logged.RAT.System(), logged.Data):
		m.marksUplink = m.marksUplink || logged.Uplink
		m.keep(&record{frame: frame, rat: logged.RAT, areas: m.areasOf(logged.RAT), message: loggedAlone(frame, logged)})
	}
}

func (m *modem) areasOf(rat ident.RAT) []ident.TAI {
	if m.serving.rat != rat {
		return nil
	}
	return m.cells[m.serving]
}

func (m *modem) takeRRC(frame dissect.Frame, logged *dissect.Logged) {
	message, cell := rrc.Decode(logged.RAT, logged.Channel, logged.Data), cellKey{logged.RAT, logged.Carrier}
	switch message.Kind {
	case rrc.Other:
		return
	case rrc.SIB1:
		// A modem that searches reads many cells. Which one it takes shows when that cell answers.
		if len(m.cells) == maxCells {
			clear(m.cells)
		}
		m.cells[cell], m.serving = message.Areas, cell
		return
	case rrc.Setup, rrc.Transfer:
		if logged.Channel.Direction() == nas.Downlink {
			m.serving = cell
		}
	}
	carried := message.NAS
	message.NAS = nil
	m.keep(&record{frame: frame, rat: logged.RAT, rrc: message, areas: m.areasOf(logged.RAT)})
	for _, wire := range carried {
		m.carries[logged.RAT] = true
		m.keep(&record{frame: frame, rat: logged.RAT, areas: m.areasOf(logged.RAT), message: carriedInRRC(frame, logged, wire)})
	}
}

// later keeps a packet of the user plane in its place among the signalling.
func (m *modem) later(frame dissect.Frame, data []byte, follow func(*connection, []byte)) {
	data = bytes.Clone(data)
	m.keep(&record{frame: frame, other: func(c *connection) { follow(c, data) }})
}

func (f *follower) playModems() {
	for _, id := range slices.Sorted(maps.Keys(f.modems)) {
		m := f.modems[id]
		mergeCopies(m.log)
		for _, r := range m.log {
			f.now = r.frame
			m.play(r)
		}
	}
}

func (m *modem) play(r *record) {
	switch {
	case r.other != nil:
		if m.current == nil {
			m.connect(ident.EUTRA).released = true
		}
		r.other(m.current)
	case r.message != nil:
		m.playNAS(r)
	case r.rrc.Kind == rrc.SetupRequest:
		m.establishment = r.rrc.Establishment
	case r.rrc.Kind == rrc.SetupComplete:
		c := m.connect(r.rat)
		c.radio.Establishment, m.establishment = m.establishment, ""
		if r.rrc.Selected < len(r.areas) {
			c.area = r.areas[r.rrc.Selected]
		}
	case m.current == nil || m.current.rat != r.rat:
	case r.rrc.Kind == rrc.Reconfiguration:
		m.current.served()
	case r.rrc.Kind == rrc.Release:
		m.current.release(trace.ByNetwork, "RRC release")
	}
}

// connect opens the next connection. A log does not show the failure of a radio link, so a request that is
// still unanswered may have ended at any time since.
func (m *modem) connect(rat ident.RAT) *connection {
	c := m.open(rat)
	if old := m.current; old != nil {
		c.ue = old.owner()
		if old.pending != nil && !old.released {
			event := old.event(trace.ConnectionReleased)
			event.At, event.Frame, event.Side = old.last.at, old.last.place, trace.ByRAN
			event.Detail = "the log does not show how or when the connection ended"
			m.add(entry{event: event, of: old, place: old.last.place})
		}
		old.released = true
	}
	m.current = c
	return c
}

func (m *modem) playNAS(r *record) {
	message := r.message
	direction := m.directionOf(message)
	opens := !message.carried && direction == nas.Uplink && message.isInitial()
	c := m.current
	if c == nil || c.rat != r.rat || opens || c.released && message.carried {
		c = m.connect(r.rat)
	}
	// A request that RRC never carried may have been meant for any cell.
	if message.carried || !m.carries[r.rat] {
		c.campOn(r.areas)
	}
	m.now.At, m.lastDirection = message.since, direction
	if message.wire == nil && message.plain == nil {
		c.unread(pdu{direction: direction}, notLogged)
		return
	}
	c.hear(message.pdu(direction))
	c.settleAll()
}

// campOn takes the cell's areas. In a shared cell the UE's is the one that it selected, and unknown if the log does not say.
func (c *connection) campOn(areas []ident.TAI) {
	selected := c.area.PLMN
	c.area, c.radio.PLMNs = ident.TAI{}, nil
	for _, area := range areas {
		c.radio.PLMNs = append(c.radio.PLMNs, area.PLMN)
		if area.PLMN == selected || len(areas) == 1 {
			c.area = area
		}
	}
}

// directionOf goes by the RRC channel, else by the tool's mark, else by who may send such a message.
func (m *modem) directionOf(message *loggedMessage) nas.Direction {
	if message.carried || m.marksUplink {
		return message.direction
	}
	switch uplink, downlink := message.canGo(nas.Uplink), message.canGo(nas.Downlink); {
	case uplink && downlink && message.isInitial(): // a detach, whose downlink form is the shorter one
		return nas.Uplink
	case uplink == downlink: // most likely an answer
		return 1 - m.lastDirection
	case uplink:
		return nas.Uplink
	default:
		return nas.Downlink
	}
}

// wentElsewhere marks signalling in GSM or UMTS, which changes the UE's state in ways that are not followed.
func (c *connection) wentElsewhere() {
	const detail = "the UE signals in GSM or UMTS"
	if count := len(c.entries); count == 0 || c.entries[count-1].event.Detail != detail {
		c.record(&trace.Event{Kind: trace.Gap, Detail: detail})
	}
}
