package settings

import (
	"encoding/hex"
	"net/netip"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
)

// DefaultNetwork suits the example configurations of UERANSIM (999-70) and srsRAN (001-01).
func DefaultNetwork() Network {
	const null, snow3G, aes, zuc = 0, 1, 2, 3
	network := Network{
		PLMNs:     []PLMN{NewPLMN(ident.MustPLMN("999-70")), NewPLMN(ident.MustPLMN("001-01"))},
		Slices:    []ident.Slice{{SST: 1}},
		Emergency: Emergency{Allow: Anyone, DNN: "sos"},
		Security: Security{
			Ciphering: []nas.Algorithm{aes, snow3G, zuc, null},
			Integrity: []nas.Algorithm{aes, snow3G, zuc},
		},
		Sessions: Sessions{
			DNNs: []string{"internet", "ims", "srsapn"},
			IPv4: netip.MustParsePrefix("10.44.0.0/14"),
			IPv6: netip.MustParsePrefix("fd00:44::/46"),
			MTU:  1400,
		},
		Timers:         Timers{Periodic: nas.TimerOf(time.Hour)},
		IMS:            IMS{PCSCFs: make([]PCSCF, 3), Registrar: Registrar{Security: IPsec}},
		CombinedAttach: true,

		UnknownSubscriberCause: cause.NoSuitableCells,
	}
	network.addressPCSCFs()
	return network
}

// DefaultSubscribers is test USIMs whose keys are public: a range of our own, then those of UERANSIM's and srsRAN's examples.
func DefaultSubscribers() []Subscriber {
	const (
		open5GSKey, open5GSOPc = "465b5ce8b199b49faa5f0a2ee238a6bc", "e8ed289deba952e4283b54e88e6183ca"
		srsKey, srsOPc         = "00112233445566778899aabbccddeeff", "63bfa50ee6523365ff14c1f45f88737d"
		many                   = 200_000
	)
	usim := func(imsi ident.IMSI, count int, key, opc string) Subscriber {
		return Subscriber{IMSI: imsi, Count: count, Key: literal(key), OPc: literal(opc), AMF: defaultAMF(), Algorithm: Milenage}
	}
	srsMilenage, srsXOR := usim("001010123456780", 1, srsKey, srsOPc), usim("001010123456789", 1, srsKey, srsOPc)
	srsMilenage.SQN = 0x1234
	srsXOR.SQN, srsXOR.AMF, srsXOR.Algorithm = 0x1234, literal("9001"), XOR
	return []Subscriber{
		usim("001010000000001", many, open5GSKey, open5GSOPc),
		usim("999700000000001", many, open5GSKey, open5GSOPc),
		srsMilenage, srsXOR,
	}
}

// defaultAMF has the separation bit set (TS 33.401 6.1.1).
func defaultAMF() ident.Octets { return ident.Octets{0x80, 0} }

func literal(digits string) []byte {
	octets, err := hex.DecodeString(digits)
	if err != nil {
		panic(err)
	}
	return octets
}
