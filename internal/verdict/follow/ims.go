package follow

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/dissect"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/sipua"
)

// imsClient is what is known of a UE's SIP.
type imsClient struct {
	pcscfs       []netip.Addr
	numbers      []string // the local emergency numbers
	transactions map[transactionKey]*transaction
	// open is its latest request, until that has a response.
	open  *trace.Event
	calls map[string]*call // emergency calls, by Call-ID
	voice voice
	// transforms is the ways in which its latest challenges may protect it.
	transforms []*inet.Transform
	// emergency is set once it has used SIP for an emergency.
	emergency bool
	// encrypted counts the ESP packets to and from its P-CSCFs that could not be read, and inGap is set while no SIP has come since.
	encrypted int
	inGap     bool
}

type transactionKey struct {
	callID, branch, method string
	cseq                   uint32
}

type transaction struct {
	emergency bool
	seen      []int // the statuses of its messages; 0 for the request
}

// hop is a packet between a UE and its P-CSCF.
type hop struct {
	*connection
	path      dissect.Path
	direction nas.Direction
	session   *session // nil if it is not known
}

// ends is the UE's address and the other one.
func (h hop) ends() (own, peer netip.Addr) {
	if h.direction == nas.Uplink {
		return h.path.From.Addr(), h.path.To.Addr()
	}
	return h.path.To.Addr(), h.path.From.Addr()
}

// locate finds a packet's UE by its tunnel, or else by its addresses.
func (f *follower) locate(path dissect.Path) (hop, bool) {
	end := f.tunnels[path.Tunnel]
	h := hop{connection: end.of, path: path, direction: end.direction}
	if h.connection == nil {
		h.connection, h.direction = f.addresses[path.From.Addr()], nas.Uplink
	}
	if h.connection == nil {
		h.connection, h.direction = f.addresses[path.To.Addr()], nas.Downlink
	}
	if h.connection == nil {
		return h, false
	}
	own, _ := h.ends()
	h.session = h.owner().sessionAt(own, end)
	return h, true
}

// SIP implements dissect.Sink.
func (f *follower) SIP(frame dissect.Frame, path dissect.Path, data []byte) bool {
	if path.Modem != 0 {
		f.modem(path.Modem).later(frame, data, func(c *connection, data []byte) { f.followSIP(path, data, c) })
		return true
	}
	f.advance(frame)
	return f.followSIP(path, data, nil)
}

// followSIP takes the connection of the modem that logged the message, if one did.
func (f *follower) followSIP(path dissect.Path, data []byte, modem *connection) bool {
	message, err := sipua.Parse(data)
	h, found := f.locate(path)
	if request, ok := message.(*sip.Request); ok && !found && isFromUE(request) {
		f.addresses[path.From.Addr()] = cmp.Or(modem, f.userOf(request, path))
		h, found = f.locate(path)
	}
	switch {
	case !found:
	case err != nil:
		h.gap("(malformed SIP)")
	default:
		h.take(message)
	}
	return found
}

// isFromUE knows a registration or an emergency call that no proxy has handled yet.
func isFromUE(request *sip.Request) bool {
	handled := len(request.GetHeaders("Via")) > 1 || request.GetHeader("Path") != nil || request.GetHeader("P-Charging-Vector") != nil
	opens := request.Method == sip.REGISTER || request.IsInvite() && isEmergencyTarget(&request.Recipient)
	return opens && !handled && request.From().Address.User != ""
}

// userOf stands for the UE behind a request whose session the capture does not show.
func (f *follower) userOf(request *sip.Request, path dissect.Path) *connection {
	c, from := f.open(""), request.From().Address
	c.released = true
	imsi, err := ident.ParseIMSI(from.User)
	switch {
	case err == nil && strings.HasSuffix(from.Host, ".3gppnetwork.org"): // TS 23.003 13.4B
		c.showsIMSI(imsi)
	case strings.EqualFold(from.User, "anonymous"):
		c.owner().alias = ident.UE("sip-" + path.From.Addr().String())
	default:
		c.owner().alias = ident.UE("sip-" + trace.Printable(from.User))
	}
	return c
}

func isEmergencyTarget(uri *sip.Uri, local ...string) bool {
	number := uri.User
	if uri.Scheme == "tel" {
		number = uri.Raw()
	}
	number, _, _ = strings.Cut(number, ";")
	return sipua.IsEmergencyURN(uri.String()) || number == "112" || number == "911" || slices.Contains(local, number)
}

func (h hop) isEmergency(request *sip.Request) bool {
	switch {
	case request.Method == sip.REGISTER:
		return registersForEmergency(request)
	case h.owner().ims.calls[request.CallID().Value()] != nil:
		return true
	default:
		opensCall := h.direction == nas.Uplink && request.IsInvite() && sipua.ToTag(request) == ""
		return opensCall && isEmergencyTarget(&request.Recipient, h.owner().ims.numbers...)
	}
}

func registersForEmergency(register *sip.Request) bool {
	contact := register.Contact()
	if contact == nil {
		return false
	}
	_, inURI := sipua.Param(contact.Address.UriParams, "sos")
	_, afterURI := sipua.Param(contact.Params, "sos")
	expires, given := sipua.Param(contact.Params, "expires")
	if !given {
		expires = sipua.Header(register, "Expires")
	}
	return (inURI || afterURI) && strings.TrimSpace(expires) != "0"
}

func (h hop) take(message sip.Message) {
	client := &h.owner().ims
	event := h.event(trace.SIPRequest)
	event.SIP = trace.NewSIP(message)
	own, pcscf := h.ends()
	h.addresses[own] = h.connection
	event.Message, event.SIP.Transport, event.SIP.PCSCF, event.SIP.IPsec = event.SIP.Method, string(h.path.Transport), pcscf, h.path.IPsec
	if response, ok := message.(*sip.Response); ok {
		event.Kind, event.Message = trace.SIPResponse, trace.Printable(fmt.Sprint(response.StatusCode, " ", response.Reason))
	}
	t := client.transactionOf(message)
	if request, ok := message.(*sip.Request); ok && len(t.seen) == 0 {
		t.emergency = h.isEmergency(request)
	}
	if event.SIP.Repeat = slices.Contains(t.seen, event.SIP.Status); !event.SIP.Repeat {
		t.seen = append(t.seen, event.SIP.Status)
		event.SIP.SetContent(message)
	}
	event.Emergency, client.emergency, client.inGap = t.emergency, client.emergency || t.emergency, false
	if h.direction == nas.Downlink {
		client.open = nil
	} else if event.Kind == trace.SIPRequest && event.SIP.Method != string(sip.ACK) {
		client.open = event
	}
	h.record(event)
	if event.SIP.Status == sip.StatusUnauthorized && !event.SIP.Repeat {
		h.takeKeys(message)
	}
	if t.emergency && !event.SIP.Repeat {
		h.followCall(message)
	}
}

func (client *imsClient) transactionOf(message sip.Message) *transaction {
	branch, _ := sipua.Param(message.Via().Params, "branch")
	key := transactionKey{message.CallID().Value(), branch, string(message.CSeq().MethodName), message.CSeq().SeqNo}
	if client.transactions == nil {
		client.transactions, client.calls = map[transactionKey]*transaction{}, map[string]*call{}
	}
	if client.transactions[key] == nil {
		client.transactions[key] = &transaction{}
	}
	return client.transactions[key]
}

// event is a message between the UE and the P-CSCF. It names the session by its address, as the session's own events do.
func (h hop) event(kind trace.Kind) *trace.Event {
	own, pcscf := h.ends()
	event := &trace.Event{Kind: kind, From: trace.UEParty, To: h.party(pcscf), Address: own}
	if h.session != nil {
		event.Address = h.session.address
	}
	if h.direction == nas.Downlink {
		event.From, event.To = event.To, event.From
	}
	return event
}

// party numbers a P-CSCF by its place among those of its IP version that the UE was given, or has used.
func (h hop) party(pcscf netip.Addr) trace.Party {
	const most = 64
	client := &h.owner().ims
	given := []netip.Addr{pcscf}
	if h.session != nil {
		given = append(slices.Clone(h.session.pcscfs), pcscf)
	}
	for _, address := range given {
		if address.Is4() == pcscf.Is4() && !slices.Contains(client.pcscfs, address) && len(client.pcscfs) < most {
			client.pcscfs = append(client.pcscfs, address)
		}
	}
	return trace.Party(fmt.Sprint("P-CSCF ", slices.Index(client.pcscfs, pcscf)+1))
}

// gap marks SIP that cannot be read, once for each stretch of it, and only where it may concern an emergency.
func (h hop) gap(what string) {
	client := &h.owner().ims
	if !client.inGap && (client.emergency || h.session != nil && h.session.emergency) {
		event := h.event(trace.Gap)
		_, pcscf := h.ends()
		event.Message, event.SIP, client.inGap = what, &trace.SIP{PCSCF: pcscf}, true
		h.record(event)
	}
}

// Refused implements dissect.Sink.
func (f *follower) Refused(frame dissect.Frame, path dissect.Path) {
	f.inTurn(frame, path, func(h hop) {
		client := &h.owner().ims
		request := client.open
		if h.direction != nas.Downlink || request == nil || request.SIP.PCSCF != path.From.Addr() {
			return
		}
		event, summary := h.event(trace.TransportError), *request.SIP
		summary.Headers, summary.Whole = nil, false
		event.Message, event.Emergency, event.SIP = "ICMP destination unreachable", request.Emergency, &summary
		if path.Transport == sipua.TCP {
			event.Message = "TCP reset"
		}
		if path.Transport == sipua.UDP || summary.Transport == string(sipua.TCP) {
			client.open = nil
			h.record(event)
		}
	})
}

// inTurn follows a packet of a known UE: at once, or in a modem's log when its turn comes.
func (f *follower) inTurn(frame dissect.Frame, path dissect.Path, follow func(hop)) {
	located := func(*connection, []byte) {
		if h, found := f.locate(path); found {
			follow(h)
		}
	}
	if path.Modem != 0 {
		f.modem(path.Modem).later(frame, nil, located)
		return
	}
	f.advance(frame)
	located(nil, nil)
}
