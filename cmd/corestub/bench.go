package main

import (
	"cmp"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"corestub/config"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/driver/drivers"
	"corestub/internal/bench/runner"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
)

// ruleSetFlag is --rules.
type ruleSetFlag struct{ set judge.RuleSet }

func (f *ruleSetFlag) String() string { return string(f.set) }

func (*ruleSetFlag) Type() string { return "standard|proposal" }

func (f *ruleSetFlag) Set(text string) error {
	if f.set = judge.RuleSet(strings.ToLower(text)); f.set != judge.Standard && f.set != judge.Proposal {
		return fmt.Errorf("use %s or %s", judge.Standard, judge.Proposal)
	}
	return nil
}

func (f *ruleSetFlag) addTo(command *cobra.Command) {
	f.set = judge.Standard
	command.Flags().Var(f, "rules", "the rule set that decides the verdict and the exit status; both are always judged")
	_ = command.RegisterFlagCompletionFunc("rules", cobra.FixedCompletions([]string{"standard", "proposal"}, cobra.ShellCompDirectiveNoFileComp))
}

// benchFlags is what run and sweep share.
type benchFlags struct {
	ue       string
	rules    ruleSetFlag
	out      string
	seed     uint64
	parallel int
	report   reportFlags
}

func (f *benchFlags) addTo(command *cobra.Command, out string) {
	flags := command.Flags()
	flags.StringVar(&f.ue, "ue", "", "the `driver` of the UE; \"corestub list ues\" shows them (default builtin, or ue.driver)")
	flags.StringVar(&f.out, "out", out, "the `folder` for report.json, junit.xml, report.html, traces and captures")
	flags.Uint64Var(&f.seed, "seed", 1, "seeds what is random in the built-in UE, and in a core that serves it")
	flags.IntVar(&f.parallel, "parallel", 1, "play `N` scenarios at once, with a driver that can start several UEs")
	f.rules.addTo(command)
	f.report.addTo(command)
	config.AddFlags(flags)
	completeDrivers(command)
}

func completeDrivers(command *cobra.Command) {
	_ = command.RegisterFlagCompletionFunc("ue", func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
		var names []string
		for _, entry := range drivers.List() {
			names = append(names, entry.Name+"\t"+entry.Summary)
		}
		return names, cobra.ShellCompDirectiveNoFileComp
	})
}

// open fails before anything runs if the configuration, the driver or the folder is unusable.
func (f *benchFlags) open(command *cobra.Command, printer *report.Printer) (*runner.Batch, *report.Report, error) {
	cfg, err := config.Load("", command.Flags())
	if err != nil {
		return nil, nil, err
	}
	ue, err := drivers.Open(cmp.Or(f.ue, cfg.UE.Driver, builtin.Name), cfg, command.InOrStdin(), printer.Aside(command.OutOrStdout()))
	if err != nil {
		return nil, nil, err
	}
	batch := &runner.Batch{
		Config: cfg, Driver: ue, Rules: f.rules.set, Seed: f.seed, Parallel: f.parallel, Out: f.out,
		Log: cfg.Log.Logger(printer.Aside(command.ErrOrStderr())),
	}
	if err := batch.CheckParallel(); err != nil {
		return nil, nil, fmt.Errorf("--parallel %d: %w", f.parallel, err)
	}
	if len(cfg.Faults) > 0 {
		command.PrintErrln(`corestub: warning: the configuration's faults are ignored here, since each scenario brings its own. They apply under "corestub serve".`)
	}
	if f.out != "" {
		if err := prepareFolder(f.out); err != nil {
			return nil, nil, err
		}
	}
	return batch, f.report.stamp(newReport(ue.Traits().Name, f.rules.set, f.seed)), nil
}

func newReport(driver string, rules judge.RuleSet, seed uint64) *report.Report {
	return &report.Report{Format: report.Format, Version: version(), Started: time.Now(), Driver: driver, Rules: rules, Seed: seed, Results: []report.Result{}}
}

func prepareFolder(dir string) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	probe, err := os.CreateTemp(dir, ".probe-*")
	if err != nil {
		return fmt.Errorf("--out: cannot write to %s: %w", dir, err)
	}
	_ = probe.Close()
	return os.Remove(probe.Name())
}

// conclude writes the report if there is a folder for it, and gives the exit status.
func conclude(r *report.Report, dir string) error {
	if dir != "" {
		if err := r.Write(dir); err != nil {
			return err
		}
	}
	if status := r.ExitStatus(); status != 0 {
		return exitStatus(status)
	}
	return nil
}
