//go:build unix

package child

import (
	"os"
	"syscall"
)

func groupAlive(leader *os.Process) bool { return syscall.Kill(-leader.Pid, 0) == nil }

func terminateGroup(leader *os.Process) { _ = syscall.Kill(-leader.Pid, syscall.SIGTERM) }

func killGroup(leader *os.Process) { _ = syscall.Kill(-leader.Pid, syscall.SIGKILL) }
