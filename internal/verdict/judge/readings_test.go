package judge_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

// reading is a trace that a model wrote and labelled from the specifications alone, without sight of the judge.
type reading struct {
	Name, Rule, Clause, Why string
	Legal                   bool
	Witness                 trace.Witness
	End                     time.Duration
	Events                  []trace.Event
}

func readings(t *testing.T) []reading {
	t.Helper()
	paths, err := filepath.Glob("testdata/readings/*.json")
	if err != nil {
		t.Fatal(err)
	}
	var all []reading
	for _, path := range paths {
		var some []reading
		text, err := os.ReadFile(path)
		if err == nil {
			err = json.Unmarshal(text, &some)
		}
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		all = append(all, some...)
	}
	return all
}

func TestTheJudgeAgreesWithIndependentReadings(t *testing.T) {
	for _, r := range readings(t) {
		for i := range r.Events {
			if r.Events[i].UE == "" {
				r.Events[i].UE = subject
			}
		}
		judgement := judge.Judge(&trace.Trace{Subject: subject, Witness: r.Witness, Tolerance: trace.DefaultTolerance(), End: r.End, Events: r.Events})
		failures := slices.DeleteFunc(slices.Clone(judgement.Findings), func(f judge.Finding) bool { return f.Verdict != judge.Fail || f.Set != judge.Standard })
		switch {
		case r.Legal && len(failures) > 0:
			t.Errorf("%s is legal (%s), and fails %s: %s", r.Name, r.Why, failures[0].Rule, failures[0].Reason)
		case !r.Legal && !slices.ContainsFunc(failures, func(f judge.Finding) bool { return f.Rule == r.Rule }):
			t.Errorf("%s breaks %s (%s), and does not fail it: %+v", r.Name, r.Rule, r.Why, judgement.Findings)
		}
	}
}
