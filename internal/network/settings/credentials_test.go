package settings

import (
	"encoding/hex"
	"strings"
	"testing"

	"corestub/internal/base/secret"
)

func TestBadCredentialsAreNamed(t *testing.T) {
	key := make(secret.Key, 16)
	for want, subscriber := range map[string]Subscriber{
		"key has 30 hex digits": {Key: key[1:], OPc: key},
		"opc has 2 hex digits":  {Key: key, OPc: key[:1]},
		"op has 4 hex digits":   {Key: key, OP: key[:2]},
		"not both":              {Key: key, OP: key, OPc: key},
		"missing":               {Key: key},
		`"tuak"`:                {Key: key, OPc: key, Algorithm: "tuak"},
	} {
		if _, err := subscriber.Credentials(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	if c, err := (&Subscriber{Key: key, Algorithm: XOR}).Credentials(); err != nil || !c.XOR {
		t.Errorf("XOR needs no OPc, but got %v", err)
	}
}

// Test set 1 of TS 35.207.
func TestOPcIsDerivedFromOP(t *testing.T) {
	subscriber := Subscriber{Key: literal("465b5ce8b199b49faa5f0a2ee238a6bc"), OP: literal("cdc202d5123e20f62b6d676ac72cb318")}
	if c, err := subscriber.Credentials(); err != nil || hex.EncodeToString(c.OPc[:]) != "cd63cb71954a9f4e48a5994e37a02baf" {
		t.Errorf("OPc is %x, %v", c.OPc, err)
	}
}
