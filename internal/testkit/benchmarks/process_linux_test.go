package benchmarks

import (
	"bufio"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"corestub/config"
	"corestub/internal/base/clock"
	"corestub/internal/bench/load"
	"corestub/internal/bench/runner"
	"corestub/internal/wire/transport"
)

// core is a core in a process of its own, so that its CPU and memory can be told from the load generator's.
type core struct {
	t       testing.TB
	process *exec.Cmd
	config  *config.Config
}

// corestub builds the command, unless BENCH_BINARY names it, as a slow guest needs.
func corestub(t testing.TB) string {
	t.Helper()
	if path := os.Getenv("BENCH_BINARY"); path != "" {
		return path
	}
	path := filepath.Join(t.TempDir(), "corestub")
	if output, err := exec.CommandContext(t.Context(), "go", "build", "-o", path, "corestub/cmd/corestub").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return path
}

func freePort(t testing.TB) netip.AddrPort {
	listener := must((&net.ListenConfig{}).Listen(t.Context(), "tcp", "127.0.0.1:0"))
	defer func() { _ = listener.Close() }()
	return netip.MustParseAddrPort(listener.Addr().String())
}

func save(t testing.TB, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// serve starts the daemon on addresses that no other test uses.
func serve(t testing.TB, more string) *core { return serveWith(t, corestub(t), 9, more) }

func serveWith(t testing.TB, binary string, subnet byte, more string) *core {
	t.Helper()
	path := save(t, "bench.yaml", fmt.Sprintf(`
transport: udp
n2: 127.0.%[1]d.5:38412
s1: 127.0.%[1]d.6:36412
user-plane: {address: "127.0.%[1]d.7:2152"}
api: {address: "%s"}
metrics: %s
log: {level: error}
%s`, subnet, freePort(t), freePort(t), more))
	c := start(t, must(config.Load(path, nil)), binary, "serve", "--config", path)
	c.await("metrics", func() bool { return len(c.metrics()) > 0 })
	return c
}

func start(t testing.TB, cfg *config.Config, command ...string) *core {
	c := &core{t, exec.CommandContext(t.Context(), command[0], command[1:]...), cfg}
	c.process.Stderr, c.process.Dir = os.Stderr, t.TempDir()
	if err := c.process.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.stop)
	return c
}

func (c *core) stop() {
	_ = c.process.Process.Signal(syscall.SIGKILL)
	_ = c.process.Wait()
}

func (c *core) await(what string, ready func() bool) {
	c.t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !ready(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			c.t.Fatalf("waited in vain for %s", what)
		}
	}
}

// cpu is the process's user and system time.
func (c *core) cpu() time.Duration {
	const tick, utime = 10 * time.Millisecond, 11 // proc_pid_stat(5), counted from the field after the name
	_, fields, _ := strings.Cut(string(must(os.ReadFile(fmt.Sprintf("/proc/%d/stat", c.process.Process.Pid)))), ") ")
	values := strings.Fields(fields)
	return time.Duration(must(strconv.Atoi(values[utime]))+must(strconv.Atoi(values[utime+1]))) * tick
}

// metrics has each series, and under each bare name the sum of its series. It is empty while the daemon does not answer.
func (c *core) metrics() map[string]float64 {
	values := map[string]float64{}
	response, err := http.DefaultClient.Do(must(http.NewRequestWithContext(c.t.Context(), http.MethodGet, "http://"+c.config.Metrics.String()+"/metrics", nil)))
	if err != nil {
		return values
	}
	defer func() { _ = response.Body.Close() }()
	for lines := bufio.NewScanner(response.Body); lines.Scan(); {
		at := strings.LastIndexByte(lines.Text(), ' ')
		if value, err := strconv.ParseFloat(lines.Text()[at+1:], 64); err == nil && lines.Text()[0] != '#' {
			name, _, labelled := strings.Cut(lines.Text()[:at], "{")
			if values[name] += value; labelled {
				values[lines.Text()[:at]] = value
			}
		}
	}
	return values
}

// connect starts a load generator against the core, as "corestub ue" does.
func (c *core) connect(options load.Options) (*load.Generator, func(), error) {
	options.Loop = clock.NewWall(func(defect clock.Panic) { c.t.Errorf("%s\n%s", defect.Value, defect.Stack) })
	if options.Network == nil {
		options.Network = must(transport.Open(c.config.Transport, nil))
	}
	if options.Random, options.Stations = runner.NewRandom(), max(options.Stations, 1); options.Config == nil {
		options.Config = c.config
	}
	if options.Area.PLMN.IsZero() {
		options.Area = testArea
	}
	generator, err := load.Start(c.t.Context(), options)
	if err != nil {
		options.Loop.Close()
		return nil, nil, err
	}
	return generator, func() { _ = generator.Close(); options.Loop.Close() }, nil
}

// drive runs a load in which every cycle must complete, and also returns the core's CPU time for it.
func (c *core) drive(options load.Options, limit time.Duration) (load.Tally, time.Duration) {
	c.t.Helper()
	generator, stop, err := c.connect(options)
	if err != nil {
		c.t.Fatal(err)
	}
	defer stop()
	before := c.cpu()
	tally, err := generator.Run(c.t.Context(), limit)
	if err != nil || tally.Failed > 0 || tally.Completed == 0 {
		c.t.Fatalf("%+v: %v", tally, err)
	}
	return tally, c.cpu() - before
}

func rate(tally load.Tally) float64 { return float64(tally.Completed) / tally.Elapsed.Seconds() }
