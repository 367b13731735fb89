package nastest

import (
	"net/netip"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
)

func (g generator) pti() nas.PTI               { return nas.PTI(1 + g.IntN(254)) }
func (g generator) sessionID() ident.SessionID { return ident.SessionID(1 + g.IntN(15)) }

func (g generator) header() nas.Header {
	if g.eps() {
		return nas.Header{Bearer: ident.BearerID(5 + g.IntN(11)), PTI: g.pti()}
	}
	return nas.Header{Session: g.sessionID(), PTI: g.pti()}
}

func (g generator) sessionType() ident.SessionType {
	return oneOf(g, ident.IPv4, ident.IPv6, ident.IPv4v6, ident.Unstructured, ident.Ethernet)
}

func (g generator) requestType() nas.RequestType {
	return nas.RequestType(oneOf(g, nas.InitialRequest.Values()...))
}

func (g generator) ipcp() *nas.IPCP { return maybe(g, &nas.IPCP{Identifier: uint8(g.Uint32())}) }

func (g generator) requestedOptions() nas.Options {
	options := nas.Options{IPCP: g.ipcp(), Wants: nas.Wants{DNSv4: g.flip(), DNSv6: g.flip(), PCSCFv4: g.flip(), PCSCFv6: g.flip(), MTU: g.flip()}}
	g.shareOptions(&options)
	if g.eps() {
		options.Extended, options.Session = g.flip(), maybe(g, g.sessionID())
	}
	return options
}

func (g generator) shareOptions(options *nas.Options) {
	options.Login = maybe(g, &nas.Login{CHAP: g.flip(), Identifier: uint8(g.Uint32())})
	options.Support = nas.Support{IMSSignalling: g.flip(), NetworkBearers: g.flip(), LocalAddress: g.flip()}
}

func (g generator) pdnRequest() *nas.SessionRequest {
	return &nas.SessionRequest{
		Header: nas.Header{PTI: g.pti()}, Type: g.sessionType(), Options: g.requestedOptions(),
		Request: g.requestType(), DNN: maybe(g, g.dnn()), HasInformation: g.flip(),
	}
}

func (g generator) sessionAccept() *nas.SessionAccept {
	accept := &nas.SessionAccept{
		Header: g.header(), Type: g.sessionType(), DNN: g.dnn(), QoS: oneOf[uint8](g, 5, 9), Cause: maybe(g, g.sm()),
		Options: nas.Options{IPCP: g.ipcp(), DNS: some(g, 3, g.address), PCSCF: some(g, 4, g.address), MTU: maybe[uint16](g, 1400)},
	}
	if accept.Type == ident.IPv4 || accept.Type == ident.IPv4v6 {
		accept.IPv4 = netip.AddrFrom4([4]byte(g.octets(4)))
	}
	if accept.Type == ident.IPv6 || accept.Type == ident.IPv4v6 {
		accept.InterfaceID = [8]byte(g.octets(8))
	}
	if g.shareOptions(&accept.Options); !g.eps() {
		accept.SSCMode, accept.NotAlwaysOn = oneOf[uint8](g, 1, 2, 3), g.flip()
	}
	accept.Options.Extended = g.eps() && g.flip()
	switch {
	case g.flip():
	case g.eps():
		accept.Options.Slice, accept.Options.PLMN = new(g.slice()), g.plmn()
	default:
		accept.Slice = new(g.slice())
	}
	return accept
}

func (g generator) sessionReject() *nas.SessionReject {
	return &nas.SessionReject{
		Header: g.header(), Cause: g.sm(), BackOff: g.timer(nas.GPRSTimer3),
		ReAttempt: maybe(g, &nas.ReAttempt{OtherSystem: g.flip(), EquivalentPLMN: g.flip()}),
	}
}
