package report

import (
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"strings"

	"corestub/internal/verdict/judge"
)

type junitCounts struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
}

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suite junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name string `xml:"name,attr"`
	junitCounts
	Skipped    int             `xml:"skipped,attr"`
	Timestamp  string          `xml:"timestamp,attr"`
	Properties []junitProperty `xml:"properties>property"`
	Cases      []junitCase     `xml:"testcase"`
}

type junitProperty struct {
	Name  string `xml:"name,attr"`
	Value string `xml:"value,attr"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	Time    string        `xml:"time,attr,omitempty"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
	Skipped *junitProblem `xml:"skipped"`
	Output  string        `xml:"system-out,omitempty"`
}

type junitProblem struct {
	Message string `xml:"message,attr"`
	Type    string `xml:"type,attr,omitempty"`
	Text    string `xml:",chardata"`
}

// writeJUnit makes an error of whatever gives exit status 3, so that no CI server shows it as green.
func (r *Report) writeJUnit(out io.Writer) error {
	results := r.everything()
	t := r.tally()
	suite := junitSuite{
		Name: "corestub", Timestamp: r.Started.UTC().Format("2006-01-02T15:04:05"),
		junitCounts: junitCounts{Tests: t.total}, Skipped: t.verdicts[judge.Skipped], Properties: r.junitProperties(t),
	}
	class := "corestub." + string(r.rules())
	for i := range results {
		c := r.junitCase(&results[i], class)
		if c.Failure != nil {
			suite.Failures++
		}
		if c.Error != nil {
			suite.Errors++
		}
		suite.Cases = append(suite.Cases, c)
	}
	if warning := r.warning(t); warning != "" {
		suite.Cases = append(suite.Cases, junitCase{Name: "the run", Class: class, Error: &junitProblem{Message: warning, Type: judge.BenchFinding}})
		suite.Tests++
		suite.Errors++
	}
	text, err := xml.MarshalIndent(junitSuites{junitCounts: suite.junitCounts, Suite: suite}, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(out, "%s%s\n", xml.Header, text)
	}
	return err
}

func (r *Report) junitProperties(t tally) []junitProperty {
	properties := []junitProperty{
		{"version", Escape(r.Version)}, {"driver", Escape(r.Driver)}, {"rules", string(r.rules())}, {"seed", strconv.FormatUint(r.Seed, 10)},
		{"calls", strconv.Itoa(t.Calls)}, {"survived", strconv.Itoa(t.Survived)},
		{"checks-observed", strconv.Itoa(t.Observed)}, {"checks-not-observed", strconv.Itoa(t.Unobserved)},
	}
	if r.Label != "" {
		properties = append(properties, junitProperty{"label", Escape(r.Label)})
	}
	return properties
}

func (r *Report) junitCase(result *Result, class string) junitCase {
	rules := r.rules()
	c := junitCase{Name: Escape(result.Scenario), Class: class}
	if result.Trace != nil {
		c.Time = fmt.Sprintf("%.3f", result.Trace.End.Seconds())
	}
	var lines phrases
	lines.add("outcome:", Escape(string(result.Outcome)))
	lines.add("measured:", measuresText(&result.Measures))
	for _, paragraph := range explain(result, rules, false) {
		lines = append(lines, paragraph.text)
	}
	problem := &junitProblem{Message: Escape(result.headline(rules)), Text: strings.Join(lines, "\n")}
	if finding := result.decisive(rules); finding != nil {
		problem.Type = Escape(finding.Rule)
	}
	switch {
	case result.Verdict == judge.Fail || result.missedOutcome():
		c.Failure = problem
	case r.gates(result):
		problem.Type, problem.Message = "fail-on", fmt.Sprintf("the outcome is %s, and the run has --fail-on %s", result.Outcome, r.failOnText())
		c.Failure = problem
	case result.Verdict == judge.Inconclusive:
		c.Error = problem
	case result.Verdict == judge.Skipped:
		c.Skipped = &junitProblem{Message: problem.Message}
	default:
		c.Output = problem.Text
	}
	return c
}

// decisive is the first finding that kept the result from passing.
func (r *Result) decisive(rules judge.RuleSet) *judge.Finding {
	for i, finding := range r.Findings {
		if finding.Verdict == r.Verdict && r.Verdict != judge.Pass && counts(finding, rules) {
			return &r.Findings[i]
		}
	}
	return nil
}

// headline is why the result is not a pass, in one sentence.
func (r *Result) headline(rules judge.RuleSet) string {
	if finding := r.decisive(rules); finding != nil {
		return findingText(*finding)
	}
	return r.Reason
}
