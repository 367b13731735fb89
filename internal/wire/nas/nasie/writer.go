package nasie

import (
	"bytes"
	"fmt"

	"corestub/internal/wire/nas"
)

// Writer builds a message. It keeps the first error, so that an encoder reads like the message's table.
type Writer struct {
	bytes.Buffer
	err error
}

// Fail records err, if it is one and the first.
func (w *Writer) Fail(err error) {
	if w.err == nil {
		w.err = err
	}
}

// Failf records an error.
func (w *Writer) Failf(format string, args ...any) { w.Fail(fmt.Errorf(format, args...)) }

// Fits reports whether the element can carry the value, and fails the message if not.
func (w *Writer) Fits(element Element, value []byte) bool {
	switch size := len(value); {
	case size < element.Min:
		w.Failf("the %s has %d octets, and needs %d", element.Name, size, element.Min)
	case size > element.Max:
		w.Failf("the %s has %d octets, and only %d fit", element.Name, size, element.Max)
	default:
		return true
	}
	return false
}

// Put appends an element. An optional one with an empty value is left out.
func (w *Writer) Put(element Element, value ...byte) {
	if absent := len(value) == 0 && element.Format >= Half; !absent && w.Fits(element, value) {
		w.Write(element.appendTo(w.AvailableBuffer(), value))
	}
}

// PutOctet appends an optional element of one octet, unless that is zero.
func (w *Writer) PutOctet(element Element, value byte) {
	if value != 0 {
		w.Put(element, value)
	}
}

// PutTimer appends an optional timer element, if the timer is present.
func (w *Writer) PutTimer(element Element, format nas.TimerFormat, timer nas.Timer) {
	if timer.Present {
		w.Put(element, w.Timer(element, format, timer))
	}
}

// Timer packs a timer, and fails the message rather than round it.
func (w *Writer) Timer(element Element, format nas.TimerFormat, timer nas.Timer) byte {
	octet, err := format.Octet(timer)
	if err != nil {
		w.Failf("%s: %w", element.Name, err)
	}
	return octet
}

// Codes is an enumeration: the index is the code. Where a value has several, the first is sent.
type Codes[T ~string] []T

// Value is what a code means, or empty if it is reserved.
func (c Codes[T]) Value(code byte) T {
	if int(code) >= len(c) {
		return ""
	}
	return c[code]
}

// Code is the code of a value. The message fails if there is none.
func (c Codes[T]) Code(w *Writer, name string, value T) byte {
	for code, known := range c {
		if known == value && value != "" {
			return byte(code)
		}
	}
	w.Failf("there is no %s %q", name, value)
	return 0
}
