//go:build linux

package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

// served is a "corestub serve" on ports of its own.
type served struct {
	*testing.T
	url, config string
	startLog    string // what it logged as it started
	log         chan string
}

func writeServeConfig(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "lab.yaml")
	text := fmt.Sprintf("transport: udp\nn2: 127.0.0.1:0\ns1: 127.0.0.1:0\nmetrics: 127.0.0.1:0\napi: {address: '127.0.0.1:0', token: s3cret}\n"+
		"user-plane: {address: '127.%d.%d.2:2152'}\n", 2+rand.N(250), rand.N(250))
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func startServe(t *testing.T) *served {
	s := &served{T: t, config: writeServeConfig(t), log: make(chan string, 10_000)}
	ctx, stop := context.WithCancel(context.Background())
	output, errOut := io.Pipe()
	go func() {
		for lines := bufio.NewScanner(output); lines.Scan(); {
			s.log <- lines.Text()
		}
	}()
	status := make(chan int)
	go func() {
		status <- execute(ctx, []string{"serve", "--config", s.config}, strings.NewReader(""), io.Discard, errOut)
	}()
	t.Cleanup(func() {
		stop()
		if got := <-status; got != 0 {
			t.Errorf("serve ended with status %d", got)
		}
		_ = errOut.Close()
	})
	s.url = regexp.MustCompile(`http://\S+`).FindString(s.awaitLog("live page"))
	return s
}

func (s *served) awaitLog(want string) string {
	s.Helper()
	for deadline := time.After(time.Minute); ; {
		select {
		case line := <-s.log:
			if s.url == "" {
				s.startLog += line + "\n"
			}
			if strings.Contains(line, want) {
				return line
			}
		case <-deadline:
			s.Fatalf("the log never said %q", want)
		}
	}
}

// want runs a command against the daemon.
func (s *served) want(status int, text string, args ...string) {
	s.Helper()
	got := corestub(s.T, append(args, "--api", s.url, "--config", s.config)...)
	if got.status != status || !strings.Contains(got.out+got.errOut, text) {
		s.Errorf("%v: want status %d and %q, got %+v", args, status, text, got)
	}
}

func TestServeTakesFaultsFromTheCommandLine(t *testing.T) {
	s := startServe(t)
	s.want(0, "added-1", "fault", "add", "{on: attach, do: drop}")
	s.want(0, "routing-failure", "fault", "add", "../../examples/faults.yaml")
	s.want(2, "argument:1", "fault", "add", "{on: atach, do: drop}")
	s.want(0, "", "fault", "remove", "added-1")
	s.want(2, `no fault is called "added-1"`, "fault", "remove", "added-1")
	s.want(0, "", "fault", "reset")
	s.want(0, `"name": "no-resources"`, "fault", "list", "--json")
	s.want(2, "--all", "fault", "remove")
	s.want(0, "", "fault", "remove", "--all")
	s.want(0, "faults 0", "control", "status")
	s.want(2, "unknown command", "control", "statsu")
	s.want(2, "is registered", "control", "deregister", "001010000000001", "--reregister")
	s.want(2, "is registered", "control", "act", "001010000000001", "authenticate", "bad-mac")
	for list, heading := range map[string]string{"base-stations": "TACS", "ues": "CONNECTED", "sessions": "DNN", "agents": "DRIVER", "reload": "Reloaded"} {
		s.want(0, heading, "control", list)
	}
	if got := corestub(t, "control", "status", "--api", s.url); got.status != 2 || !strings.Contains(got.errOut, "CORESTUB_API_TOKEN") {
		t.Errorf("without the token: %+v", got)
	}
}

func TestServeReloadsOnSIGHUP(t *testing.T) {
	s := startServe(t)
	text, _ := os.ReadFile(s.config)
	for _, step := range [][2]string{{"fualts: []", "old one stays in force"}, {"faults: [{name: new, on: attach, do: drop}]", "new: attach, drop"}} {
		if err := os.WriteFile(s.config, []byte(string(text)+step[0]), 0o600); err != nil {
			t.Fatal(err)
		}
		if err := syscall.Kill(os.Getpid(), syscall.SIGHUP); err != nil {
			t.Fatal(err)
		}
		s.awaitLog(step[1])
	}
}

func TestServeSaysWhichAddressIsTaken(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = taken.Close() }()
	got := corestub(t, "serve", "--config", writeServeConfig(t), "--api", taken.Addr().String())
	if got.status != 2 || !strings.Contains(got.errOut, "the API: cannot listen on "+taken.Addr().String()) {
		t.Errorf("got %+v", got)
	}
}

func TestAnAgentReportsAndExitsLikeRun(t *testing.T) {
	t.Parallel()
	s, out := startServe(t), t.TempDir()
	file := filepath.Join(t.TempDir(), "doomed.yaml")
	text := "faults: [{on: sip-invite, do: reject, cause: 403}]\nsteps: [power-on, dial]\nexpect: {outcomes: [established]}\n"
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	s.want(1, "Failed by expect.outcomes: doomed", "agent", "--out", out, file)
	for _, name := range []string{"report.json", "report.html", "junit.xml", "doomed.pcapng"} {
		if info, err := os.Stat(filepath.Join(out, name)); err != nil || info.Size() == 0 {
			t.Errorf("%s: %v", name, err)
		}
	}
	s.want(0, "sip-invite: reject 403", "control", "results", "--source", "scenario")
	s.want(0, "403 Forbidden", "control", "result", "1")
	s.want(0, "doomed", "control", "report", "-")
	s.want(0, "\n\r\r\n", "control", "capture", "-", "--result", "1")
	s.want(2, "no such agent", "control", "run", "--agent", "builtin", file)
}

func TestAnInterruptedAgentReportsAndLeaves(t *testing.T) {
	s := startServe(t)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var out strings.Builder
	status := make(chan int)
	go func() {
		status <- execute(ctx, []string{"agent", "--repeat", "--api", s.url, "--config", s.config, "emergency-session"}, strings.NewReader(""), &out, io.Discard)
	}()
	s.awaitLog("registration-accept")
	if interrupt(); <-status != 3 || !strings.Contains(out.String(), "INCONCLUSIVE  emergency-session") {
		t.Errorf("got %s", &out)
	}
	s.awaitLog("agent left")
}

func TestARemovedFaultStaysAwayUntilAReload(t *testing.T) {
	t.Parallel()
	s := startServe(t)
	if err := os.WriteFile(s.config, []byte(contentOf(t, s.config)+contentOf(t, "testdata/configured-fault.yaml")), 0o600); err != nil {
		t.Fatal(err)
	}
	s.want(0, "", "control", "reload")
	s.want(0, "", "fault", "remove", "--all")
	s.want(0, "PASS", "control", "run", savedFile(t, "on.yaml", "steps: [power-on]"))
	s.want(0, "faults 0", "control", "status")
	s.want(0, "", "control", "reload")
	s.want(0, "faults 1", "control", "status")
}
