package plan

import (
	"net/netip"

	"corestub/internal/ident"
)

// UserPlane is where GTP-U listens and what lies behind it.
type UserPlane struct {
	Address   netip.AddrPort `yaml:"address"`
	Advertise netip.Addr     `yaml:"advertise"` // given to base stations, if not Address
	TUN       string         `yaml:"tun"`       // a device for traffic that is not for a built-in server
}

// API is where the control API and the live page listen.
type API struct {
	Address netip.AddrPort `yaml:"address"`
	Token   Password       `yaml:"token"` // required unless Address is a loopback one
}

// Password is a secret that is text. However it is printed or marshalled, it stays hidden.
type Password string

// Log is how the daemon logs.
type Log struct {
	Level  LogLevel  `yaml:"level"`
	Format LogFormat `yaml:"format"`
}

// LogLevel is debug, info, warn or error.
type LogLevel string

// LogFormat is text or json.
type LogFormat string

// Limits bounds what peers can make the core hold.
type Limits struct {
	Stations int `yaml:"base-stations"`
	UEs      int `yaml:"ues"`
}

// UE is the device under test.
type UE struct {
	IMSI ident.IMSI `yaml:"imsi"` // one of the subscribers; the first unless given
	IMEI ident.PEI  `yaml:"imei"` // lets a registration by PEI be told from another device's
}
