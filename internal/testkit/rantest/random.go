// Package rantest holds what the tests of NGAP and S1AP share.
package rantest

import (
	"math/rand/v2"
	"net/netip"
	"strconv"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
)

// source makes values that one protocol carries without loss.
type source struct {
	*rand.Rand
	fiveG bool
}

// pick is the first value for NGAP, and the second for S1AP.
func pick[T any](s source, ngap, s1ap T) T {
	if s.fiveG {
		return ngap
	}
	return s1ap
}

func only5G[T any](s source, value T) T { return pick(s, value, *new(T)) }

func oneOf[T any](s source, values ...T) T { return values[s.IntN(len(values))] }

func maybe[T any](s source, value T) T { return oneOf(s, value, *new(T)) }

// some is 1 to most items, which differ if the items differ by their index.
func some[T any](s source, most int, item func(index int) T) []T {
	list := make([]T, 1+s.IntN(most))
	for i := range list {
		list[i] = item(i)
	}
	return list
}

// bits favours the edges, where PER changes its lengths.
func (s source) bits(size int) uint64 {
	all := uint64(1)<<(1+s.IntN(size)) - 1
	return oneOf(s, 0, all, all>>1+1, s.Uint64()&all, s.Uint64()&(1<<size-1))
}

func (s source) digits(count int) string {
	return strconv.Itoa(1000 + s.IntN(1000))[4-count:]
}

func (s source) plmn(int) ident.PLMN {
	return ident.MustPLMN(s.digits(3) + s.digits(2+s.IntN(2)))
}

func (s source) tac() ident.TAC { return ident.TAC(s.bits(pick(s, 24, 16))) }

func (s source) tai(int) ident.TAI { return ident.TAI{PLMN: s.plmn(0), TAC: s.tac()} }

func (s source) slice(index int) ident.Slice {
	slice := ident.Slice{SST: uint8(index + 1)}
	return oneOf(s, slice, slice.WithSD(uint32(s.bits(24))))
}

func (s source) name() string {
	return string(some(s, oneOf(s, 10, 150), func(int) byte { return oneOf(s, []byte("abcXYZ019-. ")...) }))
}

func (s source) areas() []ran.Area {
	return some(s, 3, func(int) ran.Area {
		return ran.Area{TAC: s.tac(), PLMNs: some(s, 6, s.plmn), Slices: only5G(s, some(s, 4, s.slice))}
	})
}

func (s source) node() ran.Node {
	node := ran.Node{RAT: pick(s, oneOf(s, ident.NR, ident.N3IWF), ident.EUTRA), PLMN: s.plmn(0)}
	node.ID = uint32(s.bits(map[ident.RAT]int{ident.NR: 32, ident.N3IWF: 16, ident.EUTRA: 28}[node.RAT]))
	return node
}

func (s source) ids() ran.IDs {
	return ran.IDs{Core: ran.CoreID(s.bits(pick(s, 40, 32))), RAN: ran.RANID(s.bits(pick(s, 32, 24)))}
}

func (s source) partialIDs(int) ran.PartialIDs {
	ids := s.ids()
	return ran.PartialIDs{Core: maybe(s, &ids.Core), RAN: maybe(s, &ids.RAN)}
}

func (s source) cause() ran.Cause {
	return oneOf(s, ran.NormalRelease, ran.Deregistered, ran.RadioLinkLost, ran.UnknownCoreID, ran.UnknownPLMN,
		ran.Unspecified, ran.WrongState, "transport/1", "radio/34", "radio/36", "radio/38", "nas/4")
}

func (s source) sTMSI() ident.GUTI {
	return ident.GUTI{Node: ident.NodeID(s.bits(pick(s, 16, 8))), TMSI: ident.TMSI(s.bits(32))}
}

func (s source) address() netip.Addr {
	last := byte(s.bits(8))
	return oneOf(s, netip.AddrFrom4([4]byte{192, 0, 2, last}), netip.AddrFrom16([16]byte{0x20, 0x01, 0x0d, 0xb8, 15: last}))
}

func (s source) location() ran.Location {
	cell := ran.Location{TAI: s.tai(0), Cell: s.bits(pick(s, 36, 28))}
	return pick(s, oneOf(s, cell, ran.Location{Address: netip.AddrPortFrom(s.address(), uint16(s.bits(16)))}), cell)
}

// nas is a STATUS message, so that tshark has nothing against it.
func (s source) nas() ident.Octets {
	cause := byte(95 + s.IntN(7))
	return pick(s, ident.Octets{0x7e, 0, 0x64, cause}, ident.Octets{0x07, 0x60, cause})
}

func (s source) tunnel() ran.Tunnel {
	return ran.Tunnel{Address: s.address(), TEID: ran.TEID(s.bits(32))}
}

func (s source) bearerID(int) ran.BearerID { return ran.BearerID(s.bits(pick(s, 8, 4))) }

func (s source) bearer(int) ran.Bearer {
	return ran.Bearer{
		ID: s.bearerID(0), Uplink: s.tunnel(), QoS: uint8(s.bits(8)), Priority: oneOf[uint8](s, 1, 2, 8, 15), NAS: maybe(s, s.nas()),
		Slice: only5G(s, s.slice(0)),
		Type:  only5G(s, oneOf(s, ident.IPv4, ident.IPv6, ident.IPv4v6, ident.Ethernet, ident.Unstructured)),

		Guaranteed: pick(s, 0, maybe(s, s.bitRate())), Voice: only5G(s, maybe(s, s.bitRate())),
	}
}

// results has the failures last, as they come out of two lists.
func (s source) results(mustSucceed bool) []ran.BearerResult {
	setUp := some(s, 3, func(int) ran.BearerResult { return ran.BearerResult{ID: s.bearerID(0), Downlink: s.tunnel()} })
	failed := some(s, 3, func(int) ran.BearerResult { return ran.BearerResult{ID: s.bearerID(0), Failure: s.cause()} })
	if !mustSucceed {
		setUp = maybe(s, setUp)
	}
	return append(setUp, maybe(s, failed)...)
}

func (s source) algorithms() uint8 { return 0x80 | uint8(s.Uint32()) }
