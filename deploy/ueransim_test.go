//go:build linux

package deploy

import (
	"bufio"
	"cmp"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"corestub/internal/testkit/testlab"
)

// follow starts a program, and returns what waits for a line of its output.
func follow(t *testing.T, program string, args ...string) (await func(string)) {
	command := exec.Command(program, args...)
	reader, writer := io.Pipe()
	command.Stdout, command.Stderr = writer, writer
	must(t, command.Start())
	t.Cleanup(func() { _, _, _ = command.Process.Kill(), writer.Close(), command.Wait() })
	lines := make(chan string, 10_000)
	go func() {
		for scanner := bufio.NewScanner(reader); scanner.Scan(); {
			lines <- scanner.Text()
		}
	}()
	return func(want string) {
		t.Helper()
		for deadline := time.After(time.Minute); ; {
			select {
			case line := <-lines:
				if t.Log(line); strings.Contains(line, want) {
					return
				}
			case <-deadline:
				t.Fatalf("%s never wrote %q", program, want)
			}
		}
	}
}

// The lab's own files for UERANSIM are used, with loopback addresses for the names of the services.
func TestAFaultAddedWithCurlMeetsAConnectedUERANSIM(t *testing.T) {
	build, curl := filepath.Join(testlab.Peer(t, "UERANSIM_DIR"), "build"), testlab.Tool(t, "curl")
	// The guest inherits the variable, and need not compile.
	const variable = "DEPLOY_TEST_BINARY"
	corestub := cmp.Or(os.Getenv(variable), filepath.Join(t.TempDir(), "corestub"))
	if os.Getenv(variable) == "" && !testing.Short() {
		output(t, exec.Command("go", "build", "-o", corestub, "../cmd/corestub"))
		t.Setenv(variable, corestub)
	}
	if !testlab.InGuest(t) || !testlab.InNamespace(t) {
		return
	}
	localised := func(name string) string {
		path := filepath.Join(t.TempDir(), name)
		text := strings.NewReplacer("ueransim-gnb", "127.0.0.1", "address: corestub", "address: 127.0.0.5").Replace(string(read(t, "ueransim/"+name)))
		must(t, os.WriteFile(path, []byte(text), 0o600))
		return path
	}
	core := follow(t, corestub, "serve")
	core("live page")
	follow(t, filepath.Join(build, "nr-gnb"), "--config", localised("gnb.yaml"))("NG Setup procedure is successful")
	ue := follow(t, filepath.Join(build, "nr-ue"), "--no-routing-config", "--config", localised("ue.yaml"))
	ue("PDU Session establishment is successful")

	output(t, exec.Command(curl, "--fail", "--noproxy", "*", "127.0.0.1:8080/api/v1/faults", "-d",
		"{on: pdu-session-establishment, match: {emergency: true}, times: 1, do: reject, cause: 26}"))
	for _, step := range [][2]string{{"INSUFFICIENT_RESOURCES", "outcome=not-established"}, {"PDU Session establishment is successful", "outcome=established"}} {
		output(t, exec.Command(filepath.Join(build, "nr-cli"), "imsi-001010000000100", "-e", "ps-establish IPv4 --emergency"))
		ue(step[0])
		core(step[1])
	}
	output(t, exec.Command(corestub, "fault", "remove", "--all"))
	if got := output(t, exec.Command(corestub, "agent", "--ue", "ueransim", "emergency-session")); !strings.Contains(got, "PASS  emergency-session") {
		t.Errorf("through an agent: %s", got)
	}
}
