// Package interop_test runs corestub beside software that others wrote. docs/interop.md says how.
package interop_test

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"corestub/internal/bench/driver/child"
	"corestub/internal/testkit/testlab"
	"corestub/internal/wire/transport"
)

const (
	// binaryVariable names a corestub to test instead of a fresh build, and hands a fresh one to guests.
	binaryVariable = "INTEROP_BINARY"
	// outVariable names a folder that keeps every log and report.
	outVariable = "INTEROP_OUT"
	// patience is for any one step. Peers in a guest on a busy machine are slow.
	patience = 3 * time.Minute
	// gateway is the first address of the default pool.
	gateway = "10.44.0.1"
)

// lab is a test's folder and the programs that it runs there.
type lab struct {
	*testing.T
	corestub, peer, dir string
}

// newLab comes before InGuest and InNamespace, so that every side has the same binary and folder.
func newLab(t *testing.T, peerVariable string) *lab {
	t.Helper()
	peer := testlab.Peer(t, peerVariable)
	if testing.Short() {
		t.Skip("peers run in real time")
	}
	if os.Getenv(binaryVariable) == "" {
		path := filepath.Join(t.TempDir(), "corestub")
		if output, err := exec.CommandContext(t.Context(), "go", "build", "-o", path, "corestub/cmd/corestub").CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		t.Setenv(binaryVariable, path)
	}
	if os.Getenv(outVariable) == "" {
		t.Setenv(outVariable, t.TempDir())
	}
	t.Setenv("GUEST_SECONDS", cmp.Or(os.Getenv("GUEST_SECONDS"), "3600"))
	t.Setenv("GUEST_MEMORY", cmp.Or(os.Getenv("GUEST_MEMORY"), "1G"))
	return (&lab{corestub: os.Getenv(binaryVariable), peer: peer}).in(t)
}

// in is the lab of a subtest.
func (l *lab) in(t *testing.T) *lab {
	t.Helper()
	sub := &lab{t, l.corestub, l.peer, filepath.Join(os.Getenv(outVariable), t.Name())}
	sub.must(os.MkdirAll(sub.dir, 0o755))
	return sub
}

// isolated gives the test kernel SCTP, and addresses, ports and routes of its own.
func (l *lab) isolated() bool {
	return testlab.InGuest(l.T) && (testlab.IsGuest() || testlab.InNamespace(l.T))
}

// The two ends of the tap between a host and its guest.
const hostAddress, guestAddress = "192.0.2.1", "192.0.2.2"

// makeTap is for the host, in its network namespace, and joinTap for the guest.
func (l *lab) makeTap() {
	l.ip("tuntap add tap0 mode tap", "address add "+hostAddress+"/24 dev tap0", "link set tap0 up")
	l.Setenv("GUEST_TAP", "tap0")
}

func (l *lab) joinTap() { l.ip("address add "+guestAddress+"/24 dev vec0", "link set vec0 up") }

// startGuest runs the test's other side until this one ends, and returns the log of a program there.
func (l *lab) startGuest(name string) *program {
	l.Helper()
	guest, log := testlab.GuestCommand(l.T), l.write(name+".log", "")
	l.must(guest.Start())
	l.Cleanup(func() { _ = guest.Wait() })
	return &program{lab: l, path: log}
}

func (l *lab) must(err error) {
	l.Helper()
	if err != nil {
		l.Fatal(err)
	}
}

func (l *lab) read(path ...string) string {
	l.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	l.must(err)
	return string(text)
}

func (l *lab) write(name, text string) (path string) {
	l.Helper()
	path = filepath.Join(l.dir, name)
	l.must(os.WriteFile(path, []byte(text), 0o644))
	return path
}

// run returns the output of a command that must succeed.
func (l *lab) run(args ...string) string {
	l.Helper()
	var output strings.Builder
	_, err := child.Run(l.Context(), patience, args, func(line string) { output.WriteString(line + "\n") })
	l.must(err)
	return output.String()
}

func (l *lab) ip(commands ...string) {
	l.Helper()
	for _, command := range commands {
		l.run(strings.Fields("ip " + command)...)
	}
}

// ping sends through one device only, so that no other route can answer.
func (l *lab) ping(device string, wrapper ...string) {
	l.Helper()
	output := l.run(append(wrapper, "ping", "-n", "-c", "3", "-w", "60", "-I", device, gateway)...)
	if l.write("ping-"+device+".log", output); strings.Count(output, "bytes from "+gateway) < 3 {
		l.Fatalf("the gateway did not answer:\n%s", output)
	}
}

// program is the log of something that runs until the test ends.
type program struct {
	lab   *lab
	path  string
	ended <-chan struct{} // nil if it runs on another kernel
	seen  int             // how much of the log expect has passed
}

// start puts the output in NAME.log.
func (l *lab) start(name string, args ...string) *program {
	l.Helper()
	path := filepath.Join(l.dir, name+".log")
	log, err := child.OpenLog(path)
	l.must(err)
	process, err := child.Start(args, log.From(name))
	l.must(err)
	l.Cleanup(func() {
		process.Stop()
		if _ = log.Close(); l.Failed() {
			l.Logf("%s ends:\n%s", path, process.Output())
		}
	})
	return &program{lab: l, path: path, ended: process.Done()}
}

// serve starts the daemon, and checks which SCTP it chose.
func (l *lab) serve(sctp string, flags ...string) *program {
	l.Helper()
	p := l.start("corestub", append([]string{l.corestub, "serve"}, flags...)...)
	p.expect("the core is listening.* transport=" + sctp)
	p.expect("the API and the live page are served")
	return p
}

func (p *program) log() string { return p.lab.read(p.path) }

// expect waits for a pattern after the previous one, and returns its groups.
func (p *program) expect(pattern string) []string {
	p.lab.Helper()
	expression := regexp.MustCompile(pattern)
	var groups []string
	p.until(pattern, func(log string) bool {
		rest := log[p.seen:]
		if groups = expression.FindStringSubmatch(rest); groups != nil {
			p.seen += expression.FindStringIndex(rest)[1]
		}
		return groups != nil
	})
	return groups[1:]
}

func (p *program) until(what string, holds func(log string) bool) {
	p.lab.Helper()
	deadline := time.After(patience)
	for over := false; !holds(p.log()); {
		if over {
			p.lab.Fatalf("%s does not show: %s", p.path, what)
		}
		select {
		case <-p.ended:
			over = true
		case <-deadline:
			over = true
		case <-time.After(250 * time.Millisecond):
		}
	}
}

func kernelHasSCTP() bool {
	_, err := transport.Open(transport.Kernel, nil)
	return err == nil
}
