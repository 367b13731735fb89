package ueransim

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
)

// signalStep is how much weaker each cell is than the one before it.
const signalStep signal = 2

// Neither of these is the UE's doing, so both void the run.
var (
	errNotPassedOn = errors.New("nr-gnb dropped the UE's message: it finds an AMF only for an unprotected " +
		"REGISTRATION REQUEST that names a slice, and so for nothing that a registered UE sends from idle")
	errStaleContext = errors.New("nr-gnb refused the UE a connection, since it never noticed the end of the last one")
)

// station is a cell: its gNB, and the radio between that and the UE.
type station struct {
	cell  trace.Cell
	gnb   *node
	radio *radio
}

func (u *ue) addStation(ctx context.Context, cell trace.Cell) (err error) {
	if cell.RAT != ident.NR || len(cell.PLMNs) != 1 {
		return fmt.Errorf("UERANSIM needs NR cells with one PLMN, and %s is none", cell.Name)
	}
	s := &station{cell: cell}
	own := gnbSettings{Cell: cell, ID: len(u.stations) + 1, Link: privateLoopback(), N2: u.n2, Slices: u.settings.Slices}
	if s.radio, err = openRadio(privateLoopback(), own.Link); err != nil {
		return err
	}
	u.stations, u.settings.Radios = append(u.stations, s), append(u.settings.Radios, s.radio.address)
	s.gnb, err = u.launch(ctx, recipe{
		name: "nr-gnb " + cell.Name, args: []string{u.gnb, "--disable-cmd"}, template: "gnb.yaml", settings: own,
		ready: "NG Setup procedure is successful", read: stationTrouble,
	})
	return err
}

// stationTrouble reads a line of a gNB's log.
func stationTrouble(line string) error {
	switch {
	case strings.Contains(line, "Could not find a suitable AMF"):
		return errNotPassedOn
	case strings.Contains(line, "Discarding RRC Setup Request"):
		return errStaleContext
	case strings.Contains(line, "Association terminated"):
		return errors.New("nr-gnb lost the core: " + line)
	}
	return nil
}

// setCells puts some cells on the air, best first, and takes the others off.
func (u *ue) setCells(cells []trace.Cell) error {
	for _, cell := range cells {
		known := slices.ContainsFunc(u.stations, func(s *station) bool { return s.cell.Name == cell.Name })
		if !known || cell.Barred != "" {
			return fmt.Errorf("the ueransim driver cannot add or bar the cell %s", cell.Name)
		}
	}
	for _, s := range u.stations {
		strength := noSignal
		if rank := slices.IndexFunc(cells, func(cell trace.Cell) bool { return cell.Name == s.cell.Name }); rank >= 0 {
			strength = bestSignal - signalStep*signal(rank)
		}
		// The count comes first, since the UE's log may speak of the loss at once.
		u.cellsTaken.Add(1)
		if !s.radio.tune(strength) {
			u.cellsTaken.Add(-1)
		}
	}
	return nil
}
