package sweep

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"corestub/internal/verdict/report"
)

// JournalName is the file in the output folder that lets an unfinished sweep go on.
const JournalName = "sweep-progress.jsonl"

// entry is a line of the journal.
type entry struct {
	// Of says which sweep the cell belongs to: its driver, rule set and seed.
	Of string `json:"of"`
	// Run says the same and more, as a report without results. The first release did not write it.
	Run    *report.Report   `json:"run,omitempty"`
	Cell   report.SweepCell `json:"cell"`
	Result *report.Result   `json:"result,omitempty"`
}

type journal struct {
	file *os.File
	done map[string]entry
}

// openJournal reads what an earlier sweep finished. A last line that a kill cut short is dropped.
func openJournal(path, of string, run *report.Report) (*journal, error) {
	text, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	text = text[:bytes.LastIndexByte(text, '\n')+1]
	j, number := &journal{done: map[string]entry{}}, 0
	for line := range bytes.Lines(text) {
		number++
		var e entry
		if err := json.Unmarshal(line, &e); err != nil {
			return nil, fmt.Errorf("%s:%d: %w; use --fresh to start again", path, number, err)
		}
		if e.Of != of {
			return nil, fmt.Errorf("%s:%d: this folder holds an unfinished sweep of %s; use --fresh or another --out", path, number, e.Of)
		}
		if e.Run != nil {
			if err := run.CheckResumable(e.Run); err != nil {
				return nil, fmt.Errorf("%s:%d: this folder holds another unfinished sweep: %w; use --fresh or another --out", path, number, err)
			}
			run.Label, run.Started = e.Run.Label, e.Run.Started
		}
		j.done[e.Cell.Scenario] = e
	}
	if j.file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o644); err != nil {
		return nil, err
	}
	_, err = j.file.Seek(int64(len(text)), 0)
	if err = errors.Join(err, j.file.Truncate(int64(len(text)))); err != nil {
		return nil, errors.Join(err, j.file.Close())
	}
	return j, nil
}

func (j *journal) add(e entry) error {
	line, err := json.Marshal(e)
	if err == nil {
		_, err = j.file.Write(append(line, '\n'))
	}
	if err == nil {
		j.done[e.Cell.Scenario] = e
	}
	return err
}
