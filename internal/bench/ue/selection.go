package ue

import (
	"slices"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

// place is a cell and the PLMN that the UE has selected in it. The zero place is nowhere.
type place struct {
	cell string
	area
}

// area is a tracking area on one kind of base station.
type area struct {
	rat ident.RAT
	ident.TAI
}

// network is a PLMN on one kind of base station.
type network struct {
	rat  ident.RAT
	plmn ident.PLMN
}

func (p place) exists() bool { return p.cell != "" }

func (p place) network() network { return network{p.rat, p.PLMN} }

// memory is what the network has told the UE about where and when it may ask for normal service.
type memory struct {
	forbiddenPLMNs []network // the RAT stands for its access
	forbiddenAreas []area
	closedRATs     []ident.RAT
	lastPLMN       ident.PLMN
	equivalent     []ident.PLMN          // with the PLMN that sent the list
	numbers        []nas.EmergencyNumber // kept within a country (TS 24.501 5.3.12)

	t3346     *clock.Timer
	congested []ident.PLMN
	t3447     *clock.Timer
	backOff   *clock.Timer // of session management
}

// forgetAtSwitchOff keeps the forbidden PLMNs, the identities and the back-off timers (TS 24.501 5.3.9, 5.3.13, annex C).
func (u *UE) forgetAtSwitchOff() {
	u.memory.forbiddenAreas, u.memory.closedRATs, u.memory.numbers = nil, nil, nil
	if u.has(ForgetsAtSwitchOff) {
		u.memory.forbiddenPLMNs = nil
		u.memory.t3346.Stop()
	}
	for i := range u.systems {
		s := &u.systems[i]
		s.invalid, s.attempts = false, 0
		s.retry.Stop()
		u.RAN.Camp(s.guti.TMSI, nil)
	}
}

// places lists where the UE could be, best cell first. Within a cell the last PLMN comes first, then its
// equivalents, then home (TS 23.122 4.4.3.1).
func (u *UE) places() []place {
	var places []place
	for _, cell := range u.cells {
		first := len(places)
		for _, plmn := range cell.PLMNs {
			places = append(places, place{cell.Name, area{cell.RAT, ident.TAI{PLMN: plmn, TAC: cell.TAC}}})
		}
		slices.SortStableFunc(places[first:], func(a, b place) int { return u.rank(a.PLMN) - u.rank(b.PLMN) })
	}
	return places
}

func (u *UE) rank(plmn ident.PLMN) int {
	switch {
	case plmn == u.memory.lastPLMN:
		return 0
	case slices.Contains(u.memory.equivalent, plmn):
		return 1
	case u.Card != nil && plmn == u.Card.Home:
		return 2
	default:
		return 3
	}
}

// best is the first place that will do, or nowhere.
func (u *UE) best(willDo func(place) bool) place {
	for _, p := range u.places() {
		if willDo(p) {
			return p
		}
	}
	return place{}
}

func (u *UE) cell(p place) *trace.Cell {
	if at := slices.IndexFunc(u.cells, func(cell trace.Cell) bool { return cell.Name == p.cell }); at >= 0 {
		return &u.cells[at]
	}
	return nil
}

func (u *UE) hears(p place) bool { return u.cell(p) != nil }

// suitable reports whether the UE may ask for normal service there.
func (u *UE) suitable(p place) bool {
	m := &u.memory
	forbidden := slices.ContainsFunc(m.forbiddenPLMNs, func(n network) bool { return n.plmn == p.PLMN && n.rat.Access() == p.rat.Access() })
	return u.Card != nil && !u.system(p.rat.System()).invalid && !forbidden &&
		!slices.Contains(m.forbiddenAreas, p.area) && !slices.Contains(m.closedRATs, p.rat)
}

// congested reports whether T3346 holds normal requests there (TS 24.501 5.3.9).
func (u *UE) congested(p place) bool {
	return u.memory.t3346.Running() && slices.Contains(u.memory.congested, p.PLMN)
}

// barred reports whether the cell refuses an access attempt. A UE that is connected makes none.
func (u *UE) barred(p place, emergency bool) bool {
	if l := u.leg(p.rat); l.link != nil && l.linkAt == p || u.has(IgnoresBarring) {
		return false
	}
	barring := u.cell(p).Barred
	return barring == trace.BarredForAll || barring == trace.BarredForNormal && !emergency
}

func (u *UE) equivalentTo(plmn ident.PLMN) []ident.PLMN {
	if slices.Contains(u.memory.equivalent, plmn) {
		return slices.Clone(u.memory.equivalent)
	}
	return []ident.PLMN{plmn}
}
