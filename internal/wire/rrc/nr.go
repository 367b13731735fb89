package rrc

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
)

var nrCauses = []ran.EstablishmentCause{
	ran.ForEmergency, "highPriorityAccess", ran.ForPaging, ran.ForSignalling, ran.ForData, "mo-VoiceCall", "mo-VideoCall",
	"mo-SMS", "mps-PriorityAccess", "mcs-PriorityAccess",
}

// The places of messages in the choices of their channels.
const (
	nrSetupRequest    = 0 // UL-CCCH
	nrSetup           = 1 // DL-CCCH
	nrReconfiguration = 0 // DL-DCCH
	nrRelease         = 2
	nrDownlinkNAS     = 5
	nrSetupComplete   = 2 // UL-DCCH
	nrResumeComplete  = 4
	nrUplinkNAS       = 7
)

func decodeNR(channel Channel, b *bits) Message {
	switch channel {
	case Broadcast:
		if isSIB1 := b.flag(); isSIB1 {
			return nrSIB1(b)
		}
	case UplinkCommon:
		if b.number(2) == nrSetupRequest {
			b.skip(1 + 39) // ue-Identity
			return Message{Kind: SetupRequest, Establishment: pick(nrCauses, b.number(4))}
		}
	case DownlinkCommon:
		if b.number(2) == nrSetup {
			return Message{Kind: Setup}
		}
	case UplinkDedicated:
		return nrUplink(b)
	case DownlinkDedicated:
		return nrDownlink(b)
	}
	return Message{}
}

func nrUplink(b *bits) Message {
	choice := b.number(4)
	b.skipIf(choice != nrUplinkNAS, transactionBits)
	switch isLaterRelease := b.flag(); {
	case isLaterRelease:
	case choice == nrSetupComplete:
		return nrConnectionSetupComplete(b)
	case choice == nrResumeComplete:
		return nrTransfer(b, 4)
	case choice == nrUplinkNAS:
		return nrTransfer(b, 2)
	}
	return Message{}
}

func nrDownlink(b *bits) Message {
	choice := b.number(4)
	b.skip(transactionBits)
	switch isLaterRelease := b.flag(); {
	case isLaterRelease:
	case choice == nrDownlinkNAS:
		return nrTransfer(b, 2)
	case choice == nrReconfiguration:
		const listBits = 5
		return Message{Kind: Reconfiguration, NAS: b.findList(listBits, likelyMessages, starts5GSMessage)}
	case choice == nrRelease:
		// To NAS, a UE in RRC_INACTIVE is still connected.
		b.skip(2)
		if suspends := b.flag(); !suspends {
			return Message{Kind: Release}
		}
	}
	return Message{}
}

// nrTransfer reads a message whose first field is an optional NAS message, and which has so many more optional ones.
func nrTransfer(b *bits, otherOptions int) Message {
	if hasNAS := b.flag(); !hasNAS {
		return Message{}
	}
	b.skip(otherOptions)
	return Message{Kind: Transfer, NAS: [][]byte{b.octets()}}
}

func nrConnectionSetupComplete(b *bits) Message {
	hasAMF, hasGUAMIType, hasSlices := b.flag(), b.flag(), b.flag()
	b.skip(3)
	m := Message{Kind: SetupComplete, Selected: b.number(4)}
	if hasAMF {
		if hasPLMN := b.flag(); hasPLMN {
			b.plmn(ident.PLMN{})
		}
		b.skip(24) // amf-Identifier
	}
	if b.skipIf(hasGUAMIType, 1); hasSlices {
		for range 1 + b.number(3) {
			hasDifferentiator := b.flag()
			b.skip(8)
			b.skipIf(hasDifferentiator, 24)
		}
	}
	m.NAS = [][]byte{b.octets()}
	return m
}

func nrSIB1(b *bits) Message {
	hasSelectionInfo := b.flag()
	if b.skip(10); hasSelectionInfo {
		hasOffset, hasSUL, hasQuality, hasQualityOffset := b.flag(), b.flag(), b.flag(), b.flag()
		b.skip(6) // q-RxLevMin
		b.skipIf(hasOffset, 3)
		b.skipIf(hasSUL, 6)
		b.skipIf(hasQuality, 5)
		b.skipIf(hasQualityOffset, 3)
	}
	b.skip(2) // the extension marker and the optional field of CellAccessRelatedInfo
	m := Message{Kind: SIB1}
	for range 1 + b.number(4) {
		m.Areas = append(m.Areas, nrPLMNIdentityInfo(b)...)
	}
	return m
}

// nrPLMNIdentityInfo reads PLMNs that share a tracking area code.
func nrPLMNIdentityInfo(b *bits) []ident.TAI {
	isExtended, hasTAC, hasRANAC := b.flag(), b.flag(), b.flag()
	areas := make([]ident.TAI, 1+b.number(4))
	var plmn ident.PLMN
	for i := range areas {
		plmn = b.plmn(plmn)
		areas[i].PLMN = plmn
	}
	if hasTAC {
		tac := ident.TAC(b.number(24))
		for i := range areas {
			areas[i].TAC = tac
		}
	}
	b.skipIf(hasRANAC, 8)
	b.skip(36 + 1) // cellIdentity, cellReservedForOperatorUse
	if isExtended {
		b.skipExtensions()
	}
	return areas
}

// skipExtensions steps over the extension additions of a SEQUENCE (X.691 19.7 to 19.9).
func (b *bits) skipExtensions() {
	present := 0
	for range 1 + b.number(7) {
		present += b.number(1)
	}
	for range present {
		b.skip(8 * b.length())
	}
}

// starts5GSMessage knows any protected 5GMM message under the null cipher.
func starts5GSMessage(b *bits) bool {
	const ciphered, plain = 0x7e02, 0x7e00
	if b.number(16) != ciphered {
		return false
	}
	b.skip(macAndSequence)
	return b.number(16) == plain
}
