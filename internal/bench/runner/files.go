package runner

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"corestub/internal/base/atomicfile"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/capture"
)

// play runs one scenario with its files. A capture in real time is written as it happens, so that it survives a kill.
func (b *Batch) play(ctx context.Context, host *Host, s *scenario.Scenario, watch func(*trace.Event)) (report.Result, error) {
	options := Options{Driver: b.Driver, Rules: b.Rules, Random: b.random(s, "ue"), Watch: watch}
	if b.Out == "" || Obstacle(s, b.Driver.Traits()) != "" {
		return host.Run(ctx, s, options), nil
	}
	path := filepath.Join(b.Out, s.Name+report.CaptureSuffix)
	if host.Core.Loop.Virtual() {
		return b.playInMemory(ctx, host, s, options, path)
	}
	// The capture of an earlier run may be a link to what is kept of it.
	if err := remove(path); err != nil {
		return report.Result{}, err
	}
	file, err := capture.Create(path)
	if err != nil {
		return report.Result{}, err
	}
	options.Capture, options.LogFile = file, filepath.Join(b.Out, s.Name+report.LogSuffix)
	result := host.Run(ctx, s, options)
	if err := file.Close(); err != nil {
		return result, err
	}
	if !b.keeps(&result) {
		return result, errors.Join(remove(path), remove(options.LogFile))
	}
	if result.Capture = filepath.Base(path); file.Dropped() > 0 {
		result.Notes = append(result.Notes, fmt.Sprintf("the capture lacks %d packets that the disk was too slow for", file.Dropped()))
	}
	return result, nil
}

func (b *Batch) playInMemory(ctx context.Context, host *Host, s *scenario.Scenario, options Options, path string) (report.Result, error) {
	if b.Keep != nil {
		// Few are kept, and a virtual run repeats exactly: capturing those again is cheaper than capturing all.
		if result := host.Run(ctx, s, options); !b.Keep(&result) {
			return result, nil
		}
		again := *b
		again.Keep = nil
		p := again.playAlone(ctx, host.options.Config, s)
		return p.result, p.err
	}
	var packets bytes.Buffer
	writer := capture.NewWriter(&packets)
	options.Capture = writer
	result := host.Run(ctx, s, options)
	result.Capture = filepath.Base(path)
	return result, errors.Join(writer.Flush(), atomicfile.Write(path, func(out io.Writer) error {
		_, err := packets.WriteTo(out)
		return err
	}))
}

func (b *Batch) keeps(result *report.Result) bool { return b.Keep == nil || b.Keep(result) }

func remove(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
