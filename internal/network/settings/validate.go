package settings

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"

	"corestub/internal/base/yamlfile"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// Validate checks the network, and fills in what follows from the rest: SMF counts and the P-CSCFs' addresses.
func (n *Network) Validate() error {
	switch {
	case len(n.PLMNs) == 0:
		return yamlfile.Errorf("plmns", "give at least one")
	case len(n.Slices) == 0:
		return yamlfile.Errorf("slices", "give at least one")
	}
	n.UnknownSubscriberCause = cmp.Or(n.UnknownSubscriberCause, cause.NoSuitableCells)
	if err := cmp.Or(
		yamlfile.Under("plmns", ValidatePLMNs(n.PLMNs)),
		yamlfile.Under("emergency", n.Emergency.validate()),
		yamlfile.Under("security", n.Security.validate()),
		yamlfile.Under("sessions", n.Sessions.validate()),
		yamlfile.Under("timers", n.Timers.Validate()),
		yamlfile.Under("ims", n.IMS.Validate()),
	); err != nil {
		return err
	}
	return yamlfile.Under("ims.pcscfs", n.validatePCSCFs())
}

func (e *Emergency) validate() error {
	e.Allow = cmp.Or(e.Allow, Anyone)
	return cmp.Or(
		yamlfile.CheckEnum("allow", e.Allow),
		yamlfile.Under("dnn", CheckDNN(e.DNN)),
		yamlfile.Under("numbers", ValidateNumbers(e.Numbers)),
	)
}

func (s *Security) validate() error {
	switch {
	case len(s.Ciphering) == 0:
		return yamlfile.Errorf("ciphering", "give at least one algorithm; [nea0] turns ciphering off")
	case len(s.Integrity) == 0:
		return yamlfile.Errorf("integrity", "give at least one algorithm")
	case slices.Contains(s.Integrity, 0):
		return yamlfile.Errorf("integrity", "a UE accepts null integrity only for unauthenticated emergency service, "+
			"where it is chosen without being listed (TS 24.501 5.4.2.3)")
	}
	return nil
}

// Validate checks that the IEs of both systems can carry the values.
func (t *Timers) Validate() error {
	return cmp.Or(
		yamlfile.Under("periodic", prefixed("as T3512", nas.GPRSTimer3.Check(t.Periodic))),
		yamlfile.Under("periodic", prefixed("as T3412", nas.GPRSTimer2.Check(t.Periodic))),
		yamlfile.Under("t3447", nas.GPRSTimer3.Check(t.T3447)),
	)
}

func prefixed(prefix string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s, %w", prefix, err)
}

// dnnLabels is TS 23.003 9.1, and the underscore that labs use anyway.
var dnnLabels = regexp.MustCompile(`^[\w-]{1,63}(\.[\w-]{1,63})*$`)

// CheckDNN checks that NAS can carry a DNN or APN.
func CheckDNN(dnn string) error {
	const maxLength = 99
	if len(dnn) > maxLength || !dnnLabels.MatchString(dnn) {
		return fmt.Errorf("%q is not a DNN: up to %d letters, digits and hyphens, in labels with dots between", dnn, maxLength)
	}
	return nil
}
