package api

import (
	"bufio"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/network/settings"
	"corestub/internal/testkit/testlab"
)

const (
	rejectOnce = `{on: pdu-session-establishment, match: {emergency: true}, times: 1, do: reject, cause: 26}`
	dropAttach = `{name: "no attach", on: attach, do: drop}`
)

func TestFaultsAreAddedListedResetAndRemoved(t *testing.T) {
	l := newLab(t, "faults: [{name: own, on: sip-invite, do: drop}]")
	l.has(l.call(201, "POST /faults", rejectOnce), `"name":"added-1"`, "Insufficient resources")
	l.has(l.call(201, "POST /faults", "faults:\n - "+dropAttach), `"name":"no attach"`)
	l.call(409, "POST /faults", `{name: own, on: registration, do: drop}`)
	l.has(l.call(400, "POST /faults", "on: attach\ndo: rejct"), "request:2", "reject")
	l.has(l.call(400, "POST /faults", `[{name: first, on: registration, do: drop}, {on: service-request, match: {plmn: 262-01}, do: drop}]`), "can never match")
	l.call(404, "DELETE /faults/first", "")
	l.call(413, "POST /faults", strings.Repeat("#", maxBody+1))

	l.hold(ident.FiveGS, 1)
	l.has(l.get("/faults")(), `"origin":"configuration"`, `"fired":1`)
	l.call(204, "POST /faults/reset", "")
	l.call(204, "DELETE /faults/no%20attach", "")
	if left := l.get("/faults")(); strings.Contains(left, `"fired":1`) || strings.Contains(left, "no attach") {
		t.Errorf("got %s", left)
	}
	l.call(204, "DELETE /faults", "")
	l.has(l.get("/faults")(), "[]")
}

func TestAnAttemptIsJudgedWithNoScenario(t *testing.T) {
	l := newLab(t, "")
	l.call(201, "POST /faults", `{on: pdn-connectivity, match: {emergency: true}, do: delay, delay: 300ms}`)
	generator := l.hold(ident.EPS, 1)
	l.has(l.get("/base-stations")(), `"rat":"e-utra"`, `"connections":1`)
	l.has(l.get("/ues")(), subject, `"authenticated":true`)
	l.has(l.get("/sessions?ue=001010000000001")(), `"emergency":true`, `"dnn":"sos"`)
	l.eventually(l.get("/results?source=live"), `"state":"judged"`, `"outcome":"established"`, `"verdict":"pass"`)
	l.has(l.get("/results/1")(), "emergency-request-form", "PDN CONNECTIVITY REQUEST")
	l.has(l.get("/report")(), "attempt-1")
	const series = `{fault="pdn-connectivity: delay 300ms",outcome="established",source="live"}`
	l.has(l.metrics(), "corestub_outcomes_ongoing"+series+" 1", "corestub_emergency_sessions 1", `corestub_base_stations{rat="e-utra"} 1`,
		`corestub_procedures_total{cause="",procedure="attach",result="accepted"} 1`, `corestub_time_to_session_seconds_bucket{le="0.25"} 0`)
	must(t, generator.Close())
	l.eventually(l.metrics, "corestub_outcomes_total"+series+" 1", "corestub_outcomes_ongoing"+series+" 0", "corestub_emergency_sessions 0")
	l.eventually(l.log.String, "transport=udp", "msg=verdict ue="+subject)
	if strings.Contains(l.metrics(), "imsi-") {
		t.Error("a label names a UE")
	}
}

func TestAUEIsReleasedPagedAndDeregisteredAsTheStreamShows(t *testing.T) {
	l := newLab(t, "")
	l.hold(ident.FiveGS, 2)
	l.call(404, "POST /ues/imsi-001019999999999/page", "")
	must(t, l.client.Read(t.Context(), Request{Method: http.MethodGet, Path: "/events", Query: map[string][]string{"ue": {subject}}}, func(body io.Reader) error {
		lines := bufio.NewScanner(body)
		for _, step := range [][2]string{{"release", "connection-released"}, {"page", "service-accept"}, {"deregister?reregister=false", "deregistration-accept"}} {
			l.call(204, "POST /ues/"+subject+"/"+step[0], "")
			for lines.Scan() && !strings.Contains(lines.Text(), step[1]) {
			}
			l.has(lines.Text(), subject, step[1])
		}
		return nil
	}))
	l.has(l.get("/ues?limit=1")(), "imsi-")
	l.call(400, "GET /ues?limit=0", "")
}

func TestAnActionReachesTheUEOrIsRefusedWithItsReason(t *testing.T) {
	l := newLab(t, "")
	l.hold(ident.EPS, 1)
	actions := "POST /ues/" + subject + "/actions/"
	l.has(l.call(404, "POST /ues/imsi-001019999999999/actions/authenticate", ""), "is registered")
	l.has(l.call(404, actions+"authentcate", ""), "did you mean")
	l.has(l.call(400, actions+"authenticate?variant=worse", ""), "bad-mac")
	l.has(l.call(400, actions+"change-area?variant=now", ""), "takes no value")
	l.has(l.call(400, actions+"restrict-area", ""), "only in 5GS")
	must(t, l.client.Read(t.Context(), Request{Method: http.MethodGet, Path: "/events"}, func(body io.Reader) error {
		lines := bufio.NewScanner(body)
		l.call(204, actions+"authenticate?variant=bad-mac", "")
		for _, wanted := range []string{`"violation":"TS 24.301 5.4.2.7`, `"mm-cause":20`} {
			for lines.Scan() && !strings.Contains(lines.Text(), wanted) {
			}
			l.has(lines.Text(), subject, wanted)
		}
		return nil
	}))
}

func TestListsReachEveryUEOrStopAtTheLimit(t *testing.T) {
	l := newLab(t, "")
	l.hold(ident.FiveGS, 300)
	for path, want := range map[string]int{"/ues": 300, "/ues?limit=7": 7, "/sessions?ue=" + subject: 1} {
		if got := strings.Count(l.get(path)(), `"ue":`); got != want {
			t.Errorf("%s has %d entries, want %d", path, got, want)
		}
	}
}

func TestReloadKeepsUEsAndABadFileChangesNothing(t *testing.T) {
	l := newLab(t, "")
	l.hold(ident.FiveGS, 1)
	l.configure("faults: [" + dropAttach + "]\nmetrics: off\nlimits: {results: 5}")
	l.has(l.call(200, "POST /reload", ""), `"metrics"`, `"limits.results"`)
	l.configure("faults: [{on: attach, do: explode}]")
	l.has(l.call(422, "POST /reload", ""), "lab.yaml:5", "stays in force")
	l.has(l.get("/faults")(), "no attach")
	l.has(l.get("/sessions")(), subject, `"active":true`)
	l.has(l.metrics(), `corestub_reloads_total{result="failed"} 1`, `corestub_reloads_total{result="ok"} 1`)
}

func TestTheCaptureDecodes(t *testing.T) {
	if testing.Short() {
		t.Skip("tshark takes seconds")
	}
	l := newLab(t, "faults: ["+rejectOnce+"]")
	l.hold(ident.FiveGS, 1)
	path := filepath.Join(t.TempDir(), "lab.pcapng")
	must(t, os.WriteFile(path, []byte(l.get("/capture")()), 0o600))
	if frames := testlab.Tshark(t, path, "nas_5gs.sm.5gsm_cause == 26", "frame.number"); len(frames) != 1 {
		t.Errorf("the reject is in the frames %v", frames)
	}
}

func TestStrangersAreRefused(t *testing.T) {
	l := newLab(t, "api: {token: s3cret}")
	const token = "Authorization: Bearer s3cret"
	for _, r := range (&service{}).routes() {
		if path, guarded := strings.CutPrefix(r.path, prefix); guarded {
			line := r.method + " " + strings.NewReplacer("{", "", "}", "").Replace(path)
			l.call(401, line, "")
			l.call(401, line, "", token+"x")
			l.call(403, line, "", token, "Origin: http://elsewhere.example")
		}
	}
	for header, want := range map[string]int{
		"Origin: " + l.url: 200, "Origin: null": 403, "Origin: http://127.0.0.1:1": 403, "Sec-Fetch-Site: cross-site": 403, "Sec-Fetch-Site: same-origin": 200,
		"Host: localhost:1": 200, "Host: [::1]:8080": 200, "Host: elsewhere.example": 403, "Host: localhost.elsewhere.example": 403, "Host: 192.0.2.1": 403,
	} {
		l.call(want, "GET /status", "", token, header)
	}
	if strings.Contains(l.log.String(), "s3cret") {
		t.Error("the token is in the log")
	}
}

func TestOffLoopbackAnyAddressIsTheDaemonsButNotAnyName(t *testing.T) {
	g := newGuard(settings.API{Address: netip.MustParseAddrPort("0.0.0.0:8080"), Token: "t"}, []string{"lab.example"})
	for host, want := range map[string]bool{"192.0.2.1:8080": true, "LAB.example": true, "other.example": false} {
		request := httptest.NewRequest(http.MethodGet, "/", nil)
		if request.Host = host; (g.checkSource(request) == nil) != want {
			t.Errorf("%s: want %v", host, want)
		}
	}
}

func TestASilentClientIsDropped(t *testing.T) {
	l := newLab(t, "")
	conn, err := net.Dial("tcp", strings.TrimPrefix(l.url, "http://"))
	must(t, err)
	defer func() { _ = conn.Close() }()
	_, err = io.WriteString(conn, "GET /healthz HTTP/1.1\r\n")
	must(t, err)
	if answer, _ := io.ReadAll(conn); strings.Contains(string(answer), "204") {
		t.Errorf("got %s", answer)
	}
}

// FuzzRequest gives the API's own readers anything as a query, a Host, an Origin and an agent's JSON.
func FuzzRequest(f *testing.F) {
	f.Add("ue=001010000000001&limit=5&rules=proposal", "localhost:8080", "http://localhost:8080", `{"number":1,"report":{"kind":"note"}}`)
	g := newGuard(settings.API{Address: netip.MustParseAddrPort("127.0.0.1:8080")}, nil)
	f.Fuzz(func(t *testing.T, query, host, origin, body string) {
		request := httptest.NewRequest(http.MethodPost, "/", strings.NewReader(body))
		request.URL.RawQuery, request.Host, request.Header["Origin"] = query, host, []string{origin}
		if g.checkSource(request) == nil && origin != "" && !strings.HasSuffix(strings.ToLower(strings.ToUpper(origin)), strings.ToLower(strings.ToUpper(host))) {
			t.Errorf("the origin %q passes for the host %q", origin, host)
		}
		if selection, err := selectionOf(request); err == nil && (selection.Limit < 1 || selection.Limit > maxLimit) {
			t.Errorf("got %+v", selection)
		}
		if rules, err := rulesOf(request); err == nil && rules != "standard" && rules != "proposal" {
			t.Errorf("got %q", rules)
		}
		_ = readJSON(request, &struct{ Number uint64 }{})
	})
}
