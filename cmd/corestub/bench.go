package main

import (
	"cmp"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"corestub/config"
	"corestub/internal/bench/driver"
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
	shard    shardFlag
	report   reportFlags
}

func (f *benchFlags) addTo(command *cobra.Command, out string) {
	flags := command.Flags()
	flags.StringVar(&f.ue, "ue", "", "the `driver` of the UE; \"corestub list ues\" shows them (default builtin, or ue.driver)")
	flags.StringVar(&f.out, "out", out, "the `folder` for report.json, junit.xml, report.html, traces and captures")
	flags.Uint64Var(&f.seed, "seed", 1, "seeds what is random in the built-in UE, and in a core that serves it")
	flags.IntVar(&f.parallel, "parallel", 1, "play `N` scenarios at once, with a driver that can start several UEs")
	flags.Var(&f.shard, "shard", "play only the Ith of N parts; \"corestub judge\" joins the parts' folders")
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

// bench is a UE that is ready to be played with, and where its results go.
type bench struct {
	batch  *runner.Batch
	report *report.Report
	folder *report.Folder // for the caller to close
}

// open fails before anything runs if the configuration, the driver or the folder is unusable.
func (f *benchFlags) open(command *cobra.Command, printer *report.Printer) (*bench, error) {
	cfg, err := config.Load("", command.Flags())
	if err != nil {
		return nil, err
	}
	ue, err := drivers.Open(cmp.Or(f.ue, cfg.UE.Driver, builtin.Name), cfg, command.InOrStdin(), printer.Aside(command.OutOrStdout()))
	if err != nil {
		return nil, err
	}
	batch := &runner.Batch{
		Config: cfg, Driver: ue, Rules: f.rules.set, Seed: f.seed, Parallel: f.parallel, Out: f.out,
		Log: cfg.Log.Logger(printer.Aside(command.ErrOrStderr())),
	}
	if err := batch.CheckParallel(); err != nil {
		return nil, fmt.Errorf("--parallel %d: %w", f.parallel, err)
	}
	if len(cfg.Faults) > 0 {
		command.PrintErrln(`corestub: warning: the configuration's faults are ignored here, since each scenario brings its own. They apply under "corestub serve".`)
	}
	results := f.report.stamp(newReport(ue.Traits().Name, f.rules.set, f.seed))
	results.Setup = batch.Setup()
	folder, err := openOut(f.out)
	return &bench{batch, results, folder}, err
}

func newReport(driver string, rules judge.RuleSet, seed uint64) *report.Report {
	return &report.Report{Format: report.Format, Version: version(), Started: time.Now(), Driver: driver, Rules: rules, Seed: seed, Results: []report.Result{}}
}

// shardFlag is --shard.
type shardFlag struct{ report.Shard }

func (*shardFlag) Type() string { return "I/N" }

func (f *shardFlag) Set(text string) (err error) {
	f.Shard, err = report.ParseShard(text)
	return err
}

// shareOf is a shard's items, and the shard with the digest of what was divided.
func shareOf[T any](shard report.Shard, items []T, nameOf func(T) string) ([]T, report.Shard) {
	if shard.Count == 0 {
		return items, shard
	}
	var names strings.Builder
	for _, item := range items {
		names.WriteString(nameOf(item) + "\n")
	}
	shard.Of = runner.Digest(names.String())
	return report.Share(shard, items), shard
}

// holdOn keeps a closed terminal or pipe from killing the process, which would leave a real UE on the air:
// the first becomes an interruption, the second an error at the end. It returns what undoes that.
func holdOn(command *cobra.Command, ue driver.Driver) (stop func()) {
	if ue.Traits().InProcess {
		return func() {}
	}
	brokenPipes := make(chan os.Signal, 1)
	signal.Notify(brokenPipes, syscall.SIGPIPE)
	ctx, stopHangUps := command.Context(), func() {}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		ctx, stopHangUps = signal.NotifyContext(ctx, syscall.SIGHUP)
	}
	command.SetContext(ctx)
	return func() {
		stopHangUps()
		signal.Stop(brokenPipes)
	}
}
