package nas5gs

import (
	"github.com/free5gc/nas/nasMessage"
	"github.com/free5gc/nas/nasType"

	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// retransmitInitial is RINMR in the additional 5G security information (9.11.3.12).
const retransmitInitial = 0x02

func writeAuthenticationRequest(w *nasie.Writer, m *nas.AuthenticationRequest) {
	if !w.Fits(ieRAND, m.RAND) || !w.Fits(ieAUTN, m.AUTN) {
		return
	}
	pdu := nasMessage.AuthenticationRequest{
		SpareHalfOctetAndNgksi:      nasType.SpareHalfOctetAndNgksi{Octet: w.KSI(m.KSI)},
		ABBA:                        nasType.ABBA{Len: 2, Buffer: []byte{0, 0}},
		AuthenticationParameterRAND: &nasType.AuthenticationParameterRAND{Iei: ieRAND.IEI, Octet: [16]byte(m.RAND)},
		AuthenticationParameterAUTN: &nasType.AuthenticationParameterAUTN{Iei: ieAUTN.IEI, Len: 16, Octet: [16]byte(m.AUTN)},
	}
	w.Fail(pdu.EncodeAuthenticationRequest(&w.Buffer))
}

// readAuthenticationRequest leaves RAND and AUTN nil for EAP.
func readAuthenticationRequest(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.AuthenticationRequest
	err := unpack(&body, pdu.DecodeAuthenticationRequest)
	m := &nas.AuthenticationRequest{KSI: nasie.KSI(pdu.SpareHalfOctetAndNgksi.Octet)}
	if pdu.AuthenticationParameterRAND != nil && pdu.AuthenticationParameterAUTN != nil {
		m.RAND, m.AUTN = pdu.AuthenticationParameterRAND.Octet[:], pdu.AuthenticationParameterAUTN.Octet[:]
	}
	return m, err
}

func writeAuthenticationResponse(w *nasie.Writer, m *nas.AuthenticationResponse) {
	var pdu nasMessage.AuthenticationResponse
	if len(m.RES) > 0 && w.Fits(ieRES, m.RES) {
		pdu.AuthenticationResponseParameter = &nasType.AuthenticationResponseParameter{Iei: ieRES.IEI, Len: 16, Octet: [16]byte(m.RES)}
	}
	w.Fail(pdu.EncodeAuthenticationResponse(&w.Buffer))
}

func readAuthenticationResponse(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.AuthenticationResponse
	err := unpack(&body, pdu.DecodeAuthenticationResponse)
	m := new(nas.AuthenticationResponse)
	if pdu.AuthenticationResponseParameter != nil {
		m.RES = pdu.AuthenticationResponseParameter.Octet[:]
	}
	return m, err
}

func writeAuthenticationFailure(w *nasie.Writer, m *nas.AuthenticationFailure) {
	pdu := nasMessage.AuthenticationFailure{Cause5GMM: nasType.Cause5GMM{Octet: uint8(m.Cause)}}
	if len(m.AUTS) > 0 && w.Fits(nasie.FailureParameter, m.AUTS) {
		pdu.AuthenticationFailureParameter = &nasType.AuthenticationFailureParameter{
			Iei: nasie.FailureParameter.IEI, Len: 14, Octet: [14]byte(m.AUTS),
		}
	}
	w.Fail(pdu.EncodeAuthenticationFailure(&w.Buffer))
}

func readAuthenticationFailure(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.AuthenticationFailure
	err := unpack(&body, pdu.DecodeAuthenticationFailure)
	m := &nas.AuthenticationFailure{Cause: cause.MM(pdu.Cause5GMM.Octet)}
	if pdu.AuthenticationFailureParameter != nil {
		m.AUTS = pdu.AuthenticationFailureParameter.Octet[:]
	}
	return m, err
}

func writeSecurityModeCommand(w *nasie.Writer, m *nas.SecurityModeCommand) {
	w.Fits(ieReplayedSecurity, m.Replayed)
	pdu := nasMessage.SecurityModeCommand{
		SelectedNASSecurityAlgorithms:  nasType.SelectedNASSecurityAlgorithms{Octet: w.Algorithms(m.Algorithms)},
		SpareHalfOctetAndNgksi:         nasType.SpareHalfOctetAndNgksi{Octet: w.KSI(m.KSI)},
		ReplayedUESecurityCapabilities: nasType.ReplayedUESecurityCapabilities{Len: uint8(len(m.Replayed)), Buffer: m.Replayed},
	}
	if m.WantsIMEISV {
		pdu.IMEISVRequest = &nasType.IMEISVRequest{Octet: ieIMEISVRequest.IEI | nasie.IMEISVRequested}
	}
	if m.WantsInitial {
		pdu.Additional5GSecurityInformation = &nasType.Additional5GSecurityInformation{
			Iei: ieAdditionalSecurity.IEI, Len: 1, Octet: retransmitInitial,
		}
	}
	w.Fail(pdu.EncodeSecurityModeCommand(&w.Buffer))
}

func readSecurityModeCommand(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.SecurityModeCommand
	err := unpack(&body, pdu.DecodeSecurityModeCommand)
	additional := pdu.Additional5GSecurityInformation
	return &nas.SecurityModeCommand{
		KSI:          nasie.KSI(pdu.SpareHalfOctetAndNgksi.Octet),
		Algorithms:   nasie.Algorithms(pdu.SelectedNASSecurityAlgorithms.Octet),
		Replayed:     pdu.ReplayedUESecurityCapabilities.Buffer,
		WantsIMEISV:  pdu.IMEISVRequest != nil && pdu.IMEISVRequest.Octet&7 == nasie.IMEISVRequested,
		WantsInitial: additional != nil && additional.Octet&retransmitInitial != 0,
	}, err
}

func writeSecurityModeComplete(w *nasie.Writer, m *nas.SecurityModeComplete) {
	pdu := nasMessage.SecurityModeComplete{NASMessageContainer: long[nasType.NASMessageContainer](w, ieContainer, m.Initial)}
	if m.IMEISV != "" {
		pdu.IMEISV = &nasType.IMEISV{Iei: ieIMEISV.IEI, Len: 9}
		copy(pdu.IMEISV.Octet[:], w.NumericIdentity(codeIMEISV, nas.Identity{Type: nas.IMEISV, PEI: m.IMEISV}))
	}
	w.Fail(pdu.EncodeSecurityModeComplete(&w.Buffer))
}

func readSecurityModeComplete(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.SecurityModeComplete
	err := unpack(&body, pdu.DecodeSecurityModeComplete)
	m := &nas.SecurityModeComplete{Initial: longValue(pdu.NASMessageContainer)}
	if pdu.IMEISV != nil {
		m.IMEISV = nasie.OptionalIMEISV(codeIMEISV, pdu.IMEISV.Octet[:])
	}
	return m, err
}

func writeSecurityModeReject(w *nasie.Writer, m *nas.SecurityModeReject) {
	pdu := nasMessage.SecurityModeReject{Cause5GMM: nasType.Cause5GMM{Octet: uint8(m.Cause)}}
	w.Fail(pdu.EncodeSecurityModeReject(&w.Buffer))
}

func readSecurityModeReject(body nasie.Body) (nas.Message, error) {
	var pdu nasMessage.SecurityModeReject
	err := unpack(&body, pdu.DecodeSecurityModeReject)
	return &nas.SecurityModeReject{Cause: cause.MM(pdu.Cause5GMM.Octet)}, err
}
