package report

import (
	"cmp"
	"fmt"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

// Sweep is what became of the call for each cause on each procedure.
// A cell counts as a result of its report, unless the report has a Result for its scenario.
type Sweep struct {
	Cells []SweepCell `json:"cells"`
}

// SweepCell is one scenario of a sweep. Its first five fields choose the column of the map, its cause the row.
type SweepCell struct {
	System    ident.System `json:"system"`
	Procedure string       `json:"procedure"` // as the column is headed, such as "emergency registration"
	Situation Situation    `json:"situation"`
	Action    Action       `json:"action"`
	BackOff   bool         `json:"back-off"`

	Cause     uint16 `json:"cause"` // 0 for an action without one
	CauseName string `json:"cause-name,omitempty"`

	Scenario string         `json:"scenario"`
	Verdicts judge.Verdicts `json:"verdicts"`
	Outcome  trace.Outcome  `json:"outcome"`
}

// Action is what the network did, in the words of a fault's "do".
type Action string

// Situation is what the UE was doing when it met the fault.
type Situation string

// The situations.
const (
	NewCall  Situation = "new call"
	Transfer Situation = "transfer"
	InCall   Situation = "in call"
)

func (s *Sweep) cells() []SweepCell {
	if s == nil {
		return nil
	}
	return s.Cells
}

// String is "5GS registration, new call, reject with back-off, #22 Congestion".
func (c SweepCell) String() string {
	return fmt.Sprintf("%s %s, %s", systemName(c.System), c.column(), c.row())
}

func (c SweepCell) name() string { return cmp.Or(c.Scenario, c.String()) }

func (c SweepCell) result() Result {
	return Result{Scenario: c.name(), Title: c.String(), Judgement: judge.Judgement{Verdicts: c.Verdicts, Outcome: c.Outcome}, onlyCell: true}
}

var outcomeLetters = map[trace.Outcome]string{
	trace.Established: "E", trace.Transferred: "T", trace.Kept: "K", trace.Replaced: "R", trace.Lost: "L", trace.NotEstablished: "N",
}

const (
	outcomeLegend = "E established, T transferred, K kept, R replaced, L lost, N not established, . no outcome, - skipped"
	verdictLegend = "! fails the standard, * fails only the proposal, ? inconclusive"
)

// symbol is the letter of the outcome and the mark of the verdict, so that the map needs no colour.
func (c SweepCell) symbol() string {
	letter := cmp.Or(outcomeLetters[c.Outcome], ".")
	switch {
	case c.Verdicts.Standard == judge.Skipped:
		return "-"
	case c.Verdicts.Standard == judge.Fail:
		return letter + "!"
	case c.Verdicts.Standard != judge.Pass:
		return letter + "?"
	case c.Verdicts.Proposal == judge.Fail:
		return letter + "*"
	default:
		return letter
	}
}

func systemName(system ident.System) string { return strings.ToUpper(string(system)) }

// Update gives a scenario's cell, if it has one, the verdicts and the outcome of a new result.
func (s *Sweep) Update(result *Result) {
	for i := range s.cells() {
		if cell := &s.Cells[i]; cell.Scenario == result.Scenario {
			cell.Verdicts, cell.Outcome = result.Verdicts, result.Outcome
		}
	}
}
