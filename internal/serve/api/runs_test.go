package api

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"corestub/config"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/serve/agent"
	"corestub/internal/serve/monitor"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
)

const (
	shortCall = "name: call\nsteps: [power-on, dial]\nexpect: {outcomes: [established]}\n"
	longWait  = "name: idle\nsteps: [power-on, dial, wait: 10m]\n"
)

func (l *lab) requireVerdict(id monitor.ID, want judge.Verdict, reason string) *monitor.Result {
	l.Helper()
	result := l.await(id)
	text := result.Reason
	if len(result.Findings) > 0 {
		text = result.Findings[0].Reason
	}
	if result.Verdict != want || !strings.Contains(text, reason) {
		l.Fatalf("got %s (%s), want %s (%s)", result.Verdict, text, want, reason)
	}
	return result
}

func TestAScenarioRunsByNameAndIsCountedOnce(t *testing.T) {
	l := newLab(t, "")
	l.has(l.get("/scenarios")(), "call-registration-rejected")
	l.has(l.call(202, "POST /runs?scenario=call-registration-rejected", ""), `"id":1`, `"state":"queued"`)
	l.requireVerdict(1, judge.Pass, "")
	l.has(l.get("/results/1/capture")(), "\n\r\r\n")
	l.has(l.get("/faults")(), "[]")
	l.has(l.get("/results?source=live")(), "[]")
	l.has(l.metrics(), `corestub_verdicts_total{rules="standard",source="scenario",verdict="pass"} 1`, "corestub_emergency_sessions 0")
}

func TestARequestCannotNameAFileOrACommand(t *testing.T) {
	l := newLab(t, "")
	l.call(404, "POST /runs?scenario=../../examples/scenario.yaml", "")
	l.has(l.call(400, "POST /runs", shortCall+"ue: {exec: {dial: [true]}}"), "request:4")
	l.has(l.call(400, "POST /runs", "name: ../x\nsteps: [dial]"), "name")
	l.call(404, "POST /runs?agent=exec", shortCall)
	l.call(400, "POST /runs", "")
	l.call(400, "POST /runs?rules=mine", shortCall)
	l.call(400, "GET /results/x", "")
	l.call(404, "GET /results/1", "")
	l.has(l.get("/results")(), "[]")
}

func TestAFaultFromOutsideIsNotHeldAgainstTheUE(t *testing.T) {
	l := newLab(t, "faults: [{on: sip-invite, do: reject, cause: 403}]")
	l.call(202, "POST /runs", shortCall)
	result := l.requireVerdict(1, judge.Pass, "")
	if l.has(strings.Join(result.Notes, ""), "not the scenario's"); result.Outcome != trace.NotEstablished {
		t.Errorf("the outcome is %s", result.Outcome)
	}
}

func TestCancellingOrMeddlingVoidsARun(t *testing.T) {
	l := newLab(t, "")
	for range 3 {
		l.call(202, "POST /runs", longWait)
	}
	l.call(204, "DELETE /runs/3", "")
	l.requireVerdict(3, judge.Skipped, "cancelled")
	l.eventually(l.get("/results/1"), "call-answered")
	l.call(204, "DELETE /runs/1", "")
	l.requireVerdict(1, judge.Inconclusive, "interrupted")
	l.call(404, "DELETE /runs/1", "")
	l.eventually(l.get("/results/2"), "call-answered")
	l.call(204, "POST /ues/"+subject+"/release", "")
	l.requireVerdict(2, judge.Inconclusive, "released through the API")
}

// cable is a way to the daemon that a test can cut.
type cable struct {
	*Client
	cut atomic.Bool
}

func (c *cable) Poll(ctx context.Context, id string, after uint64) (*agent.Command, error) {
	if c.cut.Load() {
		return nil, errors.New("cut")
	}
	return c.Client.Poll(ctx, id, after)
}

func (l *lab) join(driverName string, cfg *config.Config) *cable {
	way := &cable{Client: l.client}
	a, err := agent.Join(l.Context(), agent.Options{Daemon: way, Driver: builtin.Named(driverName), Config: cfg, Log: slog.New(slog.DiscardHandler)})
	must(l, err)
	served := make(chan error, 1)
	go func() { served <- a.Serve(l.Context()) }()
	l.Cleanup(func() { l.Log("the agent ended with", <-served) })
	return way
}

func TestAnAgentsReportsAreInTheTraceInOrder(t *testing.T) {
	l := newLab(t, "api: {token: s3cret}")
	l.join("builtin:minimal", config.Default())
	l.has(l.call(200, "GET /agents", "", "Authorization: Bearer s3cret"), "builtin:minimal-")
	l.call(202, "POST /runs?scenario=call-registration-rejected&agent=builtin:minimal", "", "Authorization: Bearer s3cret")
	events := l.requireVerdict(1, judge.Pass, "").Trace.Events
	place := func(kind trace.Kind) int {
		return slices.IndexFunc(events, func(e trace.Event) bool { return e.Kind == kind })
	}
	if reject, report := place(trace.RegistrationReject), place(trace.FailureReport); reject < 0 || report < reject {
		t.Errorf("the reject is event %d and the report event %d", reject, report)
	}
}

func TestAVanishedAgentMakesTheRunInconclusive(t *testing.T) {
	l := newLab(t, "")
	l.daemon.Agents.Patience = 3 * time.Second
	way := l.join("builtin", config.Default())
	l.call(202, "POST /runs?agent=builtin", longWait)
	l.call(202, "POST /runs?agent=builtin", shortCall)
	l.eventually(l.get("/results/1"), "call-answered")
	way.cut.Store(true)
	l.requireVerdict(1, judge.Inconclusive, "was not heard of again")
	l.requireVerdict(2, judge.Inconclusive, "")
	l.has(l.get("/agents")(), "[]")
}

func TestAnAgentNeedsItsOwnKeys(t *testing.T) {
	l := newLab(t, "")
	cfg := config.Default()
	cfg.Subscribers = nil
	l.join("builtin", cfg)
	l.call(202, "POST /runs?agent=builtin", shortCall)
	l.requireVerdict(1, judge.Inconclusive, "no keys for the subscriber")
}

func TestAnAgentCannotForgeWhatTheNetworkSaw(t *testing.T) {
	l := newLab(t, "")
	l.call(400, "POST /agents", `{"name": "<b>"}`)
	l.call(400, "POST /agents", `{"name": "phone", "command": ["true"]}`)
	l.call(201, "POST /agents", `{"name": "phone"}`)
	l.call(400, "POST /agents/phone/replies", `{"number": 1, "report": {"kind": "session-up"}}`)
	l.call(202, "POST /runs?agent=phone", shortCall)
	l.requireVerdict(1, judge.Skipped, "lacks")
	l.call(204, "DELETE /agents/phone", "")
	l.call(404, "GET /agents/phone/command", "")
}
