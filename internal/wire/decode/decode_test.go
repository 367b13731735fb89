package decode

import (
	"bytes"
	"encoding/binary"
	"strings"
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/testkit/nastest"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nas5gs"
	"corestub/internal/wire/nas/naseps"
	"corestub/internal/wire/ran"
	"corestub/ngap"
)

func TestAWholeText(t *testing.T) {
	got, err := Text(NASEPS, nastest.Hex(t, "17 01020304 05  0744 13 78000a 0209d1 36 3701a1 6b0102 1601 2c"))
	want := `ATTACH REJECT (downlink)
  Security header: integrity protected, MAC 01020304, sequence number 5
  Cause: #19 ESM failure
  T3402: 12m
  Session: PDN CONNECTIVITY REJECT
    PTI: 9
    Cause: #54 PDN connection does not exist
    Back-off: 1m
    Re-attempt: other system allowed, equivalent PLMN forbidden
`
	if got != want || err != nil {
		t.Errorf("got %v and\n%s", err, got)
	}
}

func TestWhatIsShownAndWhatFails(t *testing.T) {
	const guti = "000b f2 00f110 020040 c0000001"
	for _, c := range []struct {
		layer      Layer
		hex, shows string
		fails      bool
	}{
		{NAS5GS, "7e0064 6f", "5GMM STATUS (either direction)", false},
		{NAS5GS, "7e0046", "DEREGISTRATION ACCEPT (downlink)", false},
		{NAS5GS, "7e0068 01 0006 2e0501c1ffff 1205 585a", "Payload: PDU SESSION ESTABLISHMENT REQUEST (uplink)", false},
		{NAS5GS, "7e01 01020304 00 7e0041 02" + guti + "710003 9c01fe", "NAS message container: ciphered, 3 octets", false},
		{NAS5GS, "7e04 01020304 00 7e005e 710011 7e0041 04" + guti, "    Type: emergency\n    KSI: 0\n", false},
		{NAS5GS, "7e0066", "Answer: 5GMM STATUS\n    Cause: #97", false},
		{NAS5GS, "7e02 01020304 00 9c01fe", "ciphered, 3 octets", true},
		{NAS5GS, "7e0041 79", "Answer: REGISTRATION REJECT", true},
		{NAS5GS, "7e0067 01 0004 2e0501c1", "Payload: does not decode", true},
		{NAS5GS, "7e02 0102", "has no content", true},
		{NASEPS, "0745 01", "DETACH REQUEST (downlink)", false},
		{NASEPS, "0745 02 530b", "DETACH REQUEST (downlink)", false},
		{NASEPS, "0745 09 0b f6 00f110 80011a c0000001", "DETACH REQUEST (uplink)", false},
		{NASEPS, "0745 09 0b f6 00f1", "does not decode", true},
		{NASEPS, "c7 23 def6", "SERVICE REQUEST (uplink)", false},
		{NASEPS, "0201da 2804 03 e280ae", `APN: "\u202e"`, false},
		{NGAP, "00044018000003000a0002000100550002000100260005047e00440b", "NAS: REGISTRATION REJECT (downlink)", false},
		{NGAP, "0004", "does not decode", true},
		{S1AP, "ff", "does not decode", true},
	} {
		if got, err := Text(c.layer, nastest.Hex(t, c.hex)); !strings.Contains(got, c.shows) || (err != nil) != c.fails {
			t.Errorf("%s %s gives %v and no %q:\n%s", c.layer, c.hex, err, c.shows, got)
		}
	}
}

func TestEveryMessageIsShownInItsDirection(t *testing.T) {
	for layer, codec := range map[Layer]nas.Codec{NAS5GS: nas5gs.Codec(), NASEPS: naseps.Codec()} {
		for seed := range uint64(20) {
			for _, sample := range nastest.Samples(codec.System(), seed) {
				got, _ := Text(layer, nastest.Encode(t, codec, sample))
				title, _, _ := strings.Cut(got, "\n")
				name := codec.Name(sample.Message)
				if title != name+" ("+directionNames[sample.Direction]+")" && title != name+" (either direction)" {
					t.Fatalf("%s is shown as\n%s", nastest.Show(sample.Message), got)
				}
			}
		}
	}
}

func TestKeysAreHiddenAndCipheredNASIsNoFailure(t *testing.T) {
	pdu, err := ngap.Codec().Encode(&ran.ContextSetupRequest{
		Key: [32]byte(bytes.Repeat([]byte{0xab}, 32)), PLMN: ident.MustPLMN("001-01"), Slices: []ident.Slice{{SST: 1}},
		NAS: nastest.Hex(t, "7e02 01020304 00 9c01fe"),
	})
	if err != nil {
		t.Fatal(err)
	}
	got, err := Text(NGAP, pdu)
	if err != nil || !strings.Contains(got, "NAS: ciphered") || strings.Contains(got, "Key") || strings.Contains(got, "abab") {
		t.Errorf("got %v and\n%s", err, got)
	}
}

func TestNestingIsBounded(t *testing.T) {
	pdu := []byte{0x7e, 0, 0x5e}
	for range 5000 {
		pdu = append(binary.BigEndian.AppendUint16([]byte{0x7e, 0, 0x5e, 0x71}, uint16(len(pdu))), pdu...)
	}
	if got, err := Text(NAS5GS, pdu); err == nil || !strings.Contains(got, "nested too deep") || len(got) > 2000 {
		t.Errorf("got %v and %d characters", err, len(got))
	}
}

func FuzzText(f *testing.F) {
	f.Add(nastest.Hex(f, "00044018000003000a0002000100550002000100260005047e00440b"))
	for _, codec := range []nas.Codec{nas5gs.Codec(), naseps.Codec()} {
		for _, sample := range nastest.Samples(codec.System(), 1) {
			f.Add(nastest.Encode(f, codec, sample))
		}
	}
	f.Fuzz(func(t *testing.T, pdu []byte) {
		for _, layer := range Layers() {
			text, _ := Text(Layer(layer), pdu)
			if line := strings.ReplaceAll(text, "\n", ""); text == "" || printable(line) != line {
				t.Errorf("%s %x gives %q", layer, pdu, text)
			}
		}
	})
}
