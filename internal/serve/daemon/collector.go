package daemon

import (
	"os"
	"runtime/debug"
)

// gcPercent has the collector mark every UE a quarter as often as Go's default does.
const gcPercent = 400

// TuneCollector trades memory for CPU in the whole process, unless GOGC is set. GOMEMLIMIT holds either way.
func TuneCollector() (restore func()) {
	if os.Getenv("GOGC") != "" {
		return func() {}
	}
	previous := debug.SetGCPercent(gcPercent)
	return func() { debug.SetGCPercent(previous) }
}
