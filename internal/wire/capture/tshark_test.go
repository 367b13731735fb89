package capture_test

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math/rand/v2"
	"net/netip"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"

	"corestub/internal/base/ident"
	"corestub/internal/testkit/testlab"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/transport"
	"corestub/ngap"
	"corestub/s1ap"
)

var (
	at           = netip.MustParseAddrPort
	start        = time.Unix(1_800_000_000, 123_456_789)
	station, amf = at("127.0.0.1:40000"), at("127.0.0.5:38412")
	codecs       = map[transport.PPID]ran.Codec{transport.NGAP: ngap.Codec(), transport.S1AP: s1ap.Codec()}
)

func must[Value any](value Value, err error) Value {
	if err != nil {
		panic(err)
	}
	return value
}

func fromHex(text string) []byte { return must(hex.DecodeString(strings.ReplaceAll(text, " ", ""))) }

// save writes a capture in which tshark must find nothing to object to.
func save(t *testing.T, packets ...capture.Packet) string {
	t.Helper()
	if testing.Short() {
		t.Skip("tshark is slow to start")
	}
	t.Parallel()
	path := filepath.Join(t.TempDir(), "test.pcapng")
	file := must(capture.Create(path))
	for i, p := range packets {
		p.At = start.Add(time.Duration(i) * time.Millisecond)
		file.Capture(p)
	}
	if err := file.Close(); err != nil {
		t.Fatal(err)
	}
	testlab.RequireClean(t, path)
	return path
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("tshark shows\n%.2000q, want\n%.2000q", got, want)
	}
}

func downlink(ppid transport.PPID, nas []byte) capture.Packet {
	data := must(codecs[ppid].Encode(&ran.DownlinkNAS{NAS: nas}))
	return capture.Packet{From: amf, To: station, PPID: ppid, Stream: 1, Data: data}
}

// REGISTRATION REJECT #11, and ATTACH REJECT #11.
var reject5GS, rejectEPS = fromHex("7e 00 44 0b"), fromHex("07 44 0b")

func TestSignalling(t *testing.T) {
	six, otherStation, wildcard := downlink(transport.NGAP, reject5GS), downlink(transport.NGAP, reject5GS), downlink(transport.S1AP, rejectEPS)
	six.From, six.To = at("[2001:db8::1]:1234"), at("[2001:db8::2]:5678")
	otherStation.To = at("127.0.0.2:40000") // the same ports must not look like a retransmission
	wildcard.From, wildcard.Stream = at("[::]:36412"), 3
	path := save(t, downlink(transport.NGAP, reject5GS), otherStation, six, wildcard)
	expect(t, testlab.Tshark(t, path, "", "frame.time_epoch", "_ws.col.Destination", "sctp.data_sid", "sctp.data_payload_proto_id", "nas_5gs.mm.5gmm_cause", "nas_eps.emm.cause"),
		"1800000000.123456789\t127.0.0.1\t0x0001\t60\t11\t",
		"1800000000.124456789\t127.0.0.2\t0x0001\t60\t11\t",
		"1800000000.125456789\t2001:db8::2\t0x0001\t60\t11\t",
		"1800000000.126456789\t127.0.0.1\t0x0003\t18\t\t11")
}

func TestLargeMessageIsReassembled(t *testing.T) {
	// A DL NAS TRANSPORT with 65,200 octets of an unassigned payload type.
	nas := append(binary.BigEndian.AppendUint16(fromHex("7e 00 68 0e"), 65200), make([]byte, 65200)...)
	path := save(t, downlink(transport.NGAP, nas), downlink(transport.NGAP, reject5GS))
	expect(t, testlab.Tshark(t, path, "ngap", "frame.number", "nas_5gs.mm.message_type"), "2\t0x68", "3\t0x44")
}

// Wireshark guesses at ciphertext, so one sample proves little.
const ciphertexts = 300

func ciphered(random *rand.ChaCha8, header string, plain []byte) capture.Clear {
	text := make([]byte, len(plain))
	_, _ = random.Read(text)
	return capture.Clear{Wire: append(fromHex(header), text...), Plain: plain}
}

func TestCipheredNASIsReadable(t *testing.T) {
	var packets []capture.Packet
	var want []string
	for random := rand.NewChaCha8([32]byte{}); len(packets) < 2*ciphertexts; {
		five, four := ciphered(random, "7e 02 01020304 05", reject5GS), ciphered(random, "27 01020304 05", rejectEPS)
		overN2, overS1 := downlink(transport.NGAP, five.Wire), downlink(transport.S1AP, four.Wire)
		overN2.Clear, overS1.Clear = []capture.Clear{five}, []capture.Clear{four}
		packets = append(packets, overN2, overS1)
		want = append(want, "127.0.0.5\t11\t\t", fmt.Sprintf("127.0.0.5\t\t11\tNAS is shown deciphered. On the wire: %x", four.Wire))
	}
	before := bytes.Clone(packets[1].Data)
	path := save(t, packets...)
	expect(t, testlab.Tshark(t, path, "nas_5gs.mm.5gmm_cause || nas_eps.emm.cause",
		"_ws.col.Source", "nas_5gs.mm.5gmm_cause", "nas_eps.emm.cause", "frame.comment"), want...)
	if !bytes.Equal(before, packets[1].Data) {
		t.Error("the packet was changed")
	}
}

func TestCipheredContainerIsReadable(t *testing.T) {
	const serviceRequest = "7e 00 4c 30 0007 f4 0040 00000001" // for emergency services
	inner := fromHex(serviceRequest + "50 02 2000")
	var packets []capture.Packet
	for random := rand.NewChaCha8([32]byte{}); len(packets) < ciphertexts; {
		pdu := ciphered(random, fmt.Sprintf("7e 01 01020304 05 %s 71 %04x", serviceRequest, len(inner)), inner)
		location := ran.Location{TAI: ident.TAI{PLMN: ident.MustPLMN("001-01"), TAC: 1}}
		data := must(ngap.Codec().Encode(&ran.UplinkNAS{NAS: pdu.Wire, Location: location}))
		packets = append(packets, capture.Packet{From: station, To: amf, PPID: transport.NGAP, Data: data, Clear: []capture.Clear{pdu}})
	}
	got := testlab.Tshark(t, save(t, packets...), "nas_5gs.pdu_ses_sts_psi_5_b5 == 1", "frame.interface_name")
	expect(t, got, slices.Repeat([]string{"deciphered"}, ciphertexts)...)
}

func sip(over string, sequence, bodySize int) []byte {
	return fmt.Appendf(nil, "MESSAGE urn:service:sos SIP/2.0\r\nVia: SIP/2.0/%s 10.45.0.9;branch=z9hG4bK%d\r\n"+
		"From: <sip:a@example.org>;tag=1\r\nTo: <urn:service:sos>\r\nCall-ID: 1\r\nCSeq: %[2]d MESSAGE\r\n"+
		"Content-Type: text/plain\r\nContent-Length: %d\r\n\r\n%s", over, sequence, bodySize, strings.Repeat("x", bodySize))
}

func TestSIP(t *testing.T) {
	var packets []capture.Packet
	var want []string
	for _, ends := range [][2]string{{"127.0.0.1:50001", "127.0.0.1:5060"}, {"[::1]:50001", "[::1]:45060"}} {
		add := func(tcp bool, data []byte) {
			packets = append(packets, capture.Packet{From: at(ends[0]), To: at(ends[1]), TCP: tcp, Data: data})
		}
		add(false, sip("UDP", 1, 5))
		add(false, sip("UDP", 2, 65_000))
		add(true, sip("TCP", 3, 5))
		add(true, sip("TCP", 4, 500)[:300])
		add(true, sip("TCP", 4, 500)[300:])
		add(true, sip("TCP", 5, 200_000))
		packets = append(packets, capture.Packet{From: at(ends[1]), To: at(ends[0]), TCP: true, Data: sip("TCP", 6, 5)})
		// Exactly a window's worth without an answer.
		add(true, sip("TCP", 7, 65535-len(sip("TCP", 7, 60_000))+60_000))
		want = append(want, "1", "2", "3", "4", "5", "6", "7")
	}
	expect(t, testlab.Tshark(t, save(t, packets...), `sip.r-uri == "urn:service:sos"`, "sip.CSeq.seq"), want...)
}

func TestGTPU(t *testing.T) {
	ip := &layers.IPv4{Version: 4, TTL: 64, Protocol: layers.IPProtocolUDP, SrcIP: []byte{10, 45, 0, 9}, DstIP: []byte{10, 45, 0, 2}}
	udp := &layers.UDP{SrcPort: 5060, DstPort: 5060}
	_ = udp.SetNetworkLayerForChecksum(ip)
	inner := gopacket.NewSerializeBuffer()
	if err := gopacket.SerializeLayers(inner, gopacket.SerializeOptions{FixLengths: true, ComputeChecksums: true}, ip, udp, gopacket.Payload(sip("UDP", 1, 5))); err != nil {
		t.Fatal(err)
	}
	data := append(fromHex(fmt.Sprintf("30 ff %04x 0000002a", len(inner.Bytes()))), inner.Bytes()...)
	path := save(t,
		capture.Packet{From: at("127.0.0.1:2152"), To: at("127.0.0.7:2152"), Data: data},
		capture.Packet{From: at("[::1]:50000"), To: at("[::1]:2152"), Data: data})
	expect(t, testlab.Tshark(t, path, "", "gtp.teid", "sip.Method"), "0x0000002a\tMESSAGE", "0x0000002a\tMESSAGE")
}
