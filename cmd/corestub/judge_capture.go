package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"corestub/config"
	"corestub/internal/verdict/dissect"
	"corestub/internal/verdict/follow"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
)

// standardInput names a capture that comes through a pipe.
const standardInput = "-"

func addCaptureFlags(command *cobra.Command) {
	command.Flags().String("config", "", "configuration `file` with the subscribers whose NAS is to be deciphered, and the tolerances")
	command.Flags().String("subscriber-file", "", "`file` of such subscribers: a SIM vendor's CSV, srsepc's user_db.csv or a UERANSIM UE file")
}

// readInput reads a capture, or else what a run has saved.
func readInput(command *cobra.Command, path string) (*report.Report, error) {
	if path == standardInput {
		return readCapture(command, "stdin", command.InOrStdin())
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	in := bufio.NewReader(file)
	if start, _ := in.Peek(dissect.MagicSize); dissect.Recognises(start) || hasCaptureName(path) {
		return readCapture(command, path, in)
	}
	return readSaved(path)
}

// hasCaptureName also knows the logs of modems, which must be converted first.
func hasCaptureName(path string) bool {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".pcap", ".pcapng", ".cap", ".qmdl", ".qmdl2", ".dlf", ".isf", ".hdf", ".sdm":
		return true
	default:
		return false
	}
}

// readCapture gives a result for each UE, not yet judged.
func readCapture(command *cobra.Command, path string, in io.Reader) (*report.Report, error) {
	options, err := captureOptions(command)
	if err != nil {
		return nil, err
	}
	capture, err := follow.Read(in, options)
	if errors.Is(err, dissect.ErrNoCapture) {
		err = fmt.Errorf("%w; docs/captures.md says how to convert a modem's log", err)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", report.Escape(path), err)
	}
	file := filepath.Base(path)
	stem := strings.TrimSuffix(file, ".gz")
	stem = strings.TrimSuffix(stem, filepath.Ext(stem))
	results := &report.Report{Driver: trace.FromCapture}
	for _, ue := range capture.UEs {
		ue.Trace.Scenario = stem + "-" + string(ue.Trace.Subject)
		results.Results = append(results.Results, report.Result{
			Scenario: ue.Trace.Scenario, Title: fmt.Sprintf("%s in %s", ue.Trace.Subject, file),
			Trace: ue.Trace, Notes: append(ue.Notes, capture.Notes...),
		})
	}
	return results, nil
}

func captureOptions(command *cobra.Command) (follow.Options, error) {
	flags := command.Flags()
	c, err := config.Load("", flags)
	if err != nil {
		return follow.Options{}, err
	}
	options := follow.Options{HomeKeys: c.HomeKeys, Tolerance: c.Tolerance}
	if config.Path(flags) == "" && len(c.SubscriberFiles) == 0 { // the built-in subscribers say nothing of another network
		return options, nil
	}
	for i := range c.Subscribers {
		s := &c.Subscribers[i]
		credentials, err := s.Credentials()
		if err != nil {
			return options, fmt.Errorf("subscriber %s: %w", s.IMSI, err)
		}
		options.Subscribers = append(options.Subscribers, follow.Subscriber{IMSI: s.IMSI, Count: s.Count, Credentials: credentials})
	}
	return options, nil
}
