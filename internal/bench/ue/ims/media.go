package ims

import (
	"fmt"
	"net/netip"
	"strings"
	"time"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/base/clock"
	"corestub/internal/wire/rtp"
	"corestub/internal/wire/sipua"
)

// voiceBearerWait is how long phones with preconditions are reported to wait for their bearer.
const voiceBearerWait = 8 * time.Second

// amrWideband is the payload type that the client offers first, and so the one that the PSAP takes.
const amrWideband = 104

// offer is the SDP of the INVITE or, once the voice bearer is there, of the UPDATE (RFC 3312, TS 26.114 6.2).
func (a *access) offer(reserved bool) []byte {
	if !a.client.options.Behaviour.Voice {
		return rtp.Offer(a.media())
	}
	address := "IN IP4 " + a.local.Addr().String()
	if a.local.Addr().Is6() {
		address = "IN IP6 " + a.local.Addr().String()
	}
	version, state := 1, []string{"a=curr:qos local none", "a=curr:qos remote none", "a=inactive"}
	if reserved {
		version, state = 2, []string{"a=curr:qos local sendrecv", "a=curr:qos remote sendrecv", "a=sendrecv"}
	}
	lines := append([]string{
		"v=0", fmt.Sprintf("o=- 1 %d %s", version, address), "s=-", "c=" + address, "t=0 0",
		fmt.Sprintf("m=audio %d RTP/AVP %d 102 105 100", mediaPort, amrWideband), "b=AS:49", "b=RS:612", "b=RR:1837",
		fmt.Sprintf("a=rtpmap:%d AMR-WB/16000/1", amrWideband), fmt.Sprintf("a=fmtp:%d octet-align=1;mode-change-capability=2;max-red=0", amrWideband),
		"a=rtpmap:102 AMR/8000/1", "a=fmtp:102 mode-change-capability=2;max-red=0",
		"a=rtpmap:105 telephone-event/16000", "a=rtpmap:100 telephone-event/8000", "a=ptime:20", "a=maxptime:240",
		"a=des:qos mandatory local sendrecv", "a=des:qos optional remote sendrecv",
	}, state...)
	return []byte(strings.Join(lines, "\r\n") + "\r\n")
}

// media is how far the negotiation of a call's audio has come.
type media struct {
	remote    netip.AddrPort // once there is an answer
	active    bool           // the answer lets audio flow
	offerOpen bool           // a PRACK or an UPDATE is not answered yet
	confirmed bool           // the UPDATE has been sent
}

func (c *call) takeAnswer(response *sip.Response) {
	answer, err := rtp.ParseSDP(sipua.SDPOf(response))
	if err == nil && answer.Audio.Addr().Is4() == c.access.local.Addr().Is4() {
		c.media.remote, c.media.active = answer.Audio, !answer.Inactive()
	}
}

// negotiate sends a request within the call, and goes on when it is answered.
func (c *call) negotiate(request *sip.Request) {
	c.media.offerOpen = true
	c.negotiation = c.access.request(c.pcscf, request, func(response *sip.Response, err error) {
		switch {
		case err == nil && response.IsProvisional():
		case err != nil || !response.IsSuccess():
			c.giveUp()
		default:
			c.media.offerOpen = false
			c.takeAnswer(response)
			c.advanceMedia()
		}
	})
}

// advanceMedia takes whichever step towards audio is due: waiting for the voice bearer, saying that it is there, or speaking.
func (c *call) advanceMedia() {
	if !c.media.remote.IsValid() {
		return
	}
	if c.behaviour.Voice && !c.access.voiceBearer {
		if !c.bearerWait.Running() {
			c.bearerWait = c.after(voiceBearerWait, c.giveUp)
		}
		return
	}
	c.bearerWait.Stop()
	switch dialog := c.invite.Dialog(); {
	case c.media.offerOpen || dialog == nil:
	case c.behaviour.Voice && !c.media.confirmed:
		c.media.confirmed = true
		update := dialog.Next(sip.UPDATE, c.access.contact(c.access.link(c.pcscf), dialog.Local.Address.User))
		c.negotiate(sipua.WithBody(update, sipua.SDP, c.access.offer(true)))
	case c.dialog != nil && c.media.active && c.speaker == nil:
		c.speaker = startSpeaker(c.access, c.media.remote)
	}
}

// silence is what a codec sends in a pause of speech.
type silence struct {
	payloadType uint8
	clockRate   time.Duration // per second
	payload     []byte
}

var (
	// comfortNoise is at -70 dBov, and may come at any interval (RFC 3389).
	comfortNoise = silence{rtp.ComfortNoise, 8000, []byte{70}}
	// amrSID is a silence descriptor, frame type 9, in the octet-aligned format (RFC 4867 4.4), which Wireshark assumes.
	amrSID = silence{amrWideband, 16000, []byte{0xf0, 0x4c, 0, 0, 0, 0, 0x18}}
)

// speaker says nothing, in RTP. A nil one sends none.
type speaker struct {
	access   *access
	to       netip.AddrPort
	silence  silence
	header   rtp.Header
	interval time.Duration
	timer    *clock.Timer
	again    func()
}

func startSpeaker(a *access, to netip.AddrPort) *speaker {
	options := &a.client.options
	s := &speaker{access: a, to: to, silence: comfortNoise, interval: options.Behaviour.packetInterval()}
	if options.Behaviour.Voice {
		s.silence = amrSID
	}
	s.header = rtp.Header{PayloadType: s.silence.payloadType, Sequence: uint16(options.Random.Uint32()), Source: options.Random.Uint32()}
	s.again = s.speak
	s.timer = options.Loop.After(0, s.again)
	return s
}

func (s *speaker) speak() {
	s.timer = s.access.client.options.Loop.After(s.interval, s.again)
	s.header.Sequence++
	s.header.Timestamp += uint32(s.interval * s.silence.clockRate / time.Second)
	var packet [24]byte
	s.access.host.SendUDP(s.access.media(), s.to, append(s.header.Append(packet[:0]), s.silence.payload...))
}

func (s *speaker) stop() {
	if s != nil {
		s.timer.Stop()
	}
}
