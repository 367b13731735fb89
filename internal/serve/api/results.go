package api

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"corestub/internal/bench/scenario"
	"corestub/internal/serve/monitor"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
)

// Scenario is an entry of the catalogue.
type Scenario struct {
	Name   string   `json:"name"`
	Title  string   `json:"title"`
	Covers []string `json:"covers,omitempty"`
	Tags   []string `json:"tags,omitempty"`
}

func (s *service) listScenarios(w http.ResponseWriter, _ *http.Request) error {
	entries := make([]Scenario, len(s.Catalogue))
	for i, entry := range s.Catalogue {
		entries[i] = Scenario{entry.Name, entry.Title, entry.Covers, entry.Tags}
	}
	return writeJSON(w, http.StatusOK, entries)
}

func rulesOf(r *http.Request) (judge.RuleSet, error) {
	rules, err := choice(r, "rules", judge.Standard, judge.Proposal)
	return cmp.Or(rules, judge.Standard), err
}

func (s *service) startRuns(w http.ResponseWriter, r *http.Request) error {
	rules, err := rulesOf(r)
	if err != nil {
		return err
	}
	chosen, err := s.scenariosOf(r)
	if err != nil {
		return err
	}
	queued, err := s.Daemon.Play(chosen, r.URL.Query().Get("agent"), rules)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusAccepted, queued)
}

// scenariosOf looks a word up in the catalogue alone, and so never opens a file.
func (s *service) scenariosOf(r *http.Request) ([]*scenario.Scenario, error) {
	body, err := readBody(r)
	if err != nil {
		return nil, err
	}
	switch word, hasBody := r.URL.Query().Get("scenario"), len(bytes.TrimSpace(body)) > 0; {
	case hasBody == (word != ""):
		return nil, errors.New("give either ?scenario=NAME, or a scenario in YAML as the body")
	case hasBody:
		return scenario.ParseAll("request", body, func(s *scenario.Scenario) error { return s.CheckRules(judge.Names()) })
	default:
		chosen, err := scenario.Match(s.Catalogue, word)
		if err != nil {
			return nil, refusal(http.StatusNotFound, "%v", err)
		}
		return chosen, nil
	}
}

func (s *service) cancelRun(w http.ResponseWriter, r *http.Request) error {
	id, err := idOf(r)
	if err != nil {
		return err
	}
	return done(w, s.Daemon.Cancel(id))
}

func (s *service) chooseResults(r *http.Request) ([]*monitor.Result, error) {
	selection, err := selectionOf(r)
	if err != nil {
		return nil, err
	}
	source, err := choice(r, "source", monitor.FromAttempt, monitor.FromScenario)
	if err != nil {
		return nil, err
	}
	return s.Daemon.Results(source, selection), nil
}

func (s *service) listResults(w http.ResponseWriter, r *http.Request) error {
	results, err := s.chooseResults(r)
	if err != nil {
		return err
	}
	briefs := make([]monitor.Result, len(results))
	for i, result := range results {
		briefs[i] = result.Brief()
	}
	return writeJSON(w, http.StatusOK, briefs)
}

func (s *service) result(w http.ResponseWriter, r *http.Request) error {
	id, err := idOf(r)
	if err != nil {
		return err
	}
	result, err := s.Daemon.Result(id)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, result)
}

func (s *service) resultCapture(w http.ResponseWriter, r *http.Request) error {
	id, err := idOf(r)
	if err != nil {
		return err
	}
	packets, err := s.Daemon.CaptureOf(id)
	if err != nil {
		return err
	}
	_, _ = packets.WriteTo(download(w, fmt.Sprintf("result-%d.pcapng", id), pcapng))
	return nil
}

// report is report.html for the results that have a verdict, oldest first.
func (s *service) report(w http.ResponseWriter, r *http.Request) error {
	rules, err := rulesOf(r)
	if err != nil {
		return err
	}
	results, err := s.chooseResults(r)
	if err != nil {
		return err
	}
	status := s.Daemon.Status()
	whole := report.Report{Format: report.Format, Version: status.Version, Started: status.Started, Driver: "serve", Rules: rules}
	for _, result := range slices.Backward(results) {
		if result.State == monitor.Judged || result.State == monitor.Final {
			whole.Results = append(whole.Results, result.Result)
			whole.Results[len(whole.Results)-1].Verdict = result.Verdicts.Under(rules)
		}
	}
	_ = whole.WriteHTML(download(w, report.HTMLFile, "text/html; charset=utf-8"))
	return nil
}
