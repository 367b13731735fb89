package nas

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
)

// RegistrationType is the 5GS registration type. In EPS the first two are attaches and the others are TAUs.
type RegistrationType string

// The registration types.
const (
	InitialRegistration   RegistrationType = "initial"
	EmergencyRegistration RegistrationType = "emergency"
	MobilityRegistration  RegistrationType = "mobility"
	PeriodicRegistration  RegistrationType = "periodic"
)

// IsUpdate reports whether the type continues a registration.
func (t RegistrationType) IsUpdate() bool {
	return t == MobilityRegistration || t == PeriodicRegistration
}

// Values lists the types for file readers.
func (RegistrationType) Values() []string {
	return []string{"initial", "emergency", "mobility", "periodic"}
}

// RegistrationRequest is REGISTRATION REQUEST, ATTACH REQUEST or TRACKING AREA UPDATE REQUEST.
type RegistrationRequest struct {
	message
	Type           RegistrationType
	FollowOn       bool // the active flag of a TAU
	KSI            KSI
	Identity       Identity
	AdditionalGUTI *ident.GUTI
	Security       SecurityCapability
	OtherSystem    bool // the UE supports S1 mode, or in EPS N1 mode
	HandoverAttach bool // 5GS: the UE can attach with request type "handover"
	Status         *UEStatus
	Active         *IDSet // PDU session status or EPS bearer context status

	UplinkData *IDSet        // 5GS
	Slices     []ident.Slice // 5GS: the requested NSSAI
	WantsDRX   bool          // 5GS: it asks for a paging cycle of its own
	ServiceGap bool          // 5GS: the UE supports service gap control
	Container  ident.Octets  // 5GS: the whole message, ciphered

	Combined bool            // EPS: with IMSI attach
	SMSOnly  bool            // EPS: and that only for SMS
	Session  *SessionRequest // EPS: the attach's PDN CONNECTIVITY REQUEST

	// EPS: the UE additional security capability. A UE with OtherSystem and without this declares those of Security.
	Security5GS ident.Octets
}

// RegistrationAccept is REGISTRATION ACCEPT, ATTACH ACCEPT or TRACKING AREA UPDATE ACCEPT.
type RegistrationAccept struct {
	message
	GUTI             *ident.GUTI
	Areas            []ident.TAI // of one PLMN, at most 16
	Equivalent       []ident.PLMN
	Features         Features
	EmergencyNumbers []EmergencyNumber
	Periodic         Timer // T3512 or T3412
	Active           *IDSet

	Access      ident.Access  // 5GS
	Emergency   bool          // 5GS: registered for emergency services
	Slices      []ident.Slice // 5GS: the allowed NSSAI
	Rejected    []ident.Slice // 5GS: the rejected NSSAI
	CellDRX     bool          // 5GS: the negotiated DRX is "not specified", so the cell's applies
	Reactivated *IDSet        // 5GS: PDU session reactivation result; a member failed
	T3447       Timer         // 5GS
	ServiceArea *ServiceArea  // 5GS

	Update   bool           // EPS: answers a TAU
	Combined bool           // EPS: with a location area made from the first TAI
	SMSOnly  bool           // EPS: combined, without CS fallback
	Cause    cause.MM       // EPS: why a combined request is accepted for EPS only
	Session  *SessionAccept // EPS: the attach's default bearer
}

// RegistrationComplete is REGISTRATION COMPLETE, ATTACH COMPLETE or TRACKING AREA UPDATE COMPLETE.
type RegistrationComplete struct {
	message
	Update  bool    // EPS: ends a TAU
	Session Message // EPS: the attach's *BearerAccept
}

// RegistrationReject is REGISTRATION REJECT, ATTACH REJECT or TRACKING AREA UPDATE REJECT.
type RegistrationReject struct {
	message
	Cause   cause.MM
	T3346   Timer
	T3502   Timer          // T3402 in EPS; a TAU reject has none
	Update  bool           // EPS: answers a TAU
	Session *SessionReject // EPS: why an attach fails with #19
}

// ServiceType is why a UE asks for service.
type ServiceType string

// The service types. Other 5GS types read as signalling.
const (
	SignallingService  ServiceType = "signalling"
	DataService        ServiceType = "data"
	TerminatingService ServiceType = "mobile-terminated"
	EmergencyService   ServiceType = "emergency"
	FallbackService    ServiceType = "emergency-fallback"
	CSFallbackService  ServiceType = "cs-fallback" // EPS
)

// ServiceRequest is the 5GS SERVICE REQUEST, or in EPS the EXTENDED SERVICE REQUEST.
// The four-octet EPS SERVICE REQUEST is a security header alone, and has Short set.
type ServiceRequest struct {
	message
	Type       ServiceType
	KSI        KSI
	STMSI      ident.GUTI
	Active     *IDSet
	UplinkData *IDSet       // 5GS
	Container  ident.Octets // 5GS: the whole message, ciphered
	Short      bool         // EPS
	Emergency  bool         // EPS: the CS fallback is for an emergency call
}

// ServiceAccept is SERVICE ACCEPT.
type ServiceAccept struct {
	message
	Active      *IDSet
	Reactivated *IDSet // 5GS: a member failed
}

// ServiceReject is SERVICE REJECT.
type ServiceReject struct {
	message
	Cause cause.MM
	T3346 Timer
}

// DeregistrationRequest is DEREGISTRATION REQUEST or DETACH REQUEST, in either direction.
type DeregistrationRequest struct {
	message
	Accesses   []ident.Access // 5GS
	SwitchOff  bool           // uplink
	KSI        KSI            // uplink
	Identity   Identity       // uplink
	IMSIOnly   bool           // EPS: a detach from non-EPS services alone
	Reregister bool           // downlink
	Cause      cause.MM       // downlink
}

// DeregistrationAccept is DEREGISTRATION ACCEPT or DETACH ACCEPT, in either direction.
type DeregistrationAccept struct{ message }

// Status is 5GMM STATUS or EMM STATUS.
type Status struct {
	message
	Cause cause.MM
}

// PayloadType is the payload container type of a 5GS NAS transport (TS 24.501 9.11.3.40).
type PayloadType uint8

// SessionPayload is N1 SM information.
const SessionPayload PayloadType = 1

// Transport is the 5GS UL NAS TRANSPORT or DL NAS TRANSPORT.
// A 5GSM payload is encoded and decoded with the same codec, as a message of its own.
type Transport struct {
	message
	Direction   Direction // set by Decode and by the sender, for the message's name
	PayloadType PayloadType
	Payload     ident.Octets
	Session     ident.SessionID
	OldSession  ident.SessionID // uplink
	Request     RequestType     // uplink
	Slice       *ident.Slice    // uplink
	DNN         string          // uplink
	Cause       cause.MM        // downlink: why the payload comes back
	BackOff     Timer           // downlink
}
