package coretest

import (
	"bytes"
	"fmt"
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/testkit/nastest"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// sendHex sends a plain message that is given in hex, protected and in a transport where it needs one.
func (u *ue) sendHex(digits string) {
	u.Helper()
	plain := nastest.Hex(u.TB.(*testing.T), digits)
	if plain[0] == 0x2e {
		u.send(&nas.Transport{PayloadType: nas.SessionPayload, Payload: plain, Session: ident.SessionID(plain[1]), Request: nas.InitialRequest})
	} else {
		u.sendRaw(u.protect(plain))
	}
}

// carries checks that the network's message has octets in it.
func (u *ue) carries(message nas.Message, digits string) {
	u.Helper()
	plain, err := u.nas.Encode(message, nas.Downlink)
	must(u, err)
	if !bytes.Contains(plain, nastest.Hex(u.TB.(*testing.T), digits)) {
		u.Errorf("%x lacks %s", plain, digits)
	}
}

func TestACSFallbackEmergencyCallIsAnEmergencyAttempt(t *testing.T) {
	u := newLab(t).station(ident.EUTRA).online()
	for digits, emergency := range map[string]bool{"074c0205f400000001": true, "074c0005f400000001": false} {
		u.sendHex(digits)
		equal(t, "cause", expect[*nas.ServiceReject](u).Cause, cause.CSDomainNotAvailable)
		request := u.last(trace.ServiceRequest, "")
		require(t, request.Service == nas.CSFallbackService && request.Emergency == emergency, "the trace tells an emergency call from another")
		equal(t, "whose refusal", u.last(trace.Unserved, "CS").UE, u.imsi.UE())
	}
}

func TestARefusedRequestLeavesBearersAlone(t *testing.T) {
	for name, refuse := range map[string]func(*ue){
		"fallback": func(u *ue) {
			u.send(&nas.ServiceRequest{Type: pick(u.station, nas.FallbackService, nas.CSFallbackService), KSI: u.ksi(), STMSI: *u.guti})
			expect[*nas.ServiceReject](u)
		},
		"service request": func(u *ue) {
			u.send(&nas.ServiceRequest{Type: nas.DataService, KSI: u.ksi(), STMSI: *u.guti})
			expect[*nas.ServiceReject](u)
		},
		"update": func(u *ue) {
			u.send(u.request(nas.MobilityRegistration))
			expect[*nas.RegistrationReject](u)
		},
	} {
		t.Run(name, func(t *testing.T) {
			inBoth(t, func(l *lab, s *station) {
				u := s.online()
				refuse(u)
				l.wait(100 * time.Millisecond)
				u.establish(u.sessionRequest(1, nas.InitialEmergency))
				l.wait(time.Minute)
				equal(l, "radio bearers", u.bearers, pick(s, []ran.BearerID{attachSession, 1}, []ran.BearerID{5, 6}))
			}, `faults:
  - {on: service-request, match: {service-type: data}, do: reject, cause: 111}
  - {on: tracking-area-update, do: reject, cause: 111}
  - {on: registration, match: {registration-type: mobility}, do: reject, cause: 111}`)
		})
	}
}

func TestAnAttachForSMSOnlyIsAnsweredSo(t *testing.T) {
	u := newLab(t).station(ident.EUTRA).ue()
	u.sendHex("07417208091010000000001002f07000040201d011f1")
	u.cooperate()
	accept := u.complete()
	require(t, accept.Combined && accept.SMSOnly, "the attach is combined, for SMS only")
	for _, smsOnly := range []bool{true, false} {
		update := u.request(nas.MobilityRegistration)
		update.Combined, update.SMSOnly = true, smsOnly
		u.begin(update)
		equal(t, "SMS only in an update", u.complete().SMSOnly, smsOnly)
	}
}

func TestProtocolOptionsAreAnswered(t *testing.T) {
	const (
		papRequest  = "c023 0c 0107000c 036c6162 036c6162"
		chapRequest = "c223 08 01090008 02aaaa 78  c223 08 02090008 02bbbb 78"
	)
	for _, c := range []struct{ asked, answer string }{
		{papRequest, "c023 05 0207000500"},
		{chapRequest, "c223 04 03090004"},
		{"0002 00", "0002 00"},    // the IM CN subsystem signalling flag
		{"0005 00", "0005 01 02"}, // bearer control: by the network too
		{"0011 00", "0011 00"},    // a local address in filters
	} {
		inBoth(t, func(l *lab, s *station) {
			u, options := s.online(), nastest.Hex(t, "80"+c.asked)
			length := fmt.Sprintf("%02x", len(options))
			u.sendHex(pick(s, "2e0109c1ffff 7b00", "0209d011 280403696d73 27") + length + "80" + c.asked)
			u.carries(u.acceptSession(), c.answer)
		})
	}
}

func TestALoginInTheESMInformationIsAcknowledged(t *testing.T) {
	u := newLab(t).station(ident.EUTRA).ue()
	request := u.request(nas.InitialRegistration)
	request.Session.HasInformation, request.Session.Options.Wants.PCSCFv4 = true, true
	u.begin(request)
	login := &nas.Login{CHAP: true, Identifier: 3}
	u.send(&nas.InformationResponse{Header: expect[*nas.InformationRequest](u).Header, Options: nas.Options{Login: login}})
	options := u.complete().Session.Options
	equal(t, "login", options.Login, login)
	equal(t, "P-CSCFs", len(options.PCSCF), 3)
}

func TestWhatA5GSRequestAsksForIsAnswered(t *testing.T) {
	u := newLab(t).station(ident.NR).ue()
	request := u.request(nas.InitialRegistration)
	request.WantsDRX, request.Slices = true, []ident.Slice{{SST: 1}, {SST: 9}}
	u.begin(request)
	accept := u.complete()
	require(t, accept.CellDRX, "the DRX is negotiated")
	equal(t, "rejected slices", accept.Rejected, []ident.Slice{{SST: 9}})

	u.sendHex("2e0109c1ffff a3 b1") // SSC mode 3, always on
	session := u.acceptSession()
	require(t, session.SSCMode == 3 && session.NotAlwaysOn, "the mode is granted, and always-on is declined")
	emergency := u.sessionRequest(2, nas.InitialEmergency)
	emergency.SSCMode = 3
	session = u.establish(emergency)
	require(t, session.SSCMode == 1 && !session.NotAlwaysOn, "an emergency session has SSC mode 1")
}

func TestAPassingPhoneKeepsItsSIM(t *testing.T) {
	for line, why := range map[string]cause.MM{"slices: [1]": cause.NoSuitableCells, "unknown-subscriber-cause: 7": cause.ServicesNotAllowed} {
		inBoth(t, func(l *lab, s *station) {
			u := s.ue()
			u.imsi = "262019876543210"
			u.begin(u.request(nas.InitialRegistration))
			u.rejected(why)
			if s.eps() {
				return
			}
			concealed := u.request(nas.InitialRegistration)
			concealed.Identity.SUCI.Scheme, concealed.Identity.SUCI.KeyID = 1, 77
			concealed.Identity.SUCI.Output = make([]byte, 45)
			u.begin(concealed)
			u.rejected(why)
		}, line)
	}
}

func TestWhatTheCoreCannotDoIsRecordedAsUnserved(t *testing.T) {
	inBoth(t, func(l *lab, s *station) {
		u := s.online()
		ethernet := u.sessionRequest(1, nas.InitialRequest)
		ethernet.Type = ident.Ethernet
		u.send(ethernet)
		expect[*nas.SessionReject](u)
		equal(l, "whose", l.last(trace.Unserved, "ethernet").UE, u.imsi.UE())

		u.sendHex(pick(s, "2e0f09c9 7a0004 02000140", "0209d4 05 0100 0101"))
		expect[*nas.ModificationReject](u)
		equal(l, "refusals", len(l.traced(trace.Unserved)), 2)
	})
}
