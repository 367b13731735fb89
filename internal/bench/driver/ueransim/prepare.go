package ueransim

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"corestub/internal/verdict/trace"
)

// nr-ue takes an emergency request only while it is registered, but the request outlives a de-registration, and then
// does what a dial does: the UE registers, for emergency services if it must. So a UE that is to dial out of coverage
// registers before the scenario, and waits behind a muted radio. The network sees nothing of it from then on.

const (
	registeredText    = "Initial Registration is successful"
	deregisteringText = "[MM-DEREGISTER-INITIATED]"
	searchingText     = "[MM-DEREGISTERED/PLMN-SEARCH]"
)

var errPrepared = errors.New("the UE was prepared for a dial out of coverage, which must come first")

// prepare leaves the UE registered and cut off, with no call in mind.
func (u *ue) prepare(ctx context.Context) error {
	at := slices.IndexFunc(u.stations, func(s *station) bool { return s.cell.PLMNs[0] == u.settings.Home })
	if at < 0 {
		return fmt.Errorf("no cell is of the UE's home PLMN, %s", u.settings.Home)
	}
	home := u.stations[at]
	err := u.expect(ctx, registeredText, func() error {
		return errors.Join(u.setCells([]trace.Cell{home.cell}), u.powerOn(ctx))
	})
	if err != nil {
		return err
	}
	// The log runs ahead of the REGISTRATION COMPLETE.
	select {
	case <-ctx.Done():
	case <-time.After(logDelay):
	}
	home.radio.mute()
	u.prepared = true
	u.log.From("corestub")("The UE is prepared. The scenario starts here.")
	return ctx.Err()
}

// dialOutOfCoverage leaves a prepared UE de-registered, without a cell, and in want of an emergency session.
func (u *ue) dialOutOfCoverage(ctx context.Context) error {
	u.prepared = false
	if _, err := u.command(ctx, "ps-establish IPv4 --emergency"); err != nil {
		return err
	}
	err := u.expect(ctx, deregisteringText, func() error {
		_, err := u.command(ctx, "deregister normal")
		return err
	})
	if err != nil {
		return err
	}
	// The loss of the cell ends the de-registration, which nobody has heard.
	if err := u.expect(ctx, searchingText, func() error { return u.setCells(nil) }); err != nil {
		return err
	}
	now, err := query[status](ctx, u, "status")
	if err == nil && !now.Emergency {
		err = fmt.Errorf("%w (it is in %s)", errUnregistered, now.State)
	}
	return err
}

// expect does something, and waits for a line of the UE's log that follows.
func (u *ue) expect(ctx context.Context, text string, do func() error) error {
	sign := u.watch.add(text)
	defer u.watch.drop(sign)
	if err := do(); err != nil {
		return err
	}
	if !sign.await(ctx, patience) {
		return fmt.Errorf("nr-ue did not say %q in %s", text, patience)
	}
	return nil
}
