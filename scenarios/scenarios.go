// Package scenarios is the built-in catalogue.
package scenarios

import "embed"

// Files holds one YAML file for each scenario, in a folder for each subject.
//
//go:embed */*.yaml
var Files embed.FS
