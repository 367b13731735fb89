package radio

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"corestub/internal/wire/ran"
)

const (
	// noticeTime is how long a UE takes to find that its radio link has failed: T310 of TS 38.331 and TS 36.331.
	noticeTime = time.Second
	// restartTime is how long a base station that restarts is off the air.
	restartTime = 3 * time.Second
)

// Cell is the name of the cell that the link is in.
func (l *Link) Cell() string { return l.station.cell.Name }

// Fail is a radio link failure, of which the base station tells the core.
func (l *Link) Fail() { l.fail(ran.RadioLinkLost) }

func (l *Link) fail(cause ran.Cause) {
	if !l.cutOff {
		l.cut().send(&ran.ReleaseRequest{Cause: cause})
	}
}

// cut leaves the UE with a link that carries nothing, and returns what the base station keeps of it.
func (l *Link) cut() *Link {
	rest := &Link{station: l.station, ids: l.ids, answered: l.answered}
	l.station.links[l.ids.RAN], l.cutOff = rest, true
	for _, b := range l.bearers {
		delete(l.station.ran.tunnels, b.teid)
	}
	l.station.ran.Loop.After(noticeTime, func() {
		if listener := l.listener; listener != nil {
			l.listener = nil
			listener.LinkFailed()
		}
	})
	return rest
}

// forget ends links without a word to their UEs: the named ones, or all if none is named.
func (s *station) forget(named []ran.PartialIDs) {
	for _, id := range slices.Sorted(maps.Keys(s.links)) {
		link := s.links[id]
		names := func(ids ran.PartialIDs) bool {
			return ids.RAN != nil && *ids.RAN == id || ids.Core != nil && *ids.Core == link.ids.Core
		}
		if len(named) == 0 || slices.ContainsFunc(named, names) {
			link.cut().drop()
		}
	}
}

// Reset has a cell's base station forget its UEs, and tell the core (TS 38.413 8.7.4, TS 36.413 8.7.1).
func (r *RAN) Reset(cell string) {
	s := r.stations[cell]
	s.forget(nil)
	s.send(&ran.Reset{Cause: ran.Intervention}, 0)
}

// Restart takes a cell off the air, and returns once it is back. It is not for code on the loop, but offAir is.
// A base station that crashes says nothing, and the core learns of it from the new setup.
func (r *RAN) Restart(ctx context.Context, cell string, crash bool, offAir func()) error {
	var old *station
	r.Loop.Do(func() {
		old = r.stations[cell]
		old.forget(nil)
		if old.ready, old.off = false, true; !crash {
			old.association.Close()
		}
		offAir()
	})
	defer r.Loop.Do(old.association.Close)
	r.Loop.Await(ctx, restartTime, nil)
	if err := r.startStation(ctx, old.cell, old.id); err != nil {
		return fmt.Errorf("base station %s: %w", cell, err)
	}
	return nil
}
