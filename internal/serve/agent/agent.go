package agent

import (
	"context"
	"fmt"
	"log/slog"
	"net/netip"
	"time"

	"corestub/config"
	"corestub/internal/bench/driver"
)

const retryPause = 250 * time.Millisecond

// Daemon is the API, as far as an agent needs it.
type Daemon interface {
	Join(context.Context, driver.Traits) (Info, error)
	// Poll returns nil if no command has come in a while.
	Poll(ctx context.Context, id string, after uint64) (*Command, error)
	Reply(ctx context.Context, id string, reply Reply) error
	Leave(ctx context.Context, id string) error
	// Address is where the daemon's host is, for listeners that are bound to every address.
	Address(context.Context) (netip.Addr, error)
}

// Options is what an agent works with.
type Options struct {
	Daemon Daemon
	Driver driver.Driver
	// Config has the subscriber's keys.
	Config *config.Config
	Log    *slog.Logger
	// LogFile, if set, says where the driver may keep the log of the UE that is about to start.
	LogFile func() string
}

// Agent lends a driver to a daemon.
type Agent struct {
	ID string

	options Options
	abandon context.CancelCauseFunc
	session *session // for one command at a time
}

// Join offers the driver. Serve must follow at once.
func Join(ctx context.Context, options Options) (*Agent, error) {
	info, err := options.Daemon.Join(ctx, options.Driver.Traits())
	if err != nil {
		return nil, err
	}
	return &Agent{ID: info.ID, options: options}, nil
}

// Serve carries out commands until ctx ends, or with an error until the daemon is lost. It then stops the UE and leaves.
func (a *Agent) Serve(parent context.Context) error {
	ctx, abandon := context.WithCancelCause(parent)
	defer abandon(nil)
	a.abandon = abandon
	finish := func() {}
	defer func() {
		finish()
		leaving, cancel := context.WithTimeout(context.WithoutCancel(ctx), pollWait)
		defer cancel()
		// The daemon drops an agent that cannot say goodbye, and there is nobody left to tell of a UE that will not stop.
		_ = a.options.Daemon.Leave(leaving, a.ID)
		_ = a.closeSession()
	}()
	var last uint64
	for ctx.Err() == nil {
		var command *Command
		err := persist(ctx, func(ctx context.Context) (err error) {
			command, err = a.options.Daemon.Poll(ctx, a.ID, last)
			return err
		})
		if err != nil {
			abandon(err)
		} else if command != nil {
			last, finish = command.Number, a.begin(ctx, command, finish)
		}
	}
	select {
	case <-parent.Done():
		return nil
	default:
		return fmt.Errorf("the daemon is lost: %w", context.Cause(ctx))
	}
}

// begin works beside the polling, which is the agent's sign of life. It returns what cancels the command and waits for its end.
func (a *Agent) begin(ctx context.Context, command *Command, finishPrevious func()) (finish func()) {
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan struct{})
	go func() {
		defer close(done)
		finishPrevious()
		reply := Reply{Number: command.Number}
		if err := a.carryOut(ctx, command); err != nil {
			reply.Error = err.Error()
		}
		// If this fails, so does the polling.
		_ = persist(ctx, func(ctx context.Context) error { return a.options.Daemon.Reply(ctx, a.ID, reply) })
	}()
	return func() {
		cancel()
		<-done
	}
}

// persist repeats a request that does no harm twice, for as long as the daemon would wait for it.
func persist(ctx context.Context, request func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	for {
		err := request(ctx)
		if err == nil {
			return nil
		}
		select {
		case <-time.After(retryPause):
		case <-ctx.Done():
			return err
		}
	}
}
