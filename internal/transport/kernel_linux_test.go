package transport

import (
	"testing"

	"corestub/internal/testlab"
)

func TestKernel(t *testing.T) {
	if !testlab.InGuest(t) {
		return
	}
	keepsPromises(t, open(t, Kernel, defaultTiming))
}
