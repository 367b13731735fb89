package fault

import (
	"cmp"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
)

// matches reports whether the fault is for a request.
func (f *Fault) matches(r *Request) bool {
	return f.On == r.On && fits(f.Match.UE, r.UE) && f.Match.covers(&r.Facts) && (f.Do != WrongSMF || r.Facts.Request.IsTransfer())
}

// covers reports whether the facts have all that the match asks for, the UE's name apart.
func (m *Match) covers(facts *Match) bool {
	return fits(m.IMSI, facts.IMSI) && fits(m.PLMN, facts.PLMN) && fits(m.System, facts.System) && fits(m.Access, facts.Access) &&
		fits(m.Registration, facts.Registration) && fits(m.Request, facts.Request) && fits(m.Service, facts.Service) &&
		fits(m.PCSCF, facts.PCSCF) && fits(equipment(m.IMEI), equipment(facts.IMEI)) &&
		(m.DNN == "" || strings.EqualFold(m.DNN, facts.DNN)) &&
		(m.Emergency == nil || facts.Emergency != nil && *m.Emergency == *facts.Emergency)
}

func fits[T comparable](wanted, actual T) bool {
	var anything T
	return wanted == anything || wanted == actual
}

// equipment is the digits that a device's IMEI and IMEISV share.
func equipment(pei ident.PEI) ident.PEI { return pei[:min(len(pei), 14)] }

// shadows reports whether the fault leaves no request for a later one.
func (f *Fault) shadows(later *Fault) bool {
	if f.Times != 0 || f.After != "" || f.On != later.On {
		return false
	}
	implied := later.Match
	implied.System = later.System()
	if emergency, known := later.Emergency(); known {
		implied.Emergency = &emergency
	}
	return fits(f.Match.UE, later.Match.UE) && f.Match.covers(&implied) && (f.Do != WrongSMF || later.OnlyTransfers())
}

// System is the only system in which the fault can fire, or empty.
func (f *Fault) System() ident.System {
	return cmp.Or(f.On.System(), f.Match.impliedSystem(), f.Match.System)
}

func (m *Match) impliedSystem() ident.System {
	switch {
	case m.Access == ident.NonThreeGPP || m.Service == nas.FallbackService:
		return ident.FiveGS
	case m.Service == nas.CSFallbackService:
		return ident.EPS
	default:
		return ""
	}
}

// OnlyTransfers reports whether every request that the fault matches moves a session.
func (f *Fault) OnlyTransfers() bool { return f.Do == WrongSMF || f.Match.Request.IsTransfer() }

// Emergency reports whether the requests that the fault matches are emergency ones, if they are all alike in that.
func (f *Fault) Emergency() (emergency, known bool) {
	if f.Match.Emergency != nil {
		return *f.Match.Emergency, true
	}
	return f.impliedEmergency()
}

// impliedEmergency goes by the type of the request. An attach is an emergency one by its attach type alone.
func (f *Fault) impliedEmergency() (emergency, known bool) {
	switch m := &f.Match; {
	case m.Registration != "" || f.On == TrackingAreaUpdate:
		return m.Registration == nas.EmergencyRegistration, true
	case m.Request != "" && f.On.in(sessions):
		return m.Request.IsEmergency(), true
	case m.Service == nas.EmergencyService || m.Service == nas.FallbackService:
		return true, true
	default:
		return false, false
	}
}
