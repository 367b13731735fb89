package rrc

// bits reads unaligned PER. Past the end it reads zeros, and has failed.
type bits struct {
	data   []byte
	at     int
	failed bool
}

func (b *bits) left() int { return 8*len(b.data) - b.at }

func (b *bits) skip(count int) {
	if count > b.left() {
		b.failed, count = true, b.left()
	}
	b.at += count
}

// number reads at most 31 bits.
func (b *bits) number(count int) (value int) {
	start := b.at
	if b.skip(count); b.failed {
		return 0
	}
	for at := start; at < b.at; at++ {
		value = value<<1 | int(b.data[at/8]>>(7-at%8)&1)
	}
	return value
}

func (b *bits) flag() bool { return b.number(1) == 1 }

func (b *bits) skipIf(present bool, count int) {
	if present {
		b.skip(count)
	}
}

func (b *bits) digits(count int) string {
	text := make([]byte, count)
	for i := range text {
		text[i] = '0' + byte(b.number(4))
	}
	return string(text)
}

// length reads a length determinant (X.691 11.9). No NAS message is long enough to come in fragments.
func (b *bits) length() int {
	if !b.flag() {
		return b.number(7)
	}
	b.failed = b.flag() || b.failed
	return b.number(14)
}

// octets reads an OCTET STRING without bounds.
func (b *bits) octets() []byte {
	length := b.length()
	if b.failed = b.failed || 8*length > b.left(); b.failed {
		return nil
	}
	value := make([]byte, length)
	for i := range value {
		value[i] = byte(b.number(8))
	}
	return value
}

// list reads a list of OCTET STRINGs whose size takes so many bits.
func (b *bits) list(sizeBits int) (values [][]byte) {
	for range 1 + b.number(sizeBits) {
		values = append(values, b.octets())
	}
	return values
}

// findList looks ahead for a list of NAS messages, by how its first one starts. In a reconfiguration that list
// stands behind structures which only the whole ASN.1 could step over. A ciphered message cannot be found so.
func (b *bits) findList(sizeBits, mostMessages int, startsMessage func(*bits) bool) [][]byte {
	for at := b.at; at < 8*len(b.data); at++ {
		probe := bits{data: b.data, at: at}
		if probe.number(sizeBits) >= mostMessages || 8*probe.length() > probe.left() || !startsMessage(&probe) || probe.failed {
			continue
		}
		probe.at = at
		if found := probe.list(sizeBits); !probe.failed && len(found[0]) > protectedHeader {
			return found
		}
	}
	return nil
}

const (
	// macAndSequence is the bits of a NAS security header after its type.
	macAndSequence = 40
	// protectedHeader is the octets of the longer security header, that of 5GS.
	protectedHeader = 7
	// likelyMessages is how many NAS messages a reconfiguration is searched for. More would let chance find some.
	likelyMessages = 2
)
