package agent

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"slices"

	"corestub/internal/base/clock"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/runner"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/transport"
)

// session is a UE from its start to its close.
type session struct {
	agent  *Agent
	number uint64
	loop   *clock.Loop
	ue     driver.UE
}

func (a *Agent) carryOut(ctx context.Context, command *Command) (err error) {
	switch {
	case command.Start != nil:
		if err := a.closeSession(); err != nil {
			return err
		}
		a.session, err = a.start(ctx, command)
		return err
	case command.Apply == nil:
		return a.closeSession()
	case a.session == nil:
		return errors.New("no UE has been started")
	default:
		return a.session.ue.Apply(ctx, *command.Apply)
	}
}

func (a *Agent) start(ctx context.Context, command *Command) (*session, error) {
	bench, err := a.benchFor(ctx, command.Start)
	if err != nil {
		return nil, err
	}
	s := &session{agent: a, number: command.Number}
	s.loop = clock.NewWall(func(defect clock.Panic) {
		a.options.Log.Error("internal error", "panic", defect.Value, "stack", defect.Stack)
		s.report(&trace.Event{Kind: trace.Spoiled, Detail: "the agent met an internal error: " + defect.Value})
	})
	bench.Loop, bench.Report = s.loop, s.report
	if s.ue, err = a.options.Driver.Start(ctx, bench); err != nil {
		s.loop.Close()
		return nil, err
	}
	return s, nil
}

// benchFor is the daemon's network with the agent's own keys.
func (a *Agent) benchFor(ctx context.Context, given *Bench) (bench driver.Bench, err error) {
	cfg := *a.options.Config
	cfg.UE.IMSI, cfg.UE.IMEI, cfg.Slices, cfg.Sessions.DNNs, cfg.PLMNs = given.IMSI, given.IMEI, given.Slices, given.DNNs, nil
	for _, plmn := range given.PLMNs {
		cfg.PLMNs = append(cfg.PLMNs, settings.NewPLMN(plmn))
	}
	bench = driver.Bench{
		Config: &cfg, N2: given.N2, S1: given.S1, PCSCFs: slices.Clone(given.PCSCFs), Cells: given.Cells, Random: runner.NewRandom(), Log: a.options.Log,
		DialsOutOfCoverage: given.DialsOutOfCoverage,
	}
	if a.options.LogFile != nil {
		bench.LogFile = a.options.LogFile()
	}
	if given.USIM {
		if bench.Subscriber = cfg.Subscriber(given.IMSI); bench.Subscriber == nil {
			return bench, fmt.Errorf("the agent has no keys for the subscriber %s: give it the daemon's subscribers with --config", given.IMSI)
		}
	}
	if bench.Network, err = transport.Open(given.Transport, a.options.Log); err != nil {
		return bench, fmt.Errorf("the agent cannot use the daemon's transport: %w", err)
	}
	listeners := []*netip.AddrPort{&bench.N2, &bench.S1}
	for i := range bench.PCSCFs {
		listeners = append(listeners, &bench.PCSCFs[i])
	}
	return bench, a.locate(ctx, listeners)
}

// locate puts the daemon's address in the place of a wildcard.
func (a *Agent) locate(ctx context.Context, listeners []*netip.AddrPort) error {
	for _, listener := range listeners {
		if listener.Addr().IsUnspecified() {
			address, err := a.options.Daemon.Address(ctx)
			if err != nil {
				return err
			}
			*listener = netip.AddrPortFrom(address, listener.Port())
		}
	}
	return nil
}

// report holds the agent's loop until the daemon has the event. Rules go by the order of a report and
// of what the UE sends next, and that would otherwise overtake it.
func (s *session) report(event *trace.Event) {
	ctx, cancel := context.WithTimeout(context.Background(), pollWait)
	defer cancel()
	reply := Reply{Number: s.number, Report: &Report{event.Kind, event.Message, event.Detail}}
	if err := s.agent.options.Daemon.Reply(ctx, s.agent.ID, reply); err != nil {
		// Leaving is the one sure way to keep the daemon from judging a trace that lacks it.
		s.agent.abandon(fmt.Errorf("a report of the UE did not get through: %w", err))
	}
}

func (a *Agent) closeSession() error {
	s := a.session
	if s == nil {
		return nil
	}
	a.session = nil
	defer s.loop.Close()
	return s.ue.Close()
}
