package trace

// Kind is what an event is. NAS messages have their 5GS names in both systems.
type Kind string

// NAS messages.
const (
	RegistrationRequest   Kind = "registration-request" // an attach has its PDN request's Request and Session
	RegistrationAccept    Kind = "registration-accept"
	RegistrationComplete  Kind = "registration-complete"
	RegistrationReject    Kind = "registration-reject"
	AuthenticationReject  Kind = "authentication-reject"
	AuthenticationFailure Kind = "authentication-failure"
	SecurityModeCommand   Kind = "security-mode-command"
	SecurityModeComplete  Kind = "security-mode-complete"
	SecurityModeReject    Kind = "security-mode-reject"
	ConfigurationUpdate   Kind = "configuration-update" // in EPS, GUTI reallocation
	ConfigurationComplete Kind = "configuration-complete"
	ServiceRequest        Kind = "service-request"
	ServiceAccept         Kind = "service-accept"
	ServiceReject         Kind = "service-reject"
	DeregistrationRequest Kind = "deregistration-request"
	DeregistrationAccept  Kind = "deregistration-accept"
	SessionRequest        Kind = "session-request"
	SessionAccept         Kind = "session-accept"
	SessionReject         Kind = "session-reject"
	NotForwarded          Kind = "not-forwarded"
	SessionReleaseRequest Kind = "session-release-request"
	OtherNAS              Kind = "nas"
)

// What the core did.
const (
	ConnectionReleased Kind = "connection-released"
	HandedOver         Kind = "handed-over"     // the connection goes on at another base station, in the event's PLMN and TAC
	HandoverFailed     Kind = "handover-failed" // one by N2 or S1 was refused by its target, cancelled or never completed
	Paged              Kind = "paged"
	Deregistered       Kind = "deregistered"
	SMFSelected        Kind = "smf-selected"
	SessionUp          Kind = "session-up"    // a new session has its user plane
	SessionMoved       Kind = "session-moved" // so has a transferred one, on its new access
	SessionEnded       Kind = "session-ended"
	FaultFired         Kind = "fault"
	Acted              Kind = "action"      // the network or a base station was told to do something to the UE
	Discarded          Kind = "discarded"   // a message was not acted on; Detail says why
	Unserved           Kind = "unserved"    // no fault acted, yet the stub refused or cannot do what was asked; Detail says what
	Undecodable        Kind = "undecodable" // Message is the layer: ngap, s1ap, nas-5gs or nas-eps
	Undelivered        Kind = "undelivered" // the base station could not pass on the last message to the UE
	Note               Kind = "note"
	StationUp          Kind = "station-up"
	StationDown        Kind = "station-down" // without UE, then once for each UE that it served
)

// IMS and the user plane.
const (
	SIPRequest       Kind = "sip-request"
	SIPResponse      Kind = "sip-response"
	TransportError   Kind = "transport-error" // a SIP request got an ICMP error or a TCP reset
	CallAnswered     Kind = "call-answered"
	CallEnded        Kind = "call-ended"
	MediaStarted     Kind = "media-started" // RTP reaches the PSAP, first or after MediaStopped; Duration is the gap
	MediaStopped     Kind = "media-stopped" // At is when it was noticed, Duration how long after the last packet
	PingAnswered     Kind = "ping-answered" // the UE answered the network's probe on its emergency session
	PingUnanswered   Kind = "ping-unanswered"
	CallBackAnswered Kind = "call-back-answered" // the PSAP's call reached the UE
	CallBackFailed   Kind = "call-back-failed"
)

// The voice bearer of a call. One that ends with its session, or moves with it, has no VoiceBearerEnded.
const (
	VoiceBearerUp     Kind = "voice-bearer-up"
	VoiceBearerUsed   Kind = "voice-bearer-used"   // the first uplink packet came on it
	VoiceBearerFailed Kind = "voice-bearer-failed" // it never came up; Side is who refused or ignored it
	VoiceBearerEnded  Kind = "voice-bearer-ended"
)

// What the driver did and reported.
const (
	PowerOn       Kind = "power-on"
	PowerOff      Kind = "power-off"
	Dial          Kind = "dial"
	HangUp        Kind = "hang-up"
	Connect       Kind = "connect"        // the UE is asked for an ordinary session or for data
	CellsChanged  Kind = "cells"          // Cells is what the UE hears, best first
	UplinkLost    Kind = "uplink-lost"    // lower layers failed to send the UE's Message, and told it
	FailureReport Kind = "failure-report" // NAS told the upper layers that the emergency procedure failed
	CallUp        Kind = "call-up"        // the UE shows its user a connected call
	CallDropped   Kind = "call-dropped"   // the UE told its user that the call is over, or has failed
	IMSGaveUp     Kind = "ims-gave-up"    // the UE's IMS client turned to domain selection
)

// Gap means that a capture misses something here: a message that is ciphered, packets that were
// lost, or the time that passed when its clock jumped. Detail says what. No rule reasons across it.
const Gap Kind = "gap"

// Spoiled means that the trace cannot be trusted from here on: events were dropped, the run was
// interrupted, or the bench failed. Without a UE it applies to all.
const Spoiled Kind = "spoiled"
