package trace

import (
	"bytes"
	"encoding/xml"
	"strings"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/wire/sipua"
)

// Caller is what an emergency call told the PSAP. What it did not carry is empty.
type Caller struct {
	Identity string `json:"identity,omitempty"` // the URI in From
	IMEI     string `json:"imei,omitempty"`     // from the Contact's instance, as in 35693803-564380-0
	Access   string `json:"access,omitempty"`   // P-Access-Network-Info, which names the cell
	Location string `json:"location,omitempty"` // from the PIDF-LO, or else the Geolocation header
}

func (c *Caller) String() string {
	var parts []string
	for _, field := range [][2]string{{"identity", c.Identity}, {"IMEI", c.IMEI}, {"access network", c.Access}, {"location", c.Location}} {
		if field[1] == "" {
			parts = append(parts, "no "+field[0])
		} else {
			parts = append(parts, field[0]+" "+field[1])
		}
	}
	return strings.Join(parts, "; ")
}

// NewCaller is what an INVITE tells the PSAP of who calls, and from where.
func NewCaller(invite *sip.Request) *Caller {
	caller := &Caller{
		Identity: Printable(invite.From().Address.String()), IMEI: sipua.IMEIOf(invite),
		Access: Printable(sipua.Header(invite, "P-Access-Network-Info")),
	}
	document, _ := sipua.PartOf(invite, sipua.PIDF)
	if caller.Location = Printable(locationIn(document)); caller.Location == "" {
		caller.Location = Printable(sipua.Header(invite, "Geolocation")) // a reference, which is not followed (RFC 6442)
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
