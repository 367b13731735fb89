package aka

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"corestub/internal/base/ident"
)

// noRouting is the routing indicator of a USIM that has none (TS 23.003 2.2B).
const noRouting = "0"

const bcdFiller = 0xf

// Conceal makes a SUCI (TS 33.501 C.2, C.3.2). The null scheme needs neither key nor randomness.
// The same octets from random give the same SUCI.
func Conceal(
	imsi ident.IMSI, home ident.PLMN, scheme ident.ProtectionScheme, keyID uint8, public []byte, random io.Reader,
) (ident.SUCI, error) {
	if _, err := ident.ParseIMSI(string(imsi)); err != nil {
		return ident.SUCI{}, err
	}
	msin, belongs := strings.CutPrefix(string(imsi), home.MCC()+home.MNC())
	if !belongs || msin == "" {
		return ident.SUCI{}, fmt.Errorf("IMSI %s is not one of home network %s", imsi, home)
	}
	suci := ident.SUCI{Home: home, RoutingIndicator: noRouting, Scheme: scheme, Output: packBCD(msin)}
	if scheme == ident.NullScheme {
		return suci, nil
	}
	profile, err := profileFor(scheme)
	if err != nil {
		return ident.SUCI{}, err
	}
	suci.KeyID = keyID
	if suci.Output, err = profile.encrypt(suci.Output, public, random); err != nil {
		return ident.SUCI{}, err
	}
	return suci, nil
}

// Reveal is the IMSI behind a SUCI (TS 33.501 C.3.3).
func Reveal(suci ident.SUCI, keys []HomeKey) (ident.IMSI, error) {
	if suci.Home.IsZero() {
		return "", errors.New("the SUCI does not conceal an IMSI")
	}
	packed := []byte(suci.Output)
	if suci.Scheme != ident.NullScheme {
		var err error
		if packed, err = decrypt(suci, keys); err != nil {
			return "", err
		}
	}
	msin, err := unpackBCD(packed)
	if err != nil {
		return "", err
	}
	return ident.ParseIMSI(suci.Home.MCC() + suci.Home.MNC() + msin)
}

func decrypt(suci ident.SUCI, keys []HomeKey) ([]byte, error) {
	profile, err := profileFor(suci.Scheme)
	if err != nil {
		return nil, err
	}
	for _, key := range keys {
		if key.ID != suci.KeyID || !strings.EqualFold(key.Profile, profile.name) {
			continue
		}
		private, err := profile.privateKey(key)
		if err != nil {
			return nil, err
		}
		return profile.decrypt(suci.Output, private)
	}
	return nil, fmt.Errorf("no home network key of profile %s has ID %d", profile.name, suci.KeyID)
}

func packBCD(digits string) []byte {
	packed := make([]byte, 0, (len(digits)+1)/2)
	for i := 0; i < len(digits); i += 2 {
		high := byte(bcdFiller)
		if i+1 < len(digits) {
			high = digits[i+1] - '0'
		}
		packed = append(packed, high<<4|(digits[i]-'0'))
	}
	return packed
}

// unpackBCD allows any amount of filler after the digits.
func unpackBCD(packed []byte) (string, error) {
	const maxOctets = 8
	if len(packed) > maxOctets {
		return "", fmt.Errorf("the MSIN has %d octets, too many for an IMSI", len(packed))
	}
	const symbols = "0123456789?????f"
	nibbles := make([]byte, 0, 2*maxOctets)
	for _, octet := range packed {
		nibbles = append(nibbles, symbols[octet&0xf], symbols[octet>>4])
	}
	digits := strings.TrimRight(string(nibbles), "f")
	if digits == "" || strings.ContainsAny(digits, "?f") {
		return "", errors.New("the MSIN is not decimal")
	}
	return digits, nil
}
