// Package ue is the built-in UE: 5GMM, EMM, session management, PLMN selection and an emergency call.
// It gets stimuli and encoded bytes, and knows nothing of scenarios, faults or rules. It is for code on the loop.
package ue

import (
	"math/rand/v2"
	"slices"
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/bench/scenario"
	"corestub/internal/bench/ue/ims"
	"corestub/internal/bench/ue/radio"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/aka"
)

// Options is what a UE is made of.
type Options struct {
	Loop      *clock.Loop
	RAN       *radio.RAN
	Random    *rand.Rand
	Card      *Card // nil for a UE without a USIM
	IMEI      ident.PEI
	Behaviour Behaviour
	// WithoutIMS makes a UE that sets up sessions and sends nothing on them.
	WithoutIMS bool
	// Report, if set, hears what the UE tells its upper layers and its user.
	Report func(*trace.Event)
	// Changed, if set, is called whenever the UE has nothing more to do for now. It may give the next stimulus.
	Changed func(State)
}

// Card is a USIM.
type Card struct {
	IMSI ident.IMSI
	Home ident.PLMN
	USIM aka.USIM
	// Scheme, KeyID and PublicKey conceal the SUCI.
	Scheme    ident.ProtectionScheme
	KeyID     uint8
	PublicKey []byte
}

// State is how far a UE has come.
type State struct{ On, Registered, EmergencySession bool }

// UE is one device, in single-registration mode.
type UE struct {
	Options
	on       bool
	cells    []trace.Cell
	systems  [2]system
	legs     [3]leg
	memory   memory
	ims      *ims.Client
	deciding *clock.Timer
	busy     *procedure
	lose     scenario.LostMessage
	missed   bool

	tuned       string // the cell that it has found
	searching   *clock.Timer
	cellChanges int

	voice, data, emergency *session
	wantsData, usesData    bool // now, and since it was switched on
	uplink                 []queuedPacket
	lastPTI                uint8
	call                   *call
	hangingUp, keeping     *clock.Timer
}

// New returns a UE that is switched off.
func New(options Options) *UE {
	u := &UE{Options: options}
	u.systems = [2]system{newSystem(ident.FiveGS), newSystem(ident.EPS)}
	for i, rat := range []ident.RAT{ident.NR, ident.EUTRA, ident.N3IWF} {
		u.legs[i] = leg{ue: u, rat: rat, system: u.system(rat.System())}
	}
	return u
}

// PowerOn switches the UE on.
func (u *UE) PowerOn() {
	if u.on {
		return
	}
	u.on = true
	if !u.WithoutIMS {
		u.ims = u.newIMSClient()
	}
	u.reconsider()
}

// PowerOff de-registers the UE and switches it off. It keeps what a USIM keeps.
func (u *UE) PowerOff() {
	if !u.on {
		return
	}
	for i := range u.legs {
		u.legs[i].switchOff()
	}
	u.abort()
	u.endCall()
	if u.ims != nil {
		u.ims.Stop()
	}
	u.on, u.ims, u.wantsData, u.usesData, u.uplink = false, nil, false, false, nil
	u.tuned = ""
	u.searching.Stop()
	u.forgetAtSwitchOff()
	u.reconsider()
}

// SetCells says what the UE hears, best first.
func (u *UE) SetCells(cells []trace.Cell) {
	same := func(a, b trace.Cell) bool { return a.Name == b.Name && a.Barred == b.Barred }
	changed := !slices.EqualFunc(u.cells, cells, same)
	if had := len(u.cells); had > 0 && len(cells) > had && slices.EqualFunc(u.cells, cells[:had], same) {
		// A weaker cell that appears is no reason to start again on what is under way.
		changed = u.busy == nil && (u.call == nil || u.call.move == nil)
	}
	u.cells = cells
	for i := range u.legs {
		if l := &u.legs[i]; l.link != nil && !u.hears(l.linkAt) {
			l.loseCell()
		}
	}
	if changed {
		u.cellChanges++
	}
	if !u.hears(place{cell: u.tuned}) {
		u.tuned = ""
	}
	if changed && u.call != nil {
		u.call.cellsChanged()
	}
	u.reconsider()
}

// Connect asks for data service.
func (u *UE) Connect() {
	u.wantsData, u.usesData = true, true
	u.reconsider()
}

// Lose makes lower layers fail to send the next such message.
func (u *UE) Lose(message scenario.LostMessage) { u.lose = message }

// State is how far the UE has come.
func (u *UE) State() State {
	registered := slices.ContainsFunc(u.legs[:], func(l leg) bool { return l.registered })
	return State{On: u.on, Registered: registered, EmergencySession: u.emergency != nil}
}

// reconsider has the UE look for its next step once the present event has been handled in full.
func (u *UE) reconsider() {
	if !u.deciding.Running() {
		u.deciding = u.Loop.After(0, u.decide)
	}
}

// decide starts the one procedure that matters most now, if any.
func (u *UE) decide() {
	switch {
	case !u.on || u.busy != nil || u.searching.Running():
	case u.call == nil && u.keepsEmergencySession():
		if !u.emergency.leg.emergencyOnly {
			u.seekNormalService()
		}
	case u.emergency != nil && u.call == nil:
		u.releaseEmergencySession()
	case u.emergency != nil:
		u.keepCall()
	case u.call != nil:
		u.pursueCall()
	default:
		u.seekNormalService()
	}
	if u.busy == nil && u.Changed != nil {
		u.Changed(u.State())
	}
}

// after is a UE timer, which runs as inexactly as the UE's behaviour says.
func (u *UE) after(nominal time.Duration, then func()) *clock.Timer {
	return u.Loop.After(u.jitter(nominal), func() {
		if then != nil {
			then()
		}
		u.reconsider()
	})
}

func (u *UE) jitter(nominal time.Duration) time.Duration {
	if u.Behaviour.Jitter == 0 {
		return nominal
	}
	return time.Duration(float64(nominal) * (1 + u.Behaviour.Jitter*(2*u.Random.Float64()-1)))
}

func (u *UE) report(kind trace.Kind, message, detail string) {
	if u.Report != nil {
		u.Report(&trace.Event{Kind: kind, From: trace.UEParty, Message: message, Detail: detail})
	}
}

func (u *UE) system(id ident.System) *system {
	if id == ident.EPS {
		return &u.systems[1]
	}
	return &u.systems[0]
}

func (u *UE) leg(rat ident.RAT) *leg {
	return &u.legs[slices.IndexFunc(u.legs[:], func(l leg) bool { return l.rat == rat })]
}
