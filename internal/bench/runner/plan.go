package runner

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"log/slog"
	"time"

	"corestub/internal/base/yamlfile"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/scenario"
	"corestub/internal/verdict/report"
)

// Digest tells texts apart in few characters.
func Digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:6])
}

// Setup is what a later sitting must share with this batch. Addresses, ports and keys may change in between.
func (b *Batch) Setup() *report.Setup {
	cfg := b.Config
	return &report.Setup{IMSI: cfg.UE.IMSI, IMEI: cfg.UE.IMEI, Tolerance: cfg.Tolerance, Network: Digest(string(yamlfile.JSON(cfg.Network)))}
}

// Estimate is how many scenarios the batch's driver can play, and how long they take a stand-in, which runs in virtual time.
func (b *Batch) Estimate(ctx context.Context, scenarios []*scenario.Scenario, standIn driver.Driver) (playable int, total time.Duration, err error) {
	var played []*scenario.Scenario
	for _, s := range scenarios {
		if Obstacle(s, b.Driver.Traits()) == "" {
			played = append(played, s)
		}
	}
	rehearsal := Batch{Config: b.Config, Driver: standIn, Rules: b.Rules, Seed: b.Seed, Log: slog.New(slog.DiscardHandler)}
	var longest time.Duration
	b.expected = map[string]time.Duration{}
	err = rehearsal.Run(ctx, played, func(result report.Result) error {
		if result.Trace != nil {
			b.expected[result.Scenario] = result.Trace.End
			total, longest = total+result.Trace.End, max(longest, result.Trace.End)
		}
		return nil
	})
	return len(played), max(longest, total/time.Duration(max(1, b.Parallel))), err
}
