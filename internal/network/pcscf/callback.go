package pcscf

import (
	"fmt"
	"time"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/base/ident"
	"corestub/internal/network/upf"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/rtp"
	"corestub/internal/wire/sipua"
)

// callBackWait leaves time for paging and for three sendings of the INVITE.
const callBackWait = 10 * time.Second

var psapIdentity = sipua.MustURI("sip:psap@corestub.invalid")

// callBack is the PSAP calling a UE.
type callBack struct {
	ims     *IMS
	ue      ident.UE
	done    func(answered bool)
	decided bool

	reservation *upf.Reservation
}

// CallBack calls a UE at its ordinary registration; an emergency one takes no incoming calls. The UE has been
// reached once it rings, answers, is busy or dislikes the offer. Done runs later, once.
func (s *IMS) CallBack(ue ident.UE, done func(answered bool)) {
	c := &callBack{ims: s, ue: ue, done: done}
	u := s.users[ue]
	if u == nil || !u.ordinary.holds(s.now()) {
		c.failSoon("the UE has no ordinary IMS registration")
		return
	}
	b := u.ordinary
	switch session := s.sessionOf(b.link); {
	case session != nil && session.UE != ue:
		c.failSoon("the address at which the UE registered is now another's")
	case s.onHost(b.link) && b.security == nil && !b.link.Alive():
		c.failSoon("the connection on which the UE registered is closed")
	default:
		c.invite(b)
	}
}

func (c *callBack) invite(b *binding) {
	link, agent, see := b.proxy.wayTo(b.link, b.contact.Address), b.proxy.agent, (&witness{proxy: b.proxy, ue: c.ue}).see
	invite := agent.NewDialog(psapIdentity, b.identities[0], b.contact.Address).
		Next(sip.INVITE, psapContact(link), allow, sip.NewHeader("Priority", "psap-callback"), // RFC 7090
			sip.NewHeader("Supported", sipua.Reliable), sip.NewHeader("Accept-Contact", "*;+g.3gpp.icsi-ref="+mmtel),
			sip.NewHeader("P-Asserted-Identity", "<"+psapIdentity.String()+">"), sip.NewHeader("P-Called-Party-ID", "<"+b.identities[0].String()+">"))
	var tx *sipua.ClientTx
	over := false
	tx = agent.Send(link, sipua.WithBody(invite, sipua.SDP, rtp.PSAPOffer(b.proxy.mediaAddress(link, link.Remote().Addr()))), func(response *sip.Response, err error) {
		c.take(response, err)
		if err != nil || response.StatusCode >= 300 {
			c.reservation.Release()
			return
		}
		if answer, err := rtp.ParseSDP(sipua.SDPOf(response)); err == nil && !over {
			c.reservation = b.proxy.reserve(link, answer, c.reservation)
		}
		if prack := tx.Prack(response); prack != nil {
			agent.Send(link, prack, nil, see)
		} else if response.IsSuccess() {
			agent.Send(link, tx.Dialog().Next(sip.BYE), func(*sip.Response, error) { c.reservation.Release() }, see)
		}
	}, see)
	c.ims.options.Loop.After(callBackWait, func() {
		over = true
		tx.Abandon()
		c.reservation.Release()
		c.decide(false, fmt.Sprintf("no answer from %s in %s", link.Remote().Addr(), callBackWait))
	})
}

func (c *callBack) take(response *sip.Response, err error) {
	if err != nil {
		c.decide(false, err.Error())
		return
	}
	switch status := response.StatusCode; {
	case status == sip.StatusTrying:
	case status < 300, status == sip.StatusBusyHere, status == sip.StatusGlobalBusyEverywhere, status == sip.StatusGlobalDecline:
		c.decide(true, fmt.Sprint("the UE responded with ", status))
	case status == sip.StatusNotAcceptableHere, status == sip.StatusUnsupportedMediaType, status == sip.StatusGlobalNotAcceptable:
		c.decide(true, fmt.Sprint("the UE got the call, and refused its media with ", status))
	default:
		c.decide(false, fmt.Sprint("the UE refused the call with ", status))
	}
}

func (c *callBack) failSoon(reason string) {
	c.ims.options.Loop.After(0, func() { c.decide(false, reason) })
}

func (c *callBack) decide(reached bool, detail string) {
	if c.decided {
		return
	}
	c.decided = true
	event := &trace.Event{Kind: trace.CallBackFailed, UE: c.ue, From: trace.PSAPParty, Detail: detail}
	if reached {
		event.Kind = trace.CallBackAnswered
	}
	c.ims.record(event)
	if c.done != nil {
		c.done(reached)
	}
}
