package radio

import (
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/ran"
)

// redirect carries out emergency services fallback (TS 23.502 4.13.4.2). A gNB with no E-UTRA neighbour cannot.
func (l *Link) redirect() {
	if slices.ContainsFunc(l.station.ran.Cells, func(cell trace.Cell) bool { return cell.RAT == ident.EUTRA }) {
		l.send(&ran.ReleaseRequest{Cause: ran.Redirection})
	}
}
