package rtp

import (
	"net/netip"
	"strings"
	"testing"
	"time"
)

var psap = netip.MustParseAddrPort("10.44.0.2:40000")

const phoneOffer = `v=0
o=- 1 1 IN IP6 fd00::2
s=-
c=IN IP6 fd00::9
t=0 0
m=video 5000 RTP/AVP 99
m=audio 50010 RTP/AVP 104 102 96 97
c=IN IP6 [fd00::2]
b=AS:49
a=rtpmap:104 AMR-WB/16000/1
a=fmtp:104 mode-change-capability=2
a=rtpmap:102 AMR/8000/1
a=rtpmap:96 telephone-event/16000
a=rtpmap:97 telephone-event/8000
a=curr:qos local none
a=sendonly
`

func TestAnswerTakesOneCodecAndDeclinesOtherStreams(t *testing.T) {
	offer, err := ParseSDP([]byte(phoneOffer))
	if err != nil || offer.Audio.String() != "[fd00::2]:50010" {
		t.Fatalf("%+v, %v", offer, err)
	}
	want := `v=0
o=- 1 2 IN IP4 10.44.0.2
s=-
c=IN IP4 10.44.0.2
b=AS:49
t=0 0
m=video 0 RTP/AVP 99
m=audio 40000 RTP/AVP 104 96
b=AS:49
a=rtpmap:104 AMR-WB/16000/1
a=fmtp:104 mode-change-capability=2
a=rtpmap:96 telephone-event/16000
a=recvonly
`
	if got := string(offer.Answer(psap, 2)); got != strings.ReplaceAll(want, "\n", "\r\n") {
		t.Errorf("the answer is\n%s", got)
	}
}

func TestOffersThatCannotBeEchoed(t *testing.T) {
	for _, media := range []string{"", "m=audio 0 RTP/AVP 0", "m=audio 1 RTP/SAVP 0", "m=audio 1 RTP/AVP", "m=audio 70000 RTP/AVP 0", "m=audio 1 RTP/AVP 0\nc=IN IP4 example.org"} {
		if d, err := ParseSDP([]byte("v=0\nc=IN IP4 10.0.0.1\n" + media)); err == nil {
			t.Errorf("%q gives %+v", media, d)
		}
	}
}

func TestEchoChangesOnlyTheSourceAndRTCPIsNotRTP(t *testing.T) {
	packet := []byte{0x80, 0x88, 0, 1, 0, 0, 0, 160, 0, 0, 0, 7, 0xd5}
	Echo(packet)
	if header, ok := Parse(packet); !ok || header != (Header{8, 1, 160, ^uint32(7)}) {
		t.Errorf("%+v, %v", header, ok)
	}
	if _, ok := Parse(append([]byte{0x80, 200}, packet[2:]...)); ok {
		t.Error("a sender report passes for RTP")
	}
}

func FuzzSDP(f *testing.F) {
	f.Add([]byte(phoneOffer))
	f.Add(Offer(psap))
	f.Add(PSAPOffer(psap))
	f.Fuzz(func(t *testing.T, body []byte) {
		Parse(body)
		offer, err := ParseSDP(body)
		if err != nil {
			return
		}
		if answer, err := ParseSDP(offer.Answer(psap, 1)); err != nil || answer.Audio != psap || len(answer.streams) != len(offer.streams) {
			t.Errorf("the answer reads as %+v, %v", answer, err)
		}
	})
}

func FuzzReporter(f *testing.F) {
	f.Add(Header{Sequence: 65535}.Append(nil), append([]byte{0x80, senderReport}, make([]byte, 26)...))
	f.Fuzz(func(t *testing.T, first, second []byte) {
		reporter, now := Reporter{ClockRate: 16000}, time.Unix(0, 0)
		for _, datagram := range [][]byte{first, second} {
			if header, ok := Parse(datagram); ok {
				reporter.Hear(header, len(datagram), now)
			}
			reporter.HearRTCP(datagram, now)
			if report := reporter.Report(now); len(report)%4 != 0 || !new(Reporter).HearRTCP(report, now) {
				t.Errorf("the report is %x", report)
			}
		}
	})
}
