package main

import (
	"strings"
	"testing"
)

type invocation struct {
	status      int
	out, errOut string
}

func corestub(t *testing.T, args ...string) invocation {
	t.Helper()
	var out, errOut strings.Builder
	status := execute(t.Context(), args, strings.NewReader(""), &out, &errOut)
	return invocation{status, out.String(), errOut.String()}
}

func TestUnknownFlagIsBadUsage(t *testing.T) {
	got := corestub(t, "--no-such-flag")
	if got.status != 2 || !strings.Contains(got.errOut, "--no-such-flag") {
		t.Errorf("got %+v", got)
	}
}

func TestVersionIsPrinted(t *testing.T) {
	if got := corestub(t, "--version"); got.status != 0 || !strings.HasPrefix(got.out, "corestub version ") {
		t.Errorf("got %+v", got)
	}
}
