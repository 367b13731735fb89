// Package ueransim is the driver for UERANSIM, an open-source 5G UE and gNB.
package ueransim

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"corestub/config"
	"corestub/internal/bench/driver"
	"corestub/internal/network/settings"
	"corestub/internal/wire/transport"
)

// Name is what --ue calls the driver.
const Name = "ueransim"

const (
	dirVariable = "UERANSIM_DIR"
	// patience is for a program to start, and for nr-cli to answer.
	patience = 20 * time.Second
)

// programs is where UERANSIM is.
type programs struct{ gnb, ue, cli string }

type ueransim struct {
	programs
	release version
}

// New finds UERANSIM, and checks that it can run here.
func New(cfg *config.Config, _ io.Reader, _ io.Writer) (driver.Driver, error) {
	d, err := installed()
	if err == nil {
		err = check(cfg)
	}
	if err != nil {
		return nil, fmt.Errorf("the ueransim driver: %w", err)
	}
	return d, nil
}

func installed() (d *ueransim, err error) {
	d = &ueransim{}
	if d.programs, err = find(os.Getenv(dirVariable)); err == nil {
		d.release, err = d.version()
	}
	return d, err
}

// Describe is what the driver can do, whether or not UERANSIM can run here.
func Describe(notes io.Writer) driver.Traits {
	d, err := installed()
	if err != nil {
		d.release = newest
		_, _ = fmt.Fprintf(notes, "UERANSIM is taken to be %s, since %v\n", newest, err)
	}
	return d.Traits()
}

func find(dir string) (found programs, err error) {
	locate := func(name string) (path string) {
		if err == nil {
			path, err = findProgram(dir, name)
		}
		return path
	}
	found = programs{locate("nr-gnb"), locate("nr-ue"), locate("nr-cli")}
	return found, err
}

func findProgram(dir, name string) (string, error) {
	if dir == "" {
		path, err := exec.LookPath(name)
		if err != nil {
			return "", fmt.Errorf("%s is not in PATH: set %s to the folder of a UERANSIM build", name, dirVariable)
		}
		return path, nil
	}
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	for _, folder := range []string{dir, filepath.Join(dir, "build")} {
		if path, err := exec.LookPath(filepath.Join(folder, name)); err == nil {
			return path, nil
		}
	}
	return "", fmt.Errorf("%s is %s, and there is no program %s in that folder or in its build folder", dirVariable, dir, name)
}

func check(cfg *config.Config) error {
	if cfg.Transport == transport.RawIP || cfg.Transport == transport.UDP {
		return fmt.Errorf("UERANSIM's gNB uses kernel SCTP, so transport must be kernel or auto, not %s", cfg.Transport)
	}
	if subscriber := cfg.Subscriber(cfg.UE.IMSI); subscriber != nil && subscriber.Algorithm == settings.XOR {
		return fmt.Errorf("UERANSIM knows only Milenage, and subscriber %s has the algorithm xor: set ue.imsi to another", cfg.UE.IMSI)
	}
	if _, err := transport.Open(transport.Kernel, nil); err != nil {
		return errors.New("UERANSIM's gNB needs kernel SCTP, and this kernel has none: " +
			"load it with modprobe sctp, or run corestub under tools/with-sctp")
	}
	return nil
}
