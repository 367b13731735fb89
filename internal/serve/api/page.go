package api

import (
	_ "embed"
	"encoding/json"
	"io"
	"net/http"

	"corestub/internal/network/fault"
	"corestub/internal/verdict/chart"
	"corestub/internal/wire/nas"
)

const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

var (
	//go:embed openapi.yaml
	openAPI string
	//go:embed page/index.html
	pageHTML string
	//go:embed page/live.css
	pageStyle string
	//go:embed page/common.js
	commonScript string
	//go:embed page/forms.js
	formsScript string
	//go:embed page/live.js
	liveScript string
)

// pageRoutes hold no data, so they need no token. The page asks for that.
func pageRoutes() []route {
	script := chart.Script + "(() => {\n\"use strict\";\nconst choices = " + choices() + ";\n" + commonScript + formsScript + liveScript + "})();\n"
	return []route{
		{http.MethodGet, "/{$}", asset("text/html; charset=utf-8", pageHTML)},
		{http.MethodGet, "/live.css", asset("text/css; charset=utf-8", chart.Style+pageStyle)},
		{http.MethodGet, "/live.js", asset("text/javascript; charset=utf-8", script)},
	}
}

// choices is what the form's lists offer, in JSON.
func choices() string {
	text, _ := json.Marshal(map[string][]string{ // lists of strings cannot fail
		"on": fault.Procedure("").Values(), "do": fault.Action("").Values(), "request-type": nas.RequestType("").Values(),
		"with": fault.Amendment("").Values(),
	})
	return string(text)
}

func asset(contentType, content string) func(http.ResponseWriter, *http.Request) error {
	return func(w http.ResponseWriter, _ *http.Request) error {
		w.Header().Set("Content-Type", contentType)
		_, _ = io.WriteString(w, content)
		return nil
	}
}
