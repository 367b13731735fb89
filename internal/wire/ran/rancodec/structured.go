package rancodec

import (
	"math"

	"corestub/internal/base/ident"
)

// Sequence is a SEQUENCE whose components are being coded.
type Sequence struct {
	coder                       *Coder
	hasAdditions, hasExtensions bool
}

// Sequence begins an extensible SEQUENCE that ends in iE-Extensions, as all of both protocols do.
// The flags tell which of its other OPTIONAL components are present.
func (c *Coder) Sequence(present ...*bool) Sequence {
	sequence := Sequence{coder: c}
	Flag(c, &sequence.hasAdditions)
	for _, flag := range present {
		Flag(c, flag)
	}
	Flag(c, &sequence.hasExtensions)
	return sequence
}

// End steps over whatever a later release has added to the sequence.
func (s Sequence) End() {
	c := s.coder
	if s.hasExtensions {
		var count uint16
		Integer(c, &count, 1, math.MaxUint16)
		for ; count > 0 && c.OK(); count-- {
			field := c.ReadField()
			c.unneeded = append(c.unneeded, Field{ID: field.ID, Criticality: field.Criticality})
		}
	}
	if s.hasAdditions && c.OK() {
		c.skipAdditions()
	}
}

// skipAdditions follows X.691 19.7 to 19.9: a bitmap, then an open type for each bit that is set.
func (c *Coder) skipAdditions() {
	size, err := c.data.ReadLength(true, nil, nil)
	c.check(err)
	additions := 0
	for ; size > 0 && c.OK(); size-- {
		var present bool
		if Flag(c, &present); present {
			additions++
		}
	}
	for range additions {
		Octets(c, new(ident.Octets))
	}
}

// ReadField reads a ProtocolIE-SingleContainer, or one field of a container.
func (c *Coder) ReadField() Field {
	var field Field
	c.fieldHeader(&field)
	Octets(c, (*ident.Octets)(&field.Value))
	return field
}

func (c *Coder) fieldHeader(field *Field) {
	Integer(c, &field.ID, 0, math.MaxUint16)
	Integer(c, &field.Criticality, int64(Reject), int64(Notify))
}

// List is SEQUENCE (SIZE (1..most)) OF item.
func List[T any](most uint64, item Type[T]) Type[[]T] {
	return func(c *Coder, list *[]T) {
		count := c.listSize(uint64(len(*list)), most)
		if !c.reading {
			for i := range *list {
				item(c, &(*list)[i])
			}
			return
		}
		// The list grows with what is really there, whatever the count claims.
		*list = nil
		for i := 0; i < count && c.OK(); i++ {
			*list = append(*list, *new(T))
			item(c, &(*list)[i])
		}
	}
}

func (c *Coder) listSize(count, most uint64) int {
	if c.err != nil {
		return 0
	}
	least := uint64(1)
	if c.reading {
		var err error
		count, err = c.data.ReadSequenceOfPreambleBitMap(false, &least, &most)
		c.check(err)
	}
	if count < least || count > most {
		c.Refuse("a list has %d items, and must have 1 to %d", count, most)
	} else if !c.reading {
		c.check(c.data.WriteSequenceOfPreambleBitMap(count, false, &least, &most))
	}
	return int(count)
}

// Contained is a ProtocolIE-SingleContainer, in which S1AP wraps the items of many lists.
func Contained[T any](id ID, criticality Criticality, item Type[T]) Type[T] {
	return func(c *Coder, v *T) {
		field := Field{ID: id, Criticality: criticality}
		if c.fieldHeader(&field); field.ID != id {
			c.Refuse("it holds IE %d in place of IE %d", field.ID, id)
		}
		c.Encoded(func() { item(c, v) })
	}
}

// Pointer is a type whose value is kept behind a pointer, since it may be absent.
func Pointer[T any](target Type[T]) Type[*T] {
	return func(c *Coder, v **T) {
		if c.reading {
			*v = new(T)
		}
		if *v == nil {
			c.Refuse("it has no value")
			return
		}
		target(c, *v)
	}
}
