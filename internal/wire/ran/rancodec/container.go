package rancodec

import (
	"cmp"
	"errors"
	"fmt"
	"sync"

	"corestub/internal/base/ident"
)

// Container is the IEs of a message that is being read or written.
type Container struct {
	coder    Coder
	pdu      PDU
	room     []byte // for the values that are written
	err      error  // cannot be encoded, or a transfer syntax error
	defects  []defect
	lacking  error // an IE without which nothing can be done, though its criticality is "ignore"
	unserved bool
}

// scratch is a Container with the room that ordinary messages need.
type scratch struct {
	Container
	fields [12]Field
	values [1024]byte
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func newScratch(reading bool, order ident.DigitOrder) *scratch {
	s := scratches.Get().(*scratch)
	s.Container = Container{coder: Coder{reading: reading, order: order}, pdu: PDU{Fields: s.fields[:0]}, room: s.values[:0]}
	return s
}

func (s *scratch) release() {
	s.Container = Container{}
	clear(s.fields[:])
	scratches.Put(s)
}

// Reading reports the direction.
func (m *Container) Reading() bool { return m.coder.reading }

// Unserved says that the message that is being read is in a form that has no type in package ran.
func (m *Container) Unserved() { m.unserved = true }

// Refuse fails the message that is being written.
func (m *Container) Refuse(err error) { m.err = cmp.Or(m.err, err) }

func (m *Container) find(id ID) *Field {
	for i := range m.pdu.Fields {
		if m.pdu.Fields[i].ID == id {
			return &m.pdu.Fields[i]
		}
	}
	return nil
}

func (m *Container) write(id ID, name string, criticality Criticality, code func()) {
	if m.err != nil {
		return
	}
	value := m.coder.write(m.room, code)
	if m.coder.err != nil {
		m.err = fmt.Errorf("%s: %w", name, m.coder.err)
	}
	m.pdu.Fields = append(m.pdu.Fields, Field{id, criticality, value})
	if len(value) < cap(m.room) {
		m.room = m.room[len(value):len(value)]
	} else {
		m.room = nil
	}
}

// IE is a row of a protocol's table of IEs.
type IE[T any] struct {
	id     ID
	name   string
	coding Type[T]
}

// NewIE defines an IE.
func NewIE[T any](id ID, name string, coding Type[T]) IE[T] { return IE[T]{id, name, coding} }

// Optional codes an IE that is sent only on a condition, and reports whether it is there.
func (e IE[T]) Optional(m *Container, criticality Criticality, v *T, send bool) bool {
	if !m.Reading() {
		if send {
			m.write(e.id, e.name, criticality, func() { e.coding(&m.coder, v) })
		}
		return send
	}
	field := m.find(e.id)
	if field == nil || m.err != nil {
		return false
	}
	err := e.read(m, field, v)
	if _, wellFormed := errors.AsType[valueError](err); wellFormed {
		m.defects = append(m.defects, defect{field.ID, field.Criticality, notUnderstood, fmt.Errorf("%s: %w", e.name, err)})
	} else if err != nil {
		m.err = fmt.Errorf("%s: %w", e.name, err)
	}
	return err == nil
}

// Mandatory codes an IE whose absence is handled by its criticality (10.3.5), and reports whether it is there.
func (e IE[T]) Mandatory(m *Container, criticality Criticality, v *T) bool {
	if e.Optional(m, criticality, v, true) {
		return true
	}
	// One that was not comprehended counts as missing too, unless it already has the message rejected.
	if field := m.find(e.id); field == nil || field.Criticality != Reject {
		m.defects = append(m.defects, defect{e.id, criticality, missing, fmt.Errorf("%s is missing", e.name)})
	}
	return false
}

// Essential is Mandatory for an IE without which the message means nothing, whatever its criticality.
func (e IE[T]) Essential(m *Container, criticality Criticality, v *T) {
	if !e.Mandatory(m, criticality, v) && m.lacking == nil {
		m.lacking = fmt.Errorf("%s is missing", e.name)
	}
}

// Find reads an IE without judging it.
func (e IE[T]) Find(m *Container) (value T, found bool) {
	field := m.find(e.id)
	found = field != nil && e.read(m, field, &value) == nil
	return value, found
}

// read leaves the value as it was if it fails.
func (e IE[T]) read(m *Container, field *Field, v *T) error {
	c, before, unneeded := &m.coder, *v, len(m.coder.unneeded)
	c.Read(field.Value, func() { *v = before; e.coding(c, v) })
	err := c.err
	if err != nil {
		*v, c.err, c.unneeded = before, nil, c.unneeded[:unneeded]
	}
	return err
}

// Constant is an IE that is always sent with the same value, and whose value no receiver here needs.
type Constant struct{ element IE[struct{}] }

// NewConstant defines a Constant.
func NewConstant(id ID, name string, write func(*Coder)) Constant {
	return Constant{NewIE(id, name, func(c *Coder, _ *struct{}) {
		if !c.reading {
			write(c)
		}
	})}
}

// Mandatory is IE.Mandatory.
func (k Constant) Mandatory(m *Container, criticality Criticality) {
	k.element.Mandatory(m, criticality, &struct{}{})
}

// Optional is IE.Optional.
func (k Constant) Optional(m *Container, criticality Criticality, send bool) bool {
	return k.element.Optional(m, criticality, &struct{}{}, send)
}

// Flag codes an IE that says all by being there.
func (k Constant) Flag(m *Container, criticality Criticality, set *bool) {
	if k.Optional(m, criticality, *set) && m.Reading() {
		*set = true
	}
}
