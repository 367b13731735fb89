package main

import (
	"errors"
	"fmt"
	"io"

	"corestub/internal/verdict/report"
)

// openOut locks the folder of --out. Without a path the folder is nil, which keeps nothing.
func openOut(path string) (*report.Folder, error) {
	if path == "" {
		return nil, nil
	}
	folder, err := report.OpenFolder(path)
	if err != nil {
		return nil, fmt.Errorf("--out: %w", err)
	}
	return folder, nil
}

// keepEarlier comes before anything is written to a folder.
func keepEarlier(folder *report.Folder, errOut io.Writer, also ...string) error {
	kept, err := folder.KeepEarlier(also...)
	if err != nil {
		return fmt.Errorf("--out: cannot keep the earlier results: %w", err)
	}
	if kept != "" {
		_, _ = fmt.Fprintf(errOut, "The earlier results are kept in %s.\n", report.Escape(kept))
	}
	return nil
}

// conclude saves the report, and gives the exit status.
func conclude(r *report.Report, folder *report.Folder) error {
	if err := folder.Save(r); err != nil {
		return err
	}
	if status := r.ExitStatus(); status != 0 {
		return exitStatus(status)
	}
	return nil
}

// ranToVerdict reports whether an error is nil or only an exit status.
func ranToVerdict(err error) bool {
	_, onlyStatus := errors.AsType[exitStatus](err)
	return err == nil || onlyStatus
}
