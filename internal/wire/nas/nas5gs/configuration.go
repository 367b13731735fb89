package nas5gs

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// The elements of 8.2.19. The two of the time are only stepped over.
var (
	ieUpdateIndication = nasie.OptionalHalf(0xd0, "configuration update indication")
	ieServiceArea      = nasie.OptionalShort(0x27, "service area list", 4, 112)
	ieUpdatedResult    = nasie.OptionalShort(0x44, "5GS registration result", 1, 1)
	ieTimeZone         = nasie.OptionalFixed(0x46, "local time zone", 1)
	ieUniversalTime    = nasie.OptionalFixed(0x47, "universal time and local time zone", 7)
)

// The bits of the configuration update indication (9.11.3.18).
const (
	acknowledgementRequested = 0x01
	registrationRequested    = 0x02
)

// nonAllowedArea is the allowed type of a partial service area list, which is otherwise a partial TAI list (9.11.3.49).
const nonAllowedArea = 0x80

func writeConfigurationUpdate(w *nasie.Writer, m *nas.ConfigurationUpdate) {
	writeBare(w, m)
	w.PutOctet(ieUpdateIndication, nasie.Bit(m.Acknowledge, acknowledgementRequested)|nasie.Bit(m.Reregister, registrationRequested))
	if m.GUTI != nil {
		guti := w.GUTI(codeGUTI, *m.GUTI)
		w.Put(ieGUTI, guti[:]...)
	}
	w.Put(ieTAIList, w.Areas(ident.FiveGS, m.Areas)...)
	w.Put(ieServiceArea, serviceAreaOctets(w, m.ServiceArea)...)
	w.PutOctet(ieUpdatedResult, nasie.Bit(m.Emergency, over3GPP|emergencyRegistered))
}

func readConfigurationUpdate(body nasie.Body) (nas.Message, error) {
	indication := body.Octet(ieUpdateIndication)
	return &nas.ConfigurationUpdate{
		Acknowledge: indication&acknowledgementRequested != 0,
		Reregister:  indication&registrationRequested != 0,
		GUTI:        nasie.OptionalGUTI(codeGUTI, body.Optional(ieGUTI)),
		Areas:       nasie.Areas(ident.FiveGS, body.Optional(ieTAIList)),
		ServiceArea: readServiceArea(body.Optional(ieServiceArea)),
		Emergency:   body.Octet(ieUpdatedResult)&emergencyRegistered != 0,
	}, nil
}

// serviceAreaOctets gives each area a partial list of its own.
func serviceAreaOctets(w *nasie.Writer, list *nas.ServiceArea) (value []byte) {
	if list == nil {
		return nil
	}
	for _, area := range list.Areas {
		partial := w.Areas(ident.FiveGS, []ident.TAI{area})
		partial[0] |= nasie.Bit(list.NonAllowed, nonAllowedArea)
		value = append(value, partial...)
	}
	return value
}

// readServiceArea is nil for a list that is absent or malformed, and for one that allows the whole PLMN.
func readServiceArea(value []byte) *nas.ServiceArea {
	areas := nasie.Areas(ident.FiveGS, value)
	if areas == nil {
		return nil
	}
	return &nas.ServiceArea{NonAllowed: value[0]&nonAllowedArea != 0, Areas: areas}
}
