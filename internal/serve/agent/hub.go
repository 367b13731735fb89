package agent

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"regexp"
	"slices"
	"sync"
	"time"

	"corestub/internal/bench/driver"
)

const maxAgents = 64

// Why the hub refuses a request.
var (
	ErrUnknown = errors.New("no such agent is connected")
	ErrFull    = fmt.Errorf("the limit of %d agents is reached", maxAgents)
)

// Hub is the agents that have joined a daemon. It is safe for concurrent use.
type Hub struct {
	// Patience is how long an agent may go unheard. Tests shorten it.
	Patience time.Duration

	log     *slog.Logger
	mutex   sync.Mutex
	remotes []*Remote
}

// NewHub returns a hub without agents.
func NewHub(log *slog.Logger) *Hub { return &Hub{Patience: patience, log: log} }

var driverName = regexp.MustCompile(`^[a-z0-9][a-z0-9:-]{0,63}$`)

// Join takes on an agent. It is dropped when it stops polling.
func (h *Hub) Join(traits driver.Traits) (Info, error) {
	if !driverName.MatchString(traits.Name) {
		return Info{}, errors.New("the name of a driver is up to 64 lower-case letters, digits, colons and hyphens")
	}
	traits.InProcess = false
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if len(h.remotes) >= maxAgents {
		return Info{}, ErrFull
	}
	// Random, so that an agent of an earlier daemon is not taken for one of this.
	r := &Remote{ID: fmt.Sprintf("%s-%08x", traits.Name, rand.Uint32()), traits: traits, patience: h.Patience, heard: time.Now(), changed: make(chan struct{})}
	r.presence, r.leave = context.WithCancel(context.Background())
	r.expiry = time.AfterFunc(h.Patience, r.leave)
	context.AfterFunc(r.presence, func() { h.drop(r) })
	h.remotes = append(h.remotes, r)
	h.log.Info("agent joined", "agent", r.ID)
	return Info{r.ID, traits}, nil
}

func (h *Hub) drop(r *Remote) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.remotes = slices.DeleteFunc(h.remotes, func(other *Remote) bool { return other == r })
	h.log.Info("agent left", "agent", r.ID)
}

func (h *Hub) present() []*Remote {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return slices.DeleteFunc(slices.Clone(h.remotes), func(r *Remote) bool { return r.presence.Err() != nil })
}

// Find is the agent with an ID, or else the newest with a driver of that name.
func (h *Hub) Find(name string) (*Remote, error) {
	for _, r := range slices.Backward(h.present()) {
		if r.ID == name || r.traits.Name == name {
			return r, nil
		}
	}
	return nil, fmt.Errorf("%w: %q", ErrUnknown, name)
}

// List is the agents by ID.
func (h *Hub) List() []Info {
	infos := []Info{}
	for _, r := range h.present() {
		infos = append(infos, Info{r.ID, r.traits})
	}
	slices.SortFunc(infos, func(a, b Info) int { return cmp.Compare(a.ID, b.ID) })
	return infos
}

// Close drops every agent.
func (h *Hub) Close() {
	for _, r := range h.present() {
		r.Leave()
	}
}
