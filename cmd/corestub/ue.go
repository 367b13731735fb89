package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"corestub/config"
	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/bench/load"
	"corestub/internal/bench/runner"
	"corestub/internal/wire/transport"
)

type ueFlags struct {
	load.Options
	system, plmn string
	duration     time.Duration
	asJSON       bool
}

func newUECommand() *cobra.Command {
	var f ueFlags
	command := &cobra.Command{
		Use:   "ue",
		Short: "Run built-in UEs and base stations against any core, also as a load generator",
		Long: `Connects to the core at --n2 or --s1, and takes UEs through a cycle: register with authentication, set up an
emergency session, release it, de-register. The UEs are the configured subscribers from ue.imsi on.
The exit status is 1 if a cycle fails. To play scenarios from another process, see "corestub agent".`,
		Example: `  corestub ue
  corestub ue --system eps --no-call --config subscribers.yaml
  corestub ue --ues 10000 --parallel 200 --duration 1m
  corestub ue --ues 100000 --parallel 200 --hold`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error { return runUEs(command, &f) },
	}
	flags := command.Flags()
	flags.StringVar(&f.system, "system", string(ident.FiveGS), "5gs or eps")
	flags.StringVar(&f.plmn, "plmn", "", "the cells' `PLMN` (default the first one configured, or 001-01)")
	flags.Uint32Var((*uint32)(&f.Area.TAC), "tac", 0, "the cells' tracking area `code` (default the PLMN's first, or 1 in 5GS and 7 in EPS)")
	flags.IntVar(&f.Stations, "base-stations", 1, "how many base stations")
	flags.IntVar(&f.UEs, "ues", 1, "how many UEs")
	flags.IntVar(&f.Parallel, "parallel", 100, "how many UEs are in a cycle at one time")
	flags.IntVar(&f.Cycles, "cycles", 0, "how many cycles in all (default one for each UE, or no limit with --duration)")
	flags.DurationVar(&f.duration, "duration", 0, "stop after this long")
	flags.Float64Var(&f.Rate, "rate", 0, "cycles a second (default as many as the core takes)")
	flags.BoolVar(&f.NoCall, "no-call", false, "leave the emergency session out")
	flags.BoolVar(&f.Hold, "hold", false, "keep each UE registered with its session until interrupted, or for --duration")
	flags.BoolVar(&f.asJSON, "json", false, "print the result as JSON")
	config.AddFlags(flags)
	return command
}

func (f *ueFlags) complete(cfg *config.Config) (err error) {
	if f.System = ident.System(f.system); !slices.Contains(f.System.Values(), f.system) {
		return fmt.Errorf("--system %q: use 5gs or eps", f.system)
	}
	switch {
	case f.plmn != "":
		if f.Area.PLMN, err = ident.ParsePLMN(f.plmn); err != nil {
			return fmt.Errorf("--plmn: %w", err)
		}
	case cfg.OwnPLMNs:
		f.Area.PLMN = cfg.PLMNs[0].ID()
	default:
		f.Area.PLMN = ident.MustPLMN("001-01")
	}
	switch operator := cfg.PLMN(f.Area.PLMN); {
	case f.Area.TAC != 0:
	case operator != nil && len(operator.TACs) > 0:
		f.Area.TAC = operator.TACs[0]
	case f.System == ident.EPS:
		f.Area.TAC = 7
	default:
		f.Area.TAC = 1
	}
	if f.duration == 0 {
		if f.duration = math.MaxInt64 / 2; f.Cycles == 0 {
			f.Cycles = f.UEs
		}
	}
	f.Config, f.Random = cfg, runner.NewRandom()
	return nil
}

func runUEs(command *cobra.Command, f *ueFlags) error {
	cfg, err := config.Load("", command.Flags())
	if err == nil {
		err = f.complete(cfg)
	}
	if err != nil {
		return err
	}
	log := cfg.Log.Logger(command.ErrOrStderr())
	if f.Network, err = transport.Open(cfg.Transport, log); err != nil {
		return err
	}
	f.Loop = clock.NewWall(func(defect clock.Panic) { log.Error("internal error", "panic", defect.Value, "stack", defect.Stack) })
	defer f.Loop.Close()
	generator, err := load.Start(command.Context(), f.Options)
	if err != nil {
		return err
	}
	tally, err := generator.Run(command.Context(), f.duration)
	printTally(command, tally, f.asJSON)
	if f.Hold && err == nil {
		f.Loop.Await(command.Context(), f.duration-tally.Elapsed, nil)
	}
	if err = errors.Join(err, generator.Close()); err != nil {
		command.PrintErrln("corestub:", err)
	}
	if err != nil || tally.Failed > 0 || tally.Completed == 0 {
		return exitFailure
	}
	return nil
}

func printTally(command *cobra.Command, tally load.Tally, asJSON bool) {
	out := command.OutOrStdout()
	if asJSON {
		_ = json.NewEncoder(out).Encode(tally)
		return
	}
	_, _ = fmt.Fprintf(out, "cycles: %d completed, %d failed in %s (%.0f a second)\n",
		tally.Completed, tally.Failed, tally.Elapsed.Round(time.Millisecond), float64(tally.Completed)/max(tally.Elapsed.Seconds(), 1e-9))
	if tally.FirstFailure != "" {
		_, _ = fmt.Fprintln(out, "first failure:", tally.FirstFailure)
	}
}
