package config

import (
	"cmp"
	"net/netip"
	"regexp"

	"corestub/internal/base/ability"
	"corestub/internal/base/yamlfile"
	"corestub/internal/network/fault"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
)

// Validate checks a configuration and fills in what follows from the rest. Load has done so already.
func (c *Config) Validate() error {
	for _, check := range []func() error{c.Network.Validate, c.checkSubscribers, c.checkHomeKeys, c.checkUE, c.checkBench, c.checkFaults, c.checkSockets} {
		if err := check(); err != nil {
			return err
		}
	}
	return cmp.Or(
		yamlfile.CheckEnum("transport", c.Transport),
		yamlfile.CheckEnum("log.level", c.Log.Level),
		yamlfile.CheckEnum("log.format", c.Log.Format),
		yamlfile.Under("limits", checkLimits(c.Limits)),
		yamlfile.Under("tolerance", checkTolerance(c.Tolerance)),
	)
}

func (c *Config) checkFaults() error {
	if err := fault.ValidateAll(c.Faults); err != nil {
		return yamlfile.Under("faults", err)
	}
	for i := range c.Faults {
		if err := c.CheckFault(&c.Faults[i]); err != nil {
			return yamlfile.Under(yamlfile.Item("faults", i), err)
		}
	}
	return nil
}

// CheckFault refuses a valid fault that can never match in this network.
func (c *Config) CheckFault(f *fault.Fault) error {
	m := &f.Match
	emergency, _ := f.Emergency()
	mayMeetStranger := emergency || f.When == fault.BeforeSecurity || f.On.IsSIP()
	switch {
	case !m.PLMN.IsZero() && c.PLMN(m.PLMN) == nil:
		return yamlfile.Errorf("match.plmn", "can never match: %s is not among plmns", m.PLMN)
	case m.PCSCF > len(c.IMS.PCSCFs):
		return yamlfile.Errorf("match.pcscf", "can never match: ims.pcscfs has only %d", len(c.IMS.PCSCFs))
	case m.IMSI != "" && !mayMeetStranger && c.Subscriber(m.IMSI) == nil:
		return yamlfile.Errorf("match.imsi", "%s is not a subscriber, and so gets this far only with emergency requests: "+
			"add the subscriber, or emergency: true", m.IMSI)
	}
	return nil
}

var (
	// tokenText is what an Authorization header can carry.
	tokenText  = regexp.MustCompile(`^[!-~]*$`)
	deviceName = regexp.MustCompile(`^[\w.-]{0,15}$`)
)

func (c *Config) checkSockets() error {
	api, userPlane := c.API.Address, c.UserPlane
	switch {
	case !c.N2.IsValid():
		return yamlfile.Errorf("n2", "cannot be turned off")
	case !c.S1.IsValid():
		return yamlfile.Errorf("s1", "cannot be turned off")
	case !userPlane.Address.IsValid():
		return yamlfile.Errorf("user-plane.address", "cannot be turned off")
	case collide(c.N2, c.S1):
		return yamlfile.Errorf("s1", "n2 listens on %s already", c.N2)
	case collide(api, c.Metrics):
		return yamlfile.Errorf("metrics", "the API listens on %s already", api)
	case cmp.Or(userPlane.Advertise, userPlane.Address.Addr()).IsUnspecified():
		return yamlfile.Errorf("user-plane.advertise", "base stations need one address to send GTP-U to: give it here")
	case !deviceName.MatchString(userPlane.TUN):
		return yamlfile.Errorf("user-plane.tun", "%q is not a device name of up to 15 letters and digits", userPlane.TUN)
	case !tokenText.MatchString(string(c.API.Token)):
		return yamlfile.Errorf("api.token", "use printable ASCII without spaces")
	case api.IsValid() && !api.Addr().IsLoopback() && c.API.Token == "":
		return yamlfile.Errorf("api.address", "other hosts can reach %s, so it needs a token: set api.token or CORESTUB_API_TOKEN", api)
	}
	return nil
}

func collide(a, b netip.AddrPort) bool { return a == b && a.Port() != 0 }

func checkLimits(limits settings.Limits) error {
	return cmp.Or(
		positive("base-stations", limits.Stations), positive("ues", limits.UEs), positive("capture-bytes", limits.CaptureBytes),
		positive("trace-events", limits.TraceEvents), positive("results", limits.Results),
	)
}

func checkTolerance(t trace.Tolerance) error {
	if t.Timer < 0 || t.Timer >= 1 {
		return yamlfile.Errorf("timer", "give a fraction below 1, such as 0.1 or 10%%")
	}
	return cmp.Or(
		positive("response", t.Response), positive("immediate", t.Immediate), positive("retries", t.Retries), positive("emerg-reg", t.EmergReg),
	)
}

func positive[T ~int | ~int64](key string, value T) error {
	if value <= 0 {
		return yamlfile.Errorf(key, "has to be more than 0")
	}
	return nil
}

func (c *Config) checkUE() error {
	ue := &c.UE
	if ue.IMSI == "" && len(c.Subscribers) > 0 {
		ue.IMSI = c.Subscribers[0].IMSI
	}
	if ue.IMSI != "" && c.Subscriber(ue.IMSI) == nil {
		return yamlfile.Errorf("ue.imsi", "%s is not among the subscribers", ue.IMSI)
	}
	return cmp.Or(
		spellAbilities("ue.exec.abilities", ue.Exec.Abilities),
		spellAbilities("ue.manual.abilities", ue.Manual.Abilities),
		spellAbilities("ue.lacks", ue.Lacks),
		positive("ue.exec.timeout", ue.Exec.Timeout),
	)
}

// spellAbilities gives each its proper spelling.
func spellAbilities(key string, abilities []string) (err error) {
	for i := range abilities {
		if abilities[i], err = yamlfile.Choose(abilities[i], ability.Ability("").Values()); err != nil {
			return yamlfile.Under(yamlfile.Item(key, i), err)
		}
	}
	return nil
}
