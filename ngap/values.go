package ngap

import (
	"math"

	"github.com/free5gc/ngap/aper"
	"github.com/free5gc/ngap/ie"

	"corestub/internal/ran"
	"corestub/internal/ran/ap"
)

// causes is from 9.3.1.2.
var causes = ap.Causes{
	{Name: ran.NormalRelease, Group: ap.NAS, Value: 0},
	{Name: ran.AuthenticationFailure, Group: ap.NAS, Value: 1},
	{Name: ran.Deregistered, Group: ap.NAS, Value: 2},
	{Name: ran.UnspecifiedNAS, Group: ap.NAS, Value: 3},
	{Name: ran.UnspecifiedRadio, Group: ap.Radio, Value: 0},
	{Name: ran.HandoverNotAllowed, Group: ap.Radio, Value: 8},
	{Name: ran.UnknownCoreID, Group: ap.Radio, Value: 14},
	{Name: ran.InconsistentIDs, Group: ap.Radio, Value: 15},
	{Name: ran.UserInactivity, Group: ap.Radio, Value: 20},
	{Name: ran.RadioLinkLost, Group: ap.Radio, Value: 21},
	{Name: ran.NoRadioResources, Group: ap.Radio, Value: 22},
	{Name: ran.SliceNotSupported, Group: ap.Radio, Value: 39},
	{Name: ran.TransferSyntaxError, Group: ap.Protocol, Value: 0},
	{Name: ran.SyntaxErrorReject, Group: ap.Protocol, Value: 1},
	{Name: ran.SyntaxErrorNotify, Group: ap.Protocol, Value: 2},
	{Name: ran.WrongState, Group: ap.Protocol, Value: 3},
	{Name: ran.FalselyConstructed, Group: ap.Protocol, Value: 5},
	{Name: ran.Overloaded, Group: ap.Misc, Value: 0},
	{Name: ran.Intervention, Group: ap.Misc, Value: 3},
	{Name: ran.UnknownPLMN, Group: ap.Misc, Value: 4},
	{Name: ran.Unspecified, Group: ap.Misc, Value: 5},
}

var causeType = via(packCause, unpackCause)

func packCause(c *ap.Coder, cause ran.Cause) *ie.Cause {
	code := causes.Pack(c, cause)
	switch value := aper.Enumerated(code.Value); code.Group {
	case ap.Radio:
		return &ie.Cause{Choice: &ie.CauseRadioNetwork{Value: value}}
	case ap.Transport:
		return &ie.Cause{Choice: &ie.CauseTransport{Value: value}}
	case ap.NAS:
		return &ie.Cause{Choice: &ie.CauseNas{Value: value}}
	case ap.Protocol:
		return &ie.Cause{Choice: &ie.CauseProtocol{Value: value}}
	default:
		return &ie.Cause{Choice: &ie.CauseMisc{Value: value}}
	}
}

func unpackCause(c *ap.Coder, cause *ie.Cause) ran.Cause {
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
	return causes.Unpack(ap.CauseCode{Group: ap.Group(cause.Choice.CauseAltIndex()), Value: uint8(value)})
}

var establishmentType = ap.Establishment(10,
	ran.ForEmergency, "highPriorityAccess", ran.ForPaging, ran.ForSignalling, ran.ForData, "mo-VoiceCall", "mo-VideoCall",
	"mo-SMS", "mps-PriorityAccess", "mcs-PriorityAccess", "notAvailable", "mo-ExceptionData")

// algorithmSet is ciphering and integrity for NR, then for E-UTRA.
type algorithmSet [4]uint8

var algorithmsType = via(
	func(_ *ap.Coder, set algorithmSet) *ie.UESecurityCapabilities {
		return &ie.UESecurityCapabilities{
			NRencryptionAlgorithms:             &ie.NRencryptionAlgorithms{Value: ap.PackAlgorithms(set[0])},
			NRintegrityProtectionAlgorithms:    &ie.NRintegrityProtectionAlgorithms{Value: ap.PackAlgorithms(set[1])},
			EUTRAencryptionAlgorithms:          &ie.EUTRAencryptionAlgorithms{Value: ap.PackAlgorithms(set[2])},
			EUTRAintegrityProtectionAlgorithms: &ie.EUTRAintegrityProtectionAlgorithms{Value: ap.PackAlgorithms(set[3])},
		}
	},
	func(_ *ap.Coder, packed *ie.UESecurityCapabilities) algorithmSet {
		return algorithmSet{
			ap.UnpackAlgorithms(packed.NRencryptionAlgorithms.Value),
			ap.UnpackAlgorithms(packed.NRintegrityProtectionAlgorithms.Value),
			ap.UnpackAlgorithms(packed.EUTRAencryptionAlgorithms.Value),
			ap.UnpackAlgorithms(packed.EUTRAintegrityProtectionAlgorithms.Value),
		}
	})
