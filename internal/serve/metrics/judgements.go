package metrics

import (
	"cmp"
	"slices"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

// Tally is what has been counted of one attempt, so that judging it again counts nothing twice. The zero value is nothing.
type Tally struct {
	standing     *standing
	findings     []*finding
	interruption time.Duration
	timed        bool
}

// Attempt is an emergency attempt as it was last judged.
type Attempt struct {
	Source string // live or scenario
	Fault  string // the FaultLabel of the last fault that it met, if any
	*judge.Judgement
}

type standingKey struct {
	source, fault string
	outcome       trace.Outcome
	verdicts      judge.Verdicts
}

// standing is the series that an attempt belongs to.
type standing struct {
	ongoing   prometheus.Gauge
	concluded []prometheus.Counter
}

type findingKey struct {
	rule    string
	verdict judge.Verdict
}

type finding struct{ prometheus.Counter }

type judgements struct {
	ongoing                     *prometheus.GaugeVec
	outcomes, verdicts, byRule  *prometheus.CounterVec
	timeToSession, interruption prometheus.Histogram

	standings map[standingKey]*standing
	findings  map[findingKey]*finding
}

func (m *Metrics) newJudgements() judgements {
	return judgements{
		outcomes: m.counter("outcomes_total", "Emergency attempts that are over, by outcome and the last fault that they met.", "outcome", "fault", "source"),
		ongoing: m.gauge("outcomes_ongoing", "Emergency attempts that are judged and may yet change. Each moves to corestub_outcomes_total when it is over.",
			"outcome", "fault", "source"),
		verdicts:      m.counter("verdicts_total", "Verdicts of the attempts that are over, under each rule set.", "rules", "verdict", "source"),
		byRule:        m.counter("rule_verdicts_total", "Attempts in which a rule gave a verdict.", "rule", "rules", "verdict"),
		timeToSession: m.seconds("time_to_session_seconds", "From the dial, or the first request, to the emergency session."),
		interruption:  m.seconds("interruption_seconds", "From the start of a transfer, or the loss of a session, to the session on the new access."),
		standings:     map[standingKey]*standing{},
		findings:      map[findingKey]*finding{},
	}
}

// Judged counts what is new in a judgement. The attempt is ongoing until Concluded.
func (m *Metrics) Judged(tally *Tally, attempt Attempt) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	j := &m.judgements
	if tally.standing != nil {
		tally.standing.ongoing.Dec()
	}
	tally.standing = j.standingOf(standingKey{attempt.Source, m.faults.admit(cmp.Or(attempt.Fault, "none")), attempt.Outcome, attempt.Verdicts})
	tally.standing.ongoing.Inc()
	for i := range attempt.Findings {
		if f := j.findingOf(&attempt.Findings[i]); !slices.Contains(tally.findings, f) {
			tally.findings = append(tally.findings, f)
			f.Inc()
		}
	}
	if taken := attempt.Measures.TimeToSession; taken != nil && !tally.timed {
		tally.timed = true
		j.timeToSession.Observe(taken.Seconds())
	}
	if gap := attempt.Measures.Interruption; gap != nil && *gap != tally.interruption {
		tally.interruption = *gap
		j.interruption.Observe(gap.Seconds())
	}
}

// Concluded counts an attempt's last judgement for good.
func (m *Metrics) Concluded(tally *Tally) {
	if s := tally.standing; s != nil {
		tally.standing = nil
		s.ongoing.Dec()
		for _, counter := range s.concluded {
			counter.Inc()
		}
	}
}

func (j *judgements) standingOf(key standingKey) *standing {
	s := j.standings[key]
	if s == nil {
		outcome := cmp.Or(string(key.outcome), "none")
		s = &standing{j.ongoing.WithLabelValues(outcome, key.fault, key.source), []prometheus.Counter{
			j.outcomes.WithLabelValues(outcome, key.fault, key.source),
			j.verdicts.WithLabelValues(string(judge.Standard), string(key.verdicts.Standard), key.source),
			j.verdicts.WithLabelValues(string(judge.Proposal), string(key.verdicts.Proposal), key.source),
		}}
		j.standings[key] = s
	}
	return s
}

func (j *judgements) findingOf(found *judge.Finding) *finding {
	key := findingKey{found.Rule, found.Verdict}
	f := j.findings[key]
	if f == nil {
		f = &finding{j.byRule.WithLabelValues(found.Rule, string(found.Set), string(found.Verdict))}
		j.findings[key] = f
	}
	return f
}
