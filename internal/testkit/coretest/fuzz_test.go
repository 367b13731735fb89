package coretest

import (
	"math/rand/v2"
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

func FuzzNGAP(f *testing.F)              { fuzzRAN(f, ident.NR) }
func FuzzS1AP(f *testing.F)              { fuzzRAN(f, ident.EUTRA) }
func Fuzz5GSBeforeSecurity(f *testing.F) { fuzzNAS(f, ident.NR, false) }
func Fuzz5GSAfterSecurity(f *testing.F)  { fuzzNAS(f, ident.NR, true) }
func FuzzEPSBeforeSecurity(f *testing.F) { fuzzNAS(f, ident.EUTRA, false) }
func FuzzEPSAfterSecurity(f *testing.F)  { fuzzNAS(f, ident.EUTRA, true) }

// fuzz feeds two PDUs in a row to a core that serves a bystander. Every run is alike until then, so seeds can name what it holds.
func fuzz(f *testing.F, rat ident.RAT, seeds func(*ue) [][]byte, feed func(u *ue, first, second []byte)) {
	prepare := func(l *lab) (bystander, actor *ue) {
		// A setup with the ID of the bystander's base station would rightly replace it, so that is hard to hit upon.
		apart := l.dial(rat)
		setup := apart.setupRequest()
		setup.Node.ID = 0xb57a9
		apart.send(setup)
		next[*ran.SetupResponse](apart)
		bystander, actor = apart.online(), l.station(rat).online()
		actor.careless = true
		return bystander, actor
	}
	_, actor := prepare(newLab(f))
	pdus := seeds(actor)
	for i, pdu := range pdus {
		f.Add(pdu, pdus[(i+1)%len(pdus)])
	}
	f.Fuzz(func(t *testing.T, first, second []byte) {
		const longest = 4000
		if min(len(first), len(second)) == 0 || max(len(first), len(second)) > longest {
			t.Skip()
		}
		l := newLab(t)
		bystander, actor := prepare(l)
		feed(actor, first, second)
		l.wait(time.Minute)
		l.requireOnlySettledSessions()
		bystander.expectNothing()
		bystander.establish(bystander.sessionRequest(1, nas.InitialEmergency))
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
