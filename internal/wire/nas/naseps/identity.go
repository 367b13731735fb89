package naseps

import (
	"cmp"
	"encoding/binary"
	"fmt"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

const (
	codeTMSI   = 4
	codeIMEISV = 3
	codeGUTI   = 6
	tmsiSize   = 5
)

// The two kinds of identity number their types differently: an IMEI is 3 in one, and 2 in the other.
var (
	epsIdentityTypes = nasie.Codes[nas.IdentityType]{1: nas.IMSI, 3: nas.IMEI, codeGUTI: nas.GUTI}                         // 9.9.3.12
	identityTypes    = nasie.Codes[nas.IdentityType]{1: nas.IMSI, 2: nas.IMEI, codeIMEISV: nas.IMEISV, codeTMSI: nas.GUTI} // TS 24.008 10.5.1.4
)

func putEPSIdentity(w *nasie.Writer, identity nas.Identity) {
	if identity.Type == nas.GUTI {
		putGUTI(w, ieEPSIdentity, &identity.GUTI)
	} else {
		w.Put(ieEPSIdentity, w.NumericIdentity(epsIdentityTypes.Code(w, "EPS mobile identity type", identity.Type), identity)...)
	}
}

func putGUTI(w *nasie.Writer, element nasie.Element, guti *ident.GUTI) {
	if guti != nil {
		value := w.GUTI(codeGUTI, *guti)
		w.Put(element, value[:]...)
	}
}

func readEPSIdentity(value []byte) (nas.Identity, error) {
	switch kind := epsIdentityTypes.Value(value[0] & nasie.IdentityCode); kind {
	case nas.NoIdentity:
		return nas.Identity{}, fmt.Errorf("EPS mobile identity type %d is reserved", value[0]&nasie.IdentityCode)
	case nas.GUTI:
		guti, err := nasie.GUTI(value)
		return nas.Identity{Type: kind, GUTI: guti}, err
	default:
		return nasie.NumericIdentity(kind, value)
	}
}

func tmsiOctets(tmsi ident.TMSI) []byte {
	return binary.BigEndian.AppendUint32([]byte{0xf0 | codeTMSI}, uint32(tmsi))
}

// readTMSI gives a GUTI of which only the M-TMSI is known.
func readTMSI(value []byte) (ident.GUTI, error) {
	if len(value) < tmsiSize || value[0]&nasie.IdentityCode != codeTMSI {
		return ident.GUTI{}, fmt.Errorf("%x is not a TMSI", value)
	}
	return ident.GUTI{TMSI: ident.TMSI(binary.BigEndian.Uint32(value[1:]))}, nil
}

func writeIdentityRequest(w *nasie.Writer, m *nas.IdentityRequest) {
	w.Put(ieType, identityTypes.Code(w, "EPS identity type", m.Type))
}

// readIdentityRequest takes unused codes for the IMSI (TS 24.008 10.5.5.9).
func readIdentityRequest(body nasie.Body) (nas.Message, error) {
	return &nas.IdentityRequest{Type: cmp.Or(identityTypes.Value(body.Mandatory[0][0]&nasie.IdentityCode), nas.IMSI)}, nil
}

func writeIdentityResponse(w *nasie.Writer, m *nas.IdentityResponse) {
	switch m.Identity.Type {
	case nas.NoIdentity:
		w.Put(ieIdentity, 0, 0, 0)
	case nas.GUTI:
		w.Put(ieIdentity, tmsiOctets(m.Identity.GUTI.TMSI)...)
	default:
		w.Put(ieIdentity, w.NumericIdentity(identityTypes.Code(w, "EPS identity type", m.Identity.Type), m.Identity)...)
	}
}

func readIdentityResponse(body nasie.Body) (_ nas.Message, err error) {
	value := body.Mandatory[0]
	identity := nas.Identity{Type: identityTypes.Value(value[0] & nasie.IdentityCode)}
	switch identity.Type {
	case nas.NoIdentity:
	case nas.GUTI:
		identity.GUTI, err = readTMSI(value)
	default:
		identity, err = nasie.NumericIdentity(identity.Type, value)
	}
	return &nas.IdentityResponse{Identity: identity}, err
}
