package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func writing(text string, result error) func(io.Writer) error {
	return func(out io.Writer) error {
		_, _ = io.WriteString(out, text)
		return result
	}
}

func wantOnly(t *testing.T, path, want string) {
	t.Helper()
	got, err := os.ReadFile(path)
	if entries, _ := os.ReadDir(filepath.Dir(path)); string(got) != want || len(entries) != 1 {
		t.Errorf("the file has %d bytes (%v), and the folder %v", len(got), err, entries)
	}
}

func TestTheOldContentStaysUntilTheNewIsWhole(t *testing.T) {
	path, long := filepath.Join(t.TempDir(), "report"), strings.Repeat("new", 100_000)
	if err := Write(path, writing("old", nil)); err != nil {
		t.Fatal(err)
	}
	err := Write(path, writing(long, syscall.ENOSPC))
	if !errors.Is(err, syscall.ENOSPC) || !strings.Contains(err.Error(), path) {
		t.Errorf("got %v", err)
	}
	wantOnly(t, path, "old")
	err = Write(path, func(out io.Writer) error {
		_, err := io.WriteString(out, long)
		if meanwhile, _ := os.ReadFile(path); string(meanwhile) != "old" {
			t.Errorf("a reader saw %d bytes", len(meanwhile))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	wantOnly(t, path, long)
}

func TestAnErrorNamesTheFileThatWasAskedFor(t *testing.T) {
	path := filepath.Join(t.TempDir(), "missing", "report")
	if err := Write(path, writing("", nil)); !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), ".tmp") {
		t.Errorf("got %v", err)
	}
}

func TestTheFileHasTheUsualPermissions(t *testing.T) {
	ours, usual := filepath.Join(t.TempDir(), "ours"), filepath.Join(t.TempDir(), "usual")
	if err := errors.Join(Write(ours, writing("", nil)), os.WriteFile(usual, nil, 0o666)); err != nil {
		t.Fatal(err)
	}
	got, _ := os.Stat(ours)
	if want, _ := os.Stat(usual); got.Mode() != want.Mode() {
		t.Errorf("got %v, want %v", got.Mode(), want.Mode())
	}
}
