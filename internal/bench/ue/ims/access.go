package ims

import (
	"bytes"
	"fmt"
	"net/netip"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/base/ident"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/rtp"
	"corestub/internal/wire/sipua"
)

const mediaPort = 50000

// access is the client's IP and SIP on one bearer. A nil one is no bearer.
type access struct {
	client        *Client
	local         netip.AddrPort
	pcscfs        []netip.Addr
	authenticated bool
	send          func([]byte)
	where         func() (ident.RAT, ran.Location)
	host          *inet.Host
	agent         *sipua.Agent
	links         []sipua.Link // to each P-CSCF, once used
	voiceBearer   bool

	registered *registration // an emergency one outlasts its call
	protection *protection
	offers     uint16 // of IPsec, so far
}

func (c *Client) newAccess(bearer *Bearer) *access {
	if bearer == nil {
		return nil
	}
	a := &access{client: c, local: netip.AddrPortFrom(bearer.Address, sipua.Port), send: bearer.Send, where: bearer.Where}
	for _, pcscf := range bearer.PCSCFs {
		if pcscf.Is4() == bearer.Address.Is4() {
			a.pcscfs = append(a.pcscfs, pcscf)
		}
	}
	a.links = make([]sipua.Link, len(a.pcscfs))
	a.host = inet.NewHost(c.options.Loop, a.transmit)
	a.agent = sipua.NewAgent(sipua.Options{Loop: c.options.Loop, Random: c.options.Random, Serve: a.serve})
	a.agent.Listen(a.host, a.local)
	for _, port := range []uint16{mediaPort, mediaPort + 1} { // nobody listens to the echo, or to its RTCP
		a.host.ListenUDP(netip.AddrPortFrom(bearer.Address, port), inet.UDPHandler{Receive: func(netip.AddrPort, []byte) {}})
	}
	return a
}

// transmit hands signalling on in a step of its own, since the UE may answer a packet by taking the bearer away.
func (a *access) transmit(p inet.Packet) {
	ip := p.Marshal()
	if port, _ := p.Ports(); port == mediaPort && p.Protocol == inet.UDP {
		a.send(ip) // the last thing that the speaker does
		return
	}
	a.client.options.Loop.After(a.client.options.Behaviour.Latency, func() { a.send(ip) })
}

// moveTo carries on over a bearer that has the same address, and reports whether it has.
func (a *access) moveTo(bearer *Bearer) bool {
	if a == nil || bearer == nil || bearer.Address != a.local.Addr() {
		return false
	}
	a.send, a.where = bearer.Send, bearer.Where
	return true
}

func (a *access) close() {
	if a != nil {
		a.send = func([]byte) {}
		a.forgetRegistration()
		a.agent.Close()
		a.host.Close()
	}
}

func (a *access) forgetRegistration() {
	if a.registered != nil {
		a.registered.halfway.Stop()
		a.registered.abandon()
	}
	a.protection.close()
	a.registered, a.protection = nil, nil
}

// request sends anything but a REGISTER.
func (a *access) request(pcscf int, request *sip.Request, handle sipua.Handler) *sipua.ClientTx {
	if a.protects(pcscf) {
		requireAgreement(request, a.protection)
	}
	return a.agent.Send(a.link(pcscf), request, handle, nil)
}

func (a *access) protects(pcscf int) bool { return a.protection != nil && a.protection.pcscf == pcscf }

func (a *access) media() netip.AddrPort { return netip.AddrPortFrom(a.local.Addr(), mediaPort) }

// link is the way to a P-CSCF, counted from 0.
func (a *access) link(pcscf int) sipua.Link {
	if a.protects(pcscf) {
		return a.protection.Link(a.client.options.Behaviour.transport())
	}
	if link := a.links[pcscf]; link == nil || !link.Alive() {
		a.links[pcscf] = a.agent.Dial(a.host, a.client.options.Behaviour.transport(), a.local, netip.AddrPortFrom(a.pcscfs[pcscf], sipua.Port))
	}
	return a.links[pcscf]
}

// contact names the equipment by its IMEI (RFC 7254).
func (a *access) contact(link sipua.Link, user string) *sip.ContactHeader {
	contact := sipua.Contact(link, user)
	if pei := a.client.options.PEI; len(pei) >= 14 && !a.client.has(omitsIMEI) {
		contact.Params.Add("+sip.instance", fmt.Sprintf(`"<urn:gsma:imei:%s-%s-0>"`, pei[:8], pei[8:14]))
	}
	return contact
}

// accessNetwork is the P-Access-Network-Info of TS 24.229 7.2A.4.
func (a *access) accessNetwork() sip.Header {
	value := "IEEE-802.11"
	if a.where != nil {
		switch rat, at := a.where(); rat {
		case ident.NR:
			value = fmt.Sprintf("3GPP-NR-FDD; utran-cell-id-3gpp=%s%s%06X%09X", at.TAI.PLMN.MCC(), at.TAI.PLMN.MNC(), uint32(at.TAI.TAC), at.Cell)
		case ident.EUTRA:
			value = fmt.Sprintf("3GPP-E-UTRAN-FDD; utran-cell-id-3gpp=%s%s%04X%07X", at.TAI.PLMN.MCC(), at.TAI.PLMN.MNC(), uint32(at.TAI.TAC), at.Cell)
		}
	}
	return sip.NewHeader("P-Access-Network-Info", value)
}

// serve picks up any call at once, and says nothing in it.
func (a *access) serve(tx *sipua.ServerTx) {
	switch tx.Request.Method {
	case sip.INVITE:
		body := sipua.SDPOf(tx.Request)
		offer, err := rtp.ParseSDP(body)
		if err != nil || a.client.options.Behaviour.Voice && !bytes.Contains(body, []byte("AMR")) {
			tx.Respond(sip.StatusNotAcceptableHere)
			return
		}
		answer := tx.NewResponse(sip.StatusOK, a.contact(tx.Link, string(a.client.options.IMSI)))
		tx.Send(sipua.WithBody(answer, sipua.SDP, offer.Answer(a.media(), 1)))
	case sip.BYE:
		tx.Respond(sip.StatusOK)
		if call := a.client.call; call != nil && call.dialog != nil && call.dialog.CallID == tx.Request.CallID().Value() {
			call.endedByPSAP()
		}
	case sip.CANCEL, sip.OPTIONS, sip.NOTIFY:
		tx.Respond(sip.StatusOK)
	default:
		tx.Respond(sip.StatusMethodNotAllowed, sip.NewHeader("Allow", "INVITE, ACK, CANCEL, BYE, OPTIONS, NOTIFY"))
	}
}
