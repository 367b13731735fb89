package drivertest

import (
	"os"
	"strings"
	"testing"
)

// AwaitDeath waits until a process is gone, or is a zombie that nobody reaps.
func AwaitDeath(t *testing.T, pid string) {
	t.Helper()
	if pid = strings.TrimSpace(pid); pid == "" {
		t.Fatal("the process never started")
	}
	Eventually(t, "process "+pid+" is dead", func() bool {
		stat, err := os.ReadFile("/proc/" + pid + "/stat")
		return err != nil || strings.Contains(string(stat), ") Z ")
	})
}
