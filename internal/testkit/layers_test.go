package testkit

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"corestub/internal/testkit/testlab"
)

// layers runs from the bottom to the top.
var layers = []string{"base", "wire", "verdict", "network", "bench", "serve", "cmd", "testkit"}

var layerOfTopLevel = map[string]string{
	"ngap": "wire", "s1ap": "wire",
	"config": "network", "amf": "network", "mme": "network", "smf": "network",
	"scenarios": "bench", "schema": "bench",
	"cmd": "cmd", "deploy": "cmd",
}

// height is the place in layers of a path within the repository, or -1.
func height(name string) int {
	parts := strings.Split(name, "/")
	if parts[0] == "internal" {
		return slices.Index(layers, parts[1])
	}
	return slices.Index(layers, layerOfTopLevel[parts[0]])
}

func within(name, folder string) bool { return strings.HasPrefix(name+"/", folder+"/") }

// objection says why a file may not import a package. It is empty if it may.
func objection(file, imported string) string {
	isTest := strings.HasSuffix(file, "_test.go")
	switch {
	case isTest && within(imported, "internal/testkit"):
		return ""
	case height(imported) > height(file):
		return "the import goes up"
	case !isTest && within(file, "internal/bench/ue") && within(imported, "internal/verdict/judge"):
		return "the built-in UE must not know the judge"
	default:
		return ""
	}
}

func TestImportsGoDown(t *testing.T) {
	for file, imports := range importsByFile(t) {
		if height(file) < 0 {
			t.Errorf("%s is in no layer: see docs/architecture.md", file)
			continue
		}
		for _, imported := range imports {
			if why := objection(file, imported); why != "" {
				t.Errorf("%s imports %s: %s", file, imported, why)
			}
		}
	}
}

func TestAnImportThatGoesUpIsRefused(t *testing.T) {
	for _, c := range []struct {
		file, imported string
		refused        bool
	}{
		{"internal/base/yamlfile/scalar.go", "internal/wire/nas", true},
		{"internal/verdict/judge/judge.go", "internal/network/core", true},
		{"internal/verdict/report/sample_test.go", "config", true},
		{"config/validate.go", "internal/bench/scenario", true},
		{"cmd/corestub/run.go", "internal/testkit/testlab", true},
		{"internal/bench/ue/ims/call.go", "internal/verdict/judge", true},
		{"internal/wire/aka/aka_test.go", "internal/testkit/testlab", false},
		{"amf/amf.go", "ngap", false},
	} {
		if why := objection(c.file, c.imported); (why != "") != c.refused {
			t.Errorf("%s importing %s: %q", c.file, c.imported, why)
		}
	}
}

// importsByFile lists the project's packages that each Go file imports, whatever its build tags.
func importsByFile(t *testing.T) map[string][]string {
	t.Helper()
	root, found := os.DirFS(testlab.Root()), map[string][]string{}
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case path.Ext(name) != ".go":
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), path.Join(testlab.Root(), name), nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		found[name] = nil
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			if ours, ok := strings.CutPrefix(imported, "corestub/"); ok {
				found[name] = append(found[name], ours)
			}
		}
		return nil
	})
	if err != nil || len(found) == 0 {
		t.Fatalf("read %d files: %v", len(found), err)
	}
	return found
}
