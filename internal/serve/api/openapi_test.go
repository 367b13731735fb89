package api

import (
	"bytes"
	"encoding/json"
	"maps"
	"net/http"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"corestub/internal/bench/driver"
	"corestub/internal/serve/agent"
	"corestub/internal/serve/daemon"
	"corestub/internal/serve/monitor"
)

type object = map[string]any

var description = sync.OnceValue(func() (document object) {
	if err := yaml.Unmarshal([]byte(openAPI), &document); err != nil {
		panic(err)
	}
	return document
})

// at is the object of the description under some keys, or nil.
func at(keys ...string) object {
	found := description()
	for _, key := range keys {
		found, _ = found[key].(object)
	}
	return found
}

func TestEveryRouteIsDescribedAndNoOther(t *testing.T) {
	var served, described []string
	for _, r := range (&service{}).routes() {
		served = append(served, r.method+" "+r.path)
		if _, open := at("paths", r.path, strings.ToLower(r.method))["security"]; open == strings.HasPrefix(r.path, prefix) {
			t.Errorf("%s: the description is wrong about the token", r.path)
		}
	}
	for path := range at("paths") {
		for method := range at("paths", path) {
			described = append(described, strings.ToUpper(method)+" "+path)
		}
	}
	slices.Sort(served)
	if slices.Sort(described); !slices.Equal(served, described) {
		t.Errorf("served    %q\ndescribed %q", served, described)
	}
}

func TestEveryFieldIsDescribedAndNoOther(t *testing.T) {
	for name, value := range (object{
		"Error": Error{}, "Status": daemon.Status{}, "Reloaded": Reloaded{}, "ArmedFault": daemon.Fault{}, "Station": daemon.Station{},
		"UE": daemon.UE{}, "Session": daemon.Session{}, "Scenario": Scenario{}, "Result": monitor.Result{}, "Traits": driver.Traits{},
		"Agent": agent.Info{}, "Command": agent.Command{}, "Bench": agent.Bench{}, "Reply": agent.Reply{},
	}) {
		var sent []string
		for _, field := range reflect.VisibleFields(reflect.TypeOf(value)) {
			// The last two name files beside a report.json.
			if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); !slices.Contains([]string{"", "-", "capture", "trace-file"}, key) {
				sent = append(sent, key)
			}
		}
		slices.Sort(sent)
		if described := slices.Sorted(maps.Keys(at("components", "schemas", name, "properties"))); !slices.Equal(sent, described) {
			t.Errorf("%s:\nsent      %q\ndescribed %q", name, sent, described)
		}
	}
}

type witness struct {
	http.ResponseWriter
	status int
	body   bytes.Buffer
}

func (w *witness) Unwrap() http.ResponseWriter { return w.ResponseWriter }

func (w *witness) WriteHeader(status int) {
	w.status = status
	w.ResponseWriter.WriteHeader(status)
}

func (w *witness) Write(data []byte) (int, error) {
	w.body.Write(data)
	return w.ResponseWriter.Write(data)
}

// checked fails the test when an answer is not what the description promises.
func checked(t *testing.T, handler http.Handler) http.Handler {
	text, err := json.Marshal(description())
	must(t, err)
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	must(t, err)
	var mutex sync.Mutex
	compiler := jsonschema.NewCompiler()
	must(t, compiler.AddResource("urn:api", document))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		answer := &witness{ResponseWriter: w, status: http.StatusOK}
		handler.ServeHTTP(answer, r)
		method, path, _ := strings.Cut(r.Pattern, " ")
		keys := []string{"paths", path, strings.ToLower(method), "responses", strconv.Itoa(answer.status)}
		if answer.status >= http.StatusBadRequest {
			keys = []string{"components", "responses", "Refused"}
		}
		contentType, _, _ := strings.Cut(w.Header().Get("Content-Type"), ";")
		if contentType != "" {
			keys = append(keys, "content", contentType)
		}
		if at("paths", path) != nil && at(keys...) == nil {
			t.Errorf("%v is not described", keys)
		} else if contentType == "application/json" {
			mutex.Lock()
			defer mutex.Unlock()
			if err := validate(compiler, keys, &answer.body); err != nil {
				t.Errorf("%s: %v", r.Pattern, err)
			}
		}
	})
}

func validate(compiler *jsonschema.Compiler, keys []string, body *bytes.Buffer) error {
	pointer := "urn:api#"
	for _, key := range append(keys, "schema") {
		pointer += "/" + strings.NewReplacer("/", "~1", "{", "%7B", "}", "%7D").Replace(key)
	}
	schema, err := compiler.Compile(pointer)
	if err != nil {
		return err
	}
	value, err := jsonschema.UnmarshalJSON(body)
	if err != nil {
		return err
	}
	return schema.Validate(value)
}
