package doctor

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"net/netip"
	"strings"
	"testing"
	"time"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/bench/diagnosis"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/runner"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/trace"
)

const (
	key, op  = "00112233445566778899aabbccddeeff", "63bfa50ee6523365ff14c1f45f88737d"
	otherKey = "ff112233445566778899aabbccddeeff"
	usim     = "subscribers: [{imsi: '001010000000001', key: " + key + ", op: " + op + "}]\n"
)

func configured(t *testing.T, text string) *config.Config {
	t.Helper()
	if !strings.Contains(text, "subscribers") {
		text += "\n" + usim
	}
	if !strings.Contains(text, "user-plane") {
		text += fmt.Sprintf("\nuser-plane: {address: '127.%d.%d.2:2152'}", 2+rand.N(250), rand.N(250))
	}
	cfg, err := config.Parse("bench.yaml", []byte(text+"\ntransport: udp\nn2: 127.0.0.1:0\ns1: 127.0.0.1:0\n"), nil)
	if err != nil {
		t.Fatal(err)
	}
	return cfg
}

// apart is the built-in UE and base station with settings of their own, as a real bench has.
type apart struct{ own *config.Config }

func (apart) Traits() driver.Traits {
	traits := builtin.Named(builtin.Name).Traits()
	traits.InProcess = false
	return traits
}

func (a apart) Start(ctx context.Context, bench driver.Bench) (driver.UE, error) {
	bench.Config, bench.Subscriber = a.own, a.own.Subscriber(a.own.UE.IMSI)
	bench.Cells = []trace.Cell{{Name: "nr", RAT: "nr", PLMNs: []ident.PLMN{ident.MustPLMN("001-01")}, TAC: 1}}
	ue, err := builtin.Named(builtin.Name).Start(ctx, bench)
	if err != nil {
		return unplugged{}, nil //nolint:nilerr // a real base station does not tell the driver that it was refused
	}
	return ue, nil
}

type unplugged struct{}

func (unplugged) Apply(context.Context, driver.Stimulus) error { return nil }

func (unplugged) Close() error { return nil }

// examine returns the last step with what was said of it.
func examine(t *testing.T, core string, mayDial bool) (last string, err error) {
	err = Run(t.Context(), Options{
		Config: configured(t, core), Driver: apart{configured(t, "")}, Log: slog.New(slog.DiscardHandler), Wait: time.Minute, MayDial: mayDial,
		Show: func(step string, f diagnosis.Finding) { last = step + ": " + f.Saw + " " + f.Advice },
	})
	return last, err
}

func TestASoundBenchGetsAsFarAsItMay(t *testing.T) {
	t.Parallel()
	for mayDial, want := range map[bool]string{true: "emergency call: The call was answered", false: "emergency call: Nothing was dialled"} {
		if last, err := examine(t, "", mayDial); err != nil || !strings.HasPrefix(last, want) {
			t.Errorf("%v, at %s", err, last)
		}
	}
}

func TestTheFirstFaultOfABenchIsNamed(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ core, step, want string }{
		{"user-plane: {address: 192.0.2.1}", "transport", "an address of this host"},
		{"plmns: [001-02]", "PLMN and TAC", "PLMN 001-01 with TAC 1, and that PLMN is unknown"},
		{"plmns: [{id: 001-01, tacs: [7]}]", "PLMN and TAC", "that TAC is unknown"},
		{"slices: [2]", "PLMN and TAC", "none of the core's slices"},
		{strings.Replace(usim, "0001'", "0002'", 1), "UE", "001010000000001, which is not among the subscribers"},
		{strings.Replace(usim, "op:", "count: 2, op:", 1) + "ue: {imsi: '001010000000002'}", "UE", `Set ue.imsi to "001010000000001"`},
		{strings.Replace(usim, key, otherKey, 1), "keys", "has a wrong key or a wrong OPc: compare"},
		{strings.Replace(usim, "op:", "opc:", 1), "keys", "opc is really the OP"},
		{strings.Replace(usim, "op:", "algorithm: xor, op:", 1), "keys", "The USIM uses Milenage"},
		{"emergency: {allow: nobody}\ntolerance: {response: 1s}", "emergency call", "emergency.allow"},
	} {
		t.Run(c.want, func(t *testing.T) {
			t.Parallel()
			last, err := examine(t, c.core, true)
			if !errors.Is(err, ErrFailed) || !strings.HasPrefix(last, c.step+": ") || !strings.Contains(last, c.want) || strings.Contains(last, key[4:]) {
				t.Errorf("%v, at %s", err, last)
			}
		})
	}
}

func TestSilenceOnTheUserPlaneIsExplained(t *testing.T) {
	here, there := netip.MustParseAddr("192.0.2.1"), netip.MustParseAddr("192.0.2.2")
	for _, c := range []struct {
		userPlane string
		echo      bool
		state     diagnosis.State
		want      string
	}{
		{"{address: 127.0.0.7}", false, diagnosis.Failed, "127.0.0.7, which it cannot reach from 192.0.2.2"},
		{"{address: 0.0.0.0, advertise: 192.0.2.9}", true, diagnosis.Failed, "not an address of this host"},
		{"{address: 127.0.0.7, advertise: 192.0.2.1}", true, diagnosis.Failed, "the core listens on 127.0.0.7"},
		{"{address: 192.0.2.1}", false, diagnosis.Failed, "192.0.2.2, cannot be reached"},
		{"{address: 192.0.2.1}", true, diagnosis.Absent, "answers no ping"},
	} {
		f := diagnosis.UserPlane(configured(t, "user-plane: "+c.userPlane), diagnosis.Traffic{Echo: c.echo, Station: there, Local: []netip.Addr{here}})
		if f.State != c.state || !strings.Contains(f.Saw, c.want) {
			t.Errorf("%s: got %+v", c.userPlane, f)
		}
	}
}

func TestARunSaysTheSameWhenItsFirstWaitIsInVain(t *testing.T) {
	s, err := scenario.Parse("a.yaml", []byte("steps: [power-on, {await: registered}, dial]"))
	if err != nil {
		t.Fatal(err)
	}
	for core, want := range map[string]string{
		strings.Replace(usim, key, otherKey, 1):    "in vain. The UE refused the challenge with #20",
		strings.Replace(usim, "0001'", "0002'", 1): "in vain. A UE came with the IMSI 001010000000001",
		"slices: [2]": "in vain. The base station's setup was refused",
	} {
		cfg, random := configured(t, core), rand.New(rand.NewPCG(1, 1))
		host, err := runner.NewHost(runner.HostOptions{Config: cfg, Virtual: true, Random: random, Log: slog.New(slog.DiscardHandler)})
		if err != nil {
			t.Fatal(err)
		}
		result := host.Run(t.Context(), s, runner.Options{Driver: apart{configured(t, "")}, Random: random})
		if _ = host.Close(); !strings.Contains(result.Findings[0].Reason, want) {
			t.Errorf("got %+v", result.Findings)
		}
	}
}
