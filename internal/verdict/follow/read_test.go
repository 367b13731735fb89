package follow_test

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/follow"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/ran"
	"corestub/s1ap"
)

var order = binary.BigEndian

func octets(text string) []byte {
	data, _ := hex.DecodeString(text)
	return data
}

// An ATTACH REQUEST of IMSI 001010000000001, and an ATTACH REJECT #17.
var attach, reject = octets("07417108091010000000001002e0e000040201d011"), octets("074411")

type frame struct {
	at   time.Duration
	data []byte
}

func pcap(link layers.LinkType, frames []frame) []byte {
	var file bytes.Buffer
	writer := pcapgo.NewWriter(&file)
	_ = writer.WriteFileHeader(1<<16, link)
	for _, f := range frames {
		_ = writer.WritePacket(gopacket.CaptureInfo{Timestamp: time.Unix(1e9, 0).Add(f.at), CaptureLength: len(f.data), Length: len(f.data)}, f.data)
	}
	return file.Bytes()
}

func ipv4(protocol byte, payload []byte) []byte {
	return slices.Concat(order.AppendUint16([]byte{0x45, 0}, uint16(20+len(payload))), []byte{0, 0, 0, 0, 64, protocol, 0, 0, 10, 0, 0, 1, 10, 0, 0, 2}, payload)
}

func ipv6(protocol byte, payload []byte) []byte {
	return slices.Concat(order.AppendUint16([]byte{0x60, 0, 0, 0}, uint16(len(payload))), []byte{protocol, 64}, bytes.Repeat([]byte{0xfd}, 32), payload)
}

func udp(port uint16, payload []byte) []byte {
	return slices.Concat(order.AppendUint16(order.AppendUint16([]byte{0x30, 0}, port), uint16(8+len(payload))), []byte{0, 0}, payload)
}

func chunk(tsn uint32, flags byte, data []byte) []byte {
	header := order.AppendUint32(order.AppendUint16([]byte{0, flags}, uint16(16+len(data))), tsn)
	return slices.Concat(header, octets("0001000000000012"), data, make([]byte, -len(data)&3))
}

func sctp(chunks ...[]byte) []byte {
	return slices.Concat(octets("8e3c8e3c1234567800000000"), slices.Concat(chunks...))
}

// refusedTwice is S1AP in which an attach is rejected, and repeated after a pause.
func refusedTwice(pause time.Duration) (frames []frame) {
	for i, at := range []time.Duration{0, pause} {
		ids := ran.IDs{Core: ran.CoreID(i + 1), RAN: ran.RANID(i + 1)}
		place := ran.Location{TAI: ident.TAI{PLMN: ident.MustPLMN("001-01"), TAC: 1}}
		request, _ := s1ap.Codec().Encode(&ran.InitialUEMessage{RAN: ids.RAN, NAS: attach, Location: place, Establishment: ran.ForSignalling})
		answer, _ := s1ap.Codec().Encode(&ran.DownlinkNAS{IDs: ids, NAS: reject})
		frames = append(frames, frame{at, request}, frame{at, answer})
	}
	return frames
}

// wrapped puts each message into the packets that wrap makes of it and a TSN.
func wrapped(link layers.LinkType, messages []frame, wrap func(uint32, []byte) [][]byte) []byte {
	var frames []frame
	for i, message := range messages {
		for _, packet := range wrap(uint32(2*i), message.data) {
			frames = append(frames, frame{message.at, packet})
		}
	}
	return pcap(link, frames)
}

func behind(header string) func(uint32, []byte) [][]byte {
	return func(tsn uint32, data []byte) [][]byte {
		return [][]byte{append(octets(header), ipv4(132, sctp(chunk(tsn, 3, data)))...)}
	}
}

// logged gives a NAS message alone in one version of GSMTAP, and again inside LTE RRC.
func logged(header string) []byte {
	var frames []frame
	for _, at := range []time.Duration{0, 10 * time.Second} {
		for _, record := range [][]byte{
			append(octets(header), attach...), octets("02040d000000000000000000010000000800183a2088"), append(octets(header), reject...),
		} {
			frames = append(frames, frame{at, ipv4(17, udp(4729, record))})
		}
	}
	return pcap(layers.LinkTypeRaw, frames)
}

func forms() map[string][]byte {
	messages, macs := refusedTwice(10*time.Second), strings.Repeat("00", 12)
	var zipped bytes.Buffer
	zipper := gzip.NewWriter(&zipped)
	_, _ = zipper.Write(pcap(150, messages))
	_ = zipper.Close()
	return map[string][]byte{
		"srsRAN's, gzipped": zipped.Bytes(),
		"Ethernet":          wrapped(layers.LinkTypeEthernet, messages, behind(macs+"0800")),
		"two VLANs":         wrapped(layers.LinkTypeEthernet, messages, behind(macs+"88a80001810000020800")),
		"cooked":            wrapped(layers.LinkTypeLinuxSLL, messages, behind(macs+"00000800")),
		"cooked v2":         wrapped(layers.LinkTypeLinuxSLL2, messages, behind("0800"+macs+"000000000000")),
		"UDP in IPv6": wrapped(layers.LinkTypeRaw, messages, func(tsn uint32, data []byte) [][]byte {
			return [][]byte{ipv6(17, udp(9899, sctp(chunk(tsn, 3, data))))}
		}),
		"fragments out of order, and again in a bundle": wrapped(layers.LinkTypeRaw, messages, func(tsn uint32, data []byte) [][]byte {
			first, last := chunk(tsn, 2, data[:9]), chunk(tsn+1, 1, data[9:])
			return [][]byte{ipv4(132, sctp(last)), ipv4(132, sctp(first)), ipv4(132, sctp(first, last))}
		}),
		"GSMTAP v2": logged("02041200000000000000000000000000"),
		"GSMTAP v3": logged("0300000504040000" + "0002000400000000" + "fffe"),
	}
}

func read(t testing.TB, capture []byte) *follow.Capture {
	t.Helper()
	got, err := follow.Read(bytes.NewReader(capture), follow.Options{Tolerance: trace.DefaultTolerance()})
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func TestEveryFormGivesEachMessageOnce(t *testing.T) {
	const want = "imsi-001010000000001: ATTACH REQUEST #0 ATTACH REJECT #17 ATTACH REQUEST #0 ATTACH REJECT #17"
	for name, capture := range forms() {
		var got []string
		for _, ue := range read(t, capture).UEs {
			got = append(got, string(ue.Trace.Subject)+":")
			for _, e := range ue.Trace.Events {
				got = append(got, fmt.Sprint(e.Message, " #", int(e.MMCause)))
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: %q", name, got)
		}
	}
}

func TestOnlyARetryTooQuickForARestartFails(t *testing.T) {
	for pause, want := range map[time.Duration]judge.Verdict{
		100 * time.Millisecond: judge.Fail, 4 * time.Second: judge.Inconclusive, 10 * time.Second: judge.Pass,
		-time.Hour: judge.Pass, // the clock was set, so nothing is known of the pause
	} {
		judgement := judge.Judge(read(t, pcap(150, refusedTwice(pause))).UEs[0].Trace)
		if judgement.Verdicts.Standard != want || want == judge.Fail && !strings.Contains(judgement.Findings[0].Reason, "(frame 3)") {
			t.Errorf("after %s: %+v, not %s", pause, judgement, want)
		}
	}
}

func TestAFileThatIsCutOffOrForeignSaysSo(t *testing.T) {
	whole := pcap(150, refusedTwice(time.Minute))
	if notes := read(t, whole[:len(whole)-3]).Notes; len(notes) != 1 || !strings.Contains(notes[0], "up to frame 3") {
		t.Errorf("notes %q", notes)
	}
	_, err := follow.Read(bytes.NewReader(pcap(layers.LinkTypeRaw, []frame{{0, ipv4(17, udp(8805, []byte{1}))}})), follow.Options{})
	if err == nil || !strings.Contains(err.Error(), "PFCP (1)") {
		t.Errorf("got %v", err)
	}
}

func TestSIPIsReadUnderNullESPInGTPU(t *testing.T) {
	const invite = "INVITE urn:service:sos SIP/2.0\r\nVia: SIP/2.0/UDP 10.0.0.1;branch=z9hG4bK1\r\nFrom: <sip:alice@example.com>;tag=1\r\n" +
		"To: <urn:service:sos>\r\nCall-ID: 1\r\nCSeq: 1 INVITE\r\nContent-Length: 0\r\n\r\n"
	esp := ipv4(50, slices.Concat(octets("0000100000000001"), udp(6000, []byte(invite)), []byte{1, 2, 2, 17}, bytes.Repeat([]byte{0xee}, 12)))
	e := read(t, pcap(layers.LinkTypeRaw, []frame{{0, tunnelled(esp)}})).UEs[0].Trace.Events[0]
	if e.Kind != trace.SIPRequest || !e.Emergency || !e.SIP.IPsec || e.UE != "sip-alice" {
		t.Errorf("got %+v", e)
	}
}

func tunnelled(packet []byte) []byte {
	return ipv4(17, udp(2152, slices.Concat(order.AppendUint16([]byte{0x30, 0xff}, uint16(len(packet))), octets("00000001"), packet)))
}

func FuzzRead(f *testing.F) {
	for _, capture := range forms() {
		f.Add(capture)
	}
	f.Fuzz(func(_ *testing.T, capture []byte) { readAndJudge(bytes.NewReader(capture)) })
}

// FuzzModemLog gives the RRC readers, and the pairing of copies, three records of any type.
func FuzzModemLog(f *testing.F) {
	f.Add(append(octets("02041200000000000000000000000000"), attach...), octets("02040d000000000000000000010000000800183a2088"),
		octets("0300000305030009fffe3a053f0127b536c480bf002180"))
	f.Fuzz(func(_ *testing.T, a, b, c []byte) {
		frames := []frame{{0, ipv4(17, udp(4729, a))}, {0, ipv4(17, udp(4729, b))}, {0, ipv4(17, udp(4729, c))}}
		readAndJudge(bytes.NewReader(pcap(layers.LinkTypeRaw, frames)))
	})
}

func readAndJudge(in io.Reader) {
	if capture, err := follow.Read(in, follow.Options{Tolerance: trace.DefaultTolerance()}); err == nil {
		for _, ue := range capture.UEs {
			judge.Judge(ue.Trace)
		}
	}
}
