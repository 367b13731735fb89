package agent

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"corestub/internal/bench/driver"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/transport"
)

// maxText bounds each text that an agent adds to a trace.
const maxText = 1000

// Remote is an agent as the daemon sees it: a driver.
type Remote struct {
	ID string

	traits   driver.Traits
	patience time.Duration
	presence context.Context
	leave    context.CancelFunc
	expiry   *time.Timer

	mutex   sync.Mutex
	heard   time.Time
	command Command
	changed chan struct{} // closed when the command is replaced
	answer  chan string
	started uint64 // the command that started the UE
	bench   *driver.Bench
}

// Traits implements driver.Driver.
func (r *Remote) Traits() driver.Traits { return r.traits }

// Presence ends when the agent leaves or vanishes.
func (r *Remote) Presence() context.Context { return r.presence }

// Leave drops the agent.
func (r *Remote) Leave() {
	r.expiry.Stop()
	r.leave()
}

// LastHeard is when the agent last made a request.
func (r *Remote) LastHeard() time.Time {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.heard
}

func (r *Remote) hear() {
	r.heard = time.Now()
	r.expiry.Reset(r.patience)
}

// Poll waits a little for a command that is newer than the one given, and returns nil if none comes.
func (r *Remote) Poll(ctx context.Context, after uint64) *Command {
	ctx, cancel := context.WithTimeout(ctx, min(pollWait, r.patience/4))
	defer cancel()
	r.mutex.Lock()
	r.hear()
	waiting, changed := r.command.Number <= after, r.changed
	r.mutex.Unlock()
	if waiting {
		select {
		case <-changed:
		case <-ctx.Done():
			return nil
		}
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return new(r.command)
}

// Reply takes an answer or a report. A report is in the trace when it returns. What comes too late is ignored.
func (r *Remote) Reply(reply Reply) error {
	report := reply.Report
	if report != nil && !slices.Contains(reportKinds, report.Kind) {
		return fmt.Errorf("a driver can report only %v", reportKinds)
	}
	r.mutex.Lock()
	r.hear()
	bench, started, current, answer := r.bench, r.started, r.command.Number, r.answer
	r.mutex.Unlock()
	switch {
	case report != nil && bench != nil && reply.Number == started:
		event := &trace.Event{Kind: report.Kind, From: trace.UEParty, Message: shorten(report.Message), Detail: shorten(report.Detail)}
		bench.Loop.Do(func() { bench.Report(event) })
	case report == nil && reply.Number == current:
		select {
		case answer <- shorten(reply.Error):
		default:
		}
	}
	return nil
}

func shorten(text string) string {
	if len(text) > maxText {
		return text[:maxText] + "…"
	}
	return text
}

// call gives the agent a command, and waits for its answer.
func (r *Remote) call(ctx context.Context, command Command, limit time.Duration) error {
	answer := make(chan string, 1)
	r.mutex.Lock()
	command.Number = r.command.Number + 1
	if command.Start != nil {
		r.started = command.Number
	}
	close(r.changed)
	r.command, r.answer, r.changed = command, answer, make(chan struct{})
	r.mutex.Unlock()
	select {
	case failure := <-answer:
		if failure != "" {
			return errors.New(failure)
		}
		return nil
	case <-r.presence.Done():
		return fmt.Errorf("the agent %s is gone", r.ID)
	case <-time.After(limit):
		return fmt.Errorf("the agent %s did not answer in %s", r.ID, limit)
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Start implements driver.Driver.
func (r *Remote) Start(ctx context.Context, bench driver.Bench) (driver.UE, error) {
	cfg := bench.Config
	described := &Bench{
		Transport: transport.Mode(bench.Network.Name()), N2: bench.N2, S1: bench.S1, PCSCFs: bench.PCSCFs, Slices: cfg.Slices,
		DNNs: cfg.Sessions.DNNs, Cells: bench.Cells, IMSI: cfg.UE.IMSI, IMEI: cfg.UE.IMEI, USIM: bench.Subscriber != nil,
		DialsOutOfCoverage: bench.DialsOutOfCoverage,
	}
	for i := range cfg.PLMNs {
		described.PLMNs = append(described.PLMNs, cfg.PLMNs[i].ID())
	}
	r.mutex.Lock()
	r.bench = &bench
	r.mutex.Unlock()
	ue := remoteUE{r}
	if err := r.call(ctx, Command{Start: described}, commandLimit); err != nil {
		// The agent may be starting still.
		_ = ue.Close()
		return nil, err
	}
	return ue, nil
}

type remoteUE struct{ *Remote }

func (u remoteUE) Apply(ctx context.Context, stimulus driver.Stimulus) error {
	return u.call(ctx, Command{Apply: &stimulus}, commandLimit)
}

func (u remoteUE) Close() error {
	u.mutex.Lock()
	u.bench = nil
	u.mutex.Unlock()
	return u.call(context.Background(), Command{}, closeLimit)
}
