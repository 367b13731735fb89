// Package nastest is what the tests of both NAS codecs share: random messages, properties, and tshark.
package nastest

import (
	"fmt"
	"math/rand/v2"
	"net/netip"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// generator makes values that a system can carry exactly.
type generator struct {
	*rand.Rand
	system ident.System
}

func (g generator) eps() bool  { return g.system == ident.EPS }
func (g generator) flip() bool { return g.IntN(2) == 0 }

func oneOf[T any](g generator, values ...T) T { return values[g.IntN(len(values))] }

// maybe is the value or its zero.
func maybe[T any](g generator, value T) (zero T) { return oneOf(g, value, zero) }

// some is nil or a list of up to most items.
func some[T any](g generator, most int, item func() T) (items []T) {
	for range g.IntN(most + 1) {
		items = append(items, item())
	}
	return items
}

func (g generator) octets(size int) ident.Octets {
	octets := make(ident.Octets, size)
	for i := range octets {
		octets[i] = byte(g.Uint32())
	}
	return octets
}

func (g generator) digits(count int) string {
	return fmt.Sprintf("%018d", g.Uint64N(1e18))[:count]
}

func (g generator) plmn() ident.PLMN { return ident.MustPLMN(g.digits(5 + g.IntN(2))) }
func (g generator) ksi() nas.KSI     { return nas.KSI(g.IntN(16)) }
func (g generator) set() *nas.IDSet  { return maybe(g, new(nas.IDSet(g.Uint32())&^1)) }
func (g generator) mm() cause.MM     { return oneOf(g, cause.DefinedMM(g.system)...) }
func (g generator) sm() cause.SM     { return oneOf(g, cause.DefinedSM(g.system)...) }

func (g generator) dnn() string {
	return oneOf(g, "ims", "sos", "Internet", "internet.mnc001.mcc001.gprs")
}

func (g generator) guti() ident.GUTI {
	return ident.GUTI{PLMN: g.plmn(), Node: ident.NodeID(g.Uint32N(1 << 24)), TMSI: ident.TMSI(g.Uint32())}
}

func (g generator) slice() ident.Slice {
	plain := ident.Slice{SST: uint8(g.Uint32())}
	return oneOf(g, plain, plain.WithSD(0), plain.WithSD(g.Uint32N(1<<24)))
}

func (g generator) timer(format nas.TimerFormat) nas.Timer {
	return maybe(g, format.Timer(oneOf[byte](g, 0, 1, 2, 3, 4, 5, 7)<<5|byte(g.IntN(32))))
}

func (g generator) address() netip.Addr {
	return oneOf(g, netip.AddrFrom4([4]byte(g.octets(4))), netip.AddrFrom16([16]byte(append([]byte{0xfd}, g.octets(15)...))))
}

func (g generator) areas() []ident.TAI {
	plmn := g.plmn()
	area := func() ident.TAI {
		if g.IntN(8) == 0 {
			plmn = g.plmn()
		}
		if g.eps() {
			return ident.TAI{PLMN: plmn, TAC: ident.TAC(g.Uint32N(1 << 16))}
		}
		return ident.TAI{PLMN: plmn, TAC: ident.TAC(g.Uint32N(1 << 24))}
	}
	return append(some(g, 15, area), area())
}

func (g generator) number() nas.EmergencyNumber {
	return nas.EmergencyNumber{Number: g.digits(1 + g.IntN(8)), Category: uint8(g.IntN(32))}
}

func (g generator) identity() nas.Identity {
	subscriber := nas.Identity{Type: nas.IMSI, IMSI: ident.IMSI("00101" + g.digits(9+g.IntN(2)))}
	if !g.eps() {
		suci := ident.SUCI{Home: g.plmn(), RoutingIndicator: g.digits(1 + g.IntN(4)), Output: ident.Octets{0x10, 0x32, 0x54, 0x76, 0xf8}}
		if g.flip() {
			suci.Scheme, suci.KeyID, suci.Output = ident.ProfileA, uint8(g.Uint32()), g.octets(45)
		}
		subscriber = nas.Identity{Type: nas.SUCI, SUCI: suci}
	}
	return oneOf(g, subscriber, nas.Identity{Type: nas.GUTI, GUTI: g.guti()}, nas.Identity{Type: nas.IMEI, PEI: ident.PEI(g.digits(15))})
}

// capability has, in EPS, optional octets only where they list an algorithm.
func (g generator) capability() nas.SecurityCapability {
	if !g.eps() {
		return g.octets(oneOf(g, 2, 4, 8))
	}
	value := g.octets(5)
	value[2], value[3], value[4] = value[2]|1, value[3]&0x7f, value[4]&0x7f|1
	return value[:oneOf(g, 2, 4, 5)]
}
