package naseps

import (
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// The detach types (9.9.3.7), which differ by direction.
const (
	epsDetachByUE  = 1
	imsiDetachByUE = 2
	switchOff      = 0x08

	reattachRequired    = 1
	reattachNotRequired = 2
	imsiDetachByMME     = 3
)

func writeDetachByUE(w *nasie.Writer, m *nas.DeregistrationRequest) {
	kind := byte(epsDetachByUE)
	if m.IMSIOnly {
		kind = imsiDetachByUE
	}
	w.Put(ieTypeAndKSI, w.KSI(m.KSI)<<4|nasie.Bit(m.SwitchOff, switchOff)|kind)
	putEPSIdentity(w, m.Identity)
}

func readDetachByUE(body nasie.Body) (nas.Message, error) {
	first := body.Mandatory[0][0]
	identity, err := readEPSIdentity(body.Mandatory[1])
	return &nas.DeregistrationRequest{
		IMSIOnly: first&7 == imsiDetachByUE, SwitchOff: first&switchOff != 0, KSI: nasie.KSI(first >> 4), Identity: identity,
	}, err
}

func writeDetachByMME(w *nasie.Writer, m *nas.DeregistrationRequest) {
	switch {
	case m.IMSIOnly:
		w.Put(ieType, imsiDetachByMME)
	case m.Reregister:
		w.Put(ieType, reattachRequired)
	default:
		w.Put(ieType, reattachNotRequired)
	}
	w.PutOctet(ieMobilityCause, byte(m.Cause))
}

func readDetachByMME(body nasie.Body) (nas.Message, error) {
	kind := body.Mandatory[0][0] & 7
	return &nas.DeregistrationRequest{
		IMSIOnly: kind == imsiDetachByMME, Reregister: kind == reattachRequired, Cause: cause.MM(body.Octet(ieMobilityCause)),
	}, nil
}
