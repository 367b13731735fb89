package fault

import (
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/base/yamlfile"
)

var (
	admissions   = []Procedure{Registration, Attach, TrackingAreaUpdate}
	mobility     = []Procedure{Registration, Attach, TrackingAreaUpdate, ServiceRequest}
	sessions     = []Procedure{PDUSession, PDNConnectivity}
	sip          = []Procedure{SIPRegister, SIPInvite}
	signalling   = slices.Concat(mobility, sessions, []Procedure{Deregistration})
	refusable    = slices.Concat(mobility, sessions, sip)
	everywhere   = slices.Concat(signalling, sip)
	firstContact = []Procedure{Registration, Attach}
)

// worksOn is the procedures on which each action is possible.
var worksOn = map[Action][]Procedure{
	Reject: refusable, Accept: admissions, Drop: everywhere, Delay: everywhere,
	NotForwarded: {PDUSession}, WrongSMF: sessions, Release: signalling,
	RejectAuthentication: firstContact, Deregister: firstContact, TransportError: sip,
}

// Values lists the procedures for file readers.
func (Procedure) Values() []string { return yamlfile.Words(everywhere...) }

// Values lists the actions for file readers.
func (Action) Values() []string {
	return yamlfile.Words(Reject, NotForwarded, WrongSMF, Drop, Delay, Release, RejectAuthentication, Deregister, TransportError, Accept)
}

// Values lists the stages for file readers.
func (Stage) Values() []string { return yamlfile.Words(AfterSecurity, BeforeSecurity) }

// Values lists the states for file readers.
func (RecordState) Values() []string { return yamlfile.Words(Late, Missing, Lost) }

func (p Procedure) in(group []Procedure) bool { return slices.Contains(group, p) }

// IsSIP reports whether a P-CSCF answers the request.
func (p Procedure) IsSIP() bool { return p.in(sip) }

// System is the only system that has the procedure, or empty.
func (p Procedure) System() ident.System {
	switch p {
	case Registration, PDUSession:
		return ident.FiveGS
	case Attach, TrackingAreaUpdate, PDNConnectivity:
		return ident.EPS
	default:
		return ""
	}
}
