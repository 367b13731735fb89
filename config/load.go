package config

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"corestub/internal/base/yamlfile"
	"corestub/internal/network/settings"
)

// Load reads and validates the configuration: defaults, then the file, then CORESTUB_* variables, then flags.
// An empty path stands for Path(flags), and if that is empty too there is no file. The flags may be nil.
func Load(path string, flags *pflag.FlagSet) (*Config, error) {
	var data []byte
	if path = cmp.Or(path, Path(flags)); path != "" {
		var err error
		if data, err = yamlfile.ReadFile(path, yamlfile.MaxSize); err != nil {
			return nil, err
		}
	}
	return Parse(path, data, flags)
}

// Parse is Load for a file that has been read already.
func Parse(path string, data []byte, flags *pflag.FlagSet) (*Config, error) {
	file, err := yamlfile.ParseOne(path, data)
	if err != nil {
		return nil, err
	}
	if _, isScenario := file.Root().Get("steps"); isScenario {
		return nil, &yamlfile.Error{File: path, Err: errors.New("this is a scenario, not a configuration: name it as an argument of corestub run")}
	}
	overrides, err := newOverrides(flags)
	if err != nil {
		return nil, err
	}
	documents, err := overrides.documents()
	if err != nil {
		return nil, err
	}
	return sources(append([]*yamlfile.Document{file}, documents...)).read(filepath.Dir(path))
}

// sources is the file, followed by what overrides it.
type sources []*yamlfile.Document

func (s sources) read(folder string) (*Config, error) {
	c := Default()
	// These follow from the subscribers and the pools, which may yet change.
	c.UE.IMSI, c.IMS.PCSCFs = "", make([]settings.PCSCF, len(c.IMS.PCSCFs))
	for i, source := range s {
		if err := source.Decode(c); err != nil {
			return nil, err
		}
		if i == 0 {
			resolve(c.SubscriberFiles, folder)
		}
	}
	c.OwnPLMNs = s.last("plmns") != nil
	if len(c.SubscriberFiles) > 0 && s.last("subscribers") == nil {
		c.Subscribers = nil
	}
	if err := c.importSubscribers(); err != nil {
		return nil, s.locate(err)
	}
	if err := c.Validate(); err != nil {
		return nil, s.locate(err)
	}
	return c, nil
}

// resolve makes the paths of a file relative to its folder.
func resolve(paths []string, folder string) {
	for i, path := range paths {
		if !filepath.IsAbs(path) {
			paths[i] = filepath.Join(folder, path)
		}
	}
}

// last is the source whose value of a key counts, or nil.
func (s sources) last(key string) *yamlfile.Document {
	for _, source := range slices.Backward(s) {
		if source.Gave(key) {
			return source
		}
	}
	return nil
}

// locate blames the source that set the key, or failing that its section.
func (s sources) locate(err error) error {
	var key string
	if mistake, ok := errors.AsType[*yamlfile.Error](err); ok {
		key, _, _ = strings.Cut(mistake.Key, "[")
	}
	section, _, _ := strings.Cut(key, ".")
	return cmp.Or(s.last(key), s.last(section), s[0]).Locate(err)
}
