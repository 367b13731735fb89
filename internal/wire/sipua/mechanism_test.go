package sipua

import (
	"slices"
	"testing"

	"github.com/emiago/sipgo/sip"
)

func FuzzMechanisms(f *testing.F) {
	f.Add("tls;q=0.2, ipsec-3gpp; alg=hmac-md5-96; spi-c=4000000001; spi-s=2; port-c=41001; port-s=41002")
	f.Add(NewMechanisms(Ports{1, 2, 3, 4}, "aes-cbc", "null").Header(SecurityClient).Value())
	read := func(header sip.Header) (Mechanisms, error) {
		message := sip.NewResponse(sip.StatusOK, "OK")
		message.AppendHeader(header)
		return MechanismsOf(message, SecurityClient)
	}
	f.Fuzz(func(t *testing.T, value string) {
		list, err := read(sip.NewHeader(SecurityClient, value))
		if err != nil || list == nil {
			return
		}
		again, err := read(list.Header(SecurityClient))
		if err != nil || !slices.EqualFunc(list, again, func(a, b Mechanism) bool { return a.Ports == b.Ports }) {
			t.Errorf("%v is read back as %v, %v", list, again, err)
		}
	})
}
