package settings

import (
	"net/netip"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/base/secret"
)

// UserPlane is where GTP-U listens and what lies behind it.
type UserPlane struct {
	Address   netip.AddrPort `yaml:"address"`
	Advertise netip.Addr     `yaml:"advertise"` // given to base stations, if not Address
	TUN       string         `yaml:"tun"`       // a device for traffic that is not for a built-in server
}

// API is where the control API and the live page listen.
type API struct {
	Address netip.AddrPort  `yaml:"address"`
	Token   secret.Password `yaml:"token"` // required unless Address is a loopback one
}

// Limits bounds what peers can make the core hold.
type Limits struct {
	Stations int `yaml:"base-stations"`
	UEs      int `yaml:"ues"`
	// What the daemon remembers; past these it drops the oldest.
	CaptureBytes int `yaml:"capture-bytes" read:"bytes"`
	TraceEvents  int `yaml:"trace-events"`
	Results      int `yaml:"results"`
}

// EmergencyReserve is how many emergency callers are admitted beyond the limit on UEs.
func (l *Limits) EmergencyReserve() int { return max(l.UEs/10, 16) }

// UE is the device under test.
type UE struct {
	IMSI ident.IMSI `yaml:"imsi"` // one of the subscribers; the first unless given
	IMEI ident.PEI  `yaml:"imei"` // lets a registration by PEI be told from another device's

	Driver string `yaml:"driver"` // for runs that name none
	// Lacks is the abilities that a UE on a bench with cells is taken to have, and has not.
	Lacks []string `yaml:"lacks"`

	// These come from the configuration file alone: nothing else may name a command to run.
	Exec   Exec   `yaml:"exec"`
	Manual Manual `yaml:"manual"`
	AT     AT     `yaml:"at"`
	ADB    ADB    `yaml:"adb"`
}

// Exec is the commands of the exec driver. Each is a program and its arguments, and never goes through a shell.
type Exec struct {
	Abilities []string      `yaml:"abilities"`
	Reset     []string      `yaml:"reset" read:"list"`
	PowerOn   []string      `yaml:"power-on" read:"list"`
	PowerOff  []string      `yaml:"power-off" read:"list"`
	Dial      []string      `yaml:"dial" read:"list"`
	HangUp    []string      `yaml:"hang-up" read:"list"`
	Cells     []string      `yaml:"cells" read:"list"`
	Connect   []string      `yaml:"connect" read:"list"`
	Timeout   time.Duration `yaml:"timeout"` // of each command
}

// Manual is the driver that prompts a person.
type Manual struct {
	Abilities []string `yaml:"abilities"`
}
