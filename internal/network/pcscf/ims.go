// Package pcscf is the IMS as a UE meets it: P-CSCFs, a registrar and a PSAP. It is for code on the loop.
package pcscf

import (
	"fmt"
	"log/slog"
	"math/rand/v2"
	"net/netip"
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/network/fault"
	"corestub/internal/network/settings"
	"corestub/internal/network/upf"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/inet"
)

// Options is what the IMS needs.
type Options struct {
	Loop    *clock.Loop
	Plan    *settings.Network
	UPF     *upf.UPF
	Faults  *fault.Set
	Trace   *trace.Recorder
	Capture capture.Sink // for the host sockets and what ESP hides; may be nil
	Log     *slog.Logger
	Random  *rand.Rand

	// Vector makes an AKA challenge, and reports false for an unknown subscriber.
	Vector        func(ident.IMSI) (aka.Vector, bool)
	Resynchronise func(imsi ident.IMSI, rand [16]byte, auts []byte) error
	// HostUE, if set, is whom every client on a host socket is taken to be.
	HostUE ident.UE
}

// IMS is every P-CSCF and what lies behind them.
type IMS struct {
	options Options
	proxies []*proxy
	users   map[ident.UE]*user
	sweptAt time.Time
	tunnels *inet.Host // which all P-CSCFs share
	lastSPI inet.SPI
	// speaking finds a call from where its RTP comes.
	speaking map[mediaSource]*call
}

// New starts the P-CSCFs of the plan. Under virtual time they open no host sockets, since nobody outside shares that time.
func New(options Options) (*IMS, error) {
	s := &IMS{options: options, users: map[ident.UE]*user{}, speaking: map[mediaSource]*call{}}
	options.UPF.OnClose(s.sessionGone)
	s.serveDNS()
	for i, config := range options.Plan.IMS.PCSCFs {
		p := newProxy(s, i+1, config)
		s.proxies = append(s.proxies, p)
		if !config.Listen.IsValid() || options.Loop.Virtual() {
			continue
		}
		var err error
		if p.sockets, err = listenOnHost(p, config.Listen); err != nil {
			s.Close()
			return nil, fmt.Errorf("%s cannot listen on %s: %w", p.party, config.Listen, err)
		}
	}
	return s, nil
}

// Close frees the host sockets and forgets every call.
func (s *IMS) Close() {
	for _, p := range s.proxies {
		p.agent.Close()
		p.sockets.close()
	}
	for _, u := range s.users {
		u.voice.watch.Stop()
		s.dropCalls(u, func(*call) bool { return true })
		u.dropSecurities(func(*security) bool { return true })
	}
	clear(s.users)
	clear(s.speaking)
}

// Forget drops a UE's registrations and calls without a word to it, so that one test does not reach into the next.
func (s *IMS) Forget(ue ident.UE) {
	if u := s.users[ue]; u != nil {
		u.voice.reset()
		s.dropCalls(u, func(*call) bool { return true })
		u.dropSecurities(func(*security) bool { return true })
		delete(s.users, ue)
	}
}

// HostAddresses is where the P-CSCFs that have host sockets listen, over both UDP and TCP.
func (s *IMS) HostAddresses() []netip.AddrPort {
	var addresses []netip.AddrPort
	for _, p := range s.proxies {
		if p.sockets != nil {
			addresses = append(addresses, p.sockets.local)
		}
	}
	return addresses
}

func (s *IMS) now() time.Time { return s.options.Loop.Now() }

func (s *IMS) record(event *trace.Event) { s.options.Trace.Record(event) }
