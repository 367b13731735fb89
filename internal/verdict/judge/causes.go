package judge

import (
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
)

// treated is the causes that have a paragraph of their own in TS 24.501 5.5.1.2.5 and TS 24.301 5.5.1.2.5.
// Some of them are abnormal in some circumstances; the rules then draw nothing from them.
var treated = map[ident.System][]cause.MM{
	ident.FiveGS: {3, 5, 6, 7, 10, 11, 12, 13, 15, 22, 27, 31, 36, 62, 72, 73, 74, 75, 76, 77, 78, 79, 80, 81, 82},
	ident.EPS:    {3, 5, 6, 7, 8, 11, 12, 13, 14, 15, 22, 25, 31, 35, 36, 42, 78},
}

// reselecting is the causes among them after which the UE may look for another PLMN, cell or system.
var reselecting = map[ident.System][]cause.MM{
	ident.FiveGS: {11, 13, 15, 27, 31, 36, 62, 72, 73, 74, 75, 76, 77, 78, 79, 80, 81, 82},
	ident.EPS:    {11, 13, 14, 15, 25, 31, 35, 36, 42, 78},
}

// registerAfresh is the causes that de-register a UE which asked for an update or for service, and no more.
var registerAfresh = []cause.MM{cause.IdentityNotDerived, cause.ImplicitlyDeregistered, cause.NoBearerActive}

// protocolErrors is the causes on which a normal registration's attempt counter should be set to 5.
var protocolErrors = []cause.MM{cause.SemanticallyIncorrect, cause.InvalidMandatory, cause.UnknownMessageType, cause.UnknownIE, cause.ProtocolError}

// abnormal reports whether a registration failed in abnormal case c, d or e of TS 24.501 5.5.1.2.7.
func (a *attempt) abnormal() bool {
	if a.how != rejected {
		return a.failed()
	}
	reject := a.end
	if reject.MMCause == cause.Congestion {
		return reject.Protected && !reject.T3346.Runs()
	}
	return reject.Kind == trace.RegistrationReject && !slices.Contains(treated[reject.system()], reject.MMCause)
}

// mayLeavePLMN reports whether the failure lets the UE select another network, which lifts the duties that hold only
// where it stays. #15 makes it look for a cell, not for a PLMN, so it needs to hear another one.
func (a *attempt) mayLeavePLMN() bool {
	if a.how != rejected || !slices.Contains(reselecting[a.end.system()], a.end.MMCause) {
		return false
	}
	plmns, cells := a.end.after.equivalentTo(a.end.PLMN), a.end.after.heard()
	other := func(cell trace.Cell) bool {
		return slices.ContainsFunc(cell.PLMNs, func(plmn ident.PLMN) bool { return !slices.Contains(plmns, plmn) })
	}
	return a.end.MMCause != cause.NoSuitableCells || len(cells) == 0 || slices.ContainsFunc(cells, other)
}
