package testlab

import (
	"os/exec"
	"strings"
	"testing"
)

// Tshark returns, for each frame of a capture that passes the filter, the fields joined by tabs.
// It runs with no preferences, as a new user's Wireshark would.
func Tshark(t testing.TB, capture, filter string, fields ...string) []string {
	t.Helper()
	args := []string{"-n", "-r", capture, "-Y", filter, "-T", "fields"}
	for _, field := range fields {
		args = append(args, "-e", field)
	}
	command := exec.CommandContext(t.Context(), Tool(t, "tshark"), args...)
	command.Env = append(command.Environ(), "WIRESHARK_CONFIG_DIR="+t.TempDir())
	var complaints strings.Builder
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("tshark %s: %v\n%s", strings.Join(args, " "), err, &complaints)
	}
	return strings.FieldsFunc(string(output), func(r rune) bool { return r == '\n' })
}

// Unclean is the display filter for frames that Wireshark finds malformed or warns about.
const Unclean = `_ws.malformed || _ws.expert.severity >= "Warning"`

// RequireClean fails the test if tshark objects to any frame of the capture.
func RequireClean(t testing.TB, capture string) {
	t.Helper()
	if frames := Tshark(t, capture, Unclean, "frame.number", "_ws.col.Info", "_ws.expert.message"); len(frames) > 0 {
		t.Errorf("tshark objects to %d frames of %s:\n%s", len(frames), capture, strings.Join(frames[:min(len(frames), 10)], "\n"))
	}
}
