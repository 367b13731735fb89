package judge

import (
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
)

// state is what the UE must hold true at one point of a trace. Most values are the event that set them, and
// nil where the trace has not shown one. A state never changes once an event points to it.
//
// Each file state_*.go keeps one part, with the clause of every change. The UE is taken to work in
// single-registration mode, to select its PLMN automatically, and to keep one USIM.
type state struct {
	power *event // the last PowerOn or PowerOff
	cells *event // the last CellsChanged
	rat   ident.RAT
	// procedure is the UE's last registration, service or session request.
	procedure *attempt

	mobilityState
	callState
	serviceState
	timerState
	counterState
	configurationState
}

// perRAT holds a value for NR, E-UTRA and non-3GPP access, where the UE registers separately (TS 24.501 4.7.2).
type perRAT[T comparable] [3]T

func (p *perRAT[T]) of(rat ident.RAT) *T {
	switch rat {
	case ident.EUTRA:
		return &p[1]
	case ident.N3IWF:
		return &p[2]
	default:
		return &p[0]
	}
}

// follow is the one pass over the trace. It gives each event the state before and after it.
func (v *view) follow() {
	// With room for one after each event, they never move.
	states := append(slices.Grow(v.room.states[:0], len(v.events)+1), state{})
	v.room.states = states
	current := &states[0]
	connections := map[uint64]*connection{}
	for _, e := range v.events {
		e.before = current
		joinConnection(connections, e)
		if isRequest(e) {
			e.attempt = v.newAttempt(e)
			v.attempts = append(v.attempts, e.attempt)
		}
		next := *current
		next.followBench(e)
		next.followMobility(e)
		next.followCall(e)
		next.followConfiguration(v, e)
		next.followService(v, e)
		next.followTimers(v, e)
		next.followCounters(v, e)
		if next != *current {
			states = append(states, next)
			current = &states[len(states)-1]
		}
		e.after = current
	}
}

func (s *state) followBench(e *event) {
	switch {
	case e.Kind == trace.PowerOn, e.Kind == trace.PowerOff:
		s.power = e
	case e.Kind == trace.CellsChanged:
		s.cells = e
	case e.attempt != nil:
		s.rat, s.procedure = e.RAT, e.attempt
	}
}

func (s *state) isOff() bool { return s.power != nil && s.power.Kind == trace.PowerOff }

// heard is the cells that the UE hears, best first, as far as the trace says.
func (s *state) heard() []trace.Cell {
	if s.cells == nil {
		return nil
	}
	return s.cells.Cells
}

// system is the one that the UE last used, unless it hears only the other.
func (s *state) system() ident.System {
	cells := s.heard()
	if len(cells) > 0 && !slices.ContainsFunc(cells, func(cell trace.Cell) bool { return cell.RAT == s.rat }) {
		return cells[0].RAT.System()
	}
	return s.rat.System()
}

// taken lists each value other than nil that a part of the state takes in the course of the trace.
func taken[T any](v *view, part func(*state) *T) []*T {
	var values []*T
	for _, e := range v.events {
		if value := part(e.after); value != nil && value != part(e.before) {
			values = append(values, value)
		}
	}
	return values
}

// connection is a NAS signalling connection.
type connection struct {
	first  *event
	events []*event
}

func joinConnection(connections map[uint64]*connection, e *event) {
	c := connections[e.Connection]
	if c == nil || e.Connection == 0 {
		c = &connection{first: e}
		connections[e.Connection] = c
	}
	c.events, e.connection = append(c.events, e), c
}

// opensConnection reports whether the UE was idle, and so made an access attempt.
func (e *event) opensConnection() bool { return e.Connection != 0 && e.connection.first == e }

// earlierOnConnection is the latest such event before this one on its connection.
func (e *event) earlierOnConnection(wanted test) *event {
	return latestAmong(e.connection.events, e, wanted)
}
