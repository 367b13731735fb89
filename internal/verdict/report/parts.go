package report

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
)

// Setup is what two sittings must have in common for their results to stand in one report. It holds no key.
type Setup struct {
	IMSI      ident.IMSI      `json:"imsi,omitempty"`
	IMEI      ident.PEI       `json:"imei,omitempty"`
	Tolerance trace.Tolerance `json:"tolerance"`
	Network   string          `json:"network"` // a digest of the configured network
}

// CheckResumable says why a run cannot go on from an earlier report.
func (r *Report) CheckResumable(earlier *Report) error {
	if r.Setup == nil || earlier.Setup == nil {
		return errors.New("it does not say on which bench it was made")
	}
	return cmp.Or(
		same("driver", earlier.Driver, r.Driver),
		same("rule set", earlier.rules(), r.rules()),
		same("seed", earlier.Seed, r.Seed),
		same("label", earlier.Label, cmp.Or(r.Label, earlier.Label)),
		same("shard", earlier.Shard.String(), r.Shard.String()),
		same("IMSI", earlier.Setup.IMSI, r.Setup.IMSI),
		same("IMEI", earlier.Setup.IMEI, r.Setup.IMEI),
		same("tolerance", earlier.Setup.Tolerance, r.Setup.Tolerance),
		same("network", earlier.Setup.Network, r.Setup.Network),
	)
}

func same[T comparable](what string, earlier, now T) error {
	if earlier == now {
		return nil
	}
	return fmt.Errorf("its %s is %q, not %q", what, fmt.Sprintf("%+v", earlier), fmt.Sprintf("%+v", now))
}

// Shard is one part of a run that is spread over several benches. The zero one is the whole run.
type Shard struct {
	Index int `json:"index"` // from 1
	Count int `json:"count"`
	// Of is a digest of the scenarios that were divided.
	Of string `json:"of"`
}

const maxShards = 10_000

// ParseShard reads "2/5".
func ParseShard(text string) (Shard, error) {
	index, count, _ := strings.Cut(text, "/")
	var s Shard
	s.Index, _ = strconv.Atoi(strings.TrimSpace(index))
	s.Count, _ = strconv.Atoi(strings.TrimSpace(count))
	return s, s.check()
}

func (s Shard) check() error {
	if s.Index < 1 || s.Index > s.Count || s.Count > maxShards {
		return errors.New("a shard is I/N with I from 1 to N, such as 2/5")
	}
	return nil
}

func (s Shard) String() string {
	if s.Count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

// Share deals the items out in turn, so that neighbours, which take about as long, go to different benches.
func Share[T any](s Shard, items []T) []T {
	if s.Count == 0 {
		return items
	}
	var share []T
	for i := s.Index - 1; i < len(items); i += s.Count {
		share = append(share, items[i])
	}
	return share
}

// Join adds the results of other reports. If those are shards, it sees to it that they are of one run, and notes
// which are missing. What the parts do not agree on, such as the label, is listed.
func (r *Report) Join(parts []*Report) error {
	var drivers, labels []string
	for _, part := range parts {
		drivers, labels = appendNew(drivers, part.Driver), appendNew(labels, part.Label)
		r.Results, r.Seed = append(r.Results, part.Results...), cmp.Or(r.Seed, part.Seed)
		r.Interrupted = r.Interrupted || part.Interrupted
		r.MissingShards = append(r.MissingShards, part.MissingShards...)
		if part.Sweep != nil {
			r.Sweep = &Sweep{Cells: slices.Concat(r.Sweep.cells(), part.Sweep.Cells)}
		}
	}
	isEmpty := func(text string) bool { return text == "" }
	r.Driver, r.Label = list(slices.DeleteFunc(drivers, isEmpty)), list(slices.DeleteFunc(labels, isEmpty))
	missing, err := missingShards(parts)
	r.MissingShards = append(r.MissingShards, missing...)
	return err
}

func missingShards(parts []*Report) ([]string, error) {
	var whole Shard
	seen := map[int]bool{}
	for _, part := range parts {
		if part.Shard.Count == 0 {
			continue
		}
		switch whole = cmp.Or(whole, part.Shard); {
		case part.Shard.Count != whole.Count || part.Shard.Of != whole.Of:
			return nil, fmt.Errorf("shards %s and %s do not divide the same scenarios in the same way", whole, part.Shard)
		case seen[part.Shard.Index]:
			return nil, fmt.Errorf("shard %s is given twice", part.Shard)
		}
		seen[part.Shard.Index] = true
	}
	var missing []string
	for index := 1; index <= whole.Count; index++ {
		if !seen[index] {
			missing = append(missing, Shard{Index: index, Count: whole.Count}.String())
		}
	}
	return missing, nil
}

// unfinished reports whether scenarios that were asked for have no result.
func (r *Report) unfinished() bool { return r.Interrupted || len(r.MissingShards) > 0 }
