package nas

import (
	"slices"

	"corestub/internal/base/ident"
)

// ConfigurationUpdate is CONFIGURATION UPDATE COMMAND or GUTI REALLOCATION COMMAND.
type ConfigurationUpdate struct {
	message
	GUTI  *ident.GUTI // EPS: mandatory
	Areas []ident.TAI

	Acknowledge bool         // 5GS: acknowledgement requested; EPS always wants one
	Reregister  bool         // 5GS: registration requested
	Emergency   bool         // 5GS: registered for emergency services, over 3GPP access
	ServiceArea *ServiceArea // 5GS
}

// ConfigurationComplete is CONFIGURATION UPDATE COMPLETE or GUTI REALLOCATION COMPLETE.
type ConfigurationComplete struct{ message }

// ServiceArea is a service area list (TS 24.501 9.11.3.49): an allowed area, or a non-allowed one.
type ServiceArea struct {
	NonAllowed bool        `json:"non-allowed,omitempty"`
	Areas      []ident.TAI `json:"areas"`
}

// Allows reports whether a UE has full service in a tracking area. Without a list it has.
func (s *ServiceArea) Allows(area ident.TAI) bool {
	return s == nil || slices.Contains(s.Areas, area) != s.NonAllowed
}
