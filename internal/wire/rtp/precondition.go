package rtp

import "strings"

// direction is that of a stream, or of the resources for one.
type direction string

const (
	sendRecv direction = "sendrecv"
	sendOnly direction = "sendonly"
	recvOnly direction = "recvonly"
	inactive direction = "inactive"

	none, send, recv direction = "none", "send", "recv" // of resources
)

// opposite is the same direction as the other end sees it.
func (d direction) opposite() direction {
	switch d {
	case sendOnly:
		return recvOnly
	case recvOnly:
		return sendOnly
	case send:
		return recv
	case recv:
		return send
	default:
		return d
	}
}

// qos is the segmented precondition of RFC 3312 5, for the access network of a description's author.
type qos struct {
	current, desired direction // desired is empty without a precondition
	mandatory        bool
}

// read takes "curr:qos local none" and "des:qos mandatory local sendrecv".
func (q *qos) read(attribute string) {
	switch fields := strings.Fields(attribute); {
	case len(fields) == 3 && fields[0] == "curr:qos" && fields[1] == "local":
		q.current = direction(fields[2])
	case len(fields) == 4 && fields[0] == "des:qos" && fields[2] == "local":
		wanted := direction(fields[3])
		if q.desired != "" && q.desired != wanted { // a line for each direction
			wanted = sendRecv
		}
		q.desired, q.mandatory = wanted, q.mandatory || fields[1] == "mandatory"
	}
}

func (q *qos) unmet() bool {
	return q.mandatory && q.desired != none && q.current != sendRecv && q.current != q.desired
}

// answer is that of an end whose own resources are always there. It asks to be told when the offerer's are.
func (q *qos) answer() []string {
	if q.desired == "" {
		return nil
	}
	current, desired, strength := q.current.opposite(), string(q.desired.opposite()), "optional"
	if current == "" {
		current = none
	}
	if q.mandatory {
		strength = "mandatory"
	}
	attributes := []string{
		"curr:qos local sendrecv", "curr:qos remote " + string(current),
		"des:qos mandatory local sendrecv", "des:qos " + strength + " remote " + desired,
	}
	if q.unmet() {
		attributes = append(attributes, "conf:qos remote "+desired)
	}
	return attributes
}

// HasPreconditions reports whether the audio stream has any.
func (d *Description) HasPreconditions() bool { return d.streams[d.audio].qos.desired != "" }

// AwaitsResources reports whether the author still lacks resources on which it insists.
func (d *Description) AwaitsResources() bool { return d.streams[d.audio].qos.unmet() }

// IgnorePreconditions makes the answer that of an end that does not use them.
func (d *Description) IgnorePreconditions() { d.streams[d.audio].qos = qos{} }
