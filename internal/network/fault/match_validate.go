package fault

import (
	"cmp"
	"regexp"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/base/yamlfile"
	"corestub/internal/network/settings"
	"corestub/internal/wire/nas"
)

// ueName is a name as traces give it.
var ueName = regexp.MustCompile(`^(imsi-\d{6,15}|imei-\d{14}|unidentified-\d+|sip-[!-~]{0,100})$`)

func never(key, format string, args ...any) error {
	return yamlfile.Errorf(key, "can never match: "+format, args...)
}

func (f *Fault) checkMatch() error {
	m := &f.Match
	return cmp.Or(
		yamlfile.CheckEnum("system", m.System), yamlfile.CheckEnum("access", m.Access),
		yamlfile.CheckEnum("registration-type", m.Registration), yamlfile.CheckEnum("request-type", m.Request),
		yamlfile.CheckEnum("service-type", m.Service),
		m.checkIdentity(), f.checkKeys(), f.checkSystem(), f.checkTypes(),
	)
}

func (m *Match) checkIdentity() error {
	if !ueName.MatchString(string(m.UE)) {
		m.UE = ident.UE(strings.ToLower(string(m.UE)))
	}
	var pei ident.PEI
	if strings.HasPrefix(string(m.UE), "imei") && pei.UnmarshalText([]byte(m.UE)) == nil {
		m.UE = pei.UE()
	}
	switch {
	case m.UE != "" && !ueName.MatchString(string(m.UE)):
		return yamlfile.Errorf("ue", "%q is not a name such as imsi-001010000000001 or imei-35693803564380", m.UE)
	case m.IMSI != "" && strings.HasPrefix(string(m.UE), "imsi-") && m.UE != m.IMSI.UE():
		return never("ue", "imsi names another subscriber")
	}
	return nil
}

// checkKeys refuses to look for what the request does not have.
func (f *Fault) checkKeys() error {
	m := &f.Match
	withSession := []Procedure{Attach, PDUSession, PDNConnectivity}
	for _, key := range []struct {
		name  string
		given bool
		on    []Procedure
	}{
		{"imei", m.IMEI != "", signalling},
		{"plmn", !m.PLMN.IsZero(), signalling},
		{"system", m.System != "", signalling},
		{"access", m.Access != "", signalling},
		{"registration-type", m.Registration != "", admissions},
		{"request-type", m.Request != "", withSession},
		{"dnn", m.DNN != "", withSession},
		{"service-type", m.Service != "", []Procedure{ServiceRequest}},
		{"pcscf", m.PCSCF != 0, sip},
	} {
		if key.given && !f.On.in(key.on) {
			return never(key.name, "%s has no %s; it is for %s", f.On, key.name, list(key.on))
		}
	}
	if m.PCSCF < 0 || m.PCSCF > settings.MaxPCSCFs {
		return never("pcscf", "P-CSCFs are counted from 1 to %d", settings.MaxPCSCFs)
	}
	if m.DNN != "" {
		return yamlfile.Under("dnn", settings.CheckDNN(m.DNN))
	}
	return nil
}

func (f *Fault) checkSystem() error {
	m := &f.Match
	system := cmp.Or(f.On.System(), m.System, m.impliedSystem())
	switch {
	case !fits(m.System, system):
		return never("system", "%s is a procedure of %s", f.On, system)
	case system == ident.EPS && m.Access == ident.NonThreeGPP:
		return never("access", "eps has only 3gpp access")
	case system == ident.EPS && m.Service == nas.FallbackService, system == ident.FiveGS && m.Service == nas.CSFallbackService:
		return never("service-type", "%s has no %s", system, m.Service)
	}
	return nil
}

func (f *Fault) checkTypes() error {
	m := &f.Match
	implied, known := f.impliedEmergency()
	emergency, _ := f.Emergency()
	switch {
	case f.On == Attach && m.Registration.IsUpdate():
		return never("registration-type", "an attach is initial or emergency; %s is a tracking-area-update", m.Registration)
	case f.On == TrackingAreaUpdate && m.Registration != "" && !m.Registration.IsUpdate():
		return never("registration-type", "a tracking-area-update is mobility or periodic")
	case f.On.in(sessions) && m.Request == nas.OtherRequest:
		return never("request-type", "other requests are refused before any fault applies")
	case f.Do == WrongSMF && m.Request != "" && !m.Request.IsTransfer():
		return never("request-type", "wrong-smf is for transfers: existing or existing-emergency")
	case known && implied != emergency:
		return never("emergency", "it is %t for every request of this type", implied)
	case m.DNN != "" && (emergency || m.Request.IsEmergency()):
		return never("dnn", "an emergency request names no DNN or APN (TS 24.501 6.4.1.2, TS 24.301 6.5.1.2)")
	}
	return nil
}
