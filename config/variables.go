package config

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"corestub/internal/base/yamlfile"
)

// IgnoredVariables has a warning for each CORESTUB_* variable of an environment that sets nothing. The flags may be nil.
func IgnoredVariables(environment []string, flags *pflag.FlagSet) []string {
	honoured, instead := []string{variableOf(fileFlag)}, map[string]string{}
	if flags != nil {
		flags.VisitAll(func(flag *pflag.Flag) { instead[variableOf(flag.Name)] = "use the flag --" + flag.Name })
	}
	for _, flag := range flagTable {
		instead[variableOf(flag.name)] = "did you mean " + variableOf(flag.key) + "?"
	}
	instead[variableOf("ue")] = "did you mean " + variableOf("ue.driver") + "?"
	for _, setting := range yamlfile.Settings(reflect.TypeFor[Config]()) {
		if isFileOnly(setting) {
			instead[variableOf(setting.Key)] = setting.Key + " comes from the configuration file alone"
		} else {
			honoured = append(honoured, variableOf(setting.Key))
		}
	}
	var warnings []string
	for _, entry := range environment {
		name, value, _ := strings.Cut(entry, "=")
		if !strings.HasPrefix(strings.ToUpper(name), envPrefix+"_") || value == "" || slices.Contains(honoured, name) {
			continue
		}
		advice := instead[name]
		if advice == "" {
			advice = nearestVariable(name, honoured)
		}
		warnings = append(warnings, fmt.Sprintf("%s is ignored: %s", yamlfile.Printable(name), advice))
	}
	slices.Sort(warnings)
	return warnings
}

// nearestVariable leaves the prefix out of the comparison, since it would make all names look alike.
func nearestVariable(name string, honoured []string) string {
	const prefix = envPrefix + "_"
	endings := make([]string, len(honoured))
	for i, variable := range honoured {
		endings[i] = variable[len(prefix):]
	}
	if near := yamlfile.Nearest(strings.TrimPrefix(strings.ToUpper(name), prefix), endings); near != "" {
		return "did you mean " + prefix + near + "?"
	}
	return "no key of the configuration has that name"
}
