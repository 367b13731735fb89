package config

import (
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/pflag"
	"github.com/spf13/viper"

	"corestub/internal/base/yamlfile"
)

const (
	envPrefix = "CORESTUB"
	fileFlag  = "config"
)

// flagTable is the keys that have a flag. The API's token has none, since anybody can read a command line.
var flagTable = []struct {
	name, key, usage string
	value            func(*Config) string
}{
	{"transport", "transport", "SCTP `mode`: auto, kernel, raw-ip or udp", func(c *Config) string { return string(c.Transport) }},
	{"n2", "n2", "`address` on which the AMF listens", func(c *Config) string { return c.N2.String() }},
	{"s1", "s1", "`address` on which the MME listens", func(c *Config) string { return c.S1.String() }},
	{"user-plane", "user-plane.address", "`address` on which GTP-U listens", func(c *Config) string { return c.UserPlane.Address.String() }},
	{"advertise", "user-plane.advertise", "GTP-U `address` to give to base stations, if it differs", noDefault},
	{"api", "api.address", "`address` of the API and the live page, or off", func(c *Config) string { return c.API.Address.String() }},
	{"metrics", "metrics", "`address` of /metrics, or off", func(c *Config) string { return c.Metrics.String() }},
	{"subscriber-file", "subscriber-files", "`file` of subscribers: a SIM vendor's CSV, srsepc's user_db.csv or a UERANSIM UE file", noDefault},
	{"log-level", "log.level", "log `level`: debug, info, warn or error", func(c *Config) string { return string(c.Log.Level) }},
	{"log-format", "log.format", "log `format`: text or json", func(c *Config) string { return string(c.Log.Format) }},
}

func noDefault(*Config) string { return "" }

// AddFlags declares --config and the flags that override single keys.
func AddFlags(flags *pflag.FlagSet) {
	flags.String(fileFlag, "", "configuration `file`")
	defaults := Default()
	for _, flag := range flagTable {
		flags.String(flag.name, flag.value(defaults), flag.usage)
	}
}

// overrides is the environment and the flags. The file does not go through viper, which would
// lose its lines and read mnc: 01 as 1.
type overrides struct {
	*viper.Viper
	flagNames map[string]string // by key, of the flags that were given
}

var envSpelling = strings.NewReplacer(".", "_", "-", "_")

func newOverrides(flags *pflag.FlagSet) (*overrides, error) {
	o := &overrides{viper.New(), map[string]string{}}
	o.SetEnvPrefix(envPrefix)
	o.SetEnvKeyReplacer(envSpelling)
	o.AutomaticEnv()
	if flags == nil {
		return o, nil
	}
	keys := map[string]string{fileFlag: fileFlag}
	for _, flag := range flagTable {
		keys[flag.name] = flag.key
	}
	for name, key := range keys {
		if flags.Changed(name) {
			o.flagNames[key] = "--" + name
			if err := o.BindPFlag(key, flags.Lookup(name)); err != nil {
				return nil, err
			}
		}
	}
	return o, nil
}

// documents has one document for each key that is overridden.
func (o *overrides) documents() ([]*yamlfile.Document, error) {
	var documents []*yamlfile.Document
	for _, setting := range slices.DeleteFunc(yamlfile.Settings(reflect.TypeFor[Config]()), isFileOnly) {
		if !o.IsSet(setting.Key) {
			continue
		}
		source, text := o.flagNames[setting.Key], o.GetString(setting.Key)
		if source == "" {
			source = variableOf(setting.Key)
		}
		// A path is taken whole, whatever YAML would make of it.
		setting.List = setting.List && setting.Key != "subscriber-files"
		document, err := yamlfile.FromSetting(source, setting, text)
		if err != nil {
			return nil, err
		}
		documents = append(documents, document)
	}
	return documents, nil
}

// isFileOnly keeps the choice of commands to run in one place.
func isFileOnly(setting yamlfile.Setting) bool {
	return slices.ContainsFunc(fileOnly, func(start string) bool { return strings.HasPrefix(setting.Key, start) })
}

var fileOnly = []string{"ue.exec.", "ue.manual.", "ue.at.", "ue.adb.", "bench."}

func variableOf(key string) string {
	return envPrefix + "_" + strings.ToUpper(envSpelling.Replace(key))
}

// Path is the file that --config or else CORESTUB_CONFIG names, or empty. The flags may be nil.
func Path(flags *pflag.FlagSet) string {
	o, err := newOverrides(flags)
	if err != nil {
		return ""
	}
	return o.GetString(fileFlag)
}
