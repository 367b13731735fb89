package scenario

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"corestub/internal/base/yamlfile"
)

// Digest changes with anything that the scenario says.
func (s *Scenario) Digest() string {
	sum := sha256.Sum256(yamlfile.JSON(s))
	return hex.EncodeToString(sum[:6])
}

// Files is the path itself, or if that is a folder the YAML files in and below it, in order and without hidden ones.
func Files(path string) ([]string, error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []string{path}, nil //nolint:nilerr // reading the file gives the better message
	}
	var files []string
	err := fs.WalkDir(os.DirFS(path), ".", func(name string, entry fs.DirEntry, err error) error {
		switch hidden := name != "." && strings.HasPrefix(filepath.Base(name), "."); {
		case err != nil:
			return fmt.Errorf("%s: %w", path, err)
		case hidden && entry.IsDir():
			return fs.SkipDir
		case !hidden && !entry.IsDir() && slices.Contains([]string{".yaml", ".yml"}, strings.ToLower(filepath.Ext(name))):
			files = append(files, filepath.Join(path, name))
		}
		return nil
	})
	if err == nil && len(files) == 0 {
		err = fmt.Errorf("%s: the folder has no .yaml file", path)
	}
	return files, err
}

// loadAll reads a file, or the scenarios of a folder. It passes over a configuration that lies among them.
func loadAll(path string) ([]*Scenario, error) {
	files, err := Files(path)
	if err != nil {
		return nil, err
	}
	var all []*Scenario
	for _, file := range files {
		data, err := yamlfile.ReadFile(file, yamlfile.MaxSize)
		if err != nil {
			return nil, err
		}
		if _, err := yamlfile.Parse(file, data); err == nil && file != path && !IsScenario(data) {
			continue
		}
		scenarios, err := ParseAll(file, data)
		if err != nil {
			return nil, err
		}
		for _, s := range scenarios {
			s.UsersOwn = true
		}
		all = append(all, scenarios...)
	}
	if len(all) == 0 {
		return nil, fmt.Errorf("%s: the folder holds no scenario", path)
	}
	return all, nil
}
