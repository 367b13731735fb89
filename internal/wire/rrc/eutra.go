package rrc

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
)

var eutraCauses = []ran.EstablishmentCause{
	ran.ForEmergency, "highPriorityAccess", ran.ForPaging, ran.ForSignalling, ran.ForData, "delay-TolerantAccess", "mo-VoiceCall",
}

// The places of messages in the choices of their channels.
const (
	eutraSetup           = 3 // DL-CCCH
	eutraDownlinkNAS     = 1 // DL-DCCH
	eutraReconfiguration = 4
	eutraRelease         = 5
	eutraSetupComplete   = 4 // UL-DCCH
	eutraUplinkNAS       = 9
)

const transactionBits = 2

func decodeEUTRA(channel Channel, b *bits) Message {
	switch channel {
	case Broadcast:
		if isSIB1 := b.flag(); isSIB1 {
			return eutraSIB1(b)
		}
	case UplinkCommon:
		if isRequest := b.flag(); isRequest && !b.flag() {
			b.skip(1 + 40) // ue-Identity
			return Message{Kind: SetupRequest, Establishment: pick(eutraCauses, b.number(3))}
		}
	case DownlinkCommon:
		if b.number(2) == eutraSetup {
			return Message{Kind: Setup}
		}
	case UplinkDedicated:
		switch b.number(4) {
		case eutraSetupComplete:
			return eutraConnectionSetupComplete(b)
		case eutraUplinkNAS:
			return eutraTransfer(b)
		}
	case DownlinkDedicated:
		switch b.number(4) {
		case eutraDownlinkNAS:
			b.skip(transactionBits)
			return eutraTransfer(b)
		case eutraReconfiguration:
			return eutraConnectionReconfiguration(b)
		case eutraRelease:
			return Message{Kind: Release}
		}
	}
	return Message{}
}

func eutraSIB1(b *bits) Message {
	b.skip(3 + 1) // the optional fields of the message, and of cellAccessRelatedInfo
	areas := make([]ident.TAI, 1+b.number(3))
	var plmn ident.PLMN
	for i := range areas {
		plmn = b.plmn(plmn)
		areas[i].PLMN = plmn
		b.skip(1) // cellReservedForOperatorUse
	}
	tac := ident.TAC(b.number(16))
	for i := range areas {
		areas[i].TAC = tac
	}
	return Message{Kind: SIB1, Areas: areas}
}

func eutraConnectionSetupComplete(b *bits) Message {
	if b.skip(transactionBits); b.number(3) != 0 { // any critical extension but Release 8's
		return Message{}
	}
	hasMME := b.flag()
	b.skip(1)
	m := Message{Kind: SetupComplete, Selected: b.number(3)}
	if hasMME {
		if hasPLMN := b.flag(); hasPLMN {
			b.plmn(ident.PLMN{})
		}
		b.skip(16 + 8) // mmegi, mmec
	}
	m.NAS = [][]byte{b.octets()}
	return m
}

// eutraTransfer reads ULInformationTransfer or DLInformationTransfer, from their critical extensions on.
func eutraTransfer(b *bits) Message {
	const release8, release15 = 0, 1
	switch b.number(3) {
	case release8:
		b.skip(1)
	case release15: // of the downlink
		if hasContent := b.flag(); !hasContent {
			return Message{}
		}
		b.skip(2)
	default:
		return Message{}
	}
	if isCDMA2000 := b.number(2) != 0; isCDMA2000 {
		return Message{}
	}
	return Message{Kind: Transfer, NAS: [][]byte{b.octets()}}
}

func eutraConnectionReconfiguration(b *bits) Message {
	const listBits = 4
	m := Message{Kind: Reconfiguration}
	if b.skip(transactionBits); b.number(4) != 0 {
		return m
	}
	hasMeasurements, hasMobility, hasNAS := b.flag(), b.flag(), b.flag()
	b.skip(3)
	switch {
	case !hasNAS:
	case hasMeasurements || hasMobility:
		if m.NAS = b.findList(listBits, likelyMessages, startsEPSMessage); m.NAS == nil {
			m.NAS = [][]byte{nil}
		}
	default:
		m.NAS = b.list(listBits)
	}
	return m
}

// startsEPSMessage knows, under the null cipher, the messages that come with radio bearers.
func startsEPSMessage(b *bits) bool {
	const (
		ciphered, emm, esm         = 0x27, 0x07, 0x2
		attachAccept, updateAccept = 0x42, 0x49
		// ACTIVATE DEFAULT, ACTIVATE DEDICATED, MODIFY and DEACTIVATE are 0xc1, 0xc5, 0xc9 and 0xcd.
		bearerRequest, bearerRequestMask = 0xc1, 0xf3
	)
	if b.number(8) != ciphered {
		return false
	}
	b.skip(macAndSequence)
	first, second, third := b.number(8), b.number(8), b.number(8)
	if first == emm {
		return second == attachAccept || second == updateAccept
	}
	return first&0x0f == esm && third&bearerRequestMask == bearerRequest
}
