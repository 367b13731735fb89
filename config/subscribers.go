package config

import (
	"cmp"
	"slices"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/base/yamlfile"
	"corestub/internal/wire/aka"
)

func (c *Config) checkSubscribers() error {
	singles := map[ident.IMSI]bool{}
	var ranges []int
	for i := range c.Subscribers {
		s := &c.Subscribers[i]
		switch err := s.Validate(); {
		case err != nil:
			return yamlfile.Under(yamlfile.Item("subscribers", i), err)
		case s.Count > 1:
			ranges = append(ranges, i)
		case singles[s.IMSI]:
			return yamlfile.Errorf(yamlfile.Item("subscribers", i)+".imsi", "%s is listed twice", s.IMSI)
		default:
			singles[s.IMSI] = true
		}
	}
	return c.checkOverlaps(ranges)
}

// checkOverlaps takes the indexes of the ranges.
func (c *Config) checkOverlaps(ranges []int) error {
	slices.SortStableFunc(ranges, func(a, b int) int {
		first, second := c.Subscribers[a].IMSI, c.Subscribers[b].IMSI
		return cmp.Or(len(first)-len(second), strings.Compare(string(first), string(second)))
	})
	for i := 1; i < len(ranges); i++ {
		if lower, next := &c.Subscribers[ranges[i-1]], &c.Subscribers[ranges[i]]; lower.Has(next.IMSI) {
			return yamlfile.Errorf(yamlfile.Item("subscribers", ranges[i])+".imsi",
				"this range overlaps the one of %d that starts at %s", lower.Count, lower.IMSI)
		}
	}
	return nil
}

func (c *Config) checkHomeKeys() error {
	for i := range c.HomeKeys {
		key, at := &c.HomeKeys[i], yamlfile.Item("home-network-keys", i)
		if err := key.Validate(); err != nil {
			return yamlfile.Under(at, err)
		}
		if _, err := aka.PublicKey(*key); err != nil {
			return yamlfile.Under(at+".private", err)
		}
		if slices.ContainsFunc(c.HomeKeys[:i], func(other aka.HomeKey) bool { return other.ID == key.ID && other.Profile == key.Profile }) {
			return yamlfile.Errorf(at+".id", "profile %s has a key %d already", key.Profile, key.ID)
		}
	}
	return nil
}
