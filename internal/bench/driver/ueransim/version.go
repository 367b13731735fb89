package ueransim

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"corestub/internal/bench/driver/child"
)

// version is a release of UERANSIM: major, minor and patch.
type version [3]int

var (
	// newest is the last release that the driver was run with.
	newest = version{3, 3, 0}
	// lastWithIdleMode is the last release whose gNB passes on what a registered UE sends from idle.
	lastWithIdleMode = version{3, 2, 6}
)

var versionText = regexp.MustCompile(`v\d+\.\d+\.\d+`)

func (v version) String() string { return fmt.Sprintf("%d.%d.%d", v[0], v[1], v[2]) }

func (v version) hasIdleMode() bool { return slices.Compare(v[:], lastWithIdleMode[:]) <= 0 }

// version is that of both UE and gNB. Each ignores the radio link of any other.
func (p programs) version() (version, error) {
	ofUE, err := versionOf(p.ue)
	if err != nil {
		return ofUE, err
	}
	ofGNB, err := versionOf(p.gnb)
	if err == nil && ofGNB != ofUE {
		err = fmt.Errorf("%s is version %s and %s is %s: take both from one build", p.ue, ofUE, p.gnb, ofGNB)
	}
	return ofUE, err
}

// versionOf goes by the answer alone, since UERANSIM gives it with status 1.
func versionOf(program string) (v version, err error) {
	answer, failure := child.Run(context.Background(), patience, []string{program, "--version"}, nil)
	if _, err := fmt.Sscanf(versionText.FindString(answer), "v%d.%d.%d", &v[0], &v[1], &v[2]); err != nil {
		return v, errors.Join(fmt.Errorf("%s --version names no version", program), failure)
	}
	return v, nil
}
