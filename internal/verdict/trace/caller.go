package trace

import "strings"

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
