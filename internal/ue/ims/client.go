// Package ims is the built-in UE's IMS client.
package ims

import (
	"math/rand/v2"
	"net/netip"
	"time"

	"corestub/internal/aka"
	"corestub/internal/clock"
	"corestub/internal/ident"
)

// Options is what a client needs.
type Options struct {
	Loop   *clock.Loop
	Random *rand.Rand
	IMSI   ident.IMSI
	Home   ident.PLMN
	PEI    ident.PEI
	USIM   *aka.USIM // nil: no credentials

	Behaviour Behaviour
	Timer     func(time.Duration) time.Duration
	GaveUp    func()
}

// Behaviour is the client's timers and choices.
type Behaviour struct{ Minimal bool }

// Bearer is a session as the client sees it.
type Bearer struct {
	Address netip.Addr
	PCSCFs  []netip.Addr
	Send    func(ipPacket []byte)
}

// Client does not send yet.
type Client struct{}

func Choose(*rand.Rand) Behaviour                       { return Behaviour{} }
func New(Options) *Client                               { return &Client{} }
func (*Client) Ordinary(*Bearer)                        {}
func (*Client) Dial(number string, emergency bool)      {}
func (*Client) Emergency(b *Bearer, authenticated bool) {}
func (*Client) HangUp()                                 {}
func (*Client) Receive(ipPacket []byte)                 {}
func (*Client) InCall() bool                            { return false }
func (*Client) Stop()                                   {}

// Flaw is a client with one bug.
type Flaw struct {
	Name, Summary string
	Breaks        []string // rule names
	Scenario      string   // one that shows it
	Apply         func(*Behaviour)
}

// Flaws lists every flawed client.
func Flaws() []Flaw { return nil }
