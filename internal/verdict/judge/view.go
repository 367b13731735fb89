package judge

import (
	"cmp"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

// event is an event of the subject, with its place in time and in the trace.
type event struct {
	*trace.Event
	index, order int
	// moves is set on a change of cells that is more than a change of barring.
	moves bool

	before, after *state
	connection    *connection
	attempt       *attempt // of a request
}

// given is when a stimulus had been given in full.
func (e *event) given() time.Duration { return e.At + e.Duration }

func (e *event) system() ident.System { return e.RAT.System() }

func (e *event) fromUE() bool { return e.From == trace.UEParty }

// sameArea is false where a capture does not show the area.
func (e *event) sameArea(other *event) bool {
	return e.RAT == other.RAT && e.PLMN == other.PLMN && e.TAC == other.TAC && !e.PLMN.IsZero()
}

// test picks events.
type test func(*event) bool

func is(kinds ...trace.Kind) test {
	return func(e *event) bool { return slices.Contains(kinds, e.Kind) }
}

func either(tests ...test) test {
	return func(e *event) bool { return slices.ContainsFunc(tests, func(t test) bool { return t(e) }) }
}

// view is the part of a trace that can be trusted, in order of time, and what follows from it.
type view struct {
	trace.Trace
	events    []*event
	strangers []*event // of UEs that never gave an identity
	spoiled   *event   // from which on the trace cannot be trusted
	unserved  *event   // the first request that corestub refused without a fault
	sessions  []*event // where each came up or moved to
	attempts  []*attempt
	rounds    []*round
	lastCall  callHistory
	// showsIMEI is set if the UE ever registers by its IMEI.
	showsIMEI bool

	// These are filled on demand.
	byLandmark   map[*landmark][]*event
	sipByAddress map[netip.Addr][]*event

	room *room
}

// room is the memory of a view's largest parts. A daemon judges thousands of attempts a second.
type room struct {
	events []event
	states []state
}

var rooms = sync.Pool{New: func() any { return new(room) }}

// release ends the use of the view and of its events. Findings do not point into it.
func (v *view) release() { rooms.Put(v.room) }

func newView(t *trace.Trace) *view {
	v := &view{Trace: *t, events: make([]*event, 0, len(t.Events))}
	v.room, _ = rooms.Get().(*room)
	v.room.events = slices.Grow(v.room.events[:0], len(t.Events))
	for i := range t.Events {
		v.room.events = append(v.room.events, event{Event: &t.Events[i], index: i})
		switch e := &v.room.events[i]; {
		case e.UE == t.Subject || e.UE == "":
			v.events = append(v.events, e)
		case e.UE.IsUnidentified():
			v.strangers = append(v.strangers, e)
		}
	}
	slices.SortStableFunc(v.events, func(a, b *event) int { return cmp.Compare(a.At, b.At) })
	var heard []trace.Cell
	for i, e := range v.events {
		e.order = i
		if e.Kind == trace.Spoiled || e.Kind == trace.StationDown && e.UE != "" && !v.isStaged(e) {
			v.events, v.spoiled, v.End = v.events[:i], e, e.At
			break
		}
		if e.Kind == trace.CellsChanged {
			e.moves = !slices.EqualFunc(heard, e.Cells, func(a, b trace.Cell) bool { return a.Name == b.Name })
			heard = e.Cells
		}
	}
	v.unserved = v.first(func(e *event) bool { return e.Kind == trace.Unserved && e.UE != "" })
	v.showsIMEI = v.first(func(e *event) bool { return e.Kind == trace.RegistrationRequest && e.Identity == nas.IMEI }) != nil
	v.sessions = v.all(is(trace.SessionUp, trace.SessionMoved))
	v.follow()
	v.rounds = v.findRounds()
	v.lastCall = v.findLastCall()
	return v
}

func (v *view) isHome(plmn ident.PLMN) bool {
	return strings.HasPrefix(string(v.Subject), "imsi-"+plmn.MCC()+plmn.MNC())
}

// shortest and longest are the range in which the network may see the effect of a UE's timer.
func (v *view) shortest(timer time.Duration) time.Duration {
	return time.Duration(float64(timer)*(1-v.Tolerance.Timer)) - v.Tolerance.Latency
}

func (v *view) longest(timer time.Duration) time.Duration {
	return time.Duration(float64(timer)*(1+v.Tolerance.Timer)) + v.Tolerance.Latency
}

// promptly is the time for a step that is due at once. A UE on real radio may have to find its cell first.
func (v *view) promptly() time.Duration {
	if v.Witness.Reports {
		return v.Tolerance.Immediate
	}
	return v.Tolerance.Response
}

func moves(e *event) bool { return e.moves }

// userActs is the stimuli that end what the UE was doing.
var userActs = either(is(trace.HangUp, trace.PowerOff), moves)
