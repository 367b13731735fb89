package main

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	"corestub/internal/testkit/testlab"
	"corestub/internal/verdict/trace"
)

// asCommand makes the test binary be corestub.
const asCommand = "RUN_AS_CORESTUB"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	os.Exit(m.Run())
}

// reader follows a guide in a folder of its own, on addresses of its own, with each command in a new process.
type reader struct {
	*testing.T
	dir string
	env []string
}

func newReader(t *testing.T) *reader {
	t.Parallel()
	self, err := os.Executable()
	r, own := &reader{T: t, dir: t.TempDir()}, fmt.Sprintf("127.%d.%d.2", 2+rand.N(250), rand.N(250))
	if err != nil || os.Symlink(self, filepath.Join(r.dir, "corestub")) != nil {
		t.Fatal("cannot link the test binary", err)
	}
	r.env = append(os.Environ(), asCommand+"=1", "PATH="+r.dir+":"+os.Getenv("PATH"),
		"CORESTUB_TRANSPORT=udp", "CORESTUB_N2="+own, "CORESTUB_S1="+own, "CORESTUB_USER_PLANE_ADDRESS="+own)
	return r
}

var shellBlock = regexp.MustCompile("(?s)```sh\n(.*?)```")

func (r *reader) blocksOf(page string) (blocks []string) {
	for _, block := range shellBlock.FindAllStringSubmatch(contentOf(r.T, testlab.Root(), "docs", page), -1) {
		blocks = append(blocks, block[1])
	}
	return blocks
}

// follow returns all that the commands printed. One that ends with & runs until the test ends, once it has printed a line.
func (r *reader) follow(block string) (printed string) {
	r.Helper()
	for line := range strings.Lines(block) {
		line, inBackground := strings.CutSuffix(strings.TrimSpace(line), "&")
		command := exec.Command("sh", "-c", "exec "+line)
		if command.Dir, command.Env = r.dir, r.env; inBackground {
			r.startUntilItSpeaks(command)
			continue
		}
		output, err := command.CombinedOutput()
		if printed += string(output); err != nil {
			r.Fatalf("%s: %v\n%s", line, err, output)
		}
	}
	return printed
}

func (r *reader) startUntilItSpeaks(command *exec.Cmd) {
	r.Helper()
	output, err := command.StdoutPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		r.Fatal(err)
	}
	r.Cleanup(func() {
		if err := errors.Join(command.Process.Signal(syscall.SIGTERM), command.Wait()); err != nil {
			r.Errorf("%s: %v", command, err)
		}
	})
	if _, err := bufio.NewReader(output).ReadString('\n'); err != nil {
		r.Fatalf("%s: %v", command, err)
	}
}

func TestTheGuideLeadsToATransferWithTheSimulatedModem(t *testing.T) {
	if testing.Short() {
		t.Skip("a call and its transfer take real time")
	}
	r := newReader(t)
	printed := r.follow(r.blocksOf("test-a-device.md")[0])
	if strings.Count(printed, "PASS  emergency call") != 2 || !strings.Contains(printed, "simulated modem (at): 1 of 1 emergency call survived") {
		t.Error(printed)
	}
	result := readReport(t, filepath.Join(r.dir, "results")).Results[0]
	callUp := slices.ContainsFunc(result.Trace.Events, func(e trace.Event) bool { return e.Kind == trace.CallUp })
	if result.Outcome != trace.Transferred || !result.Trace.Witness.CallState || !callUp {
		t.Errorf("got %+v", result)
	}
}

func TestTheGuideDescribesARealBench(t *testing.T) {
	r := newReader(t)
	if err := os.WriteFile(filepath.Join(r.dir, "cards.csv"), []byte(contentOf(t, "testdata/sim-vendor.csv")), 0o600); err != nil {
		t.Fatal(err)
	}
	printed := r.follow(r.blocksOf("test-a-device.md")[1])
	for _, want := range []string{"mcc = 999\n", "tac = 0x0007;", "shielded: true", "\nemergency-pdn "} {
		if !strings.Contains(printed, want) || strings.Contains(printed, "\ntransfer-to-5gs ") {
			t.Fatalf("no %q, or a transfer on one cell, in\n%s", want, printed)
		}
	}
}

func TestTheGuideForCI(t *testing.T) {
	if testing.Short() {
		t.Skip("it plays the smoke scenarios three times")
	}
	r := newReader(t)
	printed := r.follow(strings.Join(r.blocksOf("ci.md"), ""))
	whole, joined := readReport(t, filepath.Join(r.dir, "build-41")), readReport(t, filepath.Join(r.dir, "results"))
	if len(joined.Results) != len(whole.Results) || joined.Label != "build 42" || !strings.Contains(printed, "no change") {
		t.Error(printed)
	}
}

// The process must not end before its userspace SCTP has shut down.
func TestTheLoadGeneratorLeavesNoAssociationBehind(t *testing.T) {
	r, s := newReader(t), startServe(t)
	address := regexp.MustCompile(`n2=(\S+)`).FindStringSubmatch(s.startLog)
	if address == nil {
		t.Fatal(s.startLog)
	}
	r.follow("corestub ue --n2 " + address[1])
	if got := corestub(t, "control", "base-stations", "--json", "--api", s.url, "--config", s.config); strings.Contains(got.out, "load-1") || got.status != 0 {
		t.Errorf("got %+v", got)
	}
}
