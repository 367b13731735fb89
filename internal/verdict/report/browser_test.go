// The browser driver is slow to compile, and the race run leaves this test out anyway.

//go:build !race

package report

import (
	"context"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"corestub/internal/testkit/testlab"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

// markup would end the data, add an element and run a script, if it were ever taken for HTML.
const markup = `"></script><img class=injected src=data:, onerror="document.title='run'"><!--`

func reportWithMarkup() *Report {
	r := sampleReport()
	r.Driver, r.Sweep = markup, sampleSweep()
	r.Sweep.Cells[0].CauseName = markup
	silent := &r.Results[3]
	silent.Title, silent.Notes, silent.Findings[0].Reason = markup, []string{markup}, markup
	events := silent.Trace.Events
	events[0] = trace.Event{Kind: trace.StationUp, From: amf + markup, Detail: "gNB " + markup}
	events[1].DNN = "dnn" + markup
	events[4].SIP.Headers = []string{"Subject: " + markup + "\u202e"}
	silent.Findings[2].Evidence = []int{7}
	return r
}

// tab is a page in a headless browser.
type tab struct {
	*testing.T
	ctx context.Context
}

func openBrowser(t *testing.T) context.Context {
	t.Helper()
	if testing.Short() {
		t.Skip("a browser takes seconds to start")
	}
	// Chromium's sandbox does not start for root, as in CI. No name resolves, so that the browser stays on this host.
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(testlab.Tool(t, "chromium")), chromedp.NoSandbox,
		chromedp.WindowSize(1280, 900), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return ctx
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

func (b tab) visit(r *Report, fragment string) {
	b.Helper()
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(filepath.Join(written(b, r), HTMLFile)), Fragment: fragment}
	b.do(chromedp.Navigate(address.String()))
}

func (b tab) click(selector string) {
	b.Helper()
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

func (b tab) evaluate(expression string) string {
	b.Helper()
	text, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	if err != nil {
		b.Fatal(err)
	}
	return text
}

// texts is the text of each match that is not hidden, joined by "|".
func (b tab) texts(selector string) string {
	b.Helper()
	return b.evaluate(fmt.Sprintf(`[...document.querySelectorAll(%q)].filter(e => !e.closest("[hidden]")).map(e => e.textContent).join("|")`, selector))
}

func (b tab) shows(selector, want string) {
	b.Helper()
	if got := b.texts(selector); !strings.Contains(got, want) {
		b.Errorf("%s shows %q, without %q", selector, got, want)
	}
}

func TestInABrowser(t *testing.T) {
	ctx := openBrowser(t)
	for name, test := range map[string]func(tab){
		"markup stays text": markupStaysText, "the chart": theChartMarksAndFolds, "filters": filtersNarrowTheList,
		"the sweep": aCellOpensItsScenario, "redrawing": redrawingKeepsWhatIsOpen, "a large report": onlyOpenedScenariosAreDrawn,
	} {
		t.Run(name, func(t *testing.T) { test(tab{t, ctx}) })
	}
}

func markupStaysText(b tab) {
	b.visit(reportWithMarkup(), "")
	b.click("#silent > summary")
	for index, want := range map[int]string{0: "gNB " + markup, 1: "dnn" + markup, 4: "Subject: " + markup + `\u202e`} {
		row := fmt.Sprintf(`#silent [data-index="%d"]`, index)
		b.click(row + " > button")
		b.shows(row+" dd", want)
	}
	for _, place := range []string{"h1", ".title", ".why", ".sweep th", ".cs-finding", ".cs-remark", ".cs-parties"} {
		b.shows(place, markup)
	}
	wantText(b.T, b.evaluate(`[document.querySelectorAll(".injected").length, document.title === "run", performance.getEntriesByType("resource").length]`), "0,false,0")
}

func theChartMarksAndFolds(b tab) {
	r := sampleReport()
	r.Results[3].Findings[2].Evidence = []int{7}
	b.visit(r, "silent")
	wantText(b.T, b.evaluate(`getComputedStyle(document.querySelector(".cs-parties")).display`), "grid")
	wantText(b.T, b.texts(".cs-parties b"), "UE|AMF 001-01|P-CSCF 1")
	wantText(b.T, b.texts(".cs-faulty b"), "reject #22, T3346 30s|REGISTRATION REJECT #22 Congestion")
	wantText(b.T, b.texts(".cs-offending .cs-time, .cs-offending .cs-tag"), "40.000 s|✕ breaks stays-away (proposal)")
	wantText(b.T, b.texts(`[data-index="3"] + .cs-silence .cs-band`), "What the rule demands did not come from 2.410 s to 32.410 s✕ breaks must-retry")
	wantText(b.T, b.texts(".cs-fold b"), "5 retransmissions")
	b.click(".cs-passed summary")
	b.click(".cs-passed .cs-link")
	b.shows(`.cs-fold [data-index="7"] dl`, "sip repeatyes")
}

func filtersNarrowTheList(b tab) {
	const names = ".what > b"
	b.visit(sampleReport(), "")
	b.shows("main", "never adopted")
	wantText(b.T, b.texts(names), "silent|doubtful|fine|needs-ims")
	b.click(`.tile[data-verdict="fail"]`)
	b.click(`.tile[data-verdict="pass"]`)
	wantText(b.T, b.texts(names), "silent|fine")
	b.click(`.tile[data-outcome="established"]`)
	wantText(b.T, b.texts(names), "fine")
	b.click(`.tile[data-outcome="established"]`)
	b.do(chromedp.SendKeys(chromedp.CSS(".search"), "2.6A"))
	wantText(b.T, b.texts(".shown, "+names), "1 of 4|silent")
}

func aCellOpensItsScenario(b tab) {
	r := &Report{Sweep: sampleSweep(), Rules: judge.Standard, Results: []Result{silentResult()}}
	r.Sweep.Cells[2].Scenario = "silent"
	b.visit(r, "")
	wantText(b.T, b.texts(".sweep td a"), "R*|L!|T|.?")
	b.click(".sweep .failed a")
	b.shows("#silent[open] .cs-finding", "must-retry")
}

// The live page calls corestubChart again whenever an event arrives.
func redrawingKeepsWhatIsOpen(b tab) {
	b.visit(reportOf(), "")
	b.evaluate(`globalThis.live = document.body.appendChild(document.createElement("div")), corestubChart(live, null, null)`)
	b.evaluate(`corestubChart(live, [{at: 0, kind: "dial", number: "112"}], null)`)
	b.click(".cs-row")
	b.evaluate(`corestubChart(live, [{at: 0, kind: "dial", number: "112"}, {at: 1, kind: "hang-up"}], [])`)
	wantText(b.T, b.texts(".cs-label b, dd"), "dial|0.000 s|dial|112|hang up")
}

func onlyOpenedScenariosAreDrawn(b tab) {
	b.visit(largeReport(), "scenario-199")
	wantText(b.T, b.evaluate(`document.querySelectorAll(".cs-event").length`), "300")
	b.Log("loaded and drawn in", b.evaluate(`Math.round(performance.getEntriesByType("navigation")[0].domComplete)`), "ms")
}
