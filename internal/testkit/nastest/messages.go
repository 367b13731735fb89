package nastest

import (
	"math/rand/v2"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
)

// Sample is a message and who sends it.
type Sample struct {
	Direction nas.Direction
	Message   nas.Message
}

// Samples is one of every message that the system's codec encodes, filled in at random.
func Samples(system ident.System, seed uint64) (samples []Sample) {
	g := generator{rand.New(rand.NewPCG(seed, 0)), system}
	add := func(direction nas.Direction, messages ...nas.Message) {
		for _, message := range messages {
			samples = append(samples, Sample{direction, message})
		}
	}
	add(nas.Uplink, g.commonUplink()...)
	add(nas.Downlink, g.commonDownlink()...)
	if g.eps() {
		add(nas.Uplink, g.uplinkEPS()...)
		add(nas.Downlink, g.downlinkEPS()...)
	} else {
		add(nas.Uplink, g.uplink5GS()...)
		add(nas.Downlink, g.downlink5GS()...)
	}
	return append(samples, g.flowSamples()...)
}

func (g generator) commonUplink() []nas.Message {
	imeisv := ident.PEI(g.digits(16))
	identity := oneOf(g, g.identity(), g.identity(), nas.Identity{}, nas.Identity{Type: nas.IMEISV, PEI: imeisv})
	if g.eps() {
		identity.GUTI = ident.GUTI{TMSI: identity.GUTI.TMSI}
	}
	return []nas.Message{
		&nas.IdentityResponse{Identity: identity},
		&nas.AuthenticationResponse{RES: g.octets(16)},
		&nas.AuthenticationFailure{Cause: g.mm(), AUTS: maybe(g, g.octets(14))},
		&nas.SecurityModeComplete{IMEISV: maybe(g, imeisv), Initial: g.innerMessage()},
		&nas.SecurityModeReject{Cause: g.mm()},
		&nas.ConfigurationComplete{},
		&nas.DeregistrationAccept{},
		&nas.Status{Cause: g.mm()},
		&nas.SessionStatus{Header: g.header(), Cause: g.sm()},
	}
}

func (g generator) commonDownlink() []nas.Message {
	command := &nas.SecurityModeCommand{
		KSI: g.ksi(), Algorithms: nas.Algorithms{Ciphering: nas.Algorithm(g.IntN(8)), Integrity: nas.Algorithm(g.IntN(8))},
		Replayed: g.capability(), WantsIMEISV: g.flip(), WantsInitial: !g.eps() && g.flip(),
	}
	subscriber := nas.SUCI
	if g.eps() {
		command.HashMME, command.Replayed5GS, subscriber = maybe(g, g.octets(8)), maybe(g, g.octets(4)), nas.IMSI
	}
	return []nas.Message{
		&nas.IdentityRequest{Type: oneOf(g, subscriber, nas.GUTI, nas.IMEI, nas.IMEISV)},
		&nas.AuthenticationRequest{KSI: g.ksi(), RAND: g.octets(16), AUTN: g.octets(16)},
		&nas.AuthenticationReject{},
		command,
		&nas.ServiceReject{Cause: g.mm(), T3346: g.timer(nas.GPRSTimer2)},
		&nas.DeregistrationAccept{},
		&nas.Status{Cause: g.mm()},
		g.sessionAccept(), g.sessionReject(),
		&nas.ReleaseReject{Header: g.header(), Cause: g.sm()},
		&nas.ReleaseCommand{Header: g.header(), Cause: g.sm()},
		&nas.ModificationReject{Header: g.header(), Cause: g.sm()},
		&nas.SessionStatus{Header: g.header(), Cause: g.sm()},
	}
}

// innerMessage is absent, or a STATUS: tshark looks inside containers.
func (g generator) innerMessage() ident.Octets {
	if g.eps() {
		return maybe(g, ident.Octets{0x07, 0x60, 0x6f})
	}
	return maybe(g, ident.Octets{0x7e, 0x00, 0x64, 0x6f})
}

func (g generator) request(types ...nas.RegistrationType) *nas.RegistrationRequest {
	return &nas.RegistrationRequest{
		Type: oneOf(g, types...), KSI: g.ksi(), Identity: g.identity(), AdditionalGUTI: maybe(g, new(g.guti())),
		Security: g.capability(), OtherSystem: g.flip(), Status: maybe(g, &nas.UEStatus{InEPS: g.flip(), In5GS: g.flip()}),
	}
}

func (g generator) accept() *nas.RegistrationAccept {
	return &nas.RegistrationAccept{
		GUTI: maybe(g, new(g.guti())), Areas: g.areas(), Equivalent: some(g, 15, g.plmn), EmergencyNumbers: some(g, 8, g.number),
		Features: nas.Features{Voice: g.flip(), Emergency: g.flip(), WithoutN26: g.flip()}, Periodic: g.timer(nas.GPRSTimer3),
	}
}

func (g generator) uplink5GS() []nas.Message {
	request := g.request(nas.InitialRegistration, nas.EmergencyRegistration, nas.MobilityRegistration, nas.PeriodicRegistration)
	request.FollowOn, request.HandoverAttach, request.ServiceGap = g.flip(), g.flip(), g.flip()
	request.WantsDRX = g.flip()
	request.Active, request.UplinkData, request.Slices, request.Container = g.set(), g.set(), some(g, 8, g.slice), g.innerMessage()
	return []nas.Message{
		request, &nas.RegistrationComplete{},
		&nas.ServiceRequest{
			Type: oneOf(g, nas.SignallingService, nas.DataService, nas.TerminatingService, nas.EmergencyService, nas.FallbackService),
			KSI:  g.ksi(), STMSI: ident.GUTI{Node: ident.NodeID(g.Uint32N(1 << 16)), TMSI: ident.TMSI(g.Uint32())},
			Active: g.set(), UplinkData: g.set(), Container: g.innerMessage(),
		},
		&nas.DeregistrationRequest{Accesses: g.accesses(), SwitchOff: g.flip(), KSI: g.ksi(), Identity: g.identity()},
		&nas.Transport{
			PayloadType: nas.SessionPayload, Payload: ident.Octets{0x2e, 1, 1, 0xd1}, Session: maybe(g, g.sessionID()),
			OldSession: maybe(g, g.sessionID()), Request: maybe(g, g.requestType()), Slice: maybe(g, new(g.slice())), DNN: maybe(g, g.dnn()),
		},
		&nas.SessionRequest{Header: g.header(), Type: maybe(g, g.sessionType()), Options: g.requestedOptions(), SSCMode: uint8(g.IntN(4)), AlwaysOn: g.flip()},
		&nas.ReleaseRequest{Header: g.header(), Cause: maybe(g, g.sm())},
		&nas.ReleaseComplete{Header: g.header(), Cause: maybe(g, g.sm())},
	}
}

func (g generator) accesses() []ident.Access {
	both := []ident.Access{ident.ThreeGPP, ident.NonThreeGPP}
	return oneOf(g, both, both[:1], both[1:])
}

func (g generator) downlink5GS() []nas.Message {
	accept := g.accept()
	accept.Access, accept.Emergency, accept.Features.EmergencyFallback = g.accesses()[0], g.flip(), g.flip()
	accept.Rejected, accept.CellDRX = some(g, 8, g.slice), g.flip()
	accept.Slices, accept.Active, accept.Reactivated, accept.T3447 = some(g, 8, g.slice), g.set(), g.set(), g.timer(nas.GPRSTimer3)
	accept.ServiceArea = g.serviceArea()
	return []nas.Message{
		accept,
		&nas.ConfigurationUpdate{
			GUTI: maybe(g, new(g.guti())), Areas: maybe(g, g.areas()), ServiceArea: g.serviceArea(),
			Acknowledge: g.flip(), Reregister: g.flip(), Emergency: g.flip(),
		},
		&nas.RegistrationReject{Cause: g.mm(), T3346: g.timer(nas.GPRSTimer2), T3502: g.timer(nas.GPRSTimer2)},
		&nas.ServiceAccept{Active: g.set(), Reactivated: g.set()},
		&nas.DeregistrationRequest{Accesses: g.accesses(), Reregister: g.flip(), Cause: maybe(g, g.mm())},
		&nas.Transport{
			Direction: nas.Downlink, PayloadType: nas.SessionPayload, Payload: ident.Octets{0x2e, 1, 1, 0xd1},
			Session: maybe(g, g.sessionID()), Cause: maybe(g, g.mm()), BackOff: g.timer(nas.GPRSTimer3),
		},
	}
}

func (g generator) serviceArea() *nas.ServiceArea {
	return maybe(g, &nas.ServiceArea{NonAllowed: g.flip(), Areas: g.areas()})
}

func (g generator) uplinkEPS() []nas.Message {
	attach, update := g.request(nas.InitialRegistration, nas.EmergencyRegistration), g.request(nas.MobilityRegistration, nas.PeriodicRegistration)
	attach.Combined, attach.Session = attach.Type == nas.InitialRegistration && g.flip(), maybe(g, g.pdnRequest())
	update.Combined, update.FollowOn, update.Active = update.Type == nas.MobilityRegistration && g.flip(), g.flip(), g.set()
	update.Identity = nas.Identity{Type: nas.GUTI, GUTI: g.guti()}
	for _, request := range []*nas.RegistrationRequest{attach, update} {
		if request.SMSOnly = g.flip(); request.OtherSystem {
			request.Security5GS = g.octets(4)
		}
	}
	accepted, refused := &nas.BearerAccept{Header: g.header()}, &nas.BearerReject{Header: g.header(), Cause: g.sm()}
	return []nas.Message{
		attach, update, &nas.RegistrationComplete{Session: oneOf[nas.Message](g, accepted, refused, nil)}, &nas.RegistrationComplete{Update: true},
		&nas.ServiceRequest{
			Type: oneOf(g, nas.DataService, nas.CSFallbackService), KSI: g.ksi(), STMSI: ident.GUTI{TMSI: ident.TMSI(g.Uint32())}, Active: g.set(),
		},
		&nas.DeregistrationRequest{IMSIOnly: g.flip(), SwitchOff: g.flip(), KSI: g.ksi(), Identity: g.identity()},
		&nas.ServiceRequest{Type: nas.CSFallbackService, Emergency: true, KSI: g.ksi()},
		g.pdnRequest(), accepted, refused,
		&nas.InformationResponse{Header: nas.Header{PTI: g.pti()}, DNN: maybe(g, g.dnn()), Options: g.requestedOptions()},
		&nas.ReleaseRequest{Header: nas.Header{PTI: g.pti()}, Linked: g.header().Bearer},
		&nas.ReleaseComplete{Header: g.header()},
	}
}

func (g generator) downlinkEPS() []nas.Message {
	attach, update := g.accept(), g.accept()
	for _, accept := range []*nas.RegistrationAccept{attach, update} {
		accept.SMSOnly = g.flip()
		accept.Combined, accept.Cause, accept.Features.ExtendedOptions = g.flip(), maybe(g, g.mm()), g.flip()
	}
	attach.Periodic.Present, attach.Session = true, maybe(g, g.sessionAccept())
	update.Update, update.Active = true, g.set()
	imsiOnly := g.flip()
	return []nas.Message{
		attach, update,
		&nas.RegistrationReject{Cause: g.mm(), T3346: g.timer(nas.GPRSTimer2), T3502: g.timer(nas.GPRSTimer2), Session: maybe(g, g.sessionReject())},
		&nas.RegistrationReject{Update: true, Cause: g.mm(), T3346: g.timer(nas.GPRSTimer2)},
		&nas.ServiceAccept{Active: g.set()},
		&nas.ConfigurationUpdate{GUTI: new(g.guti()), Areas: maybe(g, g.areas())},
		&nas.DeregistrationRequest{IMSIOnly: imsiOnly, Reregister: !imsiOnly && g.flip(), Cause: maybe(g, g.mm())},
		&nas.InformationRequest{Header: nas.Header{PTI: g.pti()}},
		&nas.ModificationReject{Header: g.header(), Cause: g.sm(), Allocation: true},
	}
}
