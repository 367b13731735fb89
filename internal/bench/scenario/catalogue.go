package scenario

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"corestub/internal/base/yamlfile"
)

// Catalogue reads every *.yaml of a tree, in the order of the paths.
func Catalogue(tree fs.FS) ([]*Scenario, error) {
	var catalogue []*Scenario
	files := map[string]string{}
	err := fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || path.Ext(name) != ".yaml" {
			return err
		}
		data, err := fs.ReadFile(tree, name)
		if err != nil {
			return err
		}
		scenarios, err := ParseAll(name, data)
		for _, s := range scenarios {
			if other, taken := files[s.Name]; taken {
				return &yamlfile.Error{File: name, Key: "name", Err: fmt.Errorf("%s has a scenario called %s too", other, s.Name)}
			}
			files[s.Name] = name
		}
		catalogue = append(catalogue, scenarios...)
		return err
	})
	if err != nil {
		return nil, err
	}
	return catalogue, nil
}

// Select is what the arguments choose, in their order and each scenario once; without arguments, the whole catalogue.
// An argument is a name, a pattern such as "transfer-*", a tag, a requirement ID, a file or a folder.
// Since it reads files, it is for the command line: Match is for words that come from elsewhere.
func Select(catalogue []*Scenario, args []string) ([]*Scenario, error) {
	if len(args) == 0 {
		return catalogue, nil
	}
	var chosen []*Scenario
	byName := map[string]*Scenario{}
	for _, arg := range args {
		found, err := choose(catalogue, arg)
		if err != nil {
			return nil, err
		}
		for _, s := range found {
			if other := byName[s.Name]; other == nil {
				chosen, byName[s.Name] = append(chosen, s), s
			} else if other != s && other.Describe() != s.Describe() {
				return nil, fmt.Errorf("%q brings a second scenario called %s, and results go by name: give one of them another", arg, s.Name)
			}
		}
	}
	return chosen, nil
}

// choose prefers the catalogue to a file that happens to have the name of a tag.
func choose(catalogue []*Scenario, arg string) ([]*Scenario, error) {
	found, err := Match(catalogue, arg)
	if err == nil {
		return found, nil
	}
	looksLikeFile := strings.ContainsAny(arg, `/\`) || slices.Contains([]string{".yaml", ".yml", ".json"}, strings.ToLower(path.Ext(arg)))
	if _, statErr := os.Stat(arg); statErr != nil && !looksLikeFile {
		return nil, err
	}
	return loadAll(arg)
}

// Match is the scenarios that a name, a pattern, a tag, a requirement ID or a 3GPP test case chooses. It never reads a file.
func Match(catalogue []*Scenario, word string) ([]*Scenario, error) {
	lower := strings.ToLower(word)
	if at := slices.IndexFunc(catalogue, func(s *Scenario) bool { return s.Name == lower }); at >= 0 {
		return []*Scenario{catalogue[at]}, nil
	}
	var found []*Scenario
	var words []string
	for _, s := range catalogue {
		fits, err := path.Match(lower, s.Name)
		if errors.Is(err, path.ErrBadPattern) {
			return nil, fmt.Errorf("%q is not a pattern such as \"transfer-*\"", word)
		}
		if fits || slices.Contains(s.Tags, lower) || slices.Contains(s.Covers, strings.ToUpper(word)) || s.stages(lower) {
			found = append(found, s)
		}
		words = append(append(words, s.Name), s.Tags...)
	}
	if len(found) > 0 {
		return found, nil
	}
	if testCase.MatchString(specPrefix.ReplaceAllString(lower, "")) {
		return nil, fmt.Errorf("no scenario stages the test case %s: docs/conformance.md lists those that are out of reach, and why", word)
	}
	hint := "corestub list scenarios names them all"
	if near := yamlfile.Nearest(word, words); near != "" {
		hint = fmt.Sprintf("did you mean %q?", near)
	} else if slices.ContainsFunc(catalogue, func(s *Scenario) bool { return lower != "" && strings.Contains(s.Name, lower) }) {
		hint = fmt.Sprintf("did you mean the pattern %q?", "*"+lower+"*")
	}
	return nil, fmt.Errorf("no scenario, tag, requirement ID or file is called %q: %s", word, hint)
}
