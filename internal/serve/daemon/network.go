package daemon

import (
	"cmp"
	"iter"
	"net/netip"
	"slices"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/network/mobility"
	"corestub/internal/network/station"
	"corestub/internal/serve/metrics"
	"corestub/internal/wire/transport"
)

// Status is the daemon at a glance.
type Status struct {
	Version   string         `json:"version"`
	Started   time.Time      `json:"started"`
	Transport transport.Mode `json:"transport"`
	N2        netip.AddrPort `json:"n2"`
	S1        netip.AddrPort `json:"s1"`

	Stations          int `json:"base-stations"`
	UEs               int `json:"ues"`
	Sessions          int `json:"sessions"`
	EmergencySessions int `json:"emergency-sessions"`
	Faults            int `json:"faults"`
}

// Station is a base station that is set up.
type Station struct {
	Name        string         `json:"name"`
	RAT         ident.RAT      `json:"rat"`
	PLMN        ident.PLMN     `json:"plmn,omitzero"`
	ID          uint32         `json:"id"`
	Address     netip.AddrPort `json:"address"`
	TACs        []ident.TAC    `json:"tacs"`
	Connections int            `json:"connections"`
}

// UE is one registration of a UE. A UE has one for each kind of base station that it is registered over.
type UE struct {
	Name          ident.UE   `json:"ue"`
	PEI           ident.PEI  `json:"pei,omitempty"`
	RAT           ident.RAT  `json:"rat"`
	PLMN          ident.PLMN `json:"plmn"`
	TAC           ident.TAC  `json:"tac"`
	Authenticated bool       `json:"authenticated"`
	EmergencyOnly bool       `json:"emergency-only"`
	Connected     bool       `json:"connected"`
	Sessions      int        `json:"sessions"`
}

// Session is a PDU session or a PDN connection.
type Session struct {
	UE        ident.UE        `json:"ue"`
	ID        ident.SessionID `json:"id"`
	RAT       ident.RAT       `json:"rat"`
	DNN       string          `json:"dnn"`
	Emergency bool            `json:"emergency"`
	Address   netip.Addr      `json:"address"`
	SMF       string          `json:"smf"`
	Active    bool            `json:"active"` // its user plane is up
}

// Selection narrows a list to one UE, if it names one, and to so many entries.
type Selection struct {
	UE    ident.UE
	Limit int
}

func (d *Daemon) state() (state metrics.State) {
	state.Stations = map[ident.RAT]int{}
	d.core.Loop.Do(func() {
		for _, s := range d.stations() {
			state.Stations[s.Info().Node.RAT]++
		}
		state.UEs, state.Identities = d.core.Count()
		state.Tunnels = d.core.UPF.Tunnels()
		state.Sessions, state.EmergencySessions, state.Faults = d.core.SMFs.Sessions(), d.intake.emergencySessions, len(d.core.Faults.List())
	})
	return state
}

// Status answers only while the loop does.
func (d *Daemon) Status() Status {
	state := d.state()
	status := Status{
		Version: d.options.Version, Started: d.core.Trace.Start(), Transport: transport.Mode(d.host.Network.Name()), N2: d.core.N2, S1: d.core.S1,
		UEs: state.UEs, Sessions: state.Sessions, EmergencySessions: state.EmergencySessions, Faults: state.Faults,
	}
	for _, count := range state.Stations {
		status.Stations += count
	}
	return status
}

func (d *Daemon) stations() []*station.Station {
	return slices.Concat(d.core.AMF.Stations.Stations(), d.core.MME.Stations.Stations())
}

// Stations lists the base stations.
func (d *Daemon) Stations() []Station {
	stations := []Station{}
	d.core.Loop.Do(func() {
		for _, s := range d.stations() {
			info := s.Info()
			tacs := make([]ident.TAC, len(info.Areas))
			for i, area := range info.Areas {
				tacs[i] = area.TAC
			}
			stations = append(stations, Station{info.Name, info.Node.RAT, info.Node.PLMN, info.Node.ID, info.Address, tacs, info.Connections})
		}
	})
	return stations
}

// UEs lists registrations by name.
func (d *Daemon) UEs(selection Selection) []UE {
	ues := collect(d, selection, func(ues []UE, leg *mobility.Leg) []UE {
		return append(ues, UE{
			Name: leg.UE.Owner.UE, PEI: leg.UE.PEI, RAT: leg.RAT, PLMN: leg.TAI.PLMN, TAC: leg.TAI.TAC, Authenticated: leg.UE.Owner.Authenticated,
			EmergencyOnly: leg.EmergencyOnly, Connected: leg.Conn() != nil, Sessions: len(leg.Routes),
		})
	})
	slices.SortStableFunc(ues, func(a, b UE) int { return cmp.Compare(a.Name, b.Name) })
	return ues
}

// Sessions lists the established sessions by UE.
func (d *Daemon) Sessions(selection Selection) []Session {
	sessions := collect(d, selection, func(sessions []Session, leg *mobility.Leg) []Session {
		for _, route := range leg.Routes {
			if s := route.Session; route.Settled() {
				sessions = append(sessions, Session{leg.UE.Owner.UE, route.ID, leg.RAT, s.DNN(), s.Emergency(), s.Address(), string(s.SMF().Party()), route.Active()})
			}
		}
		return sessions
	})
	slices.SortStableFunc(sessions, func(a, b Session) int { return cmp.Compare(a.UE, b.UE) })
	return sessions
}

// uesPerTurn is how many UEs a listing reads before it lets the loop do other work.
const uesPerTurn = 256

// collect visits registered legs until it has enough entries.
func collect[T any](d *Daemon, selection Selection, visit func([]T, *mobility.Leg) []T) []T {
	entries := []T{}
	visitAll := func(legs []*mobility.Leg) {
		for _, leg := range legs {
			if leg.Registered {
				entries = visit(entries, leg)
			}
		}
	}
	if selection.UE != "" {
		d.core.Loop.Do(func() { visitAll(d.core.Legs(selection.UE)) })
		return entries[:min(len(entries), selection.Limit)]
	}
	next, stop := iter.Pull(d.core.AllUEs())
	defer stop()
	for more := true; more && len(entries) < selection.Limit; {
		more = false
		d.core.Loop.Do(func() {
			for range uesPerTurn {
				var ue *mobility.UE
				if ue, more = next(); !more {
					return
				}
				visitAll(ue.Legs())
			}
		})
	}
	return entries[:min(len(entries), selection.Limit)]
}
