// Package rrc reads, from the RRC messages of a modem's log, the little that NAS procedures depend on: the
// NAS messages that they carry, the life of the connection, and the tracking area of the cell.
//
// The encoding is unaligned PER, by the ASN.1 of TS 36.331 6.2 and TS 38.331 6.2.
package rrc

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// Channel is a logical channel, which fixes the ASN.1 type of its messages.
type Channel uint8

// The channels that are read.
const (
	OtherChannel Channel = iota
	Broadcast            // BCCH on DL-SCH
	DownlinkCommon
	DownlinkDedicated
	UplinkCommon
	UplinkDedicated
)

// Direction is who sends on the channel.
func (c Channel) Direction() nas.Direction {
	if c == UplinkCommon || c == UplinkDedicated {
		return nas.Uplink
	}
	return nas.Downlink
}

// Kind is what a message does. Messages have their NR names in both systems.
type Kind uint8

// The kinds.
const (
	Other Kind = iota
	SIB1
	SetupRequest
	Setup
	SetupComplete
	Transfer
	Reconfiguration
	Release
)

// Message is what is read of one.
type Message struct {
	Kind          Kind
	Areas         []ident.TAI            // SIB1: one for each PLMN, in the order that Selected counts in
	Establishment ran.EstablishmentCause // SetupRequest
	Selected      int                    // SetupComplete: the UE's PLMN, counted from 0
	// NAS is the messages that it carries. An empty one stands for a message that is there and could not be found.
	NAS [][]byte
}

// Decode reads a message. One that is of no interest, or is cut short, is of the kind Other.
func Decode(rat ident.RAT, channel Channel, data []byte) Message {
	b := &bits{data: data}
	var m Message
	switch {
	case b.flag(): // messageClassExtension
	case rat == ident.EUTRA:
		m = decodeEUTRA(channel, b)
	default:
		m = decodeNR(channel, b)
	}
	if b.failed {
		return Message{}
	}
	return m
}

// plmn reads a PLMN-Identity. One without an MCC has that of the one before it.
func (b *bits) plmn(previous ident.PLMN) ident.PLMN {
	mcc := previous.MCC()
	if b.flag() {
		mcc = b.digits(3)
	}
	plmn, err := ident.NewPLMN(mcc, b.digits(2+b.number(1)))
	b.failed = b.failed || err != nil
	return plmn
}

func pick(causes []ran.EstablishmentCause, index int) ran.EstablishmentCause {
	if index < len(causes) {
		return causes[index]
	}
	return ""
}
