package ngap

import (
	"math"

	"github.com/free5gc/ngap/aper"
	"github.com/free5gc/ngap/ie"

	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

// causes is from 9.3.1.2.
var causes = rancodec.Causes{
	{Name: ran.NormalRelease, Group: rancodec.NAS, Value: 0},
	{Name: ran.AuthenticationFailure, Group: rancodec.NAS, Value: 1},
	{Name: ran.Deregistered, Group: rancodec.NAS, Value: 2},
	{Name: ran.UnspecifiedNAS, Group: rancodec.NAS, Value: 3},
	{Name: ran.UnspecifiedRadio, Group: rancodec.Radio, Value: 0},
	{Name: ran.HandoverNotAllowed, Group: rancodec.Radio, Value: 8},
	{Name: ran.UnknownCoreID, Group: rancodec.Radio, Value: 14},
	{Name: ran.InconsistentIDs, Group: rancodec.Radio, Value: 15},
	{Name: ran.UserInactivity, Group: rancodec.Radio, Value: 20},
	{Name: ran.RadioLinkLost, Group: rancodec.Radio, Value: 21},
	{Name: ran.NoRadioResources, Group: rancodec.Radio, Value: 22},
	{Name: ran.SliceNotSupported, Group: rancodec.Radio, Value: 39},
	{Name: ran.Redirection, Group: rancodec.Radio, Value: 41},
	{Name: ran.SuccessfulHandover, Group: rancodec.Radio, Value: 2},
	{Name: ran.HandoverCancelled, Group: rancodec.Radio, Value: 5},
	{Name: ran.FailureInTarget, Group: rancodec.Radio, Value: 7},
	{Name: ran.RelocationExpired, Group: rancodec.Radio, Value: 9},
	{Name: ran.UnknownTarget, Group: rancodec.Radio, Value: 12},
	{Name: ran.NoRoomInTarget, Group: rancodec.Radio, Value: 13},
	{Name: ran.HandoverDesirable, Group: rancodec.Radio, Value: 16},
	{Name: ran.UnknownBearer, Group: rancodec.Radio, Value: 26},
	{Name: ran.DuringHandover, Group: rancodec.Radio, Value: 31},
	{Name: ran.DuringDirectHandover, Group: rancodec.Radio, Value: 33},
	{Name: ran.TransferSyntaxError, Group: rancodec.Protocol, Value: 0},
	{Name: ran.SyntaxErrorReject, Group: rancodec.Protocol, Value: 1},
	{Name: ran.SyntaxErrorNotify, Group: rancodec.Protocol, Value: 2},
	{Name: ran.WrongState, Group: rancodec.Protocol, Value: 3},
	{Name: ran.FalselyConstructed, Group: rancodec.Protocol, Value: 5},
	{Name: ran.Overloaded, Group: rancodec.Misc, Value: 0},
	{Name: ran.Intervention, Group: rancodec.Misc, Value: 3},
	{Name: ran.UnknownPLMN, Group: rancodec.Misc, Value: 4},
	{Name: ran.Unspecified, Group: rancodec.Misc, Value: 5},
}

var causeType = via(packCause, unpackCause)

func packCause(c *rancodec.Coder, cause ran.Cause) *ie.Cause {
	code := causes.Pack(c, cause)
	switch value := aper.Enumerated(code.Value); code.Group {
	case rancodec.Radio:
		return &ie.Cause{Choice: &ie.CauseRadioNetwork{Value: value}}
	case rancodec.Transport:
		return &ie.Cause{Choice: &ie.CauseTransport{Value: value}}
	case rancodec.NAS:
		return &ie.Cause{Choice: &ie.CauseNas{Value: value}}
	case rancodec.Protocol:
		return &ie.Cause{Choice: &ie.CauseProtocol{Value: value}}
	default:
		return &ie.Cause{Choice: &ie.CauseMisc{Value: value}}
	}
}

func unpackCause(c *rancodec.Coder, cause *ie.Cause) ran.Cause {
	value := aper.Enumerated(math.MaxUint64)
	switch choice := cause.Choice.(type) {
	case *ie.CauseRadioNetwork:
		value = choice.Value
	case *ie.CauseTransport:
		value = choice.Value
	case *ie.CauseNas:
		value = choice.Value
	case *ie.CauseProtocol:
		value = choice.Value
	case *ie.CauseMisc:
		value = choice.Value
	}
	if value > math.MaxUint8 {
		c.Refuse("it is an unknown extension")
		return ""
	}
	return causes.Unpack(rancodec.CauseCode{Group: rancodec.Group(cause.Choice.CauseAltIndex()), Value: uint8(value)})
}

var establishmentType = rancodec.Establishment(10,
	ran.ForEmergency, "highPriorityAccess", ran.ForPaging, ran.ForSignalling, ran.ForData, "mo-VoiceCall", "mo-VideoCall",
	"mo-SMS", "mps-PriorityAccess", "mcs-PriorityAccess", "notAvailable", "mo-ExceptionData")

// algorithmSet is ciphering and integrity for NR, then for E-UTRA.
type algorithmSet [4]uint8

var algorithmsType = via(
	func(_ *rancodec.Coder, set algorithmSet) *ie.UESecurityCapabilities {
		return &ie.UESecurityCapabilities{
			NRencryptionAlgorithms:             &ie.NRencryptionAlgorithms{Value: rancodec.PackAlgorithms(set[0])},
			NRintegrityProtectionAlgorithms:    &ie.NRintegrityProtectionAlgorithms{Value: rancodec.PackAlgorithms(set[1])},
			EUTRAencryptionAlgorithms:          &ie.EUTRAencryptionAlgorithms{Value: rancodec.PackAlgorithms(set[2])},
			EUTRAintegrityProtectionAlgorithms: &ie.EUTRAintegrityProtectionAlgorithms{Value: rancodec.PackAlgorithms(set[3])},
		}
	},
	func(_ *rancodec.Coder, packed *ie.UESecurityCapabilities) algorithmSet {
		return algorithmSet{
			rancodec.UnpackAlgorithms(packed.NRencryptionAlgorithms.Value),
			rancodec.UnpackAlgorithms(packed.NRintegrityProtectionAlgorithms.Value),
			rancodec.UnpackAlgorithms(packed.EUTRAencryptionAlgorithms.Value),
			rancodec.UnpackAlgorithms(packed.EUTRAintegrityProtectionAlgorithms.Value),
		}
	})
