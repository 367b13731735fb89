package nasie

import (
	"bytes"
	"net/netip"
	"reflect"
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
)

func TestEmergencyNumbersMayHaveStarAndHash(t *testing.T) {
	numbers := []nas.EmergencyNumber{{Number: "*911#", Category: 4}, {Number: "08"}}
	var w Writer
	value := w.EmergencyNumbers(numbers)
	if want := []byte{4, 4, 0x9a, 0x11, 0xfb, 2, 0, 0x80}; w.err != nil || !bytes.Equal(value, want) {
		t.Fatalf("got %x, %v; want %x", value, w.err, want)
	}
	if got := EmergencyNumbers(value); !reflect.DeepEqual(got, numbers) {
		t.Errorf("read as %v", got)
	}
}

func TestDNN(t *testing.T) {
	for value, want := range map[string]string{
		"\x03ims\x04gprs": "ims.gprs", "\x03ims\x00": "ims", "\x05<b>x&": "<b>x&",
		"\x00": "", "\x04ims": "", "\x01a\x00\x01b": "", "\x04\x1b[2J": "",
	} {
		if got := DNN([]byte(value)); got != want {
			t.Errorf("%q is %q, want %q", value, got, want)
		}
	}
}

func TestIPCPIsRejectedWithoutAnIPv4Server(t *testing.T) {
	got := ipcpAnswer(7, []netip.Addr{netip.MustParseAddr("fd00::1")})
	if want := []byte{configureReject, 7, 0, 16, 129, 6, 0, 0, 0, 0, 131, 6, 0, 0, 0, 0}; !bytes.Equal(got, want) {
		t.Errorf("got %x, want %x", got, want)
	}
}

func TestContainerLengthsDependOnTheDirection(t *testing.T) {
	if !RequestedOptions(ident.EPS, []byte{0x80, 0, 0x23, 0, 0, 0x10, 0}).Wants.MTU {
		t.Error("the support indicator has a length of one octet")
	}
	if OfferedOptions(ident.EPS, []byte{0x80, 0, 0x23, 0, 1, 9, 0, 0x10, 2, 5, 0}).MTU != 1280 {
		t.Error("the QoS rules have a length of two octets")
	}
}
