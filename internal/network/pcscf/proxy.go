package pcscf

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/network/settings"
	"corestub/internal/network/upf"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/sipua"
)

var allow = sip.NewHeader("Allow", "REGISTER, INVITE, ACK, CANCEL, BYE, UPDATE, OPTIONS")

// proxy is one P-CSCF. It answers for the registrar and the PSAP itself.
type proxy struct {
	ims     *IMS
	number  int
	party   trace.Party
	agent   *sipua.Agent
	host    *inet.Host
	sockets *hostSockets // nil unless configured
}

// request is a request of a UE, while it is served.
type request struct {
	*sipua.ServerTx
	*witness
	user *user
}

func newProxy(s *IMS, number int, config settings.PCSCF) *proxy {
	p := &proxy{ims: s, number: number, party: trace.Party(fmt.Sprint("P-CSCF ", number))}
	p.agent = sipua.NewAgent(sipua.Options{Loop: s.options.Loop, Random: s.options.Random, Serve: p.serve, Discard: p.discard})
	for _, address := range []netip.Addr{config.IPv4, config.IPv6} {
		if address.IsValid() {
			p.listenInTunnels(address)
		}
	}
	return p
}

func (p *proxy) listenInTunnels(address netip.Addr) {
	p.host = p.ims.options.UPF.Serve(address)
	p.agent.Listen(p.host, netip.AddrPortFrom(address, sipua.Port))
	media := netip.AddrPortFrom(address, upf.MediaPort)
	p.host.ListenUDP(media, inet.UDPHandler{Receive: func(from netip.AddrPort, packet []byte) {
		if p.ims.hear(mediaSource{address: from}, packet) {
			p.host.SendUDP(media, from, packet)
		}
	}})
	// RTCP is taken and ignored, so that it draws no ICMP error.
	p.host.ListenUDP(netip.AddrPortFrom(address, upf.MediaPort+1), inet.UDPHandler{Receive: func(netip.AddrPort, []byte) {}})
}

func (p *proxy) serve(tx *sipua.ServerTx) {
	s := p.ims
	name := s.nameOf(tx.Link, tx.Request.From().Address)
	r := &request{tx, &witness{proxy: p, ue: name}, s.user(name)}
	r.emergency = r.user != nil && r.isEmergency()
	tx.Watch(r.see)
	if r.user == nil {
		r.refuse(sip.StatusServiceUnavailable, "too many users")
	} else if !r.meetsFault() {
		r.answer()
	}
}

func (r *request) isEmergency() bool {
	switch r.Request.Method {
	case sip.REGISTER:
		return hasSOS(r.Request.Contact()) && expiryOf(r.Request) > 0
	case sip.INVITE:
		return r.opensCall() && r.proxy.ims.isEmergencyTarget(&r.Request.Recipient)
	case sip.CANCEL:
		return r.proxy.ims.isEmergencyTarget(&r.Request.Recipient)
	default:
		return r.call() != nil
	}
}

func (r *request) opensCall() bool { return r.Request.IsInvite() && sipua.ToTag(r.Request) == "" }

// answer is normal service.
func (r *request) answer() {
	switch method, unsupported := r.Request.Method, r.unsupported(); {
	case method == sip.CANCEL:
		r.cancel()
	case unsupported != "":
		r.refuse(sip.StatusBadExtension, "not supported: "+unsupported, sip.NewHeader("Unsupported", unsupported))
	case method == sip.REGISTER:
		r.register()
	case r.opensCall():
		r.invite()
	case method == sip.INVITE || method == sip.UPDATE || method == sip.BYE:
		r.withinCall()
	case method == sip.OPTIONS:
		r.Respond(sip.StatusOK, allow)
	case method == sip.SUBSCRIBE:
		const badEvent = 489
		r.refuse(badEvent, "no event package is served")
	default:
		r.Respond(sip.StatusMethodNotAllowed, allow)
	}
}

// unsupported lists the extensions that a request insists on in vain (RFC 3261 8.2.2.3), such as sec-agree for IPsec.
func (r *request) unsupported() string {
	const most = 16
	var tags []string
	for _, tag := range r.required() {
		if tag != "100rel" && tag != "path" && len(tags) < most && !slices.Contains(tags, tag) {
			tags = append(tags, tag)
		}
	}
	return strings.Join(tags, ", ")
}

func (r *request) required() []string {
	var tags []string
	for _, header := range append(r.Request.GetHeaders("Require"), r.Request.GetHeaders("Proxy-Require")...) {
		tags = append(tags, strings.Fields(strings.ReplaceAll(strings.ToLower(header.Value()), ",", " "))...)
	}
	return tags
}

// refuse sends a failure that no fault asked for, with the reason in the trace.
func (r *request) refuse(status int, reason string, headers ...sip.Header) {
	r.detail = reason
	r.Respond(status, headers...)
}
