package pcscf

import (
	"bytes"
	"encoding/xml"
	"regexp"
	"strings"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/verdict/trace"
	"corestub/internal/wire/sipua"
)

// imeiURN is the instance of RFC 7254.
var imeiURN = regexp.MustCompile(`(?i)urn:gsma:imei:(\d{8}-\d{6}-\d)`)

// imeiOf is the equipment identity in a request's Contact; empty if it has none.
func imeiOf(request *sip.Request) string {
	if contact := request.Contact(); contact != nil {
		instance, _ := sipua.Param(contact.Params, "+sip.instance")
		if match := imeiURN.FindStringSubmatch(instance); match != nil {
			return match[1]
		}
	}
	return ""
}

// callerOf is what an INVITE tells the PSAP of who calls, and from where.
func callerOf(invite *sip.Request) *trace.Caller {
	caller := &trace.Caller{
		Identity: trace.Printable(invite.From().Address.String()), IMEI: imeiOf(invite),
		Access: trace.Printable(sipua.Header(invite, "P-Access-Network-Info")),
	}
	document, _ := sipua.PartOf(invite, sipua.PIDF)
	if caller.Location = trace.Printable(locationIn(document)); caller.Location == "" {
		caller.Location = trace.Printable(sipua.Header(invite, "Geolocation")) // a reference, which is not followed (RFC 6442)
	}
	return caller
}

// locationIn puts the location-info of RFC 4119 on one line, such as "Circle pos 48.2 16.3, radius 30".
// That reads alike for the shapes of RFC 5491 and for a civic address.
func locationIn(document []byte) string {
	var shape, element string
	var values []string
	decoder, inside := xml.NewDecoder(bytes.NewReader(document)), false
	for token, err := decoder.Token(); err == nil; token, err = decoder.Token() {
		switch token := token.(type) {
		case xml.StartElement:
			if element = token.Name.Local; inside && shape == "" && element != "location" {
				shape = element
			}
			inside = inside || element == "location-info"
		case xml.EndElement:
			inside = inside && token.Name.Local != "location-info"
		case xml.CharData:
			if words := strings.Fields(string(token)); inside && len(words) > 0 {
				values = append(values, element+" "+strings.Join(words, " "))
			}
		}
	}
	return strings.TrimSpace(shape + " " + strings.Join(values, ", "))
}
