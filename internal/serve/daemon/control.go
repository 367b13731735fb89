package daemon

import (
	"errors"
	"fmt"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/base/yamlfile"
	"corestub/internal/network/action"
	"corestub/internal/network/core"
	"corestub/internal/network/fault"
	"corestub/internal/verdict/trace"
)

// Fault is an armed fault, with a line for people.
type Fault struct {
	fault.Armed
	Description string `json:"description"`
}

func describeFault(armed fault.Armed) Fault { return Fault{armed, armed.Fault.Explain()} }

// Faults lists the faults in the order in which they apply.
func (d *Daemon) Faults() []Fault {
	var armed []fault.Armed
	d.core.Loop.Do(func() { armed = d.core.Faults.List() })
	faults := make([]Fault, len(armed))
	for i := range armed {
		faults[i] = describeFault(armed[i])
	}
	return faults
}

// AddFaults arms all of the faults, or none.
func (d *Daemon) AddFaults(faults []fault.Fault) (added []Fault, err error) {
	err = d.onLoop(func() error {
		for _, f := range faults {
			err := d.core.Config().CheckFault(&f)
			if err == nil {
				f, err = d.core.Faults.Add(f)
			}
			if err != nil {
				for _, earlier := range added {
					d.core.Faults.Remove(earlier.Fault.Name)
				}
				return err
			}
			added = append(added, describeFault(fault.Armed{Fault: f, Origin: fault.AtRunTime}))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, f := range added {
		d.Log.Info("fault armed", "fault", f.Description)
	}
	return added, nil
}

// RemoveFault disarms a fault. A configured one returns with the next reload.
func (d *Daemon) RemoveFault(name string) error {
	err := d.onLoop(func() error {
		armed := d.core.Faults.List()
		switch at := slices.IndexFunc(armed, func(a fault.Armed) bool { return a.Fault.Name == name }); {
		case at < 0:
			return fmt.Errorf("%w: no fault is called %q", ErrNotFound, name)
		case armed[at].Origin == fault.FromScenario:
			return fmt.Errorf("%s belongs to the scenario that is running, and goes when that ends or is cancelled", name)
		}
		d.core.Faults.Remove(name)
		return nil
	})
	if err == nil {
		d.Log.Info("fault removed", "fault", name)
	}
	return err
}

// RemoveFaults disarms every fault but a scenario's.
func (d *Daemon) RemoveFaults() error {
	defer d.Log.Info("all faults removed")
	return d.onLoop(func() error {
		for _, armed := range d.core.Faults.List() {
			if armed.Origin != fault.FromScenario {
				d.core.Faults.Remove(armed.Fault.Name)
			}
		}
		return nil
	})
}

// ResetFaults lets every UE meet every fault afresh.
func (d *Daemon) ResetFaults() error {
	defer d.Log.Info("the faults' counts were reset")
	return d.onLoop(func() error {
		if slices.ContainsFunc(d.core.Faults.List(), func(a fault.Armed) bool { return a.Origin == fault.FromScenario && a.Fired > 0 }) {
			d.disturb("the counts of its faults were reset through the API")
		}
		d.core.Faults.Reset()
		return nil
	})
}

// disturb keeps the UE of a scenario from being blamed for what somebody else did.
func (d *Daemon) disturb(why string) {
	d.core.Trace.Record(&trace.Event{Kind: trace.Spoiled, UE: d.intake.subject, Detail: why})
}

// Page pages a UE wherever it is idle.
func (d *Daemon) Page(ue ident.UE) error { return d.act(ue, "paged", d.core.Page) }

// Release ends a UE's signalling connections.
func (d *Daemon) Release(ue ident.UE) error { return d.act(ue, "released", d.core.Release) }

// Deregister de-registers a UE, and tells it whether to register again.
func (d *Daemon) Deregister(ue ident.UE, reregister bool) error {
	return d.act(ue, "de-registered", func(ue ident.UE) error { return d.core.Deregister(ue, reregister) })
}

// Act does an action to a UE.
func (d *Daemon) Act(ue ident.UE, name, variant string) error {
	known, err := yamlfile.Choose(name, action.Names())
	if err != nil {
		return fmt.Errorf("%w: the action %w", ErrNotFound, err)
	}
	return d.act(ue, "made to meet "+known, func(ue ident.UE) error { return d.core.Act(ue, action.Named(known), variant) })
}

func (d *Daemon) act(ue ident.UE, done string, action func(ident.UE) error) error {
	err := d.onLoop(func() error {
		if ue == d.intake.subject && len(d.core.Legs(ue)) > 0 {
			d.disturb("the UE was " + done + " through the API")
		}
		return action(ue)
	})
	if errors.Is(err, core.ErrNotRegistered) {
		return fmt.Errorf("%w: no UE called %q is registered", ErrNotFound, ue)
	}
	return err
}
