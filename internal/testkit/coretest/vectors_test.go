package coretest

import (
	"encoding/hex"
	"strings"
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/network/settings"
	"corestub/internal/testkit/testlab"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nassec"
	"corestub/internal/wire/ran"
)

// eachVector runs a story for each outside PDU whose description begins with one of the names.
func eachVector(t *testing.T, layers [2]string, names []string, story func(*station, []byte)) {
	for i, rat := range []ident.RAT{ident.NR, ident.EUTRA} {
		for _, vector := range testlab.Vectors(t, layers[i]) {
			for _, name := range names {
				if strings.HasPrefix(vector.Message, name) {
					t.Run(vector.ID, func(t *testing.T) {
						pdu, err := hex.DecodeString(vector.Hex)
						must(t, err)
						story(newLab(t).station(rat), pdu)
					})
				}
			}
		}
	}
}

var nasLayers, ranLayers = [2]string{"nas-5gs", "nas-eps"}, [2]string{"ngap", "s1ap"}

// body is a PDU without its security header, and what it says.
func (u *ue) body(pdu []byte) ([]byte, nas.Message) {
	u.Helper()
	envelope, err := nassec.Split(u.rat.System(), pdu)
	must(u, err)
	message, err := u.nas.Decode(envelope.Body, nas.Uplink)
	must(u, err)
	return envelope.Body, message
}

func TestRealPhonesRegistrationsGetTheRightFirstAnswer(t *testing.T) {
	eachVector(t, nasLayers, []string{"Registration request", "Attach request", "Tracking area update request"}, func(s *station, pdu []byte) {
		u := s.ue()
		_, message := u.body(pdu)
		request, _ := message.(*nas.RegistrationRequest)
		imsi := request.Identity.IMSI
		if request.Identity.Type == nas.SUCI {
			imsi, _ = s.core.UDM.Reveal(request.Identity.SUCI)
		}
		if imsi != "" {
			subscriber := settings.DefaultSubscribers()[0]
			subscriber.IMSI, subscriber.Count = imsi, 1
			must(s, s.core.UDM.Provision([]settings.Subscriber{subscriber}, nil))
		}
		u.sendRaw(pdu)
		fromEPS := !s.eps() && request.Status != nil && request.Status.InEPS
		switch {
		case imsi != "":
			expect[*nas.AuthenticationRequest](u)
		case request.Identity.Type == nas.GUTI && (!request.Type.IsUpdate() || fromEPS):
			u.identify()
			u.authenticate()
			equal(s, "replayed", expect[*nas.SecurityModeCommand](u).Replayed, request.Security)
		case request.Identity.Type == nas.SUCI:
			u.rejected(cause.NoSuitableCells)
		default:
			u.rejected(cause.IdentityNotDerived)
		}
	})
}

func TestRealPhonesWithUnknownIdentitiesAreSentBackToRegister(t *testing.T) {
	eachVector(t, nasLayers, []string{"Service request", "Extended service request"}, func(s *station, pdu []byte) {
		u := s.ue()
		u.sendRaw(pdu)
		equal(s, "cause", expect[*nas.ServiceReject](u).Cause, cause.IdentityNotDerived)
	})
}

func TestRealPhonesSessionRequestsAreAccepted(t *testing.T) {
	eachVector(t, nasLayers, []string{"UL NAS transport, PDU session establishment", "PDN connectivity request"}, func(s *station, pdu []byte) {
		plain, message := s.ue().body(pdu)
		if transport, ok := message.(*nas.Transport); ok && transport.Slice != nil {
			s.core.Plan.Slices, s.config.Slices = []ident.Slice{*transport.Slice}, []ident.Slice{*transport.Slice}
		}
		u := s.station(s.rat).ue()
		u.register(nas.InitialRegistration)
		u.sendRaw(u.protect(plain))
		u.acceptSession()
		s.requireSessions(pick(s, 1, 2))
	})
}

func TestRealBaseStationsAreSetUpOnceTheirPLMNAndSlicesAreConfigured(t *testing.T) {
	eachVector(t, ranLayers, []string{"NGSetupRequest", "S1SetupRequest"}, func(s *station, pdu []byte) {
		message, err := s.codec.Decode(pdu)
		must(s, err)
		request, _ := message.(*ran.SetupRequest)
		area := request.Areas[0]
		s.core.Plan.PLMNs = []settings.PLMN{settings.NewPLMN(area.PLMNs[0])}
		s.core.Plan.Slices = pick(s, area.Slices, s.core.Plan.Slices)
		s.write(pdu)
		s.settle()
		equal(s, "PLMNs", next[*ran.SetupResponse](s).PLMNs, area.PLMNs[:1])
	})
}
