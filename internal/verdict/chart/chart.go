// Package chart is the script and the style sheet that draw a result in a browser, for report.html and the live page.
//
// The script defines two functions. Each replaces the content of an element, and takes values as encoding/json writes them:
//
//	corestubChart(element, events, findings)   the message sequence chart of []trace.Event, with []judge.Finding marked
//	corestubResult(element, result)            a report.Result: verdicts, measures, findings, and the chart of its trace
//
// Called again on an element with more events, they keep open what the reader had opened. They write data only as text,
// and need neither 'unsafe-inline' nor 'unsafe-eval' in a content security policy.
//
// The style sheet sets --cs-* colours on :root, light and dark, and otherwise touches only classes that begin with cs-.
// A cs-badge with a data-verdict or data-outcome attribute serves the page around the chart too.
package chart

import (
	_ "embed"
	"encoding/json"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
)

var (
	//go:embed text.js
	textScript string
	//go:embed sequence.js
	sequenceScript string
	//go:embed result.js
	resultScript string
)

// Style is the style sheet.
//
//go:embed chart.css
var Style string

// Script is the JavaScript. Its files share one scope, and only the two functions leave it.
var Script = "(() => {\n\"use strict\";\nconst causeNames = " + causeNames() + ";\n" +
	textScript + sequenceScript + resultScript +
	"Object.assign(globalThis, { corestubChart, corestubResult });\n})();\n"

// causeNames is the names of the causes in JSON: by system, then by the event's field, then by number.
func causeNames() string {
	names := map[ident.System]map[string]map[uint8]string{}
	for _, system := range []ident.System{ident.FiveGS, ident.EPS} {
		mm, sm := map[uint8]string{}, map[uint8]string{}
		for _, c := range cause.DefinedMM(system) {
			mm[uint8(c)] = c.Name(system)
		}
		for _, c := range cause.DefinedSM(system) {
			sm[uint8(c)] = c.Name(system)
		}
		names[system] = map[string]map[uint8]string{"mm-cause": mm, "sm-cause": sm}
	}
	text, _ := json.Marshal(names) // maps of strings cannot fail
	return string(text)
}
