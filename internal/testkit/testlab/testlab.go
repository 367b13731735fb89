// Package testlab gives tests the outside tools, peers and vectors that prove wire formats.
package testlab

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Tool returns the path of a program that Debian packages. Without it the test skips, or fails in CI.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil && os.Getenv("CI") == "true" {
		t.Fatalf("%s is not installed", name)
	}
	if err != nil {
		t.Skipf("%s is not installed", name)
	}
	return path
}

// Peer returns the folder of a hand-built peer, named by an environment variable. Without it the test skips.
func Peer(t testing.TB, variable string) string {
	t.Helper()
	dir := os.Getenv(variable)
	if dir == "" {
		t.Skipf("%s does not name a build of the peer", variable)
	}
	return dir
}

// Root is the top of the repository.
func Root() string {
	dir := startDir
	for dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
		dir = filepath.Dir(dir)
	}
	return dir
}

// startDir is the tested package's folder, wherever a test goes later.
var startDir, _ = os.Getwd()

// Vector is an uplink PDU that somebody else's equipment sent.
type Vector struct{ ID, Message, Hex string }

// Vectors returns the outside PDUs of one layer. They are not ours to ship, so without them the test skips.
func Vectors(t testing.TB, layer string) []Vector {
	t.Helper()
	table, err := os.ReadFile(filepath.Join(Root(), "..", "shared", "vectors", "uplink.tsv"))
	if err != nil {
		t.Skipf("no outside vectors beside the repository: %v", err)
	}
	var vectors []Vector
	for line := range strings.Lines(string(table)) {
		if fields := strings.Split(line, "\t"); len(fields) > 3 && fields[1] == layer {
			vectors = append(vectors, Vector{fields[0], fields[2], fields[3]})
		}
	}
	if len(vectors) == 0 {
		t.Fatalf("the vectors have no %s row", layer)
	}
	return vectors
}
