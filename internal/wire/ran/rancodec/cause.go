package rancodec

import (
	"slices"
	"strconv"
	"strings"

	"corestub/internal/wire/ran"
)

// Group is an alternative of the Cause CHOICE, which both protocols order alike.
type Group uint8

// The groups.
const (
	Radio Group = iota
	Transport
	NAS
	Protocol
	Misc
)

var groupNames = []string{"radio", "transport", "nas", "protocol", "misc"}

// CauseCode is a cause as it is sent.
type CauseCode struct {
	Group Group
	Value uint8
}

// Causes gives the codes of the causes that have names. A name may have several, and the first is sent.
type Causes []NamedCause

// NamedCause is a row of Causes.
type NamedCause struct {
	Name  ran.Cause
	Group Group
	Value uint8
}

// Pack finds the code of a name or of "group/number". No cause at all is sent as misc/unspecified.
func (causes Causes) Pack(c *Coder, cause ran.Cause) CauseCode {
	if cause == "" {
		cause = ran.Unspecified
	}
	for _, named := range causes {
		if named.Name == cause {
			return CauseCode{named.Group, named.Value}
		}
	}
	groupName, number, _ := strings.Cut(string(cause), "/")
	group := slices.Index(groupNames, groupName)
	value, err := strconv.ParseUint(number, 10, 8)
	if group < 0 || err != nil {
		c.Refuse("there is no cause %q", cause)
		return CauseCode{}
	}
	return CauseCode{Group(group), uint8(value)}
}

// Unpack is the reverse of Pack.
func (causes Causes) Unpack(code CauseCode) ran.Cause {
	for _, named := range causes {
		if named.Group == code.Group && named.Value == code.Value {
			return named.Name
		}
	}
	return ran.Cause(groupNames[code.Group] + "/" + strconv.Itoa(int(code.Value)))
}
