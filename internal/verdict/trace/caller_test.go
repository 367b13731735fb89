package trace

import (
	"strings"
	"testing"
)

func FuzzLocation(f *testing.F) {
	const civic = `<p><gp:location-info><ca:civicAddress><ca:country>AT</ca:country><ca:A1> Wien </ca:A1></ca:civicAddress></gp:location-info><method>GPS</method></p>`
	if got := locationIn([]byte(civic)); got != "civicAddress country AT, A1 Wien" {
		f.Errorf("the address reads %q", got)
	}
	f.Add([]byte(civic))
	f.Fuzz(func(t *testing.T, document []byte) {
		if got := locationIn(document); strings.ContainsAny(got, "\r\n") {
			t.Errorf("%q is not one line", got)
		}
	})
}
