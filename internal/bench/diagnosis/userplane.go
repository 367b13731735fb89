package diagnosis

import (
	"fmt"
	"net/netip"
	"slices"

	"corestub/config"
)

// Traffic is what came of pinging a UE, and of a GTP-U echo request to its base station.
type Traffic struct {
	Uplink, Echo bool
	// Station is the base station's end of the tunnel.
	Station netip.Addr
	// Local is the addresses of this host.
	Local []netip.Addr
}

// UserPlane does not take a UE's silence for a fault of the bench, since many answer no ping.
func UserPlane(cfg *config.Config, t Traffic) Finding {
	told, listening := Advertised(cfg), cfg.UserPlane.Address.Addr()
	nothing := fmt.Sprintf("No GTP-U came from the UE. The base station was told to send it to %s", told)
	switch {
	case t.Uplink:
		return passed("GTP-U comes from the base station to %s.", told)
	case !t.Station.IsValid():
		return Finding{Absent, "The UE was idle, and could not be pinged.", ""}
	case told.IsLoopback() && !t.Station.IsLoopback() && !slices.Contains(t.Local, t.Station):
		return Finding{Failed, nothing + fmt.Sprintf(", which it cannot reach from %s.", t.Station), "Set user-plane.address to this host's address."}
	case !told.IsLoopback() && !slices.Contains(t.Local, told):
		return Finding{Failed, nothing + ", which is not an address of this host.", "Correct user-plane.advertise, or forward UDP port 2152 from there."}
	case told != listening && !listening.IsUnspecified():
		return Finding{Failed, nothing + fmt.Sprintf(", and the core listens on %s.", listening), "Correct user-plane.advertise, or leave it out."}
	case !t.Echo:
		return Finding{Failed, fmt.Sprintf("The base station's GTP-U address, %s, cannot be reached: it answers no echo request, and nothing came from the UE.", t.Station),
			"Correct that address in the base station's file, and let UDP port 2152 through both ways."}
	}
	return Finding{Absent, fmt.Sprintf("The base station answers GTP-U at %s, and the UE answers no ping.", t.Station), "Many do not."}
}
