package gtpu

import (
	"encoding/hex"
	"errors"
	"net/netip"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"corestub/internal/base/clock"
	"corestub/internal/testkit/testlab"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/ran"
)

func samples() []Packet {
	ping := inet.NewEchoRequest(netip.MustParseAddr("10.44.0.16"), netip.MustParseAddr("10.44.0.1"), 1, 1)
	return []Packet{
		{Type: GPDU, TEID: 1, Payload: ping.Marshal()},
		{Type: GPDU, TEID: 2, QFI: 9, Payload: ping.Marshal()},
		{Type: GPDU, TEID: 3, QFI: 1, Downlink: true, Payload: ping.Marshal()},
		{Type: EndMarker, TEID: 4},
		NewEchoResponse(Packet{Sequence: 7}),
		NewErrorIndication(ran.Tunnel{Address: netip.MustParseAddr("127.0.0.7"), TEID: 5}),
		NewErrorIndication(ran.Tunnel{Address: netip.MustParseAddr("fd00::7"), TEID: 6}),
		NewSupportedExtensions(),
	}
}

func TestTsharkReadsEveryMessage(t *testing.T) {
	if testing.Short() {
		t.Skip("runs tshark")
	}
	path := filepath.Join(t.TempDir(), "gtpu.pcapng")
	file, err := capture.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range samples() {
		file.Capture(capture.Packet{At: clock.Epoch, From: netip.MustParseAddrPort("127.0.0.7:2152"), To: netip.MustParseAddrPort("127.0.0.1:2152"), Data: p.Marshal()})
	}
	if err := file.Close(); err != nil {
		t.Fatal(err)
	}
	got := testlab.Tshark(t, path, "gtp && !("+testlab.Unclean+")", "gtp.message", "gtp.teid", "gtp.ext_hdr.pdu_ses_con.pdu_type",
		"gtp.ext_hdr.pdu_ses_con.qos_flow_id", "icmp.type", "gtp.seq_number", "gtp.teid_data", "gtp.gsn_ipv4", "gtp.gsn_ipv6")
	want := []string{
		"0xff\t0x00000001\t\t\t8\t\t\t\t",
		"0xff\t0x00000002\t1\t9\t8\t\t\t\t",
		"0xff\t0x00000003\t0\t1\t8\t\t\t\t",
		"0xfe\t0x00000004\t\t\t\t\t\t\t",
		"0x02\t0x00000000\t\t\t\t0x0007\t\t\t",
		"0x1a\t0x00000000\t\t\t\t0x0000\t0x00000005\t127.0.0.7\t",
		"0x1a\t0x00000000\t\t\t\t0x0000\t0x00000006\t\tfd00::7",
		"0x1f\t0x00000000\t\t\t\t0x0000\t\t\t",
	}
	if !slices.Equal(got, want) {
		t.Errorf("tshark reads\n%q, want\n%q", got, want)
	}
}

func TestParse(t *testing.T) {
	for name, c := range map[string]struct {
		hex, payload string
		qfi          uint8
		err          error
	}{
		"a sequence number alone":          {"32ff0005000000010007000045", "45", 0, nil},
		"a next type without the E flag":   {"32ff0005000000010007008545", "45", 0, nil},
		"an optional header, then the QFI": {"34ff000d0000000100000040010868850110050045", "45", 5, nil},
		"padding after the message":        {"30ff00010000000145ffff", "45", 0, nil},
		"a header that must be understood": {"34ff000900000001000000810100000045", "", 0, ErrExtension},
		"an extension of length 0":         {"34ff0008000000010000008500100100", "", 0, errTruncated},
		"an extension past the end":        {"34ff0008000000010000008502100100", "", 0, errTruncated},
		"a length past the end":            {"30ff00020000000145", "", 0, errTruncated},
		"version 2":                        {"48ff000000000001", "", 0, errVersion},
	} {
		datagram, _ := hex.DecodeString(c.hex)
		p, err := Parse(datagram)
		if !errors.Is(err, c.err) || err == nil && (hex.EncodeToString(p.Payload) != c.payload || p.QFI != c.qfi) {
			t.Errorf("%s: %+v, %v", name, p, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, p := range samples() {
		f.Add(p.Marshal())
	}
	f.Fuzz(func(t *testing.T, datagram []byte) {
		p, err := Parse(datagram)
		if err != nil {
			return
		}
		if tunnel, ok := p.Unknown(); ok {
			if again, _ := NewErrorIndication(tunnel).Unknown(); again != tunnel {
				t.Errorf("%v became %v", tunnel, again)
			}
		}
		again, err := Parse(p.Marshal())
		again.Sequence, again.Downlink = p.Sequence, p.Downlink // not written in every message
		if err != nil || !reflect.DeepEqual(again, p) {
			t.Errorf("%+v became %+v, %v", p, again, err)
		}
	})
}
