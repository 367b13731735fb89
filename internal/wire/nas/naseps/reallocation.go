package naseps

import (
	"errors"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// The elements of GUTI REALLOCATION COMMAND (8.2.16).
var (
	ieNewGUTI  = nasie.Short("GUTI", nasie.GUTISize, nasie.GUTISize)
	ieNewAreas = nasie.OptionalShort(0x54, "TAI list", 6, 96)
)

func writeReallocation(w *nasie.Writer, m *nas.ConfigurationUpdate) {
	if m.GUTI == nil {
		w.Failf("the GUTI is missing")
	}
	putGUTI(w, ieNewGUTI, m.GUTI)
	w.Put(ieNewAreas, w.Areas(ident.EPS, m.Areas)...)
}

func readReallocation(body nasie.Body) (nas.Message, error) {
	guti := nasie.OptionalGUTI(codeGUTI, body.Mandatory[0])
	if guti == nil {
		return nil, errors.New("its identity is not a GUTI")
	}
	return &nas.ConfigurationUpdate{GUTI: guti, Areas: nasie.Areas(ident.EPS, body.Optional(ieNewAreas))}, nil
}
