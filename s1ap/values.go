package s1ap

import (
	"math"

	"github.com/free5gc/ngap/aper"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

// causes is from 9.2.1.3.
var causes = rancodec.Causes{
	{Name: ran.NormalRelease, Group: rancodec.NAS, Value: 0},
	{Name: ran.AuthenticationFailure, Group: rancodec.NAS, Value: 1},
	{Name: ran.Deregistered, Group: rancodec.NAS, Value: 2},
	{Name: ran.UnspecifiedNAS, Group: rancodec.NAS, Value: 3},
	{Name: ran.UnspecifiedRadio, Group: rancodec.Radio, Value: 0},
	{Name: ran.HandoverNotAllowed, Group: rancodec.Radio, Value: 7},
	{Name: ran.UnknownCoreID, Group: rancodec.Radio, Value: 13},   // unknown-mme-ue-s1ap-id
	{Name: ran.UnknownCoreID, Group: rancodec.Radio, Value: 14},   // unknown-enb-ue-s1ap-id: the local ID of an eNB that answers
	{Name: ran.InconsistentIDs, Group: rancodec.Radio, Value: 15}, // unknown-pair-ue-s1ap-id
	{Name: ran.UserInactivity, Group: rancodec.Radio, Value: 20},
	{Name: ran.RadioLinkLost, Group: rancodec.Radio, Value: 21},
	{Name: ran.NoRadioResources, Group: rancodec.Radio, Value: 25},
	{Name: ran.SuccessfulHandover, Group: rancodec.Radio, Value: 2},
	{Name: ran.HandoverCancelled, Group: rancodec.Radio, Value: 4},
	{Name: ran.FailureInTarget, Group: rancodec.Radio, Value: 6},
	{Name: ran.RelocationExpired, Group: rancodec.Radio, Value: 8},
	{Name: ran.UnknownTarget, Group: rancodec.Radio, Value: 11},
	{Name: ran.NoRoomInTarget, Group: rancodec.Radio, Value: 12},
	{Name: ran.HandoverDesirable, Group: rancodec.Radio, Value: 16},
	{Name: ran.UnknownBearer, Group: rancodec.Radio, Value: 30},
	{Name: ran.DuringHandover, Group: rancodec.Radio, Value: 33},
	{Name: ran.DuringDirectHandover, Group: rancodec.Radio, Value: 35},
	{Name: ran.TransferSyntaxError, Group: rancodec.Protocol, Value: 0},
	{Name: ran.SyntaxErrorReject, Group: rancodec.Protocol, Value: 1},
	{Name: ran.SyntaxErrorNotify, Group: rancodec.Protocol, Value: 2},
	{Name: ran.WrongState, Group: rancodec.Protocol, Value: 3},
	{Name: ran.FalselyConstructed, Group: rancodec.Protocol, Value: 5},
	{Name: ran.Overloaded, Group: rancodec.Misc, Value: 0},
	{Name: ran.Intervention, Group: rancodec.Misc, Value: 3},
	{Name: ran.Unspecified, Group: rancodec.Misc, Value: 4},
	{Name: ran.UnknownPLMN, Group: rancodec.Misc, Value: 5},
}

// causeRoots is how many values each group has before its extension marker.
var causeRoots = [...]int64{rancodec.Radio: 36, rancodec.Transport: 2, rancodec.NAS: 4, rancodec.Protocol: 7, rancodec.Misc: 6}

func causeType(c *rancodec.Coder, cause *ran.Cause) {
	var code rancodec.CauseCode
	if !c.Reading() {
		code = causes.Pack(c, *cause)
	}
	rancodec.Root(c)
	if rancodec.Integer(c, &code.Group, int64(rancodec.Radio), int64(rancodec.Misc)); !c.OK() {
		return
	}
	if rancodec.Index(c, &code.Value, causeRoots[code.Group]); c.Reading() {
		*cause = causes.Unpack(code)
	}
}

var establishmentType = rancodec.Establishment(5,
	ran.ForEmergency, "highPriorityAccess", ran.ForPaging, ran.ForSignalling, ran.ForData,
	"delay-TolerantAccess", "mo-VoiceCall", "mo-ExceptionData")

// algorithmSet is ciphering, then integrity.
type algorithmSet [2]uint8

func algorithmsType(c *rancodec.Coder, set *algorithmSet) {
	defer c.Sequence().End()
	for i := range set {
		var bits aper.BitString
		if !c.Reading() {
			bits = rancodec.PackAlgorithms(set[i])
		}
		if rancodec.BitString(c, &bits, 16, 16, true); c.Reading() {
			set[i] = rancodec.UnpackAlgorithms(bits)
		}
	}
}

func writeUEBitRate(c *rancodec.Coder) { bitRates(c, 2, new(ident.BitRate(rancodec.BitRate))) }

func writeCapacity(c *rancodec.Coder) {
	rancodec.Integer(c, new(uint8(rancodec.Capacity)), 0, math.MaxUint8)
}

func writePacketSwitched(c *rancodec.Coder) {
	circuitSwitched := false
	rancodec.Flag(c, &circuitSwitched)
}

func writeDRX128(c *rancodec.Coder) {
	v128 := uint8(2)
	rancodec.Index(c, &v128, 4)
}

func writePermitEmergency(c *rancodec.Coder) {
	rancodec.Root(c) // Overload Action is the only alternative
	emergencyAndMobileTerminatedOnly := uint8(2)
	rancodec.Index(c, &emergencyAndMobileTerminatedOnly, 3)
}
