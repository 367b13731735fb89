// Package fault describes the failures to inject, and decides which request meets which.
package fault

import (
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
)

// Fault is one entry of a faults list.
type Fault struct {
	Name  string    `yaml:"name"` // "fault-N" unless given
	On    Procedure `yaml:"on"`
	Match Match     `yaml:"match"`
	Times int       `yaml:"times"` // for each UE; 0 is every time
	After string    `yaml:"after"` // an earlier fault, whose times the UE must have used up
	Do    Action    `yaml:"do"`
	When  Stage     `yaml:"when"`

	Cause     Cause          `yaml:"cause" also:"status"`
	T3346     nas.Timer      `yaml:"t3346"`
	T3502     nas.Timer      `yaml:"t3502" also:"t3402"`
	BackOff   nas.Timer      `yaml:"back-off"`
	ReAttempt *nas.ReAttempt `yaml:"re-attempt"`
	Delay     time.Duration  `yaml:"delay"`  // of do: delay, and of a late record
	Record    RecordState    `yaml:"record"` // of do: wrong-smf
	With      Amendment      `yaml:"with"`   // of do: accept
	Hold      time.Duration  `yaml:"hold"`   // how long the connection stays after a reject
}

// Procedure is the request that a fault waits for.
type Procedure string

// The procedures.
const (
	Registration       Procedure = "registration"
	Attach             Procedure = "attach"
	TrackingAreaUpdate Procedure = "tracking-area-update"
	ServiceRequest     Procedure = "service-request" // of both systems
	Deregistration     Procedure = "deregistration"  // by the UE, in both systems, unless it switches off
	PDUSession         Procedure = "pdu-session-establishment"
	PDNConnectivity    Procedure = "pdn-connectivity" // alone or within an attach
	SIPRegister        Procedure = "sip-register"
	SIPInvite          Procedure = "sip-invite"
)

// Action is what the network does instead of answering normally.
type Action string

// The actions.
const (
	Reject               Action = "reject"
	Accept               Action = "accept"        // a registration, an attach or a TAU, with an Amendment
	NotForwarded         Action = "not-forwarded" // pdu-session-establishment
	WrongSMF             Action = "wrong-smf"     // transfers
	Drop                 Action = "drop"
	Delay                Action = "delay"
	Release              Action = "release"               // the signalling connection; not SIP
	RejectAuthentication Action = "reject-authentication" // registration and attach
	Deregister           Action = "deregister"            // registration and attach: collide, then carry on
	TransportError       Action = "transport-error"       // SIP
)

// Stage is when a fault on a registration, an attach or a TAU acts, or how a SERVICE REJECT is sent.
// The empty one is AfterSecurity.
type Stage string

// The stages.
const (
	AfterSecurity  Stage = "after-security"
	BeforeSecurity Stage = "before-security" // as soon as the UE is identified, and without protection
)

// RecordState is what happened to the UDM's record of which SMF anchors the emergency session.
type RecordState string

// The states of the record. The empty one is Missing.
const (
	Late    RecordState = "late"    // every AMF and MME lacks it until Delay after the fault first fires
	Missing RecordState = "missing" // the AMF or MME that handles this request lacks it
	Lost    RecordState = "lost"    // the UDM forgets it
)

// Match narrows a fault to some requests. Empty fields match anything.
type Match struct {
	UE           ident.UE             `yaml:"ue"` // compared with Request.UE, so Facts leaves it out
	IMSI         ident.IMSI           `yaml:"imsi"`
	IMEI         ident.PEI            `yaml:"imei"`
	PLMN         ident.PLMN           `yaml:"plmn"`
	System       ident.System         `yaml:"system"`
	Access       ident.Access         `yaml:"access"`
	Registration nas.RegistrationType `yaml:"registration-type"`
	Request      nas.RequestType      `yaml:"request-type"` // also of the PDN request in an attach
	Service      nas.ServiceType      `yaml:"service-type"`
	DNN          string               `yaml:"dnn" also:"apn"`
	Emergency    *bool                `yaml:"emergency"`
	PCSCF        int                  `yaml:"pcscf" read:"positive"` // counted from 1
}

// Request is a request that a network function is about to answer. Facts describes it in Match's terms.
type Request struct {
	On    Procedure
	UE    ident.UE
	Facts Match
}
