package s1ap

import (
	"math"

	"github.com/free5gc/ngap/aper"

	"corestub/internal/ran"
	"corestub/internal/ran/ap"
)

// causes is from 9.2.1.3.
var causes = ap.Causes{
	{Name: ran.NormalRelease, Group: ap.NAS, Value: 0},
	{Name: ran.AuthenticationFailure, Group: ap.NAS, Value: 1},
	{Name: ran.Deregistered, Group: ap.NAS, Value: 2},
	{Name: ran.UnspecifiedNAS, Group: ap.NAS, Value: 3},
	{Name: ran.UnspecifiedRadio, Group: ap.Radio, Value: 0},
	{Name: ran.HandoverNotAllowed, Group: ap.Radio, Value: 7},
	{Name: ran.UnknownCoreID, Group: ap.Radio, Value: 13},   // unknown-mme-ue-s1ap-id
	{Name: ran.UnknownCoreID, Group: ap.Radio, Value: 14},   // unknown-enb-ue-s1ap-id: the local ID of an eNB that answers
	{Name: ran.InconsistentIDs, Group: ap.Radio, Value: 15}, // unknown-pair-ue-s1ap-id
	{Name: ran.UserInactivity, Group: ap.Radio, Value: 20},
	{Name: ran.RadioLinkLost, Group: ap.Radio, Value: 21},
	{Name: ran.NoRadioResources, Group: ap.Radio, Value: 25},
	{Name: ran.TransferSyntaxError, Group: ap.Protocol, Value: 0},
	{Name: ran.SyntaxErrorReject, Group: ap.Protocol, Value: 1},
	{Name: ran.SyntaxErrorNotify, Group: ap.Protocol, Value: 2},
	{Name: ran.WrongState, Group: ap.Protocol, Value: 3},
	{Name: ran.FalselyConstructed, Group: ap.Protocol, Value: 5},
	{Name: ran.Overloaded, Group: ap.Misc, Value: 0},
	{Name: ran.Intervention, Group: ap.Misc, Value: 3},
	{Name: ran.Unspecified, Group: ap.Misc, Value: 4},
	{Name: ran.UnknownPLMN, Group: ap.Misc, Value: 5},
}

// causeRoots is how many values each group has before its extension marker.
var causeRoots = [...]int64{ap.Radio: 36, ap.Transport: 2, ap.NAS: 4, ap.Protocol: 7, ap.Misc: 6}

func causeType(c *ap.Coder, cause *ran.Cause) {
	var code ap.CauseCode
	if !c.Reading() {
		code = causes.Pack(c, *cause)
	}
	ap.Root(c)
	if ap.Integer(c, &code.Group, int64(ap.Radio), int64(ap.Misc)); !c.OK() {
		return
	}
	if ap.Index(c, &code.Value, causeRoots[code.Group]); c.Reading() {
		*cause = causes.Unpack(code)
	}
}

var establishmentType = ap.Establishment(5,
	ran.ForEmergency, "highPriorityAccess", ran.ForPaging, ran.ForSignalling, ran.ForData,
	"delay-TolerantAccess", "mo-VoiceCall", "mo-ExceptionData")

// algorithmSet is ciphering, then integrity.
type algorithmSet [2]uint8

func algorithmsType(c *ap.Coder, set *algorithmSet) {
	defer c.Sequence().End()
	for i := range set {
		var bits aper.BitString
		if !c.Reading() {
			bits = ap.PackAlgorithms(set[i])
		}
		if ap.BitString(c, &bits, 16, 16, true); c.Reading() {
			set[i] = ap.UnpackAlgorithms(bits)
		}
	}
}

func writeUEBitRate(c *ap.Coder) { bitRates(c, 2) }

func writeCapacity(c *ap.Coder) { ap.Integer(c, new(uint8(ap.Capacity)), 0, math.MaxUint8) }

func writePacketSwitched(c *ap.Coder) {
	circuitSwitched := false
	ap.Flag(c, &circuitSwitched)
}

func writeDRX128(c *ap.Coder) {
	v128 := uint8(2)
	ap.Index(c, &v128, 4)
}

func writePermitEmergency(c *ap.Coder) {
	ap.Root(c) // Overload Action is the only alternative
	emergencyAndMobileTerminatedOnly := uint8(2)
	ap.Index(c, &emergencyAndMobileTerminatedOnly, 3)
}
