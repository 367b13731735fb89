package nas5gs

import (
	"cmp"
	"errors"

	"github.com/free5gc/nas/nasMessage"
	"github.com/free5gc/nas/nasType"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// The bits of the de-registration type (9.11.3.20).
const (
	reregister = 0x04
	switchOff  = 0x08
)

func accessBits(accesses []ident.Access) (bits byte) {
	for _, access := range accesses {
		bits |= accessBit(access)
	}
	return cmp.Or(bits, over3GPP)
}

func readAccesses(bits byte) ([]ident.Access, error) {
	switch bits & (over3GPP | overNon3GPP) {
	case over3GPP:
		return []ident.Access{ident.ThreeGPP}, nil
	case overNon3GPP:
		return []ident.Access{ident.NonThreeGPP}, nil
	case over3GPP | overNon3GPP:
		return []ident.Access{ident.ThreeGPP, ident.NonThreeGPP}, nil
	default:
		return nil, errors.New("access type 0 is reserved")
	}
}

func writeDeregistrationByUE(w *nasie.Writer, m *nas.DeregistrationRequest) {
	pdu := nasMessage.DeregistrationRequestUEOriginatingDeregistration{
		MobileIdentity5GS: required[nasType.MobileIdentity5GS](w, ieIdentity, identityOctets(w, m.Identity)),
	}
	pdu.NgksiAndDeregistrationType.Octet = w.KSI(m.KSI)<<4 | nasie.Bit(m.SwitchOff, switchOff) | accessBits(m.Accesses)
	w.Fail(pdu.EncodeDeregistrationRequestUEOriginatingDeregistration(&w.Buffer))
}

func readDeregistrationByUE(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.DeregistrationRequestUEOriginatingDeregistration
	if err := unpack(&body, pdu.DecodeDeregistrationRequestUEOriginatingDeregistration); err != nil {
		return nil, err
	}
	first := pdu.NgksiAndDeregistrationType.Octet
	accesses, accessErr := readAccesses(first)
	identity, identityErr := readIdentity(pdu.Buffer)
	return &nas.DeregistrationRequest{
		Accesses: accesses, SwitchOff: first&switchOff != 0, KSI: nasie.KSI(first >> 4), Identity: identity,
	}, cmp.Or(accessErr, identityErr)
}

func writeDeregistrationByAMF(w *nasie.Writer, m *nas.DeregistrationRequest) {
	pdu := nasMessage.DeregistrationRequestUETerminatedDeregistration{Cause5GMM: fixed[nasType.Cause5GMM](ieMobilityCause, uint8(m.Cause))}
	pdu.SpareHalfOctetAndDeregistrationType.Octet = nasie.Bit(m.Reregister, reregister) | accessBits(m.Accesses)
	w.Fail(pdu.EncodeDeregistrationRequestUETerminatedDeregistration(&w.Buffer))
}

func readDeregistrationByAMF(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.DeregistrationRequestUETerminatedDeregistration
	if err := unpack(&body, pdu.DecodeDeregistrationRequestUETerminatedDeregistration); err != nil {
		return nil, err
	}
	first := pdu.SpareHalfOctetAndDeregistrationType.Octet
	accesses, err := readAccesses(first)
	return &nas.DeregistrationRequest{Accesses: accesses, Reregister: first&reregister != 0, Cause: cause.MM(fixedValue(pdu.Cause5GMM))}, err
}
