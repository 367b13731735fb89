package pcscf

import (
	"cmp"
	"fmt"
	"math"
	"net/netip"
	"slices"
	"strings"

	"github.com/emiago/sipgo/sip"
	"github.com/icholy/digest"

	"corestub/internal/network/settings"
	"corestub/internal/network/upf"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/sipua"
)

var allow = sip.NewHeader("Allow", "REGISTER, INVITE, ACK, CANCEL, BYE, PRACK, UPDATE, SUBSCRIBE, OPTIONS")

var supported = sip.NewHeader("Supported", "100rel, precondition, timer")

// extensions is the option tags that a request may require.
var extensions = []string{sipua.Reliable, sipua.Precondition, sipua.Timer, sipua.SecAgree, "path"}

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
	user     *user
	security *security // in which it came; nil if it is unprotected
	trying   bool

	authorization *digest.Credentials // once parsed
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
	p.ims.tunnels = p.host
	p.ims.observeESP(p.host)
	p.agent.Listen(p.host, netip.AddrPortFrom(address, sipua.Port))
	media := netip.AddrPortFrom(address, upf.MediaPort)
	p.host.ListenUDP(media, inet.UDPHandler{Receive: func(from netip.AddrPort, packet []byte) {
		if p.ims.hear(mediaSource{address: from}, packet) {
			p.host.SendUDP(media, from, packet)
		}
	}})
	p.host.ListenUDP(rtcpOf(media), inet.UDPHandler{Receive: func(from netip.AddrPort, packet []byte) {
		p.ims.hearRTCP(mediaSource{address: from}, packet)
	}})
}

func (p *proxy) serve(tx *sipua.ServerTx) {
	s := p.ims
	name := s.nameOf(tx.Link, tx.Request.From().Address)
	r := &request{ServerTx: tx, witness: &witness{proxy: p, ue: name}, user: s.user(name)}
	if r.user != nil {
		r.emergency, r.security = r.isEmergency(), r.user.securityOf(tx.Link)
	}
	tx.Watch(r.see)
	if r.user == nil {
		r.cannot(sip.StatusServiceUnavailable, "too many users")
	} else if !r.meetsSilence() && !r.meetsFault() {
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
	case sipua.Requires(r.Request, sipua.SecAgree) && r.proxy.ims.options.Plan.IMS.Security == settings.GIBA:
		r.refuseSecAgree("the network has no IPsec")
	case unsupported != "":
		r.cannot(sip.StatusBadExtension, "not supported: "+unsupported, sip.NewHeader("Unsupported", unsupported))
	case method == sip.REGISTER:
		r.register()
	case r.opensCall():
		r.invite()
	case method == sip.INVITE, method == sip.UPDATE, method == sip.PRACK, method == sip.BYE:
		r.withinCall()
	case method == sip.OPTIONS:
		r.Respond(sip.StatusOK, allow, supported)
	case method == sip.SUBSCRIBE:
		r.subscribe()
	default:
		r.Respond(sip.StatusMethodNotAllowed, allow)
	}
}

// unsupported lists the extensions that a request insists on in vain (RFC 3261 8.2.2.3).
func (r *request) unsupported() string {
	const most = 16
	var tags []string
	for _, tag := range sipua.Required(r.Request) {
		if !slices.Contains(extensions, tag) && len(tags) < most && !slices.Contains(tags, tag) {
			tags = append(tags, tag)
		}
	}
	return strings.Join(tags, ", ")
}

// refuse sends a failure that no fault asked for, with the reason in the trace. It is one that the configuration
// calls for, or that disturbs no registration and no call.
func (r *request) refuse(status int, reason string, headers ...sip.Header) {
	r.detail = reason
	r.fail(status, headers...)
}

// cannot refuses what a registration or a call may depend on, so that no UE is blamed for what follows.
func (r *request) cannot(status int, reason string, headers ...sip.Header) {
	r.unserved(reason)
	r.refuse(status, reason, headers...)
}

func (r *request) unserved(reason string) {
	if method := r.Request.Method; r.emergency || method == sip.REGISTER || method == sip.INVITE {
		r.proxy.ims.record(&trace.Event{
			Kind: trace.Unserved, UE: r.ue, From: r.proxy.party, Message: trace.Printable(string(method)), Detail: trace.Printable(reason),
			Address: r.proxy.ims.addressOf(r.Link), Emergency: r.emergency,
		})
	}
}

// anonymousCall tells a UE that it may call without a registration (TS 24.229 5.1.6.2).
const anonymousCall = `<?xml version="1.0" encoding="UTF-8"?>
<ims-3gpp version="1"><alternative-service><type>emergency</type><reason/><action>anonymous-emergencycall</action></alternative-service></ims-3gpp>
`

const imsXML = "application/3gpp-ims+xml"

// fail sends a failure. A 403 or 420 to an emergency REGISTER says whether anonymous calls are taken (TS 23.167 K.3).
func (r *request) fail(status int, headers ...sip.Header) {
	policy := r.proxy.ims.options.Plan.Emergency.Allow
	allowed := policy == settings.Anyone || policy == settings.WithIMSI
	indicates := status == sip.StatusForbidden || status == sip.StatusBadExtension
	if allowed && indicates && r.emergency && r.Request.Method == sip.REGISTER {
		r.Send(sipua.WithBody(r.NewResponse(status, append(headers, r.asserted())...), imsXML, []byte(anonymousCall)))
	} else {
		r.Respond(status, headers...)
	}
}

// asserted names the P-CSCF as its Path does, by which a UE knows that an XML body is the network's.
func (r *request) asserted() sip.Header {
	return sip.NewHeader("P-Asserted-Identity", "<"+r.ownURI()+">")
}

func (r *request) ownURI() string { return "sip:" + r.Link.Local().String() + ";lr" }

// wayTo is the link for a request to a peer that has used another. It leads to that peer's address, whatever
// its Contact names, and to the Contact's port if it is there.
func (p *proxy) wayTo(used sipua.Link, contact sip.Uri) sipua.Link {
	remote := used.Remote()
	host, _ := netip.ParseAddr(strings.Trim(contact.Host, "[]"))
	if host == remote.Addr() && contact.Port >= 0 && contact.Port <= math.MaxUint16 {
		remote = netip.AddrPortFrom(host, uint16(cmp.Or(contact.Port, sipua.Port)))
	}
	switch sec := sipua.SecurityOf(used); {
	case sec != nil:
		return sec.Link(used.Transport())
	case p.ims.onHost(used):
		return used
	case used.Alive():
		return used.Toward(remote.Port())
	default:
		return p.agent.Dial(p.host, sipua.TCP, used.Local(), remote)
	}
}
