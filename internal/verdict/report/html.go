package report

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"corestub/internal/verdict/chart"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

var (
	//go:embed page/report.html
	pageSource string
	//go:embed page/report.css
	pageStyle string
	//go:embed page/report.js
	pageScript string

	pageTemplate = template.Must(template.New(HTMLFile).Parse(pageSource))
)

// page is what the template shows. The list is plain HTML; a chart is drawn only when its scenario is opened.
type page struct {
	*Report
	Policy string
	Style  template.CSS
	Script template.JS

	Rules                              judge.RuleSet
	Headline, VerdictText              string
	Warning, Gated, Unobserved, Caveat string
	Verdicts, Outcomes                 []pageCount
	ProposalOnly                       int
	Rows                               []pageRow
	Maps                               []pageMap
	OutcomeLegend, VerdictLegend       string
}

type pageCount struct {
	Name  string
	Count int
}

type pageRow struct {
	*Result
	ID           string
	Why          string
	ProposalOnly bool
	Unobserved   int    // rules
	Words        string // what the search looks in
	Data         template.JS
}

// WriteHTML writes report.html: one file that loads nothing.
func (r *Report) WriteHTML(out io.Writer) error {
	// A browser hashes the text after it has dropped the carriage returns of a Windows checkout.
	style := strings.ReplaceAll(chart.Style+pageStyle, "\r", "")
	script := strings.ReplaceAll(chart.Script+pageScript, "\r", "")
	t := r.tally()
	p := page{
		Report: r, Style: template.CSS(style), Script: template.JS(script),
		Policy: fmt.Sprintf("default-src 'none'; style-src %s; script-src %s; img-src data:; base-uri 'none'", hashSource(style), hashSource(script)),
		Rules:  r.rules(), Headline: r.headline(t), VerdictText: t.verdictText(),
		Warning: r.warning(t), Gated: r.gatedText(t), Unobserved: t.unobservedText(), Caveat: proposalCaveat, ProposalOnly: t.proposalOnly,
		Verdicts: pageCounts(verdictOrder, t.verdicts), Outcomes: pageCounts(outcomeOrder, t.outcomes),
		OutcomeLegend: outcomeLegend, VerdictLegend: verdictLegend,
	}
	var err error
	if p.Rows, err = r.pageRows(); err != nil {
		return err
	}
	p.Maps = pageMaps(r.Sweep, p.Rows)
	return pageTemplate.Execute(out, &p)
}

func hashSource(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

func pageCounts[T judge.Verdict | trace.Outcome](order []T, counted map[T]int) []pageCount {
	all := make([]pageCount, len(order))
	for i, name := range order {
		all[i] = pageCount{string(name), counted[name]}
	}
	return all
}

// pageRows has failures first, and among the passes those that fail the proposal.
func (r *Report) pageRows() ([]pageRow, error) {
	results, taken := r.everything(), map[string]bool{}
	rows := make([]pageRow, len(results))
	for i := range results {
		result := &results[i]
		if result.onlyCell {
			result.Notes = []string{"the sweep kept no findings and no trace of this case, since it passed and its call survived."}
		}
		// Marshal escapes <, > and &, so that no text can end the script element.
		data, err := json.Marshal(result)
		if err != nil {
			return nil, err
		}
		rows[i] = pageRow{
			Result: result, ID: freeName(result.Scenario, taken), Why: Escape(result.headline(r.rules())),
			ProposalOnly: failsProposalOnly(result.Verdicts), Unobserved: len(result.unobservedRules(r.rules())),
			Words: searchWords(result), Data: template.JS(data),
		}
	}
	slices.SortStableFunc(rows, func(a, b pageRow) int { return a.rank() - b.rank() })
	return rows, nil
}

func (r pageRow) rank() int {
	rank := 2 * slices.Index(verdictOrder, r.Verdict)
	if !r.ProposalOnly {
		rank++
	}
	return rank
}

func searchWords(result *Result) string {
	words := append([]string{result.Scenario, result.Title}, result.Covers...)
	for _, finding := range result.Findings {
		words = appendNew(appendNew(words, finding.Rule), finding.Clause)
	}
	return strings.ToLower(strings.Join(words, " "))
}
