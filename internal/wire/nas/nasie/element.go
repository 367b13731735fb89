// Package nasie is what the 5GS and EPS NAS codecs share: the message structure of TS 24.007 11.2,
// the error handling of clause 7 of both specs, and the information elements that are coded alike.
package nasie

// Format is how an IE is framed (TS 24.007 11.2.1.1).
type Format uint8

// The formats. Two half-octet V elements count as one V of one octet.
const (
	V Format = iota
	LV
	LVE
	Half // TV of type 1: the IEI in the high half of the octet and the value in the low
	TV
	TLV
	TLVE
)

// Unbounded is the Max of a value that only its length field limits.
const Unbounded = 0xffff

// Element is a row of a message's table in clause 8. Min and Max count the octets of the value alone.
type Element struct {
	Name     string
	IEI      byte // with Half, in the high half
	Format   Format
	Min, Max int
}

// Fixed is a mandatory element without a length field.
func Fixed(name string, size int) Element { return Element{name, 0, V, size, size} }

// Short is a mandatory element with a length of one octet.
func Short(name string, least, most int) Element { return Element{name, 0, LV, least, most} }

// Long is a mandatory element with a length of two octets.
func Long(name string, least int) Element { return Element{name, 0, LVE, least, Unbounded} }

// OptionalHalf is an optional element of one octet.
func OptionalHalf(iei byte, name string) Element { return Element{name, iei, Half, 1, 1} }

// OptionalFixed is an optional element without a length field.
func OptionalFixed(iei byte, name string, size int) Element {
	return Element{name, iei, TV, size, size}
}

// OptionalShort is an optional element with a length of one octet.
func OptionalShort(iei byte, name string, least, most int) Element {
	return Element{name, iei, TLV, least, most}
}

// OptionalLong is an optional element with a length of two octets.
func OptionalLong(iei byte, name string, least, most int) Element {
	return Element{name, iei, TLVE, least, most}
}

// cut splits the element off the front of octets. The value is nil if they end too soon.
func (e *Element) cut(octets []byte) (value, rest []byte) {
	start, size := e.Format.overhead(), e.Min
	if len(octets) < start {
		return nil, nil
	}
	switch e.Format {
	case LV, TLV:
		size = int(octets[start-1])
	case LVE, TLVE:
		size = int(octets[start-2])<<8 | int(octets[start-1])
	}
	end := start + size
	if len(octets) < end {
		return nil, nil
	}
	return octets[start:end:end], octets[end:]
}

// overhead is the number of octets ahead of the value.
func (f Format) overhead() int {
	return [...]int{V: 0, LV: 1, LVE: 2, Half: 0, TV: 1, TLV: 2, TLVE: 3}[f]
}

// appendTo frames a value whose size is in range.
func (e *Element) appendTo(octets, value []byte) []byte {
	switch e.Format {
	case Half:
		return append(octets, e.IEI|value[0]&0x0f)
	case TV, TLV, TLVE:
		octets = append(octets, e.IEI)
	}
	switch e.Format {
	case LV, TLV:
		octets = append(octets, byte(len(value)))
	case LVE, TLVE:
		octets = append(octets, byte(len(value)>>8), byte(len(value)))
	}
	return append(octets, value...)
}

// Bit is mask if on, and otherwise zero.
func Bit(on bool, mask byte) byte {
	if on {
		return mask
	}
	return 0
}
