package builtin

import (
	"cmp"
	"fmt"
	"strings"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/bench/ue"
	"corestub/internal/network/settings"
	"corestub/internal/wire/aka"
)

// testIMEI has a type allocation code of the test range (GSMA TS.06), and a right check digit.
const testIMEI ident.PEI = "001012345678902"

func imeiOf(cfg *config.Config) ident.PEI { return cmp.Or(cfg.UE.IMEI, testIMEI) }

// Card is the USIM of a subscriber; nil for none. It conceals its SUPI if the network has a key for the scheme.
func Card(cfg *config.Config, subscriber *settings.Subscriber, scheme ident.ProtectionScheme) (*ue.Card, error) {
	if subscriber == nil {
		return nil, nil
	}
	credentials, err := subscriber.Credentials()
	if err != nil {
		return nil, fmt.Errorf("subscriber %s: %w", subscriber.IMSI, err)
	}
	card := &ue.Card{IMSI: subscriber.IMSI, Home: homeOf(cfg, subscriber.IMSI), USIM: aka.USIM{Credentials: credentials}}
	profiles := map[ident.ProtectionScheme]string{ident.ProfileA: "a", ident.ProfileB: "b"}
	for _, key := range cfg.HomeKeys {
		if strings.EqualFold(key.Profile, profiles[scheme]) {
			card.Scheme, card.KeyID = scheme, key.ID
			card.PublicKey, err = aka.PublicKey(key)
			return card, err
		}
	}
	return card, nil
}

// homeOf takes the length of the MNC from the configured PLMNs, and otherwise takes it to be two digits.
func homeOf(cfg *config.Config, imsi ident.IMSI) ident.PLMN {
	for _, plmn := range cfg.PLMNs {
		if strings.HasPrefix(string(imsi), plmn.MCC+plmn.MNC) {
			return plmn.ID()
		}
	}
	return ident.MustPLMN(string(imsi[:5]))
}

// Neighbour is the IMSI that is some way after another.
func Neighbour(imsi ident.IMSI, distance int) ident.IMSI {
	var number int
	_, _ = fmt.Sscan(strings.TrimLeft(string(imsi), "0"), &number)
	return ident.IMSI(fmt.Sprintf("%0*d", len(imsi), number+distance))
}
