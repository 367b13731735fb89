package testlab

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// placesVariable lists the places that this process was started in.
const placesVariable = "TESTLAB_PLACES"

type place string

const (
	guest     place = "guest"
	namespace place = "namespace"
)

// InGuest gives the calling test a kernel with SCTP. Where the host's has none it runs the test again
// under User-Mode Linux, takes over the result, and returns false. So a test begins:
//
//	if !testlab.InGuest(t) {
//		return
//	}
//
// The guest shares the host's files and environment. It has its own loopback and one slow CPU, so
// build programs before the call. Under -short the test skips.
func InGuest(t *testing.T) bool {
	t.Helper()
	if IsGuest() || kernelHasSCTP() {
		return true
	}
	finish(t, GuestCommand(t))
	return false
}

// InNamespace is like InGuest, for a fresh network namespace whose loopback is up. Without the privilege
// to make one the test skips. A test may call InGuest first and InNamespace second.
func InNamespace(t *testing.T) bool {
	t.Helper()
	if isIn(namespace) {
		prepareNamespace(t)
		return true
	}
	command := again(t, namespace)
	isolate(t, command)
	finish(t, command)
	return false
}

// IsGuest reports whether this process is the one that GuestCommand started.
func IsGuest() bool { return isIn(guest) }

// GuestCommand runs the calling test again on a kernel with SCTP, for tests that have one part on
// each side. Add GUEST_TAP to its environment to join the two.
func GuestCommand(t *testing.T) *exec.Cmd {
	t.Helper()
	if testing.Short() {
		t.Skip("starting a guest takes seconds")
	}
	if runtime.GOOS != "linux" {
		t.Skip("the guest needs Linux")
	}
	Tool(t, "linux.uml")
	command := again(t, guest, filepath.Join(Root(), "tools", "with-sctp"))
	command.Cancel = func() error { return command.Process.Signal(os.Interrupt) } // lets it stop the guest
	return command
}

func isIn(p place) bool { return slices.Contains(strings.Fields(os.Getenv(placesVariable)), string(p)) }

// again is the command that runs only the calling test.
func again(t *testing.T, p place, wrapper ...string) *exec.Cmd {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	levels := strings.Split(t.Name(), "/")
	for i, name := range levels {
		levels[i] = "^" + regexp.QuoteMeta(name) + "$"
	}
	args := slices.Concat(wrapper, []string{self, "-test.v", "-test.run=" + strings.Join(levels, "/")})
	if testing.Short() {
		args = append(args, "-test.short")
	}
	command := exec.CommandContext(t.Context(), args[0], args[1:]...)
	command.Env = append(os.Environ(), placesVariable+"="+os.Getenv(placesVariable)+" "+string(p))
	return command
}

// finish makes the result of the other run that of the test.
func finish(t *testing.T, command *exec.Cmd) {
	t.Helper()
	raw, err := command.CombinedOutput()
	output := "| " + strings.ReplaceAll(strings.TrimSpace(string(raw)), "\n", "\n| ")
	switch {
	case err != nil:
		t.Fatalf("%v\n%s", err, output)
	case strings.Contains(output, "--- SKIP: "+t.Name()+" ("):
		t.Skipf("\n%s", output)
	case !strings.Contains(output, "--- PASS: "+t.Name()+" ("):
		t.Fatalf("the test did not run\n%s", output)
	}
	t.Logf("\n%s", output)
}
