package sipua

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/wire/inet"
)

// The option tag and the headers of RFC 3329.
const (
	SecAgree       = "sec-agree"
	SecurityClient = "Security-Client"
	SecurityServer = "Security-Server"
	SecurityVerify = "Security-Verify"
)

const (
	ipsec3GPP     = "ipsec-3gpp"
	maxMechanisms = 64
	tlsPort       = 5061
)

// Ports is one end's protected client and server port, each with the SPI under which it receives.
type Ports struct {
	Client, Server       uint16
	ClientSPI, ServerSPI inet.SPI
}

// Mechanism is an ipsec-3gpp entry of a security header (TS 33.203 annex H), with the defaults filled in.
type Mechanism struct {
	Integrity      inet.Integrity
	Cipher         inet.Cipher
	Protocol, Mode string
	Ports
}

// Mechanisms is a header's list, the most preferred first. Lists that mean the same are equal, however they were spelt.
type Mechanisms []Mechanism

// NewMechanisms lists both integrity algorithms with each of the ciphers.
func NewMechanisms(ports Ports, ciphers ...inet.Cipher) Mechanisms {
	var list Mechanisms
	for _, cipher := range ciphers {
		for _, integrity := range []inet.Integrity{inet.HMACSHA1, inet.HMACMD5} {
			list = append(list, Mechanism{integrity, cipher, "esp", "trans", ports})
		}
	}
	return list
}

// Header writes the list, which must not be empty, under one of the three names.
func (list Mechanisms) Header(name string) sip.Header {
	entries := make([]string, len(list))
	for i, m := range list {
		entries[i] = fmt.Sprintf("%s;q=%.2f;alg=%s;ealg=%s;prot=%s;mod=%s;spi-c=%d;spi-s=%d;port-c=%d;port-s=%d", ipsec3GPP,
			float64(maxMechanisms-i)/100, m.Integrity, m.Cipher, m.Protocol, m.Mode, m.ClientSPI, m.ServerSPI, m.Client, m.Server)
	}
	return sip.NewHeader(name, strings.Join(entries, ", "))
}

// MechanismsOf reads every header of a name. It passes over other mechanisms, such as tls and those for media.
func MechanismsOf(message sip.Message, name string) (Mechanisms, error) {
	var list Mechanisms
	preference := map[Mechanism]float64{}
	for _, entry := range List(message, name) {
		kind, params := SplitParams(strings.ToLower(entry))
		if kind != ipsec3GPP {
			continue
		}
		m, err := parseMechanism(params)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		if list = append(list, m); len(list) > maxMechanisms {
			return nil, fmt.Errorf("%s has more than %d entries", name, maxMechanisms)
		}
		preference[m], _ = strconv.ParseFloat(params["q"], 64)
	}
	slices.SortStableFunc(list, func(a, b Mechanism) int { return cmp.Compare(preference[b], preference[a]) })
	return list, nil
}

func parseMechanism(params map[string]string) (Mechanism, error) {
	var err error
	number := func(name string, bits int) uint64 {
		value, bad := strconv.ParseUint(params[name], 10, bits)
		if err == nil && (bad != nil || value == 0) {
			err = fmt.Errorf("%s is missing or out of range", name)
		}
		return value
	}
	m := Mechanism{
		Integrity: inet.Integrity(params["alg"]), Cipher: cmp.Or(inet.Cipher(params["ealg"]), inet.Null),
		Protocol: cmp.Or(params["prot"], "esp"), Mode: cmp.Or(params["mod"], "trans"),
		Ports: Ports{uint16(number("port-c", 16)), uint16(number("port-s", 16)), inet.SPI(number("spi-c", 32)), inet.SPI(number("spi-s", 32))},
	}
	switch {
	case err != nil:
		return m, err
	case m.Integrity == "":
		return m, errors.New("alg is missing")
	case m.Client == Port, m.Client == tlsPort, m.Server == Port, m.Server == tlsPort:
		return m, errors.New("a protected port is 5060 or 5061 (TS 33.203 7.1)")
	}
	return m, nil
}

// Agree finds the server's first mechanism that the client has too, which both ends then use (TS 33.203 7.2).
func Agree(servers, clients Mechanisms) (server, client Mechanism, ok bool) {
	for _, server := range servers {
		for _, client := range clients {
			if wanted := (Mechanism{server.Integrity, server.Cipher, server.Protocol, server.Mode, client.Ports}); client == wanted {
				return server, client, true
			}
		}
	}
	return Mechanism{}, Mechanism{}, false
}

// List is the comma-separated entries of every header of a name. It is for headers whose entries hold no comma.
func List(message sip.Message, name string) []string {
	var entries []string
	for _, header := range message.GetHeaders(name) {
		for entry := range strings.SplitSeq(header.Value(), ",") {
			if entry = strings.TrimSpace(entry); entry != "" {
				entries = append(entries, entry)
			}
		}
	}
	return entries
}

// SplitParams cuts "value;name=text;flag" apart. Names come in lower case, and texts without their quotes.
func SplitParams(entry string) (value string, params map[string]string) {
	value, rest, _ := strings.Cut(entry, ";")
	params = map[string]string{}
	for param := range strings.SplitSeq(rest, ";") {
		name, text, _ := strings.Cut(param, "=")
		params[strings.ToLower(strings.TrimSpace(name))] = strings.Trim(text, " \t\"")
	}
	return strings.TrimSpace(value), params
}
