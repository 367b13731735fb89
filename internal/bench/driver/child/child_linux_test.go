package child

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"corestub/internal/testkit/drivertest"
)

const patience = drivertest.Patience

// startScript returns a running script and its first line.
func startScript(t *testing.T, script string) (*Process, string) {
	t.Helper()
	p, err := Start([]string{"sh", "-c", script}, nil)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.Stop)
	drivertest.Eventually(t, "it writes", func() bool { return p.Output() != "" })
	return p, p.Output()
}

func TestFailureQuotesTheLastLines(t *testing.T) {
	_, err := Run(t.Context(), patience, []string{"sh", "-c", `seq 20000; printf 'no \033[2Jdevice' >&2; exit 3`}, nil)
	text := fmt.Sprint(err)
	if !strings.HasPrefix(text, "sh failed: exit status 3") || !strings.HasSuffix(text, "20000\nno  [2Jdevice") || strings.Count(text, "\n") != tailLines {
		t.Errorf("got %q", text)
	}
}

func TestMissingProgram(t *testing.T) {
	if _, err := Start([]string{filepath.Join(t.TempDir(), "none")}, nil); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}

func TestWaitEnds(t *testing.T) {
	p, _ := startScript(t, "echo up; exec sleep 600")
	if err := p.Wait(t.Context(), time.Millisecond); !errors.Is(err, ErrRunning) {
		t.Errorf("after the limit: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := p.Wait(ctx, patience); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestStopEndsTheWholeGroup(t *testing.T) {
	for name, script := range map[string]string{
		"waiting":     "sleep 600 & echo $!; wait",
		"left behind": "sleep 600 & echo $!",
		"stubborn":    "trap '' TERM; sleep 600 & echo $!; wait",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p, grandchild := startScript(t, script)
			p.Stop()
			drivertest.AwaitDeath(t, grandchild)
		})
	}
}

func TestChildDiesWithUs(t *testing.T) {
	const variable = "CHILD_TEST_PARENT"
	if os.Getenv(variable) != "" {
		_, pid := startScript(t, "echo $$; exec sleep 600")
		fmt.Println(pid)
		time.Sleep(patience)
		return
	}
	parent := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	parent.Env = append(os.Environ(), variable+"=1")
	said, _ := parent.StdoutPipe()
	if err := parent.Start(); err != nil {
		t.Fatal(err)
	}
	pid, _ := bufio.NewReader(said).ReadString('\n')
	_ = parent.Process.Kill()
	_ = parent.Wait()
	drivertest.AwaitDeath(t, pid)
}

func TestLogIsBounded(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log")
	log, err := OpenLog(path)
	if err != nil {
		t.Fatal(err)
	}
	log.size = maxLog - 10
	for _, line := range []string{"one", "two", "three"} {
		log.From("ue")(line)
	}
	if err := log.Close(); err != nil {
		t.Fatal(err)
	}
	if text, _ := os.ReadFile(path); string(text) != "ue: one\nThe log ends here, at its limit of 32 MiB.\n" {
		t.Errorf("got %q", text)
	}
}
