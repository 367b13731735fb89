//go:build !linux

package testlab

import (
	"os/exec"
	"testing"
)

func kernelHasSCTP() bool { return false }

func isolate(t *testing.T, _ *exec.Cmd) { t.Skip("network namespaces need Linux") }

func prepareNamespace(*testing.T) {}
