// Package ability names what a driver can do. The configuration claims abilities, and scenarios need them.
package ability

import "corestub/internal/base/yamlfile"

// Ability is something that a driver can do.
type Ability string

// The abilities.
const (
	NR                 Ability = "nr"
	EUTRA              Ability = "e-utra"
	NonThreeGPP        Ability = "non-3gpp"
	Transfer           Ability = "transfer"     // moves an ongoing emergency session
	ChangeCells        Ability = "change-cells" // more than one cell, or a change of cells
	SharedCells        Ability = "shared-cells" // a cell with several PLMNs
	Barring            Ability = "barring"
	LoseUplink         Ability = "lose-uplink"
	RemoveUSIM         Ability = "remove-usim"
	DialWhileSearching Ability = "dial-while-searching" // dials before it has registered, and then registers normally
	ServiceGap         Ability = "service-gap"
	Data               Ability = "data" // the connect step
	HangUpCall         Ability = "hang-up"
	IMS                Ability = "ims"
	BreakRadio         Ability = "break-radio" // fails the radio link, and resets or restarts a base station
	Handover           Ability = "handover"
)

// Values lists the abilities for file readers.
func (Ability) Values() []string {
	return yamlfile.Words(NR, EUTRA, NonThreeGPP, Transfer, ChangeCells, SharedCells, Barring, LoseUplink, RemoveUSIM,
		DialWhileSearching, ServiceGap, Data, HangUpCall, IMS, BreakRadio, Handover)
}
