package ueransim

import (
	"context"
	"strings"
	"sync/atomic"
	"time"

	"corestub/internal/bench/driver/child"
)

// recipe is how to start nr-gnb or nr-ue, and how to read its log.
type recipe struct {
	name     string // in the log
	args     []string
	template string
	settings any                     // for the template
	ready    string                  // in the line that says that it has started
	read     func(line string) error // an error says that it is of no more use as a witness
}

// node is a running nr-gnb or nr-ue.
type node struct {
	*child.Process
	leaving atomic.Bool // it was told to exit
}

// launch returns when the program is ready. By then it has read its configuration, which holds
// the keys and is removed again.
func (u *ue) launch(ctx context.Context, r recipe) (*node, error) {
	path, remove, err := writeSettings(r.template, r.settings)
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
	log, starting := u.log.From(r.name), true
	return func(line string) {
		log(line)
		if ready := strings.Contains(line, r.ready); starting && (ready || strings.Contains(line, "[error]")) {
			starting = false
			started <- ready
			return
		}
		if err := r.read(line); err != nil {
			u.alarm.Raise(err)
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
