package sipua

import (
	"regexp"

	"github.com/emiago/sipgo/sip"
)

// imeiURN is the instance of RFC 7254.
var imeiURN = regexp.MustCompile(`(?i)urn:gsma:imei:(\d{8}-\d{6}-\d)`)

// IMEIOf is the equipment identity in a request's Contact; empty if it has none.
func IMEIOf(request *sip.Request) string {
	if contact := request.Contact(); contact != nil {
		instance, _ := Param(contact.Params, "+sip.instance")
		if match := imeiURN.FindStringSubmatch(instance); match != nil {
			return match[1]
		}
	}
	return ""
}
