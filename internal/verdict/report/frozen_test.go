package report

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"testing"
)

// The files under testdata/format-1 came from real runs. Users keep such files, so never regenerate them:
// a release that cannot read them needs a new format number and a conversion.
func TestFormat1StillOpensAndLosesNothing(t *testing.T) {
	for name, status := range map[string]int{"run": 1, "sweep": 0} {
		frozen := filepath.Join("testdata", "format-1", name)
		r, err := Read(frozen)
		if err != nil {
			t.Fatal(err)
		}
		if r.ExitStatus() != status {
			t.Errorf("%s has exit status %d", name, r.ExitStatus())
		}
		again := written(t, r)
		for _, file := range filesIn(frozen) {
			now := leavesOf(t, contents(t, again, file))
			for path, value := range leavesOf(t, contents(t, frozen, file)) {
				if now[path] != value {
					t.Errorf("%s/%s: %s was %v and is %v", name, file, path, value, now[path])
				}
			}
		}
	}
}

// leavesOf maps the path of each string, number and boolean to its value.
func leavesOf(t *testing.T, text []byte) map[string]any {
	t.Helper()
	var root any
	if err := json.Unmarshal(text, &root); err != nil {
		t.Fatal(err)
	}
	leaves := map[string]any{}
	var walk func(string, any)
	walk = func(path string, value any) {
		switch nested := value.(type) {
		case map[string]any:
			for key, inner := range nested {
				walk(path+"."+key, inner)
			}
		case []any:
			for i, inner := range nested {
				walk(fmt.Sprintf("%s[%d]", path, i), inner)
			}
		default:
			leaves[path] = value
		}
	}
	walk("", root)
	return leaves
}
