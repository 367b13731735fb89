package manual

import (
	"context"

	"corestub/internal/bench/driver"
	"corestub/internal/bench/scenario"
)

// Unconfirmed makes a manual driver one that says what to do and waits for no key. It suits a caller that watches
// for each effect and judges nothing.
func Unconfirmed(d driver.Driver, person *Person) driver.Driver { return unconfirmed{d, person} }

type unconfirmed struct {
	driver.Driver
	person *Person
}

func (d unconfirmed) Start(context.Context, driver.Bench) (driver.UE, error) { return d, nil }

func (d unconfirmed) Apply(_ context.Context, stimulus driver.Stimulus) error {
	task, err := instruction(stimulus)
	switch stimulus.Do {
	case scenario.SetCells:
		task = "start the base station, or start it again."
	case scenario.PowerOn:
		task = "switch the UE on, or off and on."
	}
	d.person.tell("NOW: " + task + "\n")
	return err
}

func (d unconfirmed) Close() error {
	d.person.tell("End any call, and switch the UE off.")
	return nil
}
