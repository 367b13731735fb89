package monitor

import (
	"cmp"
	"container/list"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/serve/metrics"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
)

// ID numbers results from 1, in the order in which they began.
type ID uint64

// Source is where a result comes from.
type Source string

// The sources.
const (
	FromAttempt  Source = "live"
	FromScenario Source = "scenario"
)

// State is how far a result can be relied on.
type State string

// The states.
const (
	Queued  State = "queued"  // a scenario waits for its turn
	Running State = "running" // a scenario plays, or a rule waits for the UE; there is no verdict yet
	Judged  State = "judged"  // the session is up, or the UE may try again; what it does next can change the result
	Final   State = "final"
)

// Result is a scenario's result or an attempt's. One that has been stored is never changed.
type Result struct {
	ID       ID        `json:"id"`
	Revision int       `json:"revision"` // changes whenever the rest does
	Source   Source    `json:"source"`
	State    State     `json:"state"`
	UE       ident.UE  `json:"ue"`
	Driver   string    `json:"driver,omitempty"`
	Started  time.Time `json:"started"`
	Fault    string    `json:"fault,omitempty"` // the last that the UE met
	report.Result

	// room holds the trace's events, if nothing else points to them.
	room []trace.Event
}

// Attempt is the result as the metrics count it.
func (r *Result) Attempt() metrics.Attempt {
	return metrics.Attempt{Source: string(r.Source), Fault: r.Fault, Judgement: &r.Judgement}
}

// Brief leaves out the trace and the findings.
func (r *Result) Brief() Result {
	brief := *r
	brief.Trace, brief.Findings = nil, nil
	return brief
}

// size is the room that the result's events take.
func (r *Result) size() int {
	if r.Trace == nil {
		return 0
	}
	return len(r.Trace.Events)
}

// LastFault describes the last fault that fired; empty if none did.
func LastFault(events []trace.Event) string {
	for i := len(events) - 1; i >= 0; i-- {
		if events[i].Kind == trace.FaultFired {
			return metrics.FaultLabel(events[i].Fault)
		}
	}
	return ""
}

// Results keeps the latest results. It is safe for concurrent use.
type Results struct {
	maxResults, maxEvents int
	metrics               *metrics.Metrics
	lastID                atomic.Uint64

	mutex   sync.Mutex
	byID    map[ID]*list.Element
	shelves map[Source]*shelf
	spare   [][]trace.Event // the room of results that were dropped unread
}

// maxSpare allows for attempts that begin and end in bursts.
const maxSpare = 256

type stored struct {
	*Result
	read bool
}

// shelf is the results of one source, the latest to change last. Each has its own, so that load cannot crowd out a scenario.
type shelf struct {
	list.List
	events int
}

// NewResults keeps, of each source, up to so many results with up to so many events in all.
func NewResults(maxResults, maxEvents int, m *metrics.Metrics) *Results {
	return &Results{
		maxResults: maxResults, maxEvents: maxEvents, metrics: m,
		byID: map[ID]*list.Element{}, shelves: map[Source]*shelf{FromAttempt: {}, FromScenario: {}},
	}
}

// NextID is an ID that no result has had.
func (r *Results) NextID() ID { return ID(r.lastID.Add(1)) }

// Put stores a result in place of any with its ID, and drops the oldest if need be.
func (r *Results) Put(result *Result) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if old := r.byID[result.ID]; old != nil {
		r.remove(old)
	}
	s := r.shelves[result.Source]
	r.byID[result.ID] = s.PushBack(&stored{Result: result})
	s.events += result.size()
	for s.Len() > r.maxResults || s.events > r.maxEvents && s.Len() > 1 {
		if oldest := storedAt(s.Front()); !oldest.read && oldest.room != nil && len(r.spare) < maxSpare {
			r.spare = append(r.spare, oldest.room)
		}
		r.remove(s.Front())
		r.metrics.Dropped(metrics.Results, 1)
	}
}

func (r *Results) remove(element *list.Element) {
	result := storedAt(element)
	s := r.shelves[result.Source]
	s.Remove(element)
	s.events -= result.size()
	delete(r.byID, result.ID)
}

func storedAt(element *list.Element) *stored {
	s, _ := element.Value.(*stored)
	return s
}

func (s *stored) handOut() *Result {
	s.read = true
	return s.Result
}

// roomFor is an empty list with room for so many events. Under load a result is dropped for each new one.
func (r *Results) roomFor(events int) []trace.Event {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	var room []trace.Event
	if last := len(r.spare) - 1; last >= 0 {
		room, r.spare = r.spare[last][:0], r.spare[:last]
	}
	return slices.Grow(room, events)
}

// Get returns nil for a result that is not kept.
func (r *Results) Get(id ID) *Result {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if element := r.byID[id]; element != nil {
		return storedAt(element).handOut()
	}
	return nil
}

// List is the results, newest first.
func (r *Results) List() []*Result {
	r.mutex.Lock()
	results := make([]*Result, 0, len(r.byID))
	for _, element := range r.byID {
		results = append(results, storedAt(element).handOut())
	}
	r.mutex.Unlock()
	slices.SortFunc(results, NewestFirst)
	return results
}

// NewestFirst orders results.
func NewestFirst(a, b *Result) int { return cmp.Compare(b.ID, a.ID) }
