package deploy

import (
	"encoding/json"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"corestub/config"
	"corestub/internal/bench/scenario"
	"corestub/internal/testkit/testlab"
	"corestub/scenarios"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

func output(t testing.TB, command *exec.Cmd) string {
	t.Helper()
	var complaints strings.Builder
	command.Stderr = &complaints
	text, err := command.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s%s", command.Args, err, text, &complaints)
	}
	return strings.TrimSpace(string(text))
}

// dashboardQueries is every query of the dashboard, as Grafana would send it.
func dashboardQueries(t testing.TB) (queries []string) {
	var dashboard struct {
		Panels []struct{ Targets []struct{ Expr string } }
	}
	must(t, json.Unmarshal(read(t, "grafana/dashboards/corestub.json"), &dashboard))
	for _, panel := range dashboard.Panels {
		for _, target := range panel.Targets {
			queries = append(queries, strings.ReplaceAll(target.Expr, "$__rate_interval", "1m"))
		}
	}
	if len(queries) == 0 {
		t.Fatal("the dashboard has no query")
	}
	return queries
}

func TestPrometheusTakesTheConfigurationAndTheAlertsFire(t *testing.T) {
	if testing.Short() {
		t.Skip("promtool takes seconds")
	}
	promtool := testlab.Tool(t, "promtool")
	output(t, exec.Command(promtool, "check", "config", "prometheus/prometheus.yml"))
	output(t, exec.Command(promtool, "test", "rules", "prometheus/alerts_test.yml"))
}

func TestTheLabIsConfinedAndItsFilesAreValid(t *testing.T) {
	var file struct {
		Services map[string]struct {
			Ports, Command, Volumes []string
			CapDrop                 []string `yaml:"cap_drop"`
		}
	}
	must(t, yaml.Unmarshal(read(t, "../docker-compose.yml"), &file))
	for name, service := range file.Services {
		public := slices.ContainsFunc(service.Ports, func(port string) bool { return !strings.HasPrefix(port, "127.0.0.1:") })
		if public || !slices.Equal(service.CapDrop, []string{"ALL"}) {
			t.Errorf("%s publishes %v and drops %v", name, service.Ports, service.CapDrop)
		}
		for _, volume := range service.Volumes {
			if source, _, _ := strings.Cut(volume, ":"); strings.HasPrefix(source, "./") {
				_, err := os.Stat(filepath.Join("..", source))
				must(t, err)
			}
		}
	}
	catalogue, err := scenario.Catalogue(scenarios.Files)
	must(t, err)
	_, err = scenario.Select(catalogue, slices.DeleteFunc(file.Services["ue"].Command[1:], func(arg string) bool { return arg[0] == '-' }))
	must(t, err)
	t.Setenv("CORESTUB_API_TOKEN", "token")
	_, err = config.Load("corestub/corestub.yaml", nil)
	must(t, err)
	must(t, filepath.WalkDir("grafana/provisioning", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		return yaml.Unmarshal(read(t, path), &struct{}{})
	}))
}

// Go ends a crashed program with status 2, and Docker does not restart a container that was sent a signal.
func TestNothingKeepsACrashedDaemonFromRestarting(t *testing.T) {
	unit := string(read(t, "corestub.service"))
	if strings.Contains(unit, "RestartPreventExitStatus") || !strings.Contains(unit, "\nRestart=on-failure") || !strings.Contains(unit, "\nStartLimitBurst=") {
		t.Errorf("the unit must restart after any failure, a limited number of times:\n%s", unit)
	}
	documents, err := filepath.Glob("../docs/*.md")
	must(t, err)
	for _, path := range append(documents, "../README.md", "../docker-compose.yml", "corestub/corestub.yaml") {
		if strings.Contains(string(read(t, path)), "compose kill") {
			t.Errorf("%s advises docker compose kill", path)
		}
	}
}
