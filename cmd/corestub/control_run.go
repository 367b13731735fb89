package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"sync/atomic"

	"github.com/spf13/cobra"

	"corestub/internal/base/atomicfile"
	"corestub/internal/bench/scenario"
	"corestub/internal/serve/api"
	"corestub/internal/serve/monitor"
	"corestub/internal/verdict/report"
)

// remoteRun has a daemon play scenarios one by one, and reports on them as run does.
type remoteRun struct {
	agent   string
	rules   ruleSetFlag
	out     string
	verbose bool
	report  reportFlags

	client    *api.Client
	printer   *report.Printer
	errOut    io.Writer
	scenarios []*scenario.Scenario
	folder    *report.Folder
	// lastRound and keptRound sum up the latest round of --repeat, and the latest one that was kept.
	lastRound, keptRound string
	current              atomic.Pointer[scenario.Scenario]
}

func (r *remoteRun) addFlags(command *cobra.Command) {
	r.rules.addTo(command)
	r.report.addTo(command)
	command.Flags().StringVar(&r.out, "out", "", "the `folder` for report.json, junit.xml, report.html, traces and captures")
	command.Flags().BoolVarP(&r.verbose, "verbose", "v", false, "print every event and every finding")
}

func (r *remoteRun) prepare(command *cobra.Command, client *api.Client, args []string) (err error) {
	r.client, r.printer, r.errOut = client, report.NewPrinter(command.OutOrStdout(), r.rules.set, r.verbose), command.ErrOrStderr()
	if r.scenarios, err = chooseScenarios(args); err != nil {
		return err
	}
	r.folder, err = openOut(r.out)
	return err
}

// keepRound passes over a round that ended just as the one kept before it, so that --repeat does not fill the disk.
func (r *remoteRun) keepRound() error {
	if r.lastRound != "" && r.lastRound == r.keptRound {
		return nil
	}
	r.keptRound = r.lastRound
	return keepEarlier(r.folder, r.errOut)
}

// playAll writes the report after each scenario, since a round in wall time is long.
func (r *remoteRun) playAll(ctx context.Context) error {
	results := r.report.stamp(newReport("", r.rules.set, 0))
	err := r.keepRound()
	r.lastRound = ""
	for i := 0; i < len(r.scenarios) && err == nil && ctx.Err() == nil; i++ {
		var result *monitor.Result
		if result, err = r.play(ctx, i); err != nil {
			break
		}
		result.UsersOwn = r.scenarios[i].UsersOwn
		r.lastRound += fmt.Sprintln(result.Verdicts, result.Outcome)
		r.printer.Result(&result.Result)
		results.Driver, results.Results = result.Driver, append(results.Results, result.Result)
		if results.Interrupted = true; result.Trace != nil && i+1 < len(r.scenarios) {
			if err := r.folder.Save(results); err != nil {
				return err
			}
		}
	}
	if err != nil && len(results.Results) == 0 && ctx.Err() == nil {
		return err
	}
	if err != nil {
		_, _ = fmt.Fprintln(r.errOut, "corestub:", err)
	}
	results.Interrupted = len(results.Results) < len(r.scenarios) || ctx.Err() != nil
	r.printer.Summary(results)
	return conclude(results, r.folder)
}

func (r *remoteRun) play(ctx context.Context, index int) (*monitor.Result, error) {
	s := r.scenarios[index]
	r.current.Store(s)
	r.printer.Start(index+1, len(r.scenarios), s.Name)
	// Once it is queued, Await must learn its ID to be able to cancel it.
	id, err := r.client.Start(context.WithoutCancel(ctx), s, r.agent, r.rules.set)
	if err != nil {
		return nil, err
	}
	shown := 0
	result, err := r.client.Await(ctx, id, func(sofar *monitor.Result) {
		for ; sofar.Trace != nil && shown < len(sofar.Trace.Events); shown++ {
			r.printer.Event(&sofar.Trace.Events[shown])
		}
	})
	if err != nil || r.out == "" || result.Trace == nil {
		return result, err
	}
	return result, r.saveCapture(context.WithoutCancel(ctx), result, s.Name+report.CaptureSuffix)
}

func (r *remoteRun) saveCapture(ctx context.Context, result *monitor.Result, name string) error {
	err := atomicfile.Write(filepath.Join(r.out, name), func(out io.Writer) error {
		return r.client.Download(ctx, api.Get(api.ResultPath(result.ID)+"/capture"), out)
	})
	if refused, ok := errors.AsType[*api.Error](err); ok {
		result.Notes = append(result.Notes, "there is no capture: "+refused.Message)
		return nil
	}
	result.Capture = name
	return err
}

// logFile is where the UE of the scenario that is playing keeps its own log.
func (r *remoteRun) logFile() string {
	if s := r.current.Load(); s != nil && r.out != "" {
		return filepath.Join(r.out, s.Name+report.LogSuffix)
	}
	return ""
}
