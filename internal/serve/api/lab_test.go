package api

import (
	"fmt"
	"io"
	"log/slog"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"corestub/config"
	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/load"
	"corestub/internal/bench/runner"
	"corestub/internal/bench/scenario"
	"corestub/internal/serve/daemon"
	"corestub/internal/serve/monitor"
	"corestub/internal/wire/transport"
	"corestub/scenarios"
)

const subject = "imsi-001010000000001"

var catalogue = sync.OnceValues(func() ([]*scenario.Scenario, error) { return scenario.Catalogue(scenarios.Files) })

// lab is a daemon on ports of its own. Every answer that a test gets from it is checked against openapi.yaml.
type lab struct {
	*testing.T
	daemon        *daemon.Daemon
	client        *Client
	url           string
	path, sockets string
	log           lockedText
}

type lockedText struct {
	mutex sync.Mutex
	text  strings.Builder
}

func (l *lockedText) Write(data []byte) (int, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.text.Write(data)
}

func (l *lockedText) String() string {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.text.String()
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newLab(t *testing.T, settings string) *lab {
	t.Helper()
	if runtime.GOOS == "darwin" {
		t.Skip("GTP-U needs several loopback addresses")
	}
	t.Parallel()
	// GTP-U has a fixed port, so each lab takes an address.
	l := &lab{T: t, path: filepath.Join(t.TempDir(), "lab.yaml"), sockets: fmt.Sprintf(
		"transport: udp\nn2: 127.0.0.1:0\ns1: 127.0.0.1:0\nuser-plane: {address: '127.%d.%d.%d:2152'}\n", 2+rand.N(250), rand.N(250), 2+rand.N(250))}
	l.configure(settings)
	all, err := catalogue()
	must(t, err)
	l.daemon, err = daemon.Start(daemon.Options{
		Load:       func() (*config.Config, error) { return config.Load(l.path, nil) },
		OpenDriver: func(*config.Config) (driver.Driver, error) { return builtin.Named(builtin.Name), nil },
		Log:        &l.log, Version: "test",
	})
	must(t, err)
	server, err := Listen(netip.MustParseAddrPort("127.0.0.1:0"), checked(t, Handler(Options{Daemon: l.daemon, Catalogue: all})), l.daemon.Log)
	must(t, err)
	t.Cleanup(func() {
		must(t, l.daemon.Close())
		if server.Close(); t.Failed() {
			t.Log(l.log.String())
		}
	})
	l.url = "http://" + server.Address.String()
	l.client, err = NewClient(l.url, l.daemon.Config().API.Token)
	must(t, err)
	return l
}

func (l *lab) configure(settings string) {
	must(l, os.WriteFile(l.path, []byte(l.sockets+settings), 0o600))
}

// call makes a request such as "GET /faults", with headers such as "Origin: x", and requires a status.
func (l *lab) call(want int, line, body string, headers ...string) string {
	l.Helper()
	method, path, _ := strings.Cut(line, " ")
	request, err := http.NewRequestWithContext(l.Context(), method, l.url+prefix+path, strings.NewReader(body))
	must(l, err)
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		if request.Header.Set(name, value); name == "Host" {
			request.Host = value
		}
	}
	response, err := l.client.http.Do(request)
	must(l, err)
	defer func() { _ = response.Body.Close() }()
	answer, err := io.ReadAll(response.Body)
	if must(l, err); response.StatusCode != want {
		l.Fatalf("%s %v: got %d, want %d: %s", line, headers, response.StatusCode, want, answer)
	}
	return string(answer)
}

func (l *lab) has(text string, wanted ...string) {
	l.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			l.Errorf("%q is not in %s", want, text)
		}
	}
}

// eventually waits until a text has all that is wanted.
func (l *lab) eventually(read func() string, wanted ...string) {
	l.Helper()
	deadline := time.Now().Add(time.Minute)
	for _, want := range wanted {
		for text := read(); !strings.Contains(text, want); text = read() {
			if time.Now().After(deadline) {
				l.Fatalf("%q never came in %s", want, text)
			}
			time.Sleep(50 * time.Millisecond)
		}
	}
}

func (l *lab) get(path string) func() string {
	return func() string { return l.call(http.StatusOK, "GET "+path, "") }
}

func (l *lab) metrics() string {
	answer := httptest.NewRecorder()
	l.daemon.Metrics.Handler().ServeHTTP(answer, httptest.NewRequest(http.MethodGet, "/", nil))
	return answer.Body.String()
}

func (l *lab) await(id monitor.ID) *monitor.Result {
	l.Helper()
	result, err := l.client.Await(l.Context(), id, func(*monitor.Result) {})
	must(l, err)
	return result
}

// radioSide is a loop and a network for base stations that are outside the daemon.
func (l *lab) radioSide() (*clock.Loop, transport.Network) {
	network, err := transport.Open(transport.UDP, slog.New(slog.DiscardHandler))
	must(l, err)
	loop := clock.NewWall(func(defect clock.Panic) { l.Error(defect) })
	l.Cleanup(loop.Close)
	return loop, network
}

// hold has UEs register and set up emergency sessions, with no scenario.
func (l *lab) hold(system ident.System, ues int) *load.Generator {
	l.Helper()
	cfg, status := *l.daemon.Config(), l.daemon.Status()
	cfg.N2, cfg.S1 = status.N2, status.S1
	loop, network := l.radioSide()
	generator, err := load.Start(l.Context(), load.Options{
		Loop: loop, Network: network, Config: &cfg, Random: runner.NewRandom(), System: system,
		Area: ident.TAI{PLMN: ident.MustPLMN("001-01"), TAC: 1}, Stations: 1, UEs: ues, Parallel: min(ues, 50), Cycles: ues, Hold: true,
	})
	must(l, err)
	l.Cleanup(func() { _ = generator.Close() })
	tally, err := generator.Run(l.Context(), time.Minute)
	if must(l, err); tally.Completed != ues {
		l.Fatalf("got %+v", tally)
	}
	return generator
}
