package rancodec

import (
	"slices"

	"corestub/internal/wire/ran"
)

// The rows of a layout that both protocols have, where a field of a message is not simply one IE.

// MandatoryCause is the Cause IE of a message that must have one. Its criticality lets the message
// stand without it, and then the cause is unspecified.
func MandatoryCause(m *Container, element IE[ran.Cause], cause *ran.Cause) {
	if m.Reading() {
		*cause = ran.Unspecified
	}
	element.Mandatory(m, Ignore, cause)
}

// Results is the two lists of a response: the bearers that were set up, and those that failed.
func Results(m *Container, setUp, failed IE[[]ran.BearerResult], results *[]ran.BearerResult) {
	var good, bad []ran.BearerResult
	for _, result := range *results {
		if result.Failure == "" {
			good = append(good, result)
		} else {
			bad = append(bad, result)
		}
	}
	setUp.Optional(m, Ignore, &good, len(good) > 0)
	failed.Optional(m, Ignore, &bad, len(bad) > 0)
	if m.Reading() {
		*results = slices.Concat(good, bad)
	}
}

// Pair is the IE with which UE CONTEXT RELEASE COMMAND names its connection.
func Pair(m *Container, element IE[ran.PartialIDs], ids *ran.IDs) {
	pair := ran.PartialIDs{Core: &ids.Core, RAN: &ids.RAN}
	if element.Mandatory(m, Reject, &pair) && m.Reading() {
		ids.Core = *pair.Core
		if pair.RAN != nil {
			ids.RAN = *pair.RAN
		}
	}
}

// WithCause gives each bearer the same cause.
func WithCause(bearers []ran.BearerID, cause ran.Cause) []ran.BearerResult {
	results := make([]ran.BearerResult, len(bearers))
	for i, id := range bearers {
		results[i] = ran.BearerResult{ID: id, Failure: cause}
	}
	return results
}

// BearersOf lists the bearers that results are about.
func BearersOf(results []ran.BearerResult) []ran.BearerID {
	bearers := make([]ran.BearerID, len(results))
	for i, result := range results {
		bearers[i] = result.ID
	}
	return bearers
}
