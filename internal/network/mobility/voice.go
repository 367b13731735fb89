package mobility

import (
	"fmt"
	"net/netip"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/network/upf"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// voiceBearer is the dedicated EPS bearer or the QoS flow of a session's call.
// It belongs to a route, so after a transfer the new route sets up another.
type voiceBearer struct {
	id   ran.BearerID // in 5GS the session's
	flow nas.Flow

	accepted  bool       // by the UE
	requested bool       // of the base station
	carried   bool       // by the base station
	downlink  ran.Tunnel // EPS
	announced bool       // in the trace, as up
	ending    bool       // only the UE has yet to be told
}

// VoiceChanged is how the session tells its holder of its calls.
func (r *Route) VoiceChanged() { r.tendVoice() }

// tendVoice takes the next step from the voice bearer that there is to the one that the session's calls need.
// It runs again after each step, and whenever the user plane comes up.
func (r *Route) tendVoice() {
	if r.state != settled || r.command != nil || r.Leg.conn == nil || !r.downlink.Address.IsValid() {
		return
	}
	call := r.Session.Tunnel().Voice()
	switch v := r.voice; {
	case v != nil && v.ending:
		r.releaseVoice()
	case v != nil && call == nil:
		r.endVoice(trace.ByNetwork, "the call ended")
		r.releaseVoice()
	case call == nil || call == r.unserved:
	case v == nil && r.Leg.UE.voiceRefused:
		r.unserved = call
		r.recordVoice(trace.VoiceBearerFailed, trace.ByNetwork, "the network refuses it")
	case v == nil:
		r.addVoice(call)
	case !slices.Equal(v.flow.Filters, filtersFor(call.Voice)):
		r.moveVoice(call)
	}
}

// filtersFor has one filter for RTP and one for RTCP.
func filtersFor(media upf.Voice) []nas.Filter {
	rtcp := netip.AddrPortFrom(media.PSAP.Addr(), media.PSAP.Port()+1)
	return []nas.Filter{{Remote: media.PSAP, LocalPort: media.UE.Port()}, {Remote: rtcp, LocalPort: media.UE.Port() + 1}}
}

// addVoice follows TS 24.301 6.4.2 and TS 24.501 6.3.2.
func (r *Route) addVoice(call *upf.Reservation) {
	c := r.Leg.conn
	v := &voiceBearer{id: r.Bearer, requested: true}
	v.flow = nas.Flow{QoS: ran.VoiceQoS, Rate: nas.RateOf(nas.RateCode(call.Rate)), Filters: filtersFor(call.Voice)}
	if r.inEPS() {
		c.releaseStaleBearers()
		v.id = c.FreeBearer()
	}
	if v.id == 0 {
		r.unserved = call
		c.Unserved("no EPS bearer identity is free for a voice bearer")
		return
	}
	r.voice = v
	r.Session.Tunnel().DisconnectVoice() // from any that the session had before a transfer
	// A base station that has not answered has not passed the message on, and repeating it would only mislead the UE.
	cmd := &command{mayRepeat: func() bool { return v.carried }, done: r.voiceAnswered}
	if r.inEPS() {
		cmd.message = &nas.DedicatedRequest{Header: r.header(v.id), Linked: ident.BearerID(r.Bearer), Flow: v.flow}
		cmd.first = func(pdu sealed) {
			bearer := r.voiceERAB()
			bearer.NAS = pdu.Wire
			c.bearers.Add(uint8(v.id))
			c.RAN.Send(&ran.BearerSetupRequest{Bearers: []ran.Bearer{bearer}}, ciphered(pdu)...)
		}
	} else {
		cmd.message = &nas.ModificationCommand{Header: r.header(v.id), Operation: nas.CreateFlow, Flow: v.flow}
		cmd.first = func(pdu sealed) {
			r.changeFlow(ran.BearerChange{Voice: v.flow.Rate, Priority: r.Session.Bearer(r.Bearer, r.Slice).Priority}, pdu)
		}
	}
	r.send(cmd)
}

func (r *Route) changeFlow(change ran.BearerChange, pdu sealed) {
	change.ID, change.NAS = r.Bearer, pdu.Wire
	r.Leg.conn.RAN.Send(&ran.BearerModifyRequest{Bearers: []ran.BearerChange{change}}, ciphered(pdu)...)
}

func (r *Route) voiceERAB() ran.Bearer {
	bearer := r.Session.Bearer(r.voice.id, r.Slice)
	bearer.QoS, bearer.Guaranteed, bearer.Uplink = r.voice.flow.QoS, r.voice.flow.Rate, r.Session.Tunnel().VoiceUplink()
	return bearer
}

func (r *Route) voiceAnswered(result answer) {
	switch {
	case result.accepted():
		r.voice.accepted = true
		r.connectVoice()
	case result.heard:
		r.giveUpVoice(trace.ByUE, fmt.Sprintf("the UE refused it with #%d", result.refusal))
	case r.voice.carried:
		r.giveUpVoice(trace.ByUE, "the UE did not answer")
	default:
		r.giveUpVoice(trace.ByRAN, "the base station did not answer")
	}
}

// voiceSetUp takes what the base station says of the voice bearer: at first, after idle, and after a handover.
func (r *Route) voiceSetUp(carried bool, downlink ran.Tunnel) {
	switch v := r.voice; {
	case v == nil || !v.requested:
	case carried:
		v.carried, v.downlink = true, downlink
		r.connectVoice()
	default:
		v.requested = false
		r.giveUpVoice(trace.ByRAN, "the base station has no resources for it")
		r.tendVoice()
	}
}

// connectVoice moves the call's downlink to the bearer, once both the UE and the base station are ready.
func (r *Route) connectVoice() {
	v := r.voice
	if v == nil || !v.accepted || !v.carried || !r.downlink.Address.IsValid() {
		return
	}
	r.Session.Tunnel().ConnectVoice(bySystem(r.Leg.node.system, r.downlink, v.downlink))
	if !v.announced {
		v.announced = true
		r.recordVoice(trace.VoiceBearerUp, "", fmt.Sprintf("%s 1, %d kbit/s", bySystem(r.Leg.node.system, "5QI", "QCI"), v.flow.Rate/1000))
	}
}

// moveVoice gives the bearer the filters of new media. Its bit rate stays.
func (r *Route) moveVoice(call *upf.Reservation) {
	v, filters := r.voice, filtersFor(call.Voice)
	message := &nas.ModificationCommand{Header: r.header(v.id), Operation: nas.ReplaceFilters, Flow: nas.Flow{Filters: filters}}
	r.send(&command{message: message, done: func(result answer) {
		if result.accepted() {
			v.flow.Filters = filters
		} else {
			r.unserved = call
		}
	}})
}

// giveUpVoice leaves the call on the default bearer, until its next offer or transfer.
// The UE is told only in 5GS: in EPS it drops the bearer with the radio bearer (TS 24.301 6.4.4.6).
func (r *Route) giveUpVoice(side trace.Side, why string) {
	r.unserved = r.Session.Tunnel().Voice()
	r.endVoice(side, why)
	if r.inEPS() || !r.voice.accepted {
		r.dropVoice()
	}
}

// endVoice takes the call's media off the bearer.
func (r *Route) endVoice(side trace.Side, why string) {
	v := r.voice
	if v.ending {
		return
	}
	v.ending, v.carried = true, false
	if r.holds() {
		r.Session.Tunnel().DisconnectVoice()
	}
	if v.announced {
		r.recordVoice(trace.VoiceBearerEnded, side, why)
	} else {
		r.recordVoice(trace.VoiceBearerFailed, side, why)
	}
}

// releaseVoice follows TS 24.301 6.4.4 and TS 24.501 6.3.2. However the UE answers, the bearer is gone.
func (r *Route) releaseVoice() {
	v := r.voice
	cmd := &command{done: func(answer) { r.voice = nil }}
	if r.inEPS() {
		cmd.message = &nas.ReleaseCommand{Header: r.header(v.id), Cause: cause.RegularDeactivation}
	} else {
		cmd.message = &nas.ModificationCommand{Header: r.header(v.id), Operation: nas.DeleteFlow}
	}
	if v.requested {
		cmd.first = r.withdrawVoice
	}
	r.send(cmd)
}

// withdrawVoice frees the base station's resources.
func (r *Route) withdrawVoice(pdu sealed) {
	if r.voice.requested = false; r.inEPS() {
		r.Leg.conn.releaseBearers(pdu, r.voice.id)
	} else {
		r.releasesDue++
		r.changeFlow(ran.BearerChange{ReleaseVoice: true}, pdu)
	}
}

// dropVoice forgets the bearer, and any command about it, without telling the UE.
func (r *Route) dropVoice() {
	if r.voice.requested && r.Leg.conn != nil {
		r.withdrawVoice(sealed{})
	}
	if cmd := r.command; cmd != nil && !cmd.forSession {
		r.abortCommand()
	}
	r.voice = nil
}

// disconnectVoice keeps an accepted bearer for when the user plane comes back. One that was not accepted yet is asked for again then.
func (r *Route) disconnectVoice() {
	v := r.voice
	if v == nil {
		return
	}
	v.requested, v.carried = false, false
	if !v.accepted || v.ending && r.inEPS() {
		r.dropVoice()
	}
}

func (r *Route) recordVoice(kind trace.Kind, side trace.Side, detail string) {
	event := r.event()
	event.Kind, event.From, event.Side, event.Detail = kind, r.Session.SMF().Party(), side, detail
	event.Address, event.Emergency = r.Session.Address(), r.Session.Emergency()
	r.Leg.node.Trace.Record(&event)
}

func (r *Route) inEPS() bool { return r.Leg.node.system == ident.EPS }

// ranBearers is all that a base station holds for the route, the default bearer first.
func (r *Route) ranBearers() []ran.Bearer {
	bearer := r.Session.Bearer(r.Bearer, r.Slice)
	switch v := r.voice; {
	case v == nil || !v.requested:
	case r.inEPS():
		return []ran.Bearer{bearer, r.voiceERAB()}
	default:
		bearer.Voice = v.flow.Rate
	}
	return []ran.Bearer{bearer}
}

// routeByVoiceERAB finds the session of a dedicated EPS bearer.
func (c *Conn) routeByVoiceERAB(id ran.BearerID) *Route {
	if c.Leg == nil || c.Node.system != ident.EPS {
		return nil
	}
	for _, route := range c.Leg.Routes {
		if route.voice != nil && route.voice.id == id {
			return route
		}
	}
	return nil
}

// BearersModified implements station.Listener.
func (c *Conn) BearersModified(results []ran.BearerResult) {
	for _, result := range results {
		route := c.RouteByBearer(result.ID)
		if route == nil || !route.requested {
			continue
		}
		if result.Downlink.Address.IsValid() {
			c.moveDownlink(result.ID, result.Downlink)
		}
		// The answer to a release has no flow either, and may come after the next call has asked for one.
		if route.releasesDue > 0 {
			route.releasesDue--
		} else {
			route.voiceSetUp(result.Voice, ran.Tunnel{})
		}
	}
}

// VoiceLost implements station.Listener.
func (c *Conn) VoiceLost(sessions []ran.BearerID) {
	for _, id := range sessions {
		if route := c.RouteByBearer(id); route != nil {
			route.voiceSetUp(false, ran.Tunnel{})
		}
	}
}

// moveDownlink points a bearer that is up to another tunnel, and reports whether there is such a bearer.
func (c *Conn) moveDownlink(id ran.BearerID, downlink ran.Tunnel) bool {
	if route := c.routeByVoiceERAB(id); route != nil && route.voice.requested {
		route.voiceSetUp(true, downlink)
		return true
	}
	route := c.RouteByBearer(id)
	if route == nil || !route.requested {
		return false
	}
	route.downlink = downlink
	route.advance()
	return true
}
