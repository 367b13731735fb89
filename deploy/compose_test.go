//go:build linux

package deploy

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"corestub/internal/serve/api"
	"corestub/internal/serve/daemon"
	"corestub/internal/verdict/report"
)

// stack is the lab under a name, on ports and in a subnet of its own.
type stack struct {
	*testing.T
	compose, environment []string
}

func findCompose(t *testing.T) []string {
	if testing.Short() {
		t.Skip("building the image takes a minute")
	}
	if exec.Command("docker", "info").Run() != nil {
		t.Skip("there is no Docker engine")
	}
	for _, command := range [][]string{{"docker", "compose"}, {"docker-compose"}} {
		if exec.Command(command[0], append(command[1:], "version")...).Run() == nil {
			return command
		}
	}
	t.Skip("there is no Docker Compose")
	return nil
}

func newStack(t *testing.T) *stack {
	project := fmt.Sprintf("corestub-test-%08x", rand.Uint32())
	s := &stack{T: t, compose: append(findCompose(t), "--project-name", project, "--file", "../docker-compose.yml")}
	t.Cleanup(func() {
		output(t, exec.Command("docker", "image", "prune", "--all", "--force", "--filter", "label="+project))
	})
	s.environment = append(os.Environ(), "LAB_PORT=0", "LAB_PROMETHEUS_PORT=0", "LAB_TOKEN="+project, "LAB_UE=",
		fmt.Sprint("LAB_NET=10.213.", rand.N(250)), "LAB_GO_IMAGE="+goImage(t, project), "LAB_PROMETHEUS_IMAGE="+prometheusImage(t, project))
	t.Cleanup(func() {
		if t.Failed() {
			t.Log(s.run("logs", "--no-color", "--tail", "40"))
		}
		s.run("down", "--volumes", "--rmi", "local")
	})
	return s
}

func (s *stack) run(args ...string) string {
	s.Helper()
	command := exec.Command(s.compose[0], slices.Concat(s.compose[1:], args)...)
	command.Env = s.environment
	return output(s, command)
}

func (s *stack) inspect(service, format string) string {
	return output(s, exec.Command("docker", "inspect", "--format", format, s.run("ps", "-a", "-q", service)))
}

// hasData reports whether a query gives a number.
func hasData(t *testing.T, prometheus, query string) bool {
	client := http.Client{Timeout: 10 * time.Second}
	response, err := client.Get("http://" + prometheus + "/api/v1/query?query=" + url.QueryEscape(query))
	if err != nil {
		return false // it is still starting
	}
	defer func() { _ = response.Body.Close() }()
	var answer struct {
		Error string
		Data  struct{ Result []struct{ Value [2]any } }
	}
	if _ = json.NewDecoder(response.Body).Decode(&answer); answer.Error != "" {
		t.Fatalf("%s: %s", query, answer.Error)
	}
	return len(answer.Data.Result) > 0 && answer.Data.Result[0].Value[1] != "NaN"
}

func TestTheLabComesUpAndFillsTheDashboard(t *testing.T) {
	started, s := time.Now(), newStack(t)
	s.run("--profile", "ueransim", "--profile", "ueransim-run", "config", "--quiet")
	s.run("build", "corestub")
	t.Log("built after", time.Since(started).Round(time.Second))
	s.run("up", "--detach", "corestub", "ue", "prometheus")

	prometheus := s.run("port", "prometheus", "9090")
	empty := append(dashboardQueries(t), `ALERTS{alertname="EmergencyCallLost"}`)
	for deadline := time.Now().Add(2 * time.Minute); len(empty) > 0; time.Sleep(time.Second) {
		if empty = slices.DeleteFunc(empty, func(query string) bool { return hasData(t, prometheus, query) }); time.Now().After(deadline) {
			t.Fatalf("no data for:\n%s", strings.Join(empty, "\n"))
		}
	}
	for _, service := range []string{"corestub", "prometheus"} {
		if health := s.inspect(service, "{{.State.Health.Status}}"); health != "healthy" {
			t.Errorf("%s is %s", service, health)
		}
	}
	requireToken(t, s.run("port", "corestub", "8080"))
	s.requireReport()
}

func requireToken(t *testing.T, address string) {
	client, err := api.NewClient(address, "")
	must(t, err)
	if err := client.Call(t.Context(), api.Get("/status"), &daemon.Status{}); err == nil || !strings.Contains(err.Error(), "token") {
		t.Errorf("without the token: %v", err)
	}
}

// requireReport stops the UE, which has to leave a whole report on the volume.
func (s *stack) requireReport() {
	s.run("stop", "ue")
	folder := filepath.Join(s.TempDir(), "builtin")
	output(s, exec.Command("docker", "cp", s.inspect("ue", "{{.Id}}")+":/reports/builtin", folder))
	written, err := report.Read(folder)
	must(s, err)
	if len(written.Results) < 3 || slices.ContainsFunc(written.Results[:3], func(r report.Result) bool { return r.Verdict != "pass" }) {
		s.Errorf("got %+v", written.Results)
	}
}
