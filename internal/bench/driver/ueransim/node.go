package ueransim

import (
	"context"
	"errors"
	"path/filepath"
	"strings"
	"sync/atomic"
	"time"

	"corestub/internal/bench/driver/child"
)

// errNotPassedOn keeps the UE from being blamed for a request that it did send (src/gnb/ngap/nnsf.cpp).
var errNotPassedOn = errors.New("nr-gnb dropped the UE's message: it finds an AMF only for an unprotected " +
	"REGISTRATION REQUEST that names a slice, and so for nothing that a registered UE sends from idle")

// recipe is how to start nr-gnb or nr-ue, and how to read its log.
type recipe struct {
	args     []string
	settings string                 // the name of the template
	ready    string                 // in the line that says that it has started
	broken   func(line string) bool // after such a line it is of no use as a witness
}

// node is a running nr-gnb or nr-ue.
type node struct {
	*child.Process
	leaving atomic.Bool // it was told to exit
}

// launch returns when the program is ready. By then it has read its configuration, which holds
// the keys and is removed again.
func (u *ue) launch(ctx context.Context, r recipe) (*node, error) {
	path, remove, err := u.settings.write(r.settings)
	if err != nil {
		return nil, err
	}
	defer remove()
	started := make(chan bool, 1)
	process, err := child.Start(append(r.args, "--config", path), u.follow(r, started))
	if err != nil {
		return nil, err
	}
	n := &node{Process: process}
	if err := n.await(ctx, started); err != nil {
		n.Stop()
		return nil, err
	}
	go func() {
		if <-n.Done(); !n.Stopped() && !n.leaving.Load() {
			u.alarm.Raise(n.death())
		}
	}()
	return n, nil
}

// follow reads a log, and says once whether the program has started. UERANSIM stays up after most errors.
func (u *ue) follow(r recipe, started chan<- bool) func(string) {
	name := filepath.Base(r.args[0])
	log, starting := u.log.From(name), true
	return func(line string) {
		log(line)
		u.heldBack.notice(line)
		u.resent.notice(line)
		if ready := strings.Contains(line, r.ready); starting && (ready || strings.Contains(line, "[error]")) {
			starting = false
			started <- ready
			return
		}
		if strings.Contains(line, "Could not find a suitable AMF") {
			u.alarm.Raise(errNotPassedOn)
		}
		if r.broken(line) {
			u.alarm.Raise(errors.New(name + " lost a link, as it does on an overloaded machine: " + line))
		}
	}
}

func (n *node) await(ctx context.Context, started <-chan bool) error {
	select {
	case ready := <-started:
		if !ready {
			return n.Errorf("did not start")
		}
		return nil
	case <-n.Done():
		return n.death()
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(patience):
		return n.Errorf("did not start in %s", patience)
	}
}

func (n *node) death() error {
	if err := n.Failure(); err != nil {
		return err
	}
	return n.Errorf("exited")
}

func (n *node) stop() {
	if n != nil {
		n.Stop()
	}
}
