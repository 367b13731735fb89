package testlab

import (
	"os"
	"os/exec"
	"syscall"
	"testing"

	"github.com/vishvananda/netlink"
)

func kernelHasSCTP() bool {
	fd, err := syscall.Socket(syscall.AF_INET, syscall.SOCK_STREAM|syscall.SOCK_CLOEXEC, syscall.IPPROTO_SCTP)
	return err == nil && syscall.Close(fd) == nil
}

func isolate(t *testing.T, command *exec.Cmd) {
	t.Helper()
	command.SysProcAttr = &syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWNET, Pdeathsig: syscall.SIGKILL}
	probe := exec.CommandContext(t.Context(), "true")
	probe.SysProcAttr = command.SysProcAttr
	if err := probe.Run(); err != nil {
		t.Skipf("cannot make a network namespace: %v", err)
	}
}

func prepareNamespace(t *testing.T) {
	t.Helper()
	if IsGuest() { // as with-sctp does for the guest's first namespace
		_ = os.WriteFile("/proc/sys/net/sctp/cookie_hmac_alg", []byte("none"), 0)
	}
	loopback, err := netlink.LinkByName("lo")
	if err == nil {
		err = netlink.LinkSetUp(loopback)
	}
	if err != nil {
		t.Fatalf("cannot bring the loopback up: %v", err)
	}
}
