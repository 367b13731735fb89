// Package ran is what NGAP and S1AP have in common: their messages, without ASN.1.
//
// A field that only one protocol has says so; the other's codec ignores it.
package ran

import "corestub/internal/base/ident"

// Message is a pointer to one of this package's message types.
type Message interface {
	ranMessage()
	// Notice is the encoded ERROR INDICATION that the sender is owed besides any response, or nil.
	// It reports the IEs that Decode left out and that were marked "ignore IE and notify sender".
	Notice() []byte
	// SetNotice is for codecs.
	SetNotice([]byte)
}

type message struct{ notice *[]byte }

func (message) ranMessage() {}

func (m *message) Notice() []byte {
	if m.notice == nil {
		return nil
	}
	return *m.notice
}

func (m *message) SetNotice(encoded []byte) { m.notice = &encoded }

// SetupRequest is NG SETUP REQUEST or S1 SETUP REQUEST.
type SetupRequest struct {
	message
	Node  Node
	Name  string
	Areas []Area
}

// SetupResponse is NG SETUP RESPONSE or S1 SETUP RESPONSE.
type SetupResponse struct {
	message
	Name   string
	Node   ident.NodeID // one GUAMI or GUMMEI for each of PLMNs
	PLMNs  []ident.PLMN
	Slices []ident.Slice // NGAP: supported in every PLMN
}

// SetupFailure is NG SETUP FAILURE or S1 SETUP FAILURE.
type SetupFailure struct {
	message
	Cause Cause
}

// ConfigurationUpdate is RAN CONFIGURATION UPDATE or ENB CONFIGURATION UPDATE. Empty fields are unchanged.
type ConfigurationUpdate struct {
	message
	Name  string
	Areas []Area
}

// ConfigurationUpdateAcknowledge accepts a ConfigurationUpdate.
type ConfigurationUpdateAcknowledge struct{ message }

// ConfigurationUpdateFailure refuses a ConfigurationUpdate.
type ConfigurationUpdateFailure struct {
	message
	Cause Cause
}

// Reset is NG RESET or RESET, of the whole interface when Connections is empty.
type Reset struct {
	message
	Cause       Cause
	Connections []PartialIDs
}

// ResetAcknowledge answers a Reset.
type ResetAcknowledge struct {
	message
	Connections []PartialIDs
}

// ErrorIndication is ERROR INDICATION.
type ErrorIndication struct {
	message
	PartialIDs
	Cause Cause
}

// OverloadStart asks the base station to admit only emergency and mobile-terminated sessions.
type OverloadStart struct{ message }

// OverloadStop ends that.
type OverloadStop struct{ message }

// Paging is PAGING, by S-TMSI.
type Paging struct {
	message
	GUTI  ident.GUTI
	Index uint16 // S1AP: the IMSI modulo 1024
	Areas []ident.TAI
}

// Unserved is a message that is understood by name and not acted on.
type Unserved struct {
	message
	PartialIDs
	Name   string
	Answer ident.Octets // the encoded reply that the spec asks for, if any
}
