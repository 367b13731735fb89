package rancodec

import (
	"errors"
	"fmt"
	"reflect"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
)

// ErrInternal stands for a panic, here or in the library.
var ErrInternal = errors.New("internal error")

type codec struct {
	*Spec
	byAddress map[address]*Layout
	byType    map[reflect.Type][]*Layout
	order     ident.DigitOrder
}

// NewCodec returns the codec of a protocol, with the digit order that both specs give.
func NewCodec(spec *Spec) ran.Codec {
	c := &codec{spec, map[address]*Layout{}, map[reflect.Type][]*Layout{}, ident.RANOrder}
	for i := range spec.Layouts {
		layout := &spec.Layouts[i]
		c.byAddress[layout.address] = layout
		c.byType[layout.goType] = append(c.byType[layout.goType], layout)
	}
	return c
}

func (c *codec) System() ident.System { return c.Spec.System }

func (c *codec) WithDigitOrder(order ident.DigitOrder) ran.Codec {
	other := *c
	other.order = order
	return &other
}

func (c *codec) Name(message ran.Message) string {
	if unserved, ok := message.(*ran.Unserved); ok && unserved != nil {
		return unserved.Name
	}
	if layout := c.layoutOf(message); layout != nil {
		return c.nameAt(layout.address)
	}
	return fmt.Sprintf("%T", message)
}

func (c *codec) nameAt(at address) string { return c.Procedures[at.code].names[at.kind] }

func (c *codec) layoutOf(message ran.Message) *Layout {
	layouts := c.byType[reflect.TypeOf(message)]
	result, _ := message.(*ran.ContextModificationResult)
	failed := result != nil && result.Cause != ""
	for _, layout := range layouts {
		if len(layouts) == 1 || failed == (layout.kind == Unsuccessful) {
			return layout
		}
	}
	return nil
}

func (c *codec) Encode(message ran.Message) (data []byte, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			data, err = nil, fmt.Errorf("%w: %v", ErrInternal, cause)
		}
	}()
	layout := c.layoutOf(message)
	if layout == nil || reflect.ValueOf(message).IsNil() {
		return nil, fmt.Errorf("%s has no encoding for this %T", c.Spec.Name, message)
	}
	return c.encode(layout.address, func(m *Container) { layout.ies(m, message) })
}

func (c *codec) encode(at address, ies func(*Container)) ([]byte, error) {
	m := newScratch(false, c.order)
	defer m.release()
	m.pdu.Header = Header{at.kind, at.code, c.Procedures[at.code].criticality}
	if ies(&m.Container); m.err != nil {
		return nil, m.err
	}
	return m.pdu.Bytes(), nil
}

func (c *codec) Decode(data []byte) (message ran.Message, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			message, err = nil, c.malformed(nil, fmt.Errorf("%w: %v", ErrInternal, cause))
		}
	}()
	m := newScratch(true, c.order)
	defer m.release()
	return c.decode(&m.Container, data)
}

func (c *codec) decode(m *Container, data []byte) (ran.Message, error) {
	header, err := parseHeader(data)
	if err != nil {
		return nil, c.malformed(nil, err)
	}
	err = m.pdu.Parse(data)
	at := address{header.Code, header.Kind}
	name := c.nameAt(at)
	switch {
	case name == "":
		return nil, c.unknownProcedure(m)
	case header.Code == c.PrivateMessage: // its container is of another type
		m.pdu.Fields = nil
		return c.unserved(m, name), nil
	case err != nil:
		return nil, c.malformed(m, fmt.Errorf("%s: %w", name, err))
	}
	layout := c.byAddress[at]
	if layout == nil {
		return c.unserved(m, name), nil
	}
	message := layout.empty()
	if layout.ies(m, message); m.unserved && m.err == nil {
		return c.unserved(m, name), nil
	}
	if err := c.judge(m, name, message); err != nil {
		return nil, err
	}
	return message, nil
}
