package runner_test

import (
	"context"
	"errors"
	"log/slog"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"corestub/config"
	"corestub/internal/base/ability"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/runner"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/transport"
)

const call = "steps: [power-on, await: registered, dial, await: call]\n"

func parse(t *testing.T, text string) *scenario.Scenario {
	t.Helper()
	s, err := scenario.Parse("test.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func newHost(t *testing.T, cfg *config.Config) *runner.Host {
	t.Helper()
	host, err := runner.NewHost(runner.HostOptions{Config: cfg, Virtual: true, Random: runner.NewRandom(), Log: slog.New(slog.DiscardHandler)})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = host.Close() })
	return host
}

func options(d driver.Driver) runner.Options {
	return runner.Options{Driver: d, Rules: judge.Standard, Random: runner.NewRandom()}
}

// meddler is the built-in UE with something wrong on its bench.
type meddler struct {
	traits  func(*driver.Traits)
	network func(transport.Network) transport.Network
	// before sees each stimulus, and says whether to pass it on.
	before func(driver.Stimulus) (bool, error)
	driver.UE
}

func (m *meddler) Traits() driver.Traits {
	traits := builtin.Named("builtin").Traits()
	if m.traits != nil {
		m.traits(&traits)
	}
	return traits
}

func (m *meddler) Start(ctx context.Context, bench driver.Bench) (_ driver.UE, err error) {
	if m.network != nil {
		bench.Network = m.network(bench.Network)
	}
	m.UE, err = builtin.Named("builtin").Start(ctx, bench)
	return m, err
}

func (m *meddler) Apply(ctx context.Context, stimulus driver.Stimulus) error {
	if m.before != nil {
		if passOn, err := m.before(stimulus); !passOn {
			return err
		}
	}
	return m.UE.Apply(ctx, stimulus)
}

// wiretap keeps the last association that was dialled.
type wiretap struct {
	transport.Network
	association transport.Association
}

func (w *wiretap) Dial(ctx context.Context, remote netip.AddrPort, receiver transport.Receiver) (_ transport.Association, err error) {
	w.association, err = w.Network.Dial(ctx, remote, receiver)
	return w.association, err
}

func requireInconclusive(t *testing.T, result report.Result, reason string) {
	t.Helper()
	if result.Verdicts != (judge.Verdicts{Standard: judge.Inconclusive, Proposal: judge.Inconclusive}) || !strings.Contains(result.Findings[0].Reason, reason) {
		t.Errorf("%v, not inconclusive because %q: %+v", result.Verdicts, reason, result.Findings)
	}
}

func TestAUEThatNeverConnectsIsInconclusive(t *testing.T) {
	dead := &meddler{before: func(driver.Stimulus) (bool, error) { return false, nil }}
	host := newHost(t, config.Default())
	requireInconclusive(t, host.Run(t.Context(), parse(t, "steps: [power-on, dial, wait: 1min]"), options(dead)), "never connected")
	requireInconclusive(t, host.Run(t.Context(), parse(t, call), options(dead)), "await: registered")
}

func TestAFaultThatNeverFiresIsInconclusive(t *testing.T) {
	s := parse(t, call+"faults: [{on: registration, match: {registration-type: emergency}, do: drop}]")
	requireInconclusive(t, newHost(t, config.Default()).Run(t.Context(), s, options(&meddler{})), "never fired")
}

func TestABaseStationThatDropsIsInconclusive(t *testing.T) {
	tap := &wiretap{}
	m := &meddler{network: func(n transport.Network) transport.Network { tap.Network = n; return tap }}
	m.before = func(stimulus driver.Stimulus) (bool, error) {
		if stimulus.Do == scenario.Dial {
			tap.association.Close()
		}
		return true, nil
	}
	result := newHost(t, config.Default()).Run(t.Context(), parse(t, call), options(m))
	if requireInconclusive(t, result, "base station went down"); result.Outcome != "" {
		t.Errorf("the outcome is %s", result.Outcome)
	}
}

func TestAnInterruptionAndADriverErrorAreInconclusive(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	interrupted := &meddler{before: func(stimulus driver.Stimulus) (bool, error) {
		if stimulus.Do == scenario.Dial {
			interrupt()
		}
		return true, nil
	}}
	defer interrupt()
	host := newHost(t, config.Default())
	requireInconclusive(t, host.Run(ctx, parse(t, call), options(interrupted)), "interrupted")
	unplugged := &meddler{before: func(s driver.Stimulus) (bool, error) { return s.Do != scenario.Dial, errors.New("no such device") }}
	requireInconclusive(t, host.Run(t.Context(), parse(t, call), options(unplugged)), "step dial: no such device")
}

func TestADriversLimitsAreNamed(t *testing.T) {
	limited := &meddler{traits: func(traits *driver.Traits) {
		traits.Abilities, traits.CannotReset = []ability.Ability{ability.NR}, "no command for it"
	}}
	host := newHost(t, config.Default())
	if result := host.Run(t.Context(), parse(t, "steps: [cells: [lte], power-on]"), options(limited)); result.Verdict != judge.Skipped || !strings.Contains(result.Reason, "e-utra") {
		t.Errorf("%s: %s", result.Verdict, result.Reason)
	}
	simulator := &meddler{traits: func(traits *driver.Traits) {
		traits.Limitations = map[driver.Limitation]string{driver.NoCallUnregistered: "unregistered", driver.NoServiceRequest: "idle", driver.NoRoaming: "abroad"}
	}}
	for text, reason := range map[string]string{
		"steps: [power-on, wait: 5s, dial]":                                 "unregistered",
		"steps: [power-on, await: registered, release, dial]":               "idle",
		"cells: [{name: far, rat: nr, plmns: [001-02]}]\nsteps: [power-on]": "abroad",
		call: "",
	} {
		if got := runner.Obstacle(parse(t, text), simulator.Traits()); !strings.HasSuffix(got, reason) || (got == "") != (reason == "") {
			t.Errorf("%s: %q", text, got)
		}
	}
	if result := host.Run(t.Context(), parse(t, call), options(limited)); len(result.Notes) != 1 || !strings.Contains(result.Notes[0], "no command for it") {
		t.Errorf("notes: %q", result.Notes)
	}
}

func TestAScenarioLeavesNothingBehindOnItsHost(t *testing.T) {
	host := newHost(t, config.Default())
	first := parse(t, "usim: wrong-key\nemergency: {allow: nobody}\nfaults: [{on: registration, do: reject, cause: 3, when: before-security}]\nsteps: [power-on, await: fault]")
	if result := host.Run(t.Context(), first, options(&meddler{})); result.Verdict != judge.Pass {
		t.Fatalf("%+v", result.Findings)
	}
	result := host.Run(t.Context(), parse(t, call), options(&meddler{}))
	if result.Verdict != judge.Pass || result.Outcome != trace.Established || result.Trace.Events[0].At != 0 {
		t.Errorf("%s, %s: %+v", result.Verdict, result.Outcome, result.Findings)
	}
}

func TestTheTestPLMNsStandForTheConfiguredOnes(t *testing.T) {
	path := filepath.Join(t.TempDir(), "lab.yaml")
	if err := os.WriteFile(path, []byte("plmns: [{mcc: 311, mnc: 280}, {mcc: 999, mnc: 70}]"), 0o644); err != nil {
		t.Fatal(err)
	}
	cfg, err := config.Load(path, nil)
	if err != nil {
		t.Fatal(err)
	}
	s := parse(t, `
plmns: [{id: 001-01, equivalent: [001-02]}, {id: 001-02, equivalent: [001-01]}]
cells: [{name: other, rat: nr, plmns: [001-02]}]
faults: [{on: pdu-session-establishment, match: {plmn: 001-01}, do: wrong-smf}]
steps: [cells: [lte], power-on, await: registered, dial, await: call, cells: [nr, other, lte], await: fault]`)
	result := newHost(t, cfg).Run(t.Context(), s, options(&meddler{}))
	var plmns []string
	for _, attempts := range result.Measures.Attempts {
		plmns = append(plmns, attempts.PLMN.String())
	}
	if result.Outcome != trace.Transferred || !slices.Equal(plmns, []string{"311-280", "311-280", "999-70"}) {
		t.Errorf("%s through %v: %+v", result.Outcome, plmns, result.Findings)
	}
}

func TestAMissedOutcomeBreaksNoRuleAndDoesNotPass(t *testing.T) {
	s := parse(t, call+"expect: {outcomes: [transferred]}")
	if result := newHost(t, config.Default()).Run(t.Context(), s, options(&meddler{})); result.Verdict != judge.Inconclusive || result.Findings[0].Rule != judge.ExpectationFinding {
		t.Errorf("%s: %+v", result.Verdict, result.Findings)
	}
}
