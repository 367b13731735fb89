package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"corestub/internal/bench/scenario"
	"corestub/internal/bench/sweep"
	"corestub/internal/verdict/report"
)

type sweepFlags struct {
	benchFlags
	list, fresh bool
	write       string
}

func newSweepCommand() *cobra.Command {
	var flags sweepFlags
	command := &cobra.Command{
		Use:   "sweep [PATTERN...]",
		Short: "Try every cause on every emergency procedure, and map where the UE drops the call",
		Long: `Tries every defined cause on every emergency procedure of both systems, for a new call and for a transfer,
with and without a back-off. Patterns choose cases by name. An interrupted sweep goes on where it stopped
when it is run again with the same --out. The exit status is that of run.`,
		Example: `  corestub sweep --ue builtin:minimal
  corestub sweep '5gs-call-session-*' --ue ueransim
  corestub sweep --scenario 5gs-transfer-session-54 > wrong-smf.yaml`,
		RunE: func(command *cobra.Command, args []string) error {
			cells, err := sweep.Cells()
			if flags.write != "" {
				args = []string{flags.write}
			}
			if err == nil {
				cells, err = sweep.Select(cells, args)
			}
			switch {
			case err != nil:
				return err
			case flags.write != "":
				return writeCell(command.OutOrStdout(), cells)
			case flags.list:
				return listCells(command.OutOrStdout(), cells)
			default:
				return runSweep(command, cells, &flags)
			}
		},
	}
	flags.addTo(command, "corestub-sweep")
	command.Flags().BoolVar(&flags.list, "list", false, "name the cases and run nothing")
	command.Flags().BoolVar(&flags.fresh, "fresh", false, "start again, even if --out holds an unfinished sweep")
	command.Flags().StringVar(&flags.write, "scenario", "", "print one `case` as a scenario file that reproduces it")
	return command
}

func writeCell(out io.Writer, cells []sweep.Cell) error {
	if len(cells) != 1 {
		return fmt.Errorf("--scenario takes one case, and %d match", len(cells))
	}
	text, err := cells[0].Scenario.Marshal()
	if err == nil {
		_, err = out.Write(text)
	}
	return err
}

func listCells(out io.Writer, cells []sweep.Cell) error {
	rows := make([][]string, len(cells))
	for i, cell := range cells {
		rows[i] = []string{cell.Scenario.Name, cell.Scenario.Title}
	}
	return writeColumns(out, rows)
}

func runSweep(command *cobra.Command, cells []sweep.Cell, flags *sweepFlags) error {
	if flags.out == "" {
		return errors.New("--out: a sweep needs a folder, to be able to resume")
	}
	printer := report.NewPrinter(command.OutOrStdout(), flags.rules.set, false)
	b, err := flags.open(command, printer)
	if err != nil {
		return err
	}
	defer b.folder.Close()
	results := b.report
	cells, results.Shard = shareOf(flags.shard.Shard, cells, func(cell sweep.Cell) string { return cell.Scenario.Name })
	if flags.fresh {
		if err = keepEarlier(b.folder, command.ErrOrStderr(), sweep.JournalName); err == nil {
			err = sweep.Forget(flags.out)
		}
	} else {
		err = keepEarlier(b.folder, command.ErrOrStderr())
	}
	if err != nil {
		return err
	}
	defer holdOn(command, b.batch.Driver)()
	if _, err := os.Stat(filepath.Join(flags.out, sweep.JournalName)); err != nil { // a sweep that goes on shows the time left
		scenarios := make([]*scenario.Scenario, len(cells))
		for i, cell := range cells {
			scenarios[i] = cell.Scenario
		}
		announce(command, b.batch, scenarios)
	}
	var shown time.Time
	err = sweep.Run(command.Context(), *b.batch, cells, results, func(p sweep.Progress) {
		if time.Since(shown) >= time.Second || p.Done == p.Total {
			shown = time.Now()
			command.PrintErrf("%d of %d, about %s left: %s %s\n", p.Done, p.Total, p.Left.Round(time.Second), p.Last.Scenario, p.Last.Outcome)
		}
	})
	if err != nil {
		return err
	}
	for i := range results.Results {
		printer.Result(&results.Results[i])
	}
	printer.Sweep(results.Sweep)
	printer.Summary(results)
	concluded := conclude(results, b.folder)
	if !ranToVerdict(concluded) {
		return concluded
	}
	if results.Interrupted {
		command.PrintErrln("Run the same command again to go on.")
	} else if err := sweep.Forget(flags.out); err != nil {
		return err
	}
	return concluded
}
