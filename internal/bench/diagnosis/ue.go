package diagnosis

import (
	"fmt"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

func ueSeen(e *Evidence) Finding {
	isRequest := func(event *trace.Event) bool { return event.Kind == trace.RegistrationRequest }
	wanted := e.Config.UE.IMSI
	if request := e.lastWhere(isRequest); request != nil && request.Identity == nas.IMEI {
		return Finding{Failed, "The UE asked for emergency service with its IMEI, so it has no USIM that it can use.", "Seat the USIM again, and restart the UE."}
	} else if request != nil {
		return passed("IMSI %s asked to register.", wanted)
	}
	if stranger := e.lastOfAny(func(event *trace.Event) bool { return isRequest(event) && strings.HasPrefix(string(event.UE), "imsi-") }); stranger != nil {
		imsi := ident.IMSI(strings.TrimPrefix(string(stranger.UE), "imsi-"))
		if e.Config.Subscriber(imsi) == nil {
			return Finding{Failed, fmt.Sprintf("A UE came with the IMSI %s, which is not among the subscribers.", imsi),
				"If it is yours, add its IMSI and keys, and set ue.imsi to it. If it is not, your shielding leaks."}
		}
		return Finding{Failed, fmt.Sprintf("A UE came with the IMSI %s, and the UE under test is %s.", imsi, wanted), fmt.Sprintf(`Set ue.imsi to "%s".`, imsi)}
	}
	if hidden := e.lastOfAny(func(event *trace.Event) bool { return isRequest(event) && event.Identity == nas.SUCI }); hidden != nil {
		return Finding{Failed, "A UE came with a SUCI that cannot be revealed.",
			"Put the private key that belongs to the USIM's public one under home-network-keys, or use the null scheme."}
	}
	if e.lastOfAny(isRequest) != nil {
		return Finding{Saw: "A UE came with a temporary identity from another network, and did not come back with its IMSI.", Advice: "Restart the UE."}
	}
	f := Finding{Saw: "No UE has asked to register.", Advice: "Switch it on, or off and on. Check its bands, the cell's frequency and gain, " +
		"and that the cell's PLMN is not among the USIM's forbidden ones."}
	if e.Cell != nil && !strings.HasPrefix(string(wanted), e.Cell.PLMNs[0].MCC()+e.Cell.PLMNs[0].MNC()) {
		f.Advice += fmt.Sprintf(" IMSI %s would be roaming on %s, which the UE must allow.", wanted, e.Cell.PLMNs[0])
	}
	return f
}

func keys(e *Evidence) Finding {
	macFailures := 0
	for _, event := range e.Events {
		refusal := event.Kind == trace.AuthenticationFailure
		switch {
		case event.UE != e.Config.UE.IMSI.UE():
		case refusal && event.MMCause == cause.MACFailure:
			macFailures++
		case refusal && event.MMCause == cause.Non5GAuthentication:
			return Finding{Failed, "The UE refused the challenge with #26: its separation bit is not set.", "Set the subscriber's amf to 8000."}
		case (refusal || event.Kind == trace.SecurityModeCommand) && macFailures > 0 && macFailures <= len(e.Guesses):
			return Finding{Failed, "The UE refused the challenge with #20 (MAC failure), and took another one.", e.Guesses[macFailures-1]}
		case event.Kind == trace.SecurityModeCommand || event.Kind == trace.RegistrationAccept:
			return passed("The USIM and the core have the same keys.")
		case event.Kind == trace.AuthenticationReject:
			return wrongKey(e, macFailures)
		case event.Kind == trace.RegistrationReject && !isUpdateRefused(event):
			return rejected(e, event)
		}
	}
	if macFailures > 0 {
		f := wrongKey(e, macFailures)
		f.State = Awaited
		return f
	}
	return Finding{Saw: "The UE did not answer the challenge." + e.complaint(), Advice: "The downlink may be too weak or too strong: check the cell's gain."}
}

// isUpdateRefused is the core's usual answer to a UE that remembers an earlier run. The UE then registers afresh.
func isUpdateRefused(reject *trace.Event) bool {
	return reject.MMCause == cause.IdentityNotDerived || reject.MMCause == cause.ImplicitlyDeregistered
}

func wrongKey(e *Evidence, macFailures int) Finding {
	switch {
	case macFailures == 0:
		return Finding{Failed, "Authentication failed." + e.complaint(), "Compare the subscriber's key, OPc and algorithm with the USIM's."}
	case len(e.Guesses) > 0 && macFailures > len(e.Guesses):
		return Finding{Failed, "The UE refused the challenge with #20 (MAC failure), also with OP and OPc exchanged and with the other algorithm.",
			"The subscriber has a wrong key or a wrong OPc: compare both with the USIM's."}
	}
	return Finding{Failed, "The UE refused the challenge with #20 (MAC failure).",
		`The subscriber has a wrong key or a wrong OPc, OP in place of OPc, or the wrong algorithm. "corestub doctor" tries the last two.`}
}

func registration(e *Evidence) Finding {
	if accept := e.last(trace.RegistrationAccept); accept != nil {
		return passed("The UE is registered on %s.", accept.PLMN)
	}
	if reject := e.last(trace.RegistrationReject); reject != nil && !isUpdateRefused(reject) {
		return rejected(e, reject)
	}
	if e.last(trace.SecurityModeReject) != nil {
		return Finding{Failed, "The UE refused the NAS algorithms.", "Put ones that it has first under security.ciphering and security.integrity."}
	}
	return Finding{Saw: "The UE's registration did not finish." + e.complaint(), Advice: "Look at the base station's log."}
}

func rejected(e *Evidence, reject *trace.Event) Finding {
	f := Finding{Failed, fmt.Sprintf("The core rejected the UE with %s (%s).%s", reject.MMCause, reject.MMCause.Name(reject.RAT.System()), e.complaint()), ""}
	switch {
	case reject.SMCause != 0:
		f.Advice = sessionAdvice(e)
	case reject.MMCause == cause.PLMNNotAllowed || reject.MMCause == cause.NoSuitableCells:
		f.Advice = fmt.Sprintf("It came through PLMN %s with TAC %d: add those to plmns.", reject.PLMN, reject.TAC)
	default:
		f.Advice = "Compare the UE's settings with slices and security."
	}
	return f
}

func sessionAdvice(e *Evidence) string {
	asked := "Compare the UE's APN or DNN, its slice and its IP type with sessions.dnns and slices."
	if request := e.lastWhere(func(event *trace.Event) bool { return event.From == trace.UEParty && event.DNN != "" }); request != nil {
		asked = fmt.Sprintf("The UE asked for the APN or DNN %q: add it to sessions.dnns, or change it in the UE.", request.DNN)
	}
	return fmt.Sprintf("%s The core has %s.", asked, strings.Join(e.Config.Sessions.DNNs, ", "))
}

// Sessions is the step in which the UE gets an ordinary session.
func Sessions(e *Evidence) Finding {
	if up := e.last(trace.SessionUp); up != nil {
		return passed("The UE has the address %s.", up.Address)
	}
	if reject := e.last(trace.SessionReject, trace.NotForwarded); reject != nil {
		why := fmt.Sprintf("%s (%s)", reject.SMCause, reject.SMCause.Name(reject.RAT.System()))
		if reject.SMCause == 0 {
			why = fmt.Sprintf("%s (%s)", reject.MMCause, reject.MMCause.Name(reject.RAT.System()))
		}
		return Finding{Failed, "The core refused the UE's session with " + why + "." + e.complaint(), sessionAdvice(e)}
	}
	if e.last(trace.SessionRequest, trace.SessionAccept) != nil {
		return Finding{Saw: "The base station did not set the UE's session up." + e.complaint(), Advice: "Look at its log, and at its GTP-U address."}
	}
	return Finding{Absent, "The UE asked for no ordinary session.", "It needs none for an emergency call."}
}

// IMS is the step in which the UE registers for ordinary calls.
func IMS(e *Evidence) Finding {
	const ok = 200
	answers := func(event *trace.Event) bool {
		return event.Kind == trace.SIPResponse && event.SIP != nil && event.SIP.Method == "REGISTER"
	}
	if e.lastWhere(func(event *trace.Event) bool { return answers(event) && event.SIP.Status == ok }) != nil {
		return passed("The UE is registered with IMS.")
	}
	if answer := e.lastWhere(answers); answer != nil {
		return Finding{Saw: "The UE's IMS registration ended with " + answer.Message + "." + e.complaint(),
			Advice: "Check that its ISIM, if it has one, holds the USIM's keys, and its IPsec setting."}
	}
	return Finding{Absent, "The UE did not register with IMS.",
		"It may still make an emergency call. Many phones turn VoLTE and VoNR on only for PLMNs that they know, such as 001-01."}
}

// EmergencyCall is the step after dialling. Without IMS it asks only for the emergency session.
func EmergencyCall(e *Evidence, withIMS bool) Finding {
	session := e.lastWhere(func(event *trace.Event) bool { return event.Kind == trace.SessionUp && event.Emergency })
	f := Finding{Advice: "Look at the UE's log."}
	switch {
	case e.last(trace.CallAnswered) != nil:
		return passed("The call was answered.")
	case session != nil && !withIMS:
		return passed("The UE has an emergency session.")
	case session != nil && e.lastWhere(func(event *trace.Event) bool { return event.Kind == trace.SIPRequest && event.Emergency }) == nil:
		f.Saw, f.Advice = "The UE has an emergency session, and no SIP came through it.", "Check the user plane. For a UE without an IMS client, put ims under ue.lacks."
	case session != nil:
		f.Saw = "The UE reached the P-CSCF, and the call was not answered."
	case e.lastWhere(func(event *trace.Event) bool { return event.From == trace.UEParty && event.Emergency }) != nil:
		f.Saw, f.Advice = "The UE asked for emergency service, and got no session.", "Check emergency.allow."
	case e.Config.Emergency.Allow == settings.Nobody:
		f.Saw, f.Advice = "The UE asked for no emergency session, and the core offers none.", "Change emergency.allow."
	default:
		f.Saw = "The UE asked for no emergency session."
		f.Advice = "It may have no emergency calls over IMS, as srsue has none, or it may be looking for 2G or 3G. Turn VoLTE or VoNR on."
	}
	if f.Saw += e.complaint(); e.last(trace.CallDropped) != nil {
		f.State = Failed
	}
	return f
}
