package naseps

import (
	"errors"
	"fmt"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// requestTypes is TS 24.008 table 10.5.173. Code 3 is RLOS.
var requestTypes = nasie.Codes[nas.RequestType]{
	1: nas.InitialRequest, 2: nas.ExistingSession, 3: nas.OtherRequest, 4: nas.InitialEmergency, 6: nas.ExistingEmergency,
}

// pdnTypes is table 9.9.4.10.1.
var pdnTypes = nasie.Codes[ident.SessionType]{1: ident.IPv4, 2: ident.IPv6, 3: ident.IPv4v6, 4: ident.IPv6, 5: ident.Unstructured, 6: ident.Ethernet}

const informationFollows = 0x01

// apnAMBR is the 1 Gbps of the session AMBR, down and up: 232 Mbps and three times 256 (9.9.4.2).
var apnAMBR = []byte{0xfe, 0xfe, 0xee, 0xee, 3, 3}

// putOptions uses the form that was asked for. Either stands last of what is sent.
func putOptions(w *nasie.Writer, extended bool, value []byte) {
	switch {
	case !extended:
		w.Put(ieOptions, value...)
	case len(value) == 0:
		w.Put(nasie.ExtendedOptions, nasie.ConfigurationProtocol)
	default:
		w.Put(nasie.ExtendedOptions, value...)
	}
}

// readOptions prefers the ePCO, should a message have both.
func readOptions(body *nasie.Body, unpack func(ident.System, []byte) nas.Options) nas.Options {
	value := body.Optional(nasie.ExtendedOptions)
	if value == nil {
		return unpack(ident.EPS, body.Optional(ieOptions))
	}
	options := unpack(ident.EPS, value)
	options.Extended = true
	return options
}

func writeConnectivityRequest(w *nasie.Writer, m *nas.SessionRequest) {
	w.Put(ieType, pdnTypes.Code(w, "PDN type", m.Type)<<4|requestTypes.Code(w, "request type", m.Request))
	w.PutOctet(ieInformationFlag, nasie.Bit(m.HasInformation, informationFollows))
	w.Put(ieAPN, w.DNN(m.DNN)...)
	putOptions(w, m.Options.Extended, nasie.RequestOctets(ident.EPS, &m.Options))
}

func readConnectivityRequest(body nasie.Body) (nas.Message, error) {
	pdnType, requestType := body.Mandatory[0][0]>>4&7, body.Mandatory[0][0]&7
	m := &nas.SessionRequest{
		Header: body.Header, Type: pdnTypes.Value(pdnType), Request: requestTypes.Value(requestType),
		HasInformation: body.Octet(ieInformationFlag)&informationFollows != 0,
		DNN:            nasie.DNN(body.Optional(ieAPN)),
		Options:        readOptions(&body, nasie.RequestedOptions),
	}
	switch {
	case m.Type == "":
		return nil, fmt.Errorf("PDN type %d is reserved", pdnType)
	case m.Request == "":
		return nil, fmt.Errorf("request type %d is reserved", requestType)
	default:
		return m, nil
	}
}

func writeConnectivityReject(w *nasie.Writer, m *nas.SessionReject) {
	w.Put(ieCause, byte(m.Cause))
	w.PutTimer(nasie.BackOffValue, nas.GPRSTimer3, m.BackOff)
	w.PutReAttempt(ieReAttempt, m.ReAttempt)
}

func readConnectivityReject(body nasie.Body) (nas.Message, error) {
	return &nas.SessionReject{
		Header: body.Header, Cause: cause.SM(body.Mandatory[0][0]),
		BackOff: body.Timer(nasie.BackOffValue, nas.GPRSTimer3), ReAttempt: nasie.ReAttempt(body.Optional(ieReAttempt)),
	}, nil
}

func writeBearerRequest(w *nasie.Writer, m *nas.SessionAccept) {
	w.Put(ieQoS, m.QoS)
	w.Put(ieBearerAPN, w.DNN(m.DNN)...)
	if code := pdnTypes.Code(w, "PDN type", m.Type); nasie.HasAddress(m.Type) {
		w.Put(ieAddress, w.AppendAddress(append(make([]byte, 0, 13), code), m)...)
	} else {
		w.Put(ieAddress, code, 0, 0, 0, 0)
	}
	w.Put(ieAPNAMBR, apnAMBR...)
	w.PutOctet(ieSessionCause, byte(m.Cause))
	putOptions(w, m.Options.Extended, offerThatFits(w, *m))
}

// offerThatFits leaves out the last P-CSCFs of a list too long for a PCO. A UE need keep only three of each family.
func offerThatFits(w *nasie.Writer, accept nas.SessionAccept) []byte {
	for options := &accept.Options; ; options.PCSCF = options.PCSCF[:len(options.PCSCF)-1] {
		value := w.OfferOctets(ident.EPS, &accept)
		if options.Extended || len(value) <= ieOptions.Max || len(options.PCSCF) <= 1 {
			return value
		}
	}
}

func readBearerRequest(body nasie.Body) (nas.Message, error) {
	address := body.Mandatory[2]
	m := &nas.SessionAccept{
		Header: body.Header, QoS: body.Mandatory[0][0], DNN: nasie.DNN(body.Mandatory[1]), Type: pdnTypes.Value(address[0] & 7),
		Cause: cause.SM(body.Octet(ieSessionCause)), Options: readOptions(&body, nasie.OfferedOptions),
	}
	if m.Type == "" || !nasie.ReadAddress(m, address[1:]) {
		return nil, errors.New("the PDN address is of a reserved type, or too short for its type")
	}
	return m, nil
}

func writeInformationResponse(w *nasie.Writer, m *nas.InformationResponse) {
	w.Put(ieAPN, w.DNN(m.DNN)...)
	putOptions(w, m.Options.Extended, nasie.RequestOctets(ident.EPS, &m.Options))
}

func readInformationResponse(body nasie.Body) (nas.Message, error) {
	return &nas.InformationResponse{
		Header: body.Header, DNN: nasie.DNN(body.Optional(ieAPN)), Options: readOptions(&body, nasie.RequestedOptions),
	}, nil
}

func writeDisconnectRequest(w *nasie.Writer, m *nas.ReleaseRequest) {
	if m.Linked > lastBearer {
		w.Failf("%d is not an EPS bearer identity", m.Linked)
	}
	w.Put(ieLinkedBearer, byte(m.Linked))
}

func readDisconnectRequest(body nasie.Body) (nas.Message, error) {
	return &nas.ReleaseRequest{Header: body.Header, Linked: ident.BearerID(body.Mandatory[0][0] & 0x0f)}, nil
}

func writeAllocationReject(w *nasie.Writer, m *nas.ModificationReject) { w.Put(ieCause, byte(m.Cause)) }

func readAllocationReject(body nasie.Body) (nas.Message, error) {
	return &nas.ModificationReject{Header: body.Header, Cause: cause.SM(body.Mandatory[0][0]), Allocation: true}, nil
}
