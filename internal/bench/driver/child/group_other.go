//go:build !unix

package child

import (
	"os"
	"syscall"
)

// Without process groups only the program itself is stopped.

func attributes() *syscall.SysProcAttr { return nil }

func groupAlive(*os.Process) bool { return false }

func terminateGroup(leader *os.Process) { _ = leader.Kill() }

func killGroup(leader *os.Process) { _ = leader.Kill() }
