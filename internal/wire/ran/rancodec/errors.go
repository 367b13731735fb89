package rancodec

import (
	"fmt"
	"slices"

	"corestub/internal/wire/ran"
)

// judge applies clause 10 to a message that has been read. It returns nil if the message can be acted on.
func (c *codec) judge(m *Container, name string, message ran.Message) error {
	if m.err != nil {
		return c.malformed(m, fmt.Errorf("%s: %w", name, m.err))
	}
	if id, found := c.repeated(m); found {
		return c.rejected(m, fmt.Errorf("%s: IE %d occurs twice", name, id), ran.FalselyConstructed, nil)
	}
	c.noteUnknown(m, m.pdu.Fields)
	c.noteUnknown(m, m.coder.unneeded)
	reported := slices.DeleteFunc(m.defects, func(d defect) bool { return d.criticality == Ignore })
	if at := slices.IndexFunc(reported, func(d defect) bool { return d.criticality == Reject }); at >= 0 {
		return c.rejected(m, fmt.Errorf("%s: %w", name, reported[at].err), ran.SyntaxErrorReject, reported)
	}
	if m.lacking != nil {
		return &ran.DecodeError{Err: fmt.Errorf("%s: %w", name, m.lacking), IDs: c.Connection(m)}
	}
	if len(reported) > 0 {
		message.SetNotice(c.indication(m, c.Connection(m), ran.SyntaxErrorNotify, reported))
	}
	return nil
}

// repeated finds a comprehended IE with too many occurrences (10.3.6).
func (c *codec) repeated(m *Container) (ID, bool) {
	seen := make([]bool, 0, 512)
	seen = append(seen, make([]bool, c.LastIE+1)...)
	for _, field := range m.pdu.Fields {
		if field.ID > c.LastIE {
			continue
		}
		if seen[field.ID] {
			return field.ID, true
		}
		seen[field.ID] = true
	}
	return 0, false
}

// noteUnknown lists the IEs of later releases that their sender wants to hear about (10.3.4.2).
func (c *codec) noteUnknown(m *Container, fields []Field) {
	for _, field := range fields {
		if field.ID > c.LastIE && field.Criticality != Ignore {
			m.defects = append(m.defects, defect{field.ID, field.Criticality, notUnderstood, unknownIE(field.ID)})
		}
	}
}

type unknownIE ID

func (id unknownIE) Error() string {
	return fmt.Sprintf("IE %d is unknown, and may not be ignored", ID(id))
}

// malformed is a transfer syntax error (10.2). Without a container, not even the header could be read.
func (c *codec) malformed(m *Container, err error) error {
	failure := &ran.DecodeError{Err: fmt.Errorf("transfer syntax error: %w", err)}
	if m != nil {
		failure.IDs = c.Connection(m)
	}
	failure.Answer = c.indication(m, failure.IDs, ran.TransferSyntaxError, nil)
	return failure
}

// rejected is an abstract syntax error. One in a response is left to local error handling (10.3.4.2 to 10.3.6).
func (c *codec) rejected(m *Container, err error, cause ran.Cause, defects []defect) error {
	failure := &ran.DecodeError{Err: err, IDs: c.Connection(m)}
	if m.pdu.Kind != Initiating {
		return failure
	}
	if failure.Answer = c.failure(m, failure.IDs, cause, defects); failure.Answer == nil {
		failure.Answer = c.indication(m, failure.IDs, cause, defects)
	}
	return failure
}

// unknownProcedure follows 10.3.4.1, and 10.3.4.1A for an outcome that the procedure does not have.
func (c *codec) unknownProcedure(m *Container) error {
	failure := &ran.DecodeError{Err: fmt.Errorf("procedure code %d is unknown", m.pdu.Code), IDs: c.Connection(m)}
	if procedure, known := c.Procedures[m.pdu.Code]; known {
		failure.Err = fmt.Errorf("%s has no outcome of this type", procedure.names[Initiating])
		failure.Answer = c.indication(m, failure.IDs, ran.SyntaxErrorReject, nil)
	} else {
		failure.Answer = c.byCriticality(m, failure.IDs)
	}
	return failure
}

// unserved fails the procedure if it has a message for that. Otherwise it counts as not comprehended (10.3.1).
// A response to what was never asked is left to local error handling (10.4).
func (c *codec) unserved(m *Container, name string) *ran.Unserved {
	message := &ran.Unserved{Name: name, PartialIDs: c.Connection(m)}
	if m.pdu.Kind != Initiating {
		return message
	}
	if message.Answer = c.failure(m, message.PartialIDs, "", nil); message.Answer == nil {
		message.Answer = c.byCriticality(m, message.PartialIDs)
	}
	return message
}

func (c *codec) byCriticality(m *Container, ids ran.PartialIDs) []byte {
	switch m.pdu.Criticality {
	case Reject:
		return c.indication(m, ids, ran.SyntaxErrorReject, nil)
	case Notify:
		return c.indication(m, ids, ran.SyntaxErrorNotify, nil)
	default:
		return nil
	}
}

// failure is the unsuccessful outcome, or nil if there is none or the request lacks what it must repeat.
func (c *codec) failure(request *Container, ids ran.PartialIDs, cause ran.Cause, defects []defect) []byte {
	ies := c.Procedures[request.pdu.Code].failure
	if ies == nil {
		return nil
	}
	answer, _ := c.encode(address{request.pdu.Code, Unsuccessful}, func(m *Container) {
		ies(m, &Refusal{ids, cause, request})
		c.diagnose(m, nil, defects)
	})
	return answer
}

// indication is an ERROR INDICATION about a message, or nil if that is one itself (10.5).
func (c *codec) indication(about *Container, ids ran.PartialIDs, cause ran.Cause, defects []defect) []byte {
	var trigger *Header
	if about != nil {
		trigger = &about.pdu.Header
	}
	if trigger != nil && trigger.Code == c.ErrorIndication {
		return nil
	}
	at := address{c.ErrorIndication, Initiating}
	answer, _ := c.encode(at, func(m *Container) {
		c.byAddress[at].ies(m, &ran.ErrorIndication{PartialIDs: ids, Cause: cause})
		c.diagnose(m, trigger, defects)
	})
	return answer
}
