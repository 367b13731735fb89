package naseps

import (
	"bytes"

	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// kept copies a mandatory value, without any surplus.
func kept(element nasie.Element, value []byte) []byte {
	return bytes.Clone(value[:min(len(value), element.Max)])
}

func writeAuthenticationRequest(w *nasie.Writer, m *nas.AuthenticationRequest) {
	w.Put(ieKSI, w.KSI(m.KSI))
	w.Put(ieRAND, m.RAND...)
	w.Put(ieAUTN, m.AUTN...)
}

func readAuthenticationRequest(body nasie.Body) (nas.Message, error) {
	return &nas.AuthenticationRequest{
		KSI: nasie.KSI(body.Mandatory[0][0]), RAND: kept(ieRAND, body.Mandatory[1]), AUTN: kept(ieAUTN, body.Mandatory[2]),
	}, nil
}

func writeAuthenticationResponse(w *nasie.Writer, m *nas.AuthenticationResponse) {
	w.Put(ieRES, m.RES...)
}

func readAuthenticationResponse(body nasie.Body) (nas.Message, error) {
	return &nas.AuthenticationResponse{RES: kept(ieRES, body.Mandatory[0])}, nil
}

func writeAuthenticationFailure(w *nasie.Writer, m *nas.AuthenticationFailure) {
	w.Put(ieCause, byte(m.Cause))
	w.Put(nasie.FailureParameter, m.AUTS...)
}

func readAuthenticationFailure(body nasie.Body) (nas.Message, error) {
	return &nas.AuthenticationFailure{Cause: mobilityCause(&body), AUTS: bytes.Clone(body.Optional(nasie.FailureParameter))}, nil
}

func writeSecurityModeCommand(w *nasie.Writer, m *nas.SecurityModeCommand) {
	w.Put(ieAlgorithms, w.Algorithms(m.Algorithms))
	w.Put(ieKSI, w.KSI(m.KSI))
	w.Put(ieReplayedSecurity, m.Replayed...)
	w.PutOctet(ieIMEISVRequest, nasie.Bit(m.WantsIMEISV, nasie.IMEISVRequested))
	w.Put(ieHash, m.HashMME...)
	w.Put(ieSecurity5GS, m.Replayed5GS...)
}

func readSecurityModeCommand(body nasie.Body) (nas.Message, error) {
	return &nas.SecurityModeCommand{
		Algorithms:  nasie.Algorithms(body.Mandatory[0][0]),
		KSI:         nasie.KSI(body.Mandatory[1][0]),
		Replayed:    kept(ieReplayedSecurity, body.Mandatory[2]),
		WantsIMEISV: body.Octet(ieIMEISVRequest)&7 == nasie.IMEISVRequested,
		HashMME:     bytes.Clone(body.Optional(ieHash)),
		Replayed5GS: bytes.Clone(body.Optional(ieSecurity5GS)),
	}, nil
}

func writeSecurityModeComplete(w *nasie.Writer, m *nas.SecurityModeComplete) {
	if m.IMEISV != "" {
		w.Put(ieIMEISV, w.NumericIdentity(codeIMEISV, nas.Identity{Type: nas.IMEISV, PEI: m.IMEISV})...)
	}
	w.Put(ieReplayedMessage, m.Initial...)
}

func readSecurityModeComplete(body nasie.Body) (nas.Message, error) {
	return &nas.SecurityModeComplete{
		IMEISV: nasie.OptionalIMEISV(codeIMEISV, body.Optional(ieIMEISV)), Initial: bytes.Clone(body.Optional(ieReplayedMessage)),
	}, nil
}

func writeSecurityModeReject(w *nasie.Writer, m *nas.SecurityModeReject) {
	w.Put(ieCause, byte(m.Cause))
}

func readSecurityModeReject(body nasie.Body) (nas.Message, error) {
	return &nas.SecurityModeReject{Cause: mobilityCause(&body)}, nil
}
