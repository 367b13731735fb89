package diagnosis

import (
	"fmt"
	"slices"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/network/settings"
	"corestub/internal/network/station"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/transport"
)

var nodeNames = map[ident.RAT]string{ident.NR: "gNB", ident.EUTRA: "eNB", ident.N3IWF: "N3IWF"}

// Serves reports whether a base station has a cell's access, TAC and PLMNs.
func Serves(info station.Info, cell trace.Cell) bool {
	return info.Node.RAT == cell.RAT && !slices.ContainsFunc(cell.PLMNs, func(plmn ident.PLMN) bool {
		return !slices.ContainsFunc(cellsOf(info), func(own trace.Cell) bool { return own.TAC == cell.TAC && slices.Contains(own.PLMNs, plmn) })
	})
}

func cellsOf(info station.Info) (cells []trace.Cell) {
	for _, area := range info.Areas {
		cells = append(cells, trace.Cell{RAT: info.Node.RAT, PLMNs: area.PLMNs, TAC: area.TAC})
	}
	return cells
}

// station is the one that has the wanted cell, or else one of its access that has no other cell of the bench.
func (e *Evidence) station() (info station.Info, found bool) {
	for _, candidate := range e.Stations {
		if e.Cell == nil || Serves(candidate, *e.Cell) {
			return candidate, true
		}
		hasOther := slices.ContainsFunc(e.Config.Bench.Cells, func(c settings.BenchCell) bool {
			return Serves(candidate, trace.Cell{RAT: c.RAT, PLMNs: c.PLMNs, TAC: c.TAC})
		})
		if candidate.Node.RAT == e.Cell.RAT && !hasOther {
			info, found = candidate, true
		}
	}
	return info, found
}

func (e *Evidence) refusedSetup() *trace.Event {
	return e.lastOfAny(func(event *trace.Event) bool {
		return event.Kind == trace.Discarded && len(event.Cells) > 0 && (e.Cell == nil || event.RAT == e.Cell.RAT)
	})
}

func baseStation(e *Evidence) Finding {
	if info, found := e.station(); found {
		return passed("The %s at %s has connected.", nodeNames[info.Node.RAT], info.Address.Addr())
	}
	if refused := e.refusedSetup(); refused != nil {
		return passed("The %s has connected.", nodeNames[refused.RAT])
	}
	f := Finding{Saw: "No base station has connected.", Advice: Addresses(e.Config)}
	if e.Cell != nil {
		f.Saw = fmt.Sprintf("No %s has connected for the cell %s.", nodeNames[e.Cell.RAT], e.Cell.Name)
	}
	if garbled := e.lastOfAny(func(event *trace.Event) bool { return event.Kind == trace.Undecodable && event.UE == "" }); garbled != nil {
		f.Saw += fmt.Sprintf(" Something sent what is not %s (%s).", strings.ToUpper(garbled.Message), garbled.Detail)
	}
	f.Advice += " Start the base station after corestub, or again: not every one reconnects."
	if e.N2.Addr().IsLoopback() && e.S1.Addr().IsLoopback() {
		f.Advice += " For one on another host, set n2, s1 and user-plane.address to this host's address."
	}
	if strings.HasPrefix(e.Transport, string(transport.UDP)) {
		f.Advice += " SCTP is carried in UDP here, which only corestub's own base stations speak: " +
			`load the kernel's module with "modprobe sctp", and leave transport at auto.`
	}
	return f
}

func area(e *Evidence) Finding {
	info, found := e.station()
	refused := e.refusedSetup()
	switch {
	case found && e.Cell != nil && Serves(info, *e.Cell):
		return passed("It has %s.", describe(*e.Cell))
	case refused != nil && (!found || e.Cell != nil):
		return whyRefused(e, refused.Cells)
	case e.Cell != nil:
		return Finding{Failed, fmt.Sprintf("The base station has %s, and the cell %s is to have %s.", describe(cellsOf(info)...), e.Cell.Name, describe(*e.Cell)),
			"Change the base station's PLMN and TAC, or those under bench.cells."}
	}
	return passed("It has %s.", describe(cellsOf(info)...))
}

func whyRefused(e *Evidence, offered []trace.Cell) Finding {
	saw := "The base station's setup was refused: it has " + describe(offered...)
	var known *settings.PLMN
	for _, cell := range offered {
		for _, id := range cell.PLMNs {
			if plmn := e.Config.PLMN(id); plmn != nil && (len(plmn.TACs) == 0 || slices.Contains(plmn.TACs, cell.TAC)) {
				return Finding{Failed, fmt.Sprintf("The base station's setup was refused: it has none of the core's slices, %v.", e.Config.Slices),
					"Give the base station one of those, or put its slice under slices."}
			} else if plmn != nil {
				known = plmn
			}
		}
	}
	if known != nil {
		return Finding{Failed, fmt.Sprintf("%s, and that TAC is unknown: the core serves only %v there.", saw, known.TACs),
			"Change the base station's TAC, or add it to the PLMN's tacs."}
	}
	var served []string
	for _, plmn := range e.Config.PLMNs {
		served = append(served, plmn.ID().String())
	}
	return Finding{Failed, fmt.Sprintf("%s, and that PLMN is unknown: the core serves %s.", saw, strings.Join(served, " and ")),
		"Change the base station's MCC and MNC, or the PLMN under bench.cells and plmns."}
}

func describe(cells ...trace.Cell) string {
	var parts []string
	for _, cell := range cells[:min(len(cells), 8)] {
		parts = append(parts, fmt.Sprintf("PLMN %s with TAC %d", strings.Trim(fmt.Sprint(cell.PLMNs), "[]"), cell.TAC))
	}
	return strings.Join(parts, ", ")
}
