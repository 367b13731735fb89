package scenario

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

func tree(files map[string]string) fstest.MapFS {
	tree := fstest.MapFS{}
	for name, text := range files {
		tree[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return tree
}

func TestDuplicateNamesAreRefused(t *testing.T) {
	for want, files := range map[string]map[string]string{
		"b/x.yaml: name: a/x.yaml has a scenario called x too":   {"a/x.yaml": "steps: [page]", "b/x.yaml": "steps: [page]"},
		"x.yaml:3: name: the scenario on line 1 is called x too": {"x.yaml": "steps: [page]\n---\nsteps: [page]"},
		"x.yaml: holds no scenario":                              {"x.yaml": "# nothing"},
	} {
		if _, err := Catalogue(tree(files)); fmt.Sprint(err) != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestSelect(t *testing.T) {
	catalogue, err := Catalogue(tree(map[string]string{
		"b/moves.yaml": "{name: move-late, covers: T1, tags: eps, steps: [page]}\n---\n{name: move-lost, covers: T10, steps: [page]}",
		"a/call.yaml":  "{tags: [eps, call], steps: [page]}",
		"a/notes.txt":  "not a scenario",
	}))
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{"own.yaml": "steps: [release]", "eps": "steps: [release]", "call.yaml": "steps: [release]"} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for args, want := range map[string]string{
		"":                      "call move-late move-lost",
		"Move-Lost call":        "move-lost call",
		"move-* move-late":      "move-late move-lost",
		"eps":                   "call move-late",
		"t1":                    "move-late",
		"own.yaml T10 own.yaml": "own move-lost",
		"move-lots":             `no scenario, tag, requirement ID or file is called "move-lots": did you mean "move-lost"?`,
		"lost":                  `no scenario, tag, requirement ID or file is called "lost": did you mean the pattern "*lost*"?`,
		"[":                     `"[" is not a pattern`,
		"absent.yaml":           "absent.yaml: ",
		"call call.yaml":        `"call.yaml" brings a second scenario called call`,
	} {
		chosen, err := Select(catalogue, strings.Fields(args))
		var names []string
		for _, s := range chosen {
			names = append(names, s.Name)
		}
		if got := strings.Join(names, " "); err == nil && got != want || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %q, %v", args, got, err)
		}
	}
	if found, err := Match(catalogue, "own.yaml"); err == nil {
		t.Errorf("Match read a file: %v", found)
	}
}
