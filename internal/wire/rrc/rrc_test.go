package rrc

import (
	"testing"

	"corestub/internal/base/ident"
)

func FuzzDecode(f *testing.F) {
	for channel := range UplinkDedicated + 1 {
		f.Add(true, uint8(channel), []byte{0x08, 0x00, 0x18, 0x3a, 0x20, 0x88})
		f.Add(false, uint8(channel), []byte{0x3a, 0x05, 0x3f, 0x01, 0x27, 0xb5, 0x36, 0xc4, 0x80, 0xbf, 0x00, 0x21, 0x80})
	}
	f.Fuzz(func(t *testing.T, lte bool, channel uint8, data []byte) {
		rat := ident.NR
		if lte {
			rat = ident.EUTRA
		}
		message, carried := Decode(rat, Channel(channel), data), 0
		for _, pdu := range message.NAS {
			carried += len(pdu)
		}
		if carried > len(data) || message.Selected < 0 {
			t.Errorf("%d octets gave %+v", len(data), message)
		}
	})
}
