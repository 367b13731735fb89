package nassec

import (
	"fmt"

	"corestub/internal/base/ident"
	"corestub/internal/wire/aka"
)

const (
	deriveEPSNextHop    aka.FunctionCode = 0x12 // TS 33.401 A.4
	deriveFiveGSNextHop aka.FunctionCode = 0x6f // TS 33.501 A.10
)

// HopChain is the keys for one handover after another. It stays with the K_AMF or K_ASME that it began with,
// as the base stations and the UE's access stratum do.
type HopChain struct {
	code       aka.FunctionCode
	root, last aka.Key
	links      int
}

// HopChain begins at the key that a base station was given. The first link is never sent
// (TS 33.501 6.9.2.1.1, TS 33.401 7.2.8.1), so the first handover gets NCC 2.
func (c *Context) HopChain(ranKey [32]byte) HopChain {
	chain := HopChain{code: deriveFiveGSNextHop, root: c.root, last: ranKey}
	if c.system == ident.EPS {
		chain.code = deriveEPSNextHop
	}
	return chain
}

// Next derives a fresh NH, with its NCC of three bits.
func (h *HopChain) Next() (key [32]byte, count uint8) {
	if h.links == 0 { // only now, since most connections are never handed over
		h.advance()
	}
	h.advance()
	return h.last, h.count()
}

func (h *HopChain) advance() { h.last, h.links = h.root.Derive(h.code, h.last[:]), h.links+1 }

func (h *HopChain) count() uint8 { return uint8(h.links % 8) }

// Format hides the keys from every verb.
func (h HopChain) Format(out fmt.State, _ rune) { _, _ = fmt.Fprintf(out, "NCC %d", h.count()) }
