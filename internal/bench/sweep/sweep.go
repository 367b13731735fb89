package sweep

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"corestub/internal/bench/runner"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
)

// Select keeps the cells whose names match any of the patterns; all of them if there is none.
func Select(cells []Cell, patterns []string) ([]Cell, error) {
	matches := func(pattern string, cell Cell) bool {
		matched, _ := path.Match(strings.ToLower(pattern), cell.Scenario.Name)
		return matched
	}
	for _, pattern := range patterns {
		if !slices.ContainsFunc(cells, func(cell Cell) bool { return matches(pattern, cell) }) {
			return nil, fmt.Errorf("no case matches %q; names look like %s, and --list shows them all", pattern, cells[0].Scenario.Name)
		}
	}
	return slices.DeleteFunc(slices.Clone(cells), func(cell Cell) bool {
		return len(patterns) > 0 && !slices.ContainsFunc(patterns, func(pattern string) bool { return matches(pattern, cell) })
	}), nil
}

// Progress is how far a sweep has come. Done includes the cells of an earlier, interrupted sweep.
type Progress struct {
	Done, Total int
	Left        time.Duration
	Last        report.SweepCell
}

// Run plays the cells that the batch's folder has no result for yet, and puts the map into the report.
// Only cells that do not pass, or whose call did not survive, keep their results, traces and captures.
func Run(ctx context.Context, batch runner.Batch, cells []Cell, into *report.Report, progress func(Progress)) error {
	traits := batch.Driver.Traits()
	of, file := fmt.Sprintf("%s under the %s rules with seed %d", traits.Name, batch.Rules, batch.Seed), filepath.Join(batch.Out, JournalName)
	j, err := openJournal(file, of, into)
	if err != nil {
		return err
	}
	var open []*scenario.Scenario
	places, state := map[string]report.SweepCell{}, Progress{}
	for _, cell := range cells {
		if runner.Obstacle(cell.Scenario, traits) != "" {
			continue
		}
		state.Total++
		if _, done := j.done[cell.Scenario.Name]; !done {
			open, places[cell.Scenario.Name] = append(open, cell.Scenario), cell.Place
		}
	}
	state.Done = state.Total - len(open)
	batch.Keep = func(result *report.Result) bool {
		return result.Verdict != judge.Pass || result.Outcome != "" && !report.Survived(result.Outcome)
	}
	started, resumed := time.Now(), state.Done
	err = batch.Run(ctx, open, func(result report.Result) error {
		if ctx.Err() != nil && result.Verdict == judge.Inconclusive {
			return nil
		}
		e := entry{Of: of, Cell: places[result.Scenario]}
		if e.Cell.Verdicts, e.Cell.Outcome = result.Verdicts, result.Outcome; batch.Keep(&result) {
			e.Result = &result
		}
		if state.Done == resumed {
			e.Run = into
		}
		state.Done++
		state.Last, state.Left = e.Cell, time.Since(started)/time.Duration(state.Done-resumed)*time.Duration(state.Total-state.Done)
		progress(state)
		return j.add(e)
	})
	collect(into, cells, j)
	into.Interrupted = state.Done < state.Total
	return errors.Join(err, j.file.Close())
}

func collect(into *report.Report, cells []Cell, j *journal) {
	into.Sweep = &report.Sweep{}
	for _, cell := range cells {
		e, done := j.done[cell.Scenario.Name]
		if done {
			into.Sweep.Cells = append(into.Sweep.Cells, e.Cell)
		}
		if e.Result != nil {
			into.Results = append(into.Results, *e.Result)
		}
	}
}

// Forget removes a folder's record of progress, so that the next sweep there starts afresh.
func Forget(dir string) error {
	if err := os.Remove(filepath.Join(dir, JournalName)); !errors.Is(err, os.ErrNotExist) {
		return err
	}
	return nil
}
