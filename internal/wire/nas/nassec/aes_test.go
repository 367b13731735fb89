package nassec

import (
	"bytes"
	"runtime"
	"testing"

	"github.com/free5gc/nas/security"

	"corestub/internal/base/ident"
)

func TestKeptKeysAgreeWithTheLibraryAndDoNotOutliveACollection(t *testing.T) {
	c, _ := ends(ident.FiveGS, aes)
	var data []byte
	for size := range 300 {
		data = append(data, byte(size*7))
		in := input{count(size * 999), uint8(size % 3), uint8(size % 2)}
		ciphered, _ := security.NEA2(c.ciphering, uint32(in.count), in.bearer, in.direction, data)
		mac, _ := security.NIA2(c.integrity, uint32(in.count), in.bearer, in.direction, data)
		if !bytes.Equal(c.cipher(in, data), ciphered) || !bytes.Equal(c.mac(in, data), mac) {
			t.Fatalf("they differ on %d octets", len(data))
		}
	}
	if runtime.GC(); c.expanded.Value() != nil {
		t.Error("a quiet context keeps its expanded keys")
	}
}
