package mme

import (
	"cmp"
	"time"

	"corestub/internal/network/fault"
	"corestub/internal/network/mobility"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

const (
	informationPeriod = 4 * time.Second // T3489
	informationTries  = 3
)

// attach serves EPS, combined and emergency attach (TS 24.301 5.5.1).
func attach(conn *mobility.Conn, request *nas.RegistrationRequest) {
	conn.Admit(fault.Attach, request, func(request *nas.RegistrationRequest) {
		if request.Session == nil {
			conn.Unserved("attach without a PDN connection is not served")
			rejectAttach(conn, &nas.SessionReject{Cause: cause.OptionNotSupported})
			return
		}
		conn.Leg.EmergencyOnly = request.Type == nas.EmergencyRegistration
		askInformation(conn, request.Session, func() { connectDefaultBearer(conn, request) })
	})
}

// askInformation fetches the APN and options that the UE would send only ciphered (TS 24.301 6.6.1).
func askInformation(conn *mobility.Conn, request *nas.SessionRequest, then func()) {
	if !request.HasInformation {
		then()
		return
	}
	send := func() { conn.Send(&nas.InformationRequest{Header: request.Header}) }
	giveUp := func() {
		rejectAttach(conn, &nas.SessionReject{Header: request.Header, Cause: cause.InformationNotReceived})
	}
	conn.AskOr(informationPeriod, informationTries, send, giveUp, func(message nas.Message) bool {
		response, ok := message.(*nas.InformationResponse)
		if !ok {
			return false
		}
		conn.Abort()
		request.DNN = response.DNN
		request.Options = updatedOptions(request.Options, response.Options)
		then()
		return true
	})
}

// updatedOptions keeps of the attach's options what the ESM information is silent on.
func updatedOptions(first, second nas.Options) nas.Options {
	if second.Wants == (nas.Wants{}) && second.IPCP == nil {
		second.Wants, second.IPCP, second.Extended = first.Wants, first.IPCP, first.Extended || second.Extended
	}
	second.Session, second.Login = cmp.Or(second.Session, first.Session), cmp.Or(second.Login, first.Login)
	second.Support = cmp.Or(second.Support, first.Support)
	return second
}

func connectDefaultBearer(conn *mobility.Conn, request *nas.RegistrationRequest) {
	establishment := newEstablishment(conn, request.Session)
	establishment.Wrap = func(reject *nas.SessionReject) nas.Message {
		return &nas.RegistrationReject{Cause: cause.ESMFailure, Session: reject}
	}
	establishment.Rejected = func() { conn.Close(ran.NormalRelease) }
	establishment.Accept = func(route *mobility.Route, bearer *nas.SessionAccept) {
		accept := acceptFor(conn, request)
		accept.Session = onBearer(bearer, route)
		conn.Amend(accept)
		// Another procedure may take the attach's place, and its timer with it.
		route.Retry.Wait(conn.Node.Loop, mobility.Transmissions*mobility.SessionRetryPeriod, func() {
			route.End(trace.ByNetwork, "the UE did not accept the bearer")
		})
		conn.AwaitComplete(accept, func() { conn.Activate(accept, route) }, func(complete *nas.RegistrationComplete) {
			if _, accepted := complete.Session.(*nas.BearerAccept); accepted {
				route.Confirm()
			} else {
				route.End(trace.ByUE, "the UE refused the default bearer")
			}
		})
	}
	conn.Establish(establishment)
}

// acceptFor answers a combined request as combined, or says why not (TS 24.301 5.5.1.3.4.3).
func acceptFor(conn *mobility.Conn, request *nas.RegistrationRequest) *nas.RegistrationAccept {
	accept := conn.Accept()
	accept.Emergency = conn.Leg.EmergencyOnly
	accept.Combined = request.Combined && conn.Node.Plan.CombinedAttach
	accept.SMSOnly = accept.Combined && request.SMSOnly
	if request.Combined && !accept.Combined {
		accept.Cause = cause.CSDomainNotAvailable
	}
	return accept
}

func rejectAttach(conn *mobility.Conn, reject *nas.SessionReject) {
	conn.Send(&nas.RegistrationReject{Cause: cause.ESMFailure, Session: reject})
	conn.Close(ran.NormalRelease)
}
