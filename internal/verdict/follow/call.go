package follow

import (
	"math"
	"net/netip"
	"slices"
	"time"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/verdict/dissect"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/rtp"
	"corestub/internal/wire/sipua"
)

const (
	// silence is how long RTP must be absent to have stopped. Codecs send every 160 ms in speech pauses.
	silence = 400 * time.Millisecond
	// sampling is how far apart corestub's own captures have the packets of RTP that flows.
	sampling = time.Second
	// sameEmergency is how soon after a lost call a new one counts as taking its place.
	sameEmergency = 3 * time.Minute
)

// call is an emergency call that a UE has begun.
type call struct {
	hop      hop
	caller   *trace.Caller
	answered bool
	source   netip.AddrPort // of its RTP
}

// voice is the RTP of a UE. It outlives a call that is lost, so that the gap to the next one is known.
type voice struct {
	of      *connection
	last    dissect.Frame
	silence time.Duration
	flowing bool
}

// followCall takes a message of an emergency transaction.
func (h hop) followCall(message sip.Message) {
	client, id, method := &h.owner().ims, message.CallID().Value(), message.CSeq().MethodName
	response, isResponse := message.(*sip.Response)
	request, isRequest := message.(*sip.Request)
	if method == sip.INVITE && isRequest && client.calls[id] == nil {
		client.calls[id] = &call{hop: h}
	}
	c := client.calls[id]
	if c == nil {
		return
	}
	// An INVITE that was refused may be sent again, changed, under the same Call-ID.
	if method == sip.INVITE && isRequest && sipua.ToTag(request) == "" {
		c.caller = trace.NewCaller(request)
	}
	if h.direction == nas.Uplink {
		h.listenFor(c, sipua.SDPOf(message))
	}
	switch {
	case method == sip.INVITE && isResponse && response.IsSuccess() && !c.answered:
		c.answered = true
		event := h.callEvent(trace.CallAnswered)
		event.Caller = c.caller
		h.record(event)
	case method == sip.BYE && !isResponse && c.answered:
		event := h.callEvent(trace.CallEnded)
		if event.Side = trace.ByNetwork; h.direction == nas.Uplink {
			event.Side = trace.ByUE
		}
		if h.speaking[c.source] == c {
			delete(h.speaking, c.source)
			client.voice = voice{}
		}
		c.answered = false
		h.record(event)
	}
}

func (h hop) callEvent(kind trace.Kind) *trace.Event {
	return &trace.Event{Kind: kind, From: trace.PSAPParty, Address: h.event(kind).Address, Emergency: true}
}

// listenFor takes the port of the UE's media from its SDP, if the message has any.
func (h hop) listenFor(c *call, body []byte) {
	description, err := rtp.ParseSDP(body)
	if err != nil {
		return
	}
	delete(h.speaking, c.source)
	own, _ := h.ends()
	if c.source = description.Audio; own.Is4() { // behind address translation, the SDP has another address than the packets
		c.source = netip.AddrPortFrom(own, c.source.Port())
	}
	c.hop, h.speaking[c.source] = h, c
}

// Datagram implements dissect.Sink.
func (f *follower) Datagram(frame dissect.Frame, path dissect.Path, data []byte) {
	c := f.speaking[path.From]
	if c == nil || !c.answered {
		return
	}
	if _, isRTP := rtp.Parse(data); !isRTP {
		return
	}
	f.advance(frame)
	v := &c.hop.owner().ims.voice
	if !v.flowing {
		event := c.hop.callEvent(trace.MediaStarted)
		event.From, event.To, event.Message = trace.UEParty, trace.PSAPParty, "RTP"
		if gap := frame.At - v.last.At; v.last.Number != 0 && gap < sameEmergency {
			event.Duration = gap
		}
		c.hop.record(event)
		f.voices, f.nextSilence = append(f.voices, v), min(f.nextSilence, frame.At+silence)
	}
	*v = voice{of: c.hop.connection, last: frame, silence: silence, flowing: true}
	if path.Sampled {
		v.silence += sampling
	}
}

// noticeSilence records the media that has stopped by the time of a frame. The evidence is its last packet.
func (f *follower) noticeSilence(frame dissect.Frame) {
	if frame.At <= f.nextSilence {
		return
	}
	f.nextSilence = math.MaxInt64
	f.voices = slices.DeleteFunc(f.voices, func(v *voice) bool {
		switch stops := v.last.At + v.silence; {
		case !v.flowing:
		case frame.At <= stops:
			f.nextSilence = min(f.nextSilence, stops)
		default:
			v.flowing = false
			event := &trace.Event{At: stops, Frame: v.last.Number, Kind: trace.MediaStopped, From: trace.PSAPParty, Emergency: true, Duration: v.silence}
			f.add(entry{event: event, of: v.of, place: frame.Number})
		}
		return !v.flowing
	})
}
