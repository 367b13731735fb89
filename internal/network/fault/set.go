package fault

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"corestub/internal/base/ident"
)

// Why Add refuses a valid fault.
var (
	ErrNameTaken = errors.New("another fault has this name")
	ErrFull      = fmt.Errorf("the limit of %d faults is reached", MaxFaults)
)

// Origin is how a fault came to be armed.
type Origin string

// The origins, in the order in which their faults apply.
const (
	FromScenario      Origin = "scenario"
	FromConfiguration Origin = "configuration"
	AtRunTime         Origin = "run-time"
)

// Armed is a fault of a Set.
type Armed struct {
	Fault  Fault  `json:"fault"`
	Origin Origin `json:"origin"`
	Fired  int    `json:"fired"` // for all UEs together
}

// entry's fault never changes, since procedures that are under way hold on to it.
type entry struct {
	fault  *Fault
	origin Origin
	fired  int
	id     uint64
}

// Set is the faults that are armed, and how often each UE has met them. It is for code on the loop.
type Set struct {
	entries []entry
	counts  counts
	lastID  uint64
	added   int
}

// NewSet arms the configured faults, which must be valid.
func NewSet(configured []Fault) *Set {
	s := &Set{}
	s.Replace(configured)
	return s
}

func (s *Set) newEntry(f Fault, origin Origin) entry {
	s.lastID++
	return entry{fault: &f, origin: origin, id: s.lastID}
}

// Fire is the first fault that matches and has times left for the UE, or nil. The fault must not be changed.
func (s *Set) Fire(request Request) *Fault {
	for i := range s.entries {
		e := &s.entries[i]
		if !e.fault.matches(&request) || !s.isDue(e.fault, request.UE) {
			continue
		}
		if e.fault.Times == 0 || s.counts.take(counter{e.id, request.UE}, e.fault.Times) {
			e.fired++
			return e.fault
		}
	}
	return nil
}

// isDue reports whether the UE is through with the fault that this one comes after, if that is armed.
func (s *Set) isDue(f *Fault, ue ident.UE) bool {
	if f.After == "" {
		return true
	}
	at := s.find(f.After)
	return at < 0 || s.counts.of(counter{s.entries[at].id, ue}) >= s.entries[at].fault.Times
}

// Add validates a fault and arms it after all others. It returns the fault with its name, "added-N" unless given.
func (s *Set) Add(f Fault) (Fault, error) {
	if err := f.Validate(); err != nil {
		return Fault{}, err
	}
	if len(s.entries) >= MaxFaults {
		return Fault{}, ErrFull
	}
	for _, earlier := range s.entries {
		// A scenario's faults leave with it, so they hide nothing for good.
		if earlier.origin != FromScenario || earlier.fault.Name == f.Name {
			if err := f.checkAfter(earlier.fault); err != nil {
				return Fault{}, err
			}
		}
	}
	for f.Name == "" || s.find(f.Name) >= 0 {
		s.added++
		f.Name = fmt.Sprint("added-", s.added)
	}
	s.entries = append(s.entries, s.newEntry(f, AtRunTime))
	return f, nil
}

// Prepend arms a scenario's faults, which must be valid, ahead of all others.
// They keep their names, so the caller makes those differ from the configured ones.
func (s *Set) Prepend(faults []Fault) {
	var first []entry
	for _, f := range faults {
		first = append(first, s.newEntry(f, FromScenario))
	}
	s.entries = append(first, s.entries...)
}

func (s *Set) find(name string) int {
	return slices.IndexFunc(s.entries, func(e entry) bool { return e.fault.Name == name })
}

// Remove disarms the first fault of that name, and reports whether there was one.
func (s *Set) Remove(name string) bool {
	at := s.find(name)
	if at >= 0 {
		s.entries = slices.Delete(s.entries, at, at+1)
	}
	return at >= 0
}

// Replace swaps the configured faults. One that changed in nothing but its name keeps its counts.
// Those added at run time stay, unless a configured one takes their name.
func (s *Set) Replace(configured []Fault) {
	by := map[Origin][]entry{}
	for _, e := range s.entries {
		by[e.origin] = append(by[e.origin], e)
	}
	entries, old, added := by[FromScenario], by[FromConfiguration], by[AtRunTime]
	for i, f := range configured {
		if f.Name == "" {
			f.Name = DefaultName(i)
		}
		next := s.newEntry(f, FromConfiguration)
		if at := slices.IndexFunc(old, func(e entry) bool { return sameButForName(*e.fault, f) }); at >= 0 {
			next.id, next.fired = old[at].id, old[at].fired
			old = slices.Delete(old, at, at+1)
		}
		entries = append(entries, next)
		added = slices.DeleteFunc(added, func(e entry) bool { return e.fault.Name == f.Name })
	}
	s.entries = slices.Concat(entries, added)
}

func sameButForName(a, b Fault) bool {
	a.Name = b.Name
	return reflect.DeepEqual(a, b)
}

// Reset sets every count to zero, so that each fault fires afresh. No fault is removed.
func (s *Set) Reset() {
	s.counts = counts{}
	for i := range s.entries {
		s.entries[i].fired = 0
	}
}

// Forget lets one UE meet every fault afresh.
func (s *Set) Forget(ue ident.UE) {
	for _, e := range s.entries {
		s.counts.forget(counter{e.id, ue})
	}
}

// List is the faults in the order in which they apply.
func (s *Set) List() []Armed {
	armed := make([]Armed, len(s.entries))
	for i, e := range s.entries {
		armed[i] = Armed{*e.fault, e.origin, e.fired}
	}
	return armed
}
