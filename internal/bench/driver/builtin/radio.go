package builtin

import (
	"context"
	"errors"
	"slices"

	"corestub/internal/bench/driver"
	"corestub/internal/bench/ue/radio"
	"corestub/internal/network/action"
	"corestub/internal/verdict/trace"
)

var errIdle = errors.New("the UE is idle")

var handovers = map[string]radio.Handover{
	action.ThroughCore: radio.ThroughCore, action.Direct: radio.Direct, action.Refused: radio.Refused,
	action.Cancelled: radio.Cancelled, action.UELost: radio.UELost, action.UELostDirect: radio.UELostDirect,
}

// actOnLink does what a base station can do to a UE at once. It is for code on the loop.
func (r *running) actOnLink(stimulus driver.Stimulus) error {
	link := r.ue.Link()
	switch {
	case link == nil:
		return errIdle
	case stimulus.Do == trace.LoseRadioLink:
		link.Fail()
	case stimulus.Do == trace.ResetStation:
		r.stations.Reset(link.Cell())
	case r.ue.Neighbour(link) == "":
		return errors.New("the UE hears no other cell of the same kind and PLMN")
	default:
		return link.HandOver(r.ue.Neighbour(link), handovers[stimulus.Variant])
	}
	return nil
}

// restartStation keeps the UE from hearing its cell for as long as that takes.
func (r *running) restartStation(ctx context.Context, crash bool) error {
	var cell string
	var heard []trace.Cell
	r.bench.Loop.Do(func() {
		if link := r.ue.Link(); link != nil {
			cell, heard = link.Cell(), r.ue.Cells()
		}
	})
	if cell == "" {
		return errIdle
	}
	others := slices.DeleteFunc(slices.Clone(heard), func(other trace.Cell) bool { return other.Name == cell })
	defer r.bench.Loop.Do(func() { r.ue.SetCells(heard) })
	return r.stations.Restart(ctx, cell, crash, func() { r.ue.SetCells(others) })
}
