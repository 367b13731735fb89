package pcscf

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/wire/sipua"
)

const (
	maxSubscriptions    = 4    // of one user; the oldest makes way
	defaultSubscription = 3761 // seconds (RFC 3680 4.4)
)

// subscription is to the state of a user's ordinary registration (RFC 3680).
type subscription struct {
	proxy    *proxy
	link     sipua.Link
	dialog   *sipua.Dialog
	event    string // as the SUBSCRIBE had it, with any id
	identity sip.Uri
	until    time.Time
	version  int
}

func (r *request) subscribe() {
	u, event := r.user, sipua.Header(r.Request, "Event")
	if event == "" {
		event = sipua.Header(r.Request, "o")
	}
	at := slices.IndexFunc(u.subscriptions, func(sub *subscription) bool { return sub.dialog.CallID == r.Request.CallID().Value() })
	switch name, _ := sipua.SplitParams(event); {
	case !strings.EqualFold(name, "reg"):
		r.refuse(sipua.StatusBadEvent, "only the reg event is served", sip.NewHeader("Allow-Events", "reg"))
	case u.ordinary != nil && u.ordinary.security != nil && samePeer(u.ordinary.link, r.Link.Remote().Addr()) && !r.protected():
		r.refuse(sip.StatusForbidden, "the request bypasses the security associations") // TS 33.203 7.1
	case at >= 0:
		r.grant(u.subscriptions[at])
	case sipua.ToTag(r.Request) != "":
		r.Respond(sip.StatusCallTransactionDoesNotExists)
	default:
		sub := &subscription{dialog: r.Dialog(), event: event, identity: r.Request.To().Address}
		u.subscriptions = append(u.subscriptions[max(len(u.subscriptions)+1-maxSubscriptions, 0):], sub)
		r.grant(sub)
	}
}

func (r *request) grant(sub *subscription) {
	s, seconds := r.proxy.ims, secondsOf(sipua.Header(r.Request, "Expires"), defaultSubscription)
	sub.proxy, sub.link, sub.until = r.proxy, r.Link, s.now().Add(time.Duration(seconds)*time.Second)
	sub.dialog.Retarget(r.Request)
	r.Respond(sip.StatusOK, sipua.Contact(r.Link, ""), sip.NewHeader("Expires", strconv.Itoa(seconds)))
	s.notify(r.user, sub, r.user.ordinary)
}

// announce tells the subscribers of a registration that has been refreshed or has ended. Those of another address are dropped.
func (s *IMS) announce(u *user, b *binding) {
	u.subscriptions = slices.DeleteFunc(u.subscriptions, func(sub *subscription) bool {
		return !s.now().Before(sub.until) || sub.proxy != b.proxy || !samePeer(sub.link, b.link.Remote().Addr())
	})
	for _, sub := range slices.Clone(u.subscriptions) {
		if sub.link = b.link; !b.holds(s.now()) {
			sub.until = s.now()
		}
		s.notify(u, sub, b)
	}
}

func (s *IMS) notify(u *user, sub *subscription, b *binding) {
	end := func() {
		u.subscriptions = slices.DeleteFunc(u.subscriptions, func(other *subscription) bool { return other == sub })
	}
	state := fmt.Sprint("active;expires=", s.secondsUntil(sub.until))
	if !s.now().Before(sub.until) {
		state = "terminated"
		end()
	}
	link := sub.proxy.wayTo(sub.link, sub.dialog.Target)
	notify := sub.dialog.Next(sip.NOTIFY, sipua.Contact(link, ""), sip.NewHeader("Event", sub.event), sip.NewHeader("Subscription-State", state))
	body := s.regInfo(sub, b)
	sub.version++
	sub.proxy.agent.Send(link, sipua.WithBody(notify, "application/reginfo+xml", body), func(response *sip.Response, err error) {
		if err != nil || response.StatusCode >= 300 { // RFC 6665 4.2.2
			end()
		}
	}, (&witness{proxy: sub.proxy, ue: u.name}).see)
}

func (s *IMS) secondsUntil(t time.Time) int { return int(max(t.Sub(s.now()), 0) / time.Second) }

// The document of RFC 3680 5.
type (
	regInfo struct {
		XMLName       xml.Name          `xml:"urn:ietf:params:xml:ns:reginfo reginfo"`
		Version       int               `xml:"version,attr"`
		State         string            `xml:"state,attr"`
		Registrations []regRegistration `xml:"registration"`
	}
	regRegistration struct {
		AOR     string      `xml:"aor,attr"`
		ID      string      `xml:"id,attr"`
		State   string      `xml:"state,attr"`
		Contact *regContact `xml:"contact"`
	}
	regContact struct {
		ID      string     `xml:"id,attr"`
		State   string     `xml:"state,attr"`
		Event   string     `xml:"event,attr"`
		Expires int        `xml:"expires,attr"`
		URI     string     `xml:"uri"`
		Params  []regParam `xml:"unknown-param"`
	}
	regParam struct {
		Name  string `xml:"name,attr"`
		Value string `xml:",chardata"`
	}
)

// regInfo is the full state: the binding, which may be nil or over, under each of its identities.
func (s *IMS) regInfo(sub *subscription, b *binding) []byte {
	info := regInfo{Version: sub.version, State: "full"}
	if b == nil {
		info.Registrations = []regRegistration{{AOR: sub.identity.String(), ID: "r0", State: "init"}}
	} else {
		for i, identity := range b.identities {
			contact := s.regContact(b)
			contact.ID = fmt.Sprint("c", i)
			info.Registrations = append(info.Registrations, regRegistration{identity.String(), fmt.Sprint("r", i), contact.State, contact})
		}
	}
	body, _ := xml.MarshalIndent(info, "", " ") // these types always can be
	return append([]byte(xml.Header), body...)
}

func (s *IMS) regContact(b *binding) *regContact {
	contact := &regContact{State: "active", Event: b.event, Expires: s.secondsUntil(b.until), URI: b.contact.Address.String()}
	if !b.holds(s.now()) {
		if contact.State = "terminated"; b.event != unregistered {
			contact.Event = "expired"
		}
	}
	// A phone knows its own contact by its instance.
	if instance, given := sipua.Param(b.contact.Params, "+sip.instance"); given {
		contact.Params = []regParam{{"+sip.instance", instance}}
	}
	return contact
}
