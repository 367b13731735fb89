package schema

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"io"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"corestub/config"
	"corestub/internal/bench/scenario"
)

var update = flag.Bool("update", false, "write the schemas afresh")

const (
	configurationFile = "configuration.schema.json"
	scenarioFile      = "scenario.schema.json"
)

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

var tableRow = regexp.MustCompile("^\\| `([^`]+)` \\|[^|]*\\| (.+) \\|$")

// meanings reads the tables of a page whose first column is Key or Step.
func meanings(t *testing.T, page, prefix string) map[string]string {
	found := map[string]string{}
	var heading string
	for line := range strings.SplitSeq(string(read(t, filepath.Join("..", "docs", page))), "\n") {
		if !strings.HasPrefix(line, "|") {
			heading = ""
		} else if heading == "" {
			heading = strings.TrimSpace(strings.Split(line, "|")[1])
		} else if row := tableRow.FindStringSubmatch(line); row != nil && heading == "Key" {
			found[prefix+row[1]] = row[2]
		} else if row != nil && heading == "Step" {
			found["steps[]."+row[1]] = row[2]
		}
	}
	return found
}

func TestSchemasAndManualFollowTheTypes(t *testing.T) {
	g := &generator{t: t, meaning: meanings(t, "configuration.md", ""), used: map[string]bool{}}
	maps.Copy(g.meaning, meanings(t, "faults.md", "faults[]."))
	compare(t, configurationFile, "corestub configuration", g.keys(reflect.TypeFor[config.Config](), ""))

	maps.Copy(g.meaning, meanings(t, "scenario-files.md", ""))
	schema := g.keys(reflect.TypeFor[scenario.Scenario](), "")
	schema["required"] = []string{"steps"}
	compare(t, scenarioFile, "corestub scenario", schema)

	for key := range g.meaning {
		if !g.used[key] {
			t.Errorf("docs/ explains the key %s, which does not exist", key)
		}
	}
}

func compare(t *testing.T, file, title string, schema object) {
	schema["$schema"], schema["title"] = "http://json-schema.org/draft-07/schema#", title
	schema["properties"].(object)["$schema"] = object{"type": "string"}
	wanted, err := json.MarshalIndent(schema, "", "  ")
	wanted = append(wanted, '\n')
	if err == nil && *update {
		err = os.WriteFile(file, wanted, 0o644)
	}
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(read(t, file), wanted) {
		t.Errorf("%s is stale: run go test ./schema -update", file)
	}
}

// checker holds a file to its schema and to its reader.
type checker map[string]*jsonschema.Schema

func newChecker(t *testing.T) checker {
	c := checker{}
	for _, file := range []string{configurationFile, scenarioFile} {
		schema, err := jsonschema.NewCompiler().Compile(file)
		if err != nil {
			t.Fatal(err)
		}
		c[file] = schema
	}
	return c
}

func (c checker) check(data []byte) (bySchema, byReader error) {
	schema := c[configurationFile]
	if scenario.IsScenario(data) {
		schema = c[scenarioFile]
		_, byReader = scenario.ParseAll("file.yaml", data)
	} else {
		_, byReader = config.Parse("file.yaml", data, nil)
	}
	for decoder := yaml.NewDecoder(bytes.NewReader(data)); ; {
		var document any
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return nil, byReader
		} else if err != nil {
			return err, byReader
		}
		if err := schema.Validate(document); err != nil {
			return err, byReader
		}
	}
}

func TestShippedFilesAreValid(t *testing.T) {
	c := newChecker(t)
	for _, pattern := range []string{"examples/*.yaml", "scenarios/*/*.yaml", "config/testdata/format-1/*.yaml", "internal/bench/scenario/testdata/format-1/*.yaml"} {
		paths, _ := filepath.Glob(filepath.Join("..", pattern))
		if len(paths) == 0 {
			t.Errorf("nothing matches %s", pattern)
		}
		for _, path := range paths {
			if err := errors.Join(c.check(read(t, path))); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
}

func TestTheManualsExamplesAreValid(t *testing.T) {
	c, block := newChecker(t), regexp.MustCompile("(?s)```yaml\n(.*?)```")
	for _, page := range []string{"configuration.md", "faults.md", "write-a-scenario.md"} {
		examples := block.FindAllSubmatch(read(t, filepath.Join("..", "docs", page)), -1)
		if len(examples) == 0 {
			t.Errorf("%s has no example", page)
		}
		for _, example := range examples {
			if err := errors.Join(c.check(example[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}

func TestSchemaAndReaderRefuseTheSameMistakes(t *testing.T) {
	c := newChecker(t)
	for _, mistake := range []string{
		"plmn: []", "transport: tcp", "log: {level: loud}", "limits: {ues: -1}", `plmns: [{mcc: "1", mnc: "01"}]`,
		"faults: [{on: attach}]", "faults: [{on: attach, do: reject, cause: 0}]", "faults: [{on: attach, do: delay, delay: 30}]",
		"faults: [{on: sip-invite, do: drop, match: {pcscf: 0}}]", "ue: {exec: {dial: adb shell}}", "ue: {exec: {abilities: [fly]}}",
		"title: no steps", "steps: [jump]", "steps: [wait]", "steps: [{wait: 30}]", "steps: [{wait: 1s, bar: all}]",
		"steps: [power-on, {dial: sos}]", "{steps: [page], cells: [{rat: nr}]}", "{steps: [page], expect: {outcomes: [won]}}",
	} {
		if bySchema, byReader := c.check([]byte(mistake)); bySchema == nil || byReader == nil {
			t.Errorf("%s: the schema says %v, and the reader %v", mistake, bySchema, byReader)
		}
	}
}
