package nas5gs

import (
	"cmp"
	"encoding/binary"
	"fmt"

	"github.com/free5gc/nas/nasMessage"
	"github.com/free5gc/nas/nasType"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// The types of identity (9.11.3.4).
const (
	codeNone = iota
	codeSUCI
	codeGUTI
	codeIMEI
	codeSTMSI
	codeIMEISV
)

var identityTypes = nasie.Codes[nas.IdentityType]{
	codeSUCI: nas.SUCI, codeGUTI: nas.GUTI, codeIMEI: nas.IMEI, codeSTMSI: nas.GUTI, codeIMEISV: nas.IMEISV,
}

const (
	stmsiSize      = 7
	suciHeaderSize = 8
	supiFormat     = 0x70
	naiFormat      = 0x10
)

func identityOctets(w *nasie.Writer, identity nas.Identity) []byte {
	switch {
	case identity.Type == nas.NoIdentity:
		return []byte{codeNone}
	case identity.Type == nas.SUCI:
		return suciOctets(w, identity.SUCI)
	case identity.Type == nas.GUTI && identity.GUTI.PLMN.IsZero():
		value := stmsiOctets(identity.GUTI)
		return value[:]
	case identity.Type == nas.GUTI:
		value := w.GUTI(codeGUTI, identity.GUTI)
		return value[:]
	default:
		return w.NumericIdentity(identityTypes.Code(w, "5GS identity type", identity.Type), identity)
	}
}

// readIdentity takes a MAC address or an EUI-64, which only wireline access has, for no identity.
func readIdentity(value []byte) (identity nas.Identity, err error) {
	code := value[0] & nasie.IdentityCode
	identity.Type = identityTypes.Value(code)
	switch code {
	case codeSUCI:
		identity.SUCI, err = readSUCI(value)
	case codeGUTI:
		identity.GUTI, err = nasie.GUTI(value)
	case codeSTMSI:
		identity.GUTI, err = readSTMSI(value)
	case codeIMEI, codeIMEISV:
		return nasie.NumericIdentity(identity.Type, value)
	}
	return identity, err
}

func suciOctets(w *nasie.Writer, suci ident.SUCI) []byte {
	if len(suci.Output) == 0 || len(suci.RoutingIndicator) > 4 {
		w.Failf("a SUCI needs a scheme output, and a routing indicator of at most 4 digits")
	}
	if suci.Home.IsZero() {
		return append([]byte{naiFormat | codeSUCI}, suci.Output...)
	}
	home := w.PLMN(suci.Home)
	routing := [2]byte{0xff, 0xff}
	w.AppendDigits(routing[:0], nasie.Decimal, cmp.Or(suci.RoutingIndicator, "0"))
	header := [suciHeaderSize]byte{codeSUCI, home[0], home[1], home[2], routing[0], routing[1], byte(suci.Scheme), suci.KeyID}
	return append(header[:], suci.Output...)
}

func readSUCI(value []byte) (ident.SUCI, error) {
	// Formats 1 to 3 are NAIs, and all others are read as IMSI.
	if format := value[0] & supiFormat >> 4; format >= 1 && format <= 3 && len(value) > 1 {
		return ident.SUCI{Output: value[1:]}, nil
	}
	if len(value) <= suciHeaderSize {
		return ident.SUCI{}, fmt.Errorf("a SUCI of %d octets has no scheme output", len(value))
	}
	home, err := ident.PLMNFromOctets(value[1:4], ident.NASOrder)
	if err != nil {
		return ident.SUCI{}, fmt.Errorf("SUCI: %w", err)
	}
	routing, err := nasie.Digits(value[4:6], nasie.Decimal, 0)
	if err != nil {
		return ident.SUCI{}, fmt.Errorf("routing indicator: %w", err)
	}
	return ident.SUCI{
		Home: home, RoutingIndicator: cmp.Or(routing, "0"),
		Scheme: ident.ProtectionScheme(value[6] & 0x0f), KeyID: value[7], Output: value[suciHeaderSize:],
	}, nil
}

func stmsiOctets(guti ident.GUTI) [stmsiSize]byte {
	value := [stmsiSize]byte{0xf0 | codeSTMSI, byte(guti.Node >> 8), byte(guti.Node)}
	binary.BigEndian.PutUint32(value[3:], uint32(guti.TMSI))
	return value
}

func readSTMSI(value []byte) (ident.GUTI, error) {
	if len(value) < stmsiSize || value[0]&nasie.IdentityCode != codeSTMSI {
		return ident.GUTI{}, fmt.Errorf("%x is not a 5G-S-TMSI", value)
	}
	return ident.GUTI{Node: ident.NodeID(binary.BigEndian.Uint16(value[1:])), TMSI: ident.TMSI(binary.BigEndian.Uint32(value[3:]))}, nil
}

func writeIdentityRequest(w *nasie.Writer, m *nas.IdentityRequest) {
	var pdu nasMessage.IdentityRequest
	pdu.SpareHalfOctetAndIdentityType.Octet = identityTypes.Code(w, "5GS identity type", m.Type)
	w.Fail(pdu.EncodeIdentityRequest(&w.Buffer))
}

func readIdentityRequest(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.IdentityRequest
	err := unpack(&body, pdu.DecodeIdentityRequest)
	// The unused code 0 is read as SUCI (9.11.3.3).
	code := max(pdu.SpareHalfOctetAndIdentityType.Octet&nasie.IdentityCode, codeSUCI)
	return &nas.IdentityRequest{Type: identityTypes.Value(code)}, err
}

func writeIdentityResponse(w *nasie.Writer, m *nas.IdentityResponse) {
	pdu := nasMessage.IdentityResponse{MobileIdentity: required[nasType.MobileIdentity](w, ieAnyIdentity, identityOctets(w, m.Identity))}
	w.Fail(pdu.EncodeIdentityResponse(&w.Buffer))
}

func readIdentityResponse(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.IdentityResponse
	if err := unpack(&body, pdu.DecodeIdentityResponse); err != nil {
		return nil, err
	}
	identity, err := readIdentity(pdu.Buffer)
	return &nas.IdentityResponse{Identity: identity}, err
}
