package settings

import (
	"cmp"
	"math"
	"strconv"

	"corestub/internal/base/ident"
	"corestub/internal/base/yamlfile"
)

const (
	keyOctets = 16
	maxSQN    = 1<<48 - 1
)

// Values lists the algorithms for file readers.
func (AuthAlgorithm) Values() []string { return yamlfile.Words(Milenage, XOR) }

// Validate checks the subscriber and sets its defaults.
func (s *Subscriber) Validate() error {
	s.Count, s.Algorithm = cmp.Or(s.Count, 1), cmp.Or(s.Algorithm, Milenage)
	if s.AMF == nil {
		s.AMF = defaultAMF()
	}
	if s.IMSI == "" {
		return yamlfile.Errorf("imsi", "missing")
	}
	if _, err := ident.ParseIMSI(string(s.IMSI)); err != nil {
		return yamlfile.Under("imsi", err)
	}
	switch room := uint64(math.Pow10(len(s.IMSI))) - number(s.IMSI); {
	case s.Count < 1 || uint64(s.Count) > room:
		return yamlfile.Errorf("count", "give 1 to %d, or the IMSIs outgrow their %d digits", room, len(s.IMSI))
	case len(s.AMF) != 2:
		return yamlfile.Errorf("amf", "give 4 hex digits, as in 8000")
	case s.SQN > maxSQN:
		return yamlfile.Errorf("sqn", "does not fit 48 bits")
	}
	return cmp.Or(yamlfile.CheckEnum("algorithm", s.Algorithm), yamlfile.Under("key", s.Key.CheckLength(keyOctets)), s.checkOperatorKey())
}

func (s *Subscriber) checkOperatorKey() error {
	switch {
	case s.OP != nil && s.OPc != nil:
		return yamlfile.Errorf("op", "give either op or opc")
	case s.OP != nil:
		return yamlfile.Under("op", s.OP.CheckLength(keyOctets))
	case s.OPc != nil:
		return yamlfile.Under("opc", s.OPc.CheckLength(keyOctets))
	case s.Algorithm == Milenage:
		return yamlfile.Errorf("opc", "missing: Milenage needs opc or op")
	}
	return nil
}

func number(imsi ident.IMSI) uint64 {
	value, _ := strconv.ParseUint(string(imsi), 10, 64)
	return value
}

// Has reports whether an IMSI is the subscriber's, or in its range.
func (s *Subscriber) Has(imsi ident.IMSI) bool {
	first, wanted := number(s.IMSI), number(imsi)
	return len(imsi) == len(s.IMSI) && wanted >= first && wanted-first < uint64(max(s.Count, 1))
}
