package coretest

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

func FuzzNGAP(f *testing.F)              { fuzzRAN(f, ident.NR) }
func FuzzS1AP(f *testing.F)              { fuzzRAN(f, ident.EUTRA) }
func Fuzz5GSBeforeSecurity(f *testing.F) { fuzzNAS(f, ident.NR, false) }
func Fuzz5GSAfterSecurity(f *testing.F)  { fuzzNAS(f, ident.NR, true) }
func FuzzEPSBeforeSecurity(f *testing.F) { fuzzNAS(f, ident.EUTRA, false) }
func FuzzEPSAfterSecurity(f *testing.F)  { fuzzNAS(f, ident.EUTRA, true) }

// target is a core that serves a bystander and an actor. Each begins alike, so seeds can name what it holds.
type target struct {
	*lab
	bystander, actor *ue
	inputs           int
}

// inputsPerTarget keeps the trace short.
const inputsPerTarget = 50

func newTarget(t testing.TB, rat ident.RAT) *target {
	l := startLab(quick{t}, config.Default())
	// A setup with the ID of the bystander's base station would rightly replace it, so that is hard to hit upon.
	apart := l.dial(rat)
	setup := apart.setupRequest()
	setup.Node.ID = 0xb57a9
	apart.send(setup)
	next[*ran.SetupResponse](apart)
	c := &target{lab: l, bystander: apart.online(), actor: l.station(rat).online()}
	c.actor.careless = true
	return c
}

// changesNothing is an event that the core leaves behind when it turns a PDU away.
func changesNothing(event *trace.Event) bool {
	ofStranger := event.UE.IsUnidentified() && event.Kind == trace.ConnectionReleased
	isStatus := event.Kind == trace.OtherNAS && strings.HasSuffix(event.Message, "STATUS")
	return event.Kind == trace.Undecodable || event.Kind == trace.Discarded || isStatus || ofStranger
}

// play reports whether the core only turned the input away, and so can take another.
func (c *target) play(t testing.TB, input func()) (isUnchanged bool) {
	c.TB, c.inputs = quick{t}, c.inputs+1
	earlier := len(c.events)
	defer func() {
		if isUnchanged = isUnchanged && !t.Failed(); !isUnchanged {
			c.requireNoLeak()
		}
	}()
	input()
	c.wait(time.Minute)
	c.requireOnlySettledSessions()
	c.bystander.expectNothing()
	changed := slices.ContainsFunc(c.events[earlier:], func(event *trace.Event) bool { return !changesNothing(event) })
	if !changed && c.inputs < inputsPerTarget {
		c.actor.messages = nil
		return true
	}
	c.bystander.establish(c.bystander.sessionRequest(1, nas.InitialEmergency))
	return false
}

// fuzz feeds two PDUs in a row to a target. A new target costs many times what an input does, so one that has
// only turned inputs away takes the next too.
func fuzz(f *testing.F, rat ident.RAT, seeds func(*ue) [][]byte, feed func(u *ue, first, second []byte)) {
	pdus := seeds(newTarget(f, rat).actor)
	for i, pdu := range pdus {
		f.Add(pdu, pdus[(i+1)%len(pdus)])
	}
	var spare *target
	f.Fuzz(func(t *testing.T, first, second []byte) {
		const longest = 4000
		if min(len(first), len(second)) == 0 || max(len(first), len(second)) > longest {
			t.Skip()
		}
		c := spare
		if spare = nil; c == nil {
			c = newTarget(t, rat)
		}
		if c.play(t, func() { feed(c.actor, first, second) }) {
			spare = c
		}
	})
}

func fuzzRAN(f *testing.F, rat ident.RAT) {
	fuzz(f, rat, func(u *ue) (pdus [][]byte) {
		location, id := ran.Location{TAI: u.tai}, u.bearers[0]
		results := []ran.BearerResult{{ID: id, Downlink: ran.Tunnel{Address: stationAddress, TEID: 1}}}
		for _, message := range []ran.Message{
			u.setupRequest(home, visited), &ran.ConfigurationUpdate{Name: "mast", Areas: u.setupRequest().Areas},
			&ran.InitialUEMessage{RAN: 9, NAS: u.plain(u.request(nas.EmergencyRegistration)), Location: location, Establishment: ran.ForEmergency},
			&ran.UplinkNAS{IDs: u.ids, NAS: u.seal(u.sessionRequest(1, nas.InitialRequest)), Location: location},
			&ran.BearerSetupResponse{IDs: u.ids, Bearers: results}, &ran.ContextSetupResponse{IDs: u.ids, Bearers: results},
			&ran.BearersLost{IDs: u.ids, Bearers: []ran.BearerID{id}}, &ran.ContextSetupFailure{IDs: u.ids, Cause: ran.Unspecified},
			&ran.ReleaseRequest{IDs: u.ids, Cause: ran.RadioLinkLost}, &ran.ReleaseComplete{IDs: u.ids},
			&ran.Reset{Cause: ran.Intervention, Connections: []ran.PartialIDs{{Core: &u.ids.Core}}},
			&ran.ErrorIndication{PartialIDs: ran.PartialIDs{RAN: &u.ids.RAN}, Cause: ran.UnknownCoreID},
		} {
			pdus = append(pdus, u.encode(message))
		}
		return pdus
	}, func(u *ue, first, second []byte) {
		u.write(first)
		u.write(second)
	})
}

func fuzzNAS(f *testing.F, rat ident.RAT, secure bool) {
	fuzz(f, rat, func(u *ue) [][]byte {
		random := rand.New(rand.NewPCG(1, 1))
		pdus := [][]byte{u.plain(&nas.ServiceRequest{Type: pick(u.station, nas.DataService, nas.CSFallbackService), STMSI: *u.guti})}
		for range 40 {
			pdus = append(pdus, u.plain(u.anyMessage(random)))
		}
		stranger := u.ue()
		stranger.imsi = ""
		return append(pdus, stranger.plain(stranger.request(nas.EmergencyRegistration)), u.seal(u.deregistration()))
	}, func(u *ue, first, second []byte) {
		if !secure {
			u = u.ue()
			u.careless = true
		}
		for _, pdu := range [][]byte{first, second} {
			if secure {
				pdu = u.protect(pdu)
			}
			u.sendRaw(pdu)
			for range 4 {
				if len(u.messages) > 0 {
					u.react(expect[nas.Message](u))
				}
			}
		}
	})
}
