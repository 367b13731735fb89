package decode

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"unicode/utf8"

	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
	"corestub/internal/wire/ran"
)

// text is the form of a value that fits on one line, if it has one.
func (p *printer) text(value any) (string, bool) {
	switch v := value.(type) {
	case cause.MM:
		return strings.TrimSpace(v.String() + " " + v.Name(p.nas.System())), true
	case cause.SM:
		return strings.TrimSpace(v.String() + " " + v.Name(p.nas.System())), true
	case bool:
		return "yes", true // one that is false is not printed
	case ident.Octets, [8]byte:
		return fmt.Sprintf("%x", v), true
	case ident.TAI:
		return fmt.Sprintf("%s TAC %d", v.PLMN, v.TAC), true
	case ident.GUTI:
		return gutiText(v), true
	case ident.NodeID:
		return fmt.Sprintf("%06x", uint32(v)), true
	case ran.Tunnel:
		return fmt.Sprintf("%s TEID %08x", v.Address, uint32(v.TEID)), true
	case fmt.Stringer:
		return v.String(), true
	}
	if text := nasText(value); text != "" {
		return text, true
	}
	switch content := reflect.ValueOf(value); {
	case content.Kind() == reflect.String:
		return printable(content.String()), true
	case content.CanUint():
		return strconv.FormatUint(content.Uint(), 10), true
	case content.Kind() == reflect.Struct, content.Kind() == reflect.Slice, content.Kind() == reflect.Pointer:
		return "", false
	default:
		return fmt.Sprint(value), true
	}
}

func nasText(value any) string {
	switch v := value.(type) {
	case nas.KSI:
		return ksiText(v)
	case nas.Identity:
		return identityText(v)
	case nas.Algorithms:
		return fmt.Sprintf("ciphering %d, integrity %d", v.Ciphering, v.Integrity)
	case nas.IDSet:
		return setText(v)
	case nas.UEStatus:
		return "EMM " + pick(v.InEPS, "registered", "not registered") + ", 5GMM " + pick(v.In5GS, "registered", "not registered")
	case nas.ReAttempt:
		return "other system " + pick(v.OtherSystem, "allowed", "forbidden") + ", equivalent PLMN " + pick(v.EquivalentPLMN, "allowed", "forbidden")
	case nas.EmergencyNumber:
		return fmt.Sprintf("%s (category %#02x)", v.Number, v.Category)
	case nas.IPCP:
		return fmt.Sprintf("identifier %d", v.Identifier)
	case nas.Wants:
		return wantsText(v)
	case nas.PayloadType:
		return strconv.Itoa(int(v)) + pick(v == nas.SessionPayload, " (N1 SM information)", "")
	default:
		return ""
	}
}

func pick(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}

func ksiText(ksi nas.KSI) string {
	const mapped = 8
	if ksi&^mapped == nas.NoKey {
		return "7 (no key)"
	}
	return strconv.Itoa(int(ksi&^mapped)) + pick(ksi&mapped != 0, " (mapped)", "")
}

func gutiText(guti ident.GUTI) string {
	return strings.TrimSpace(fmt.Sprintf("%s node %06x TMSI %08x", guti.PLMN, uint32(guti.Node), uint32(guti.TMSI)))
}

func identityText(identity nas.Identity) string {
	kind, suci := strings.ToUpper(string(identity.Type)), identity.SUCI
	switch {
	case identity.Type == nas.GUTI:
		return kind + " " + gutiText(identity.GUTI)
	case identity.Type != nas.SUCI:
		return kind + " " + string(identity.IMSI) + string(identity.PEI)
	case suci.Home.IsZero():
		return kind + " " + printable(string(suci.Output))
	}
	start := fmt.Sprintf("%s %s, routing indicator %s, ", kind, suci.Home, suci.RoutingIndicator)
	if msin, err := nasie.Digits(suci.Output, nasie.Decimal, 0); suci.Scheme == ident.NullScheme && err == nil {
		return start + "null scheme, MSIN " + msin
	}
	return start + fmt.Sprintf("scheme %d, key %d, output %x", suci.Scheme, suci.KeyID, suci.Output)
}

func setText(set nas.IDSet) string {
	var ids []string
	for id := range uint8(16) {
		if set.Has(id) {
			ids = append(ids, strconv.Itoa(int(id)))
		}
	}
	return pick(ids == nil, "none", strings.Join(ids, ", "))
}

func wantsText(wants nas.Wants) string {
	return strings.TrimSuffix(pick(wants.DNSv4, "DNS IPv4, ", "")+pick(wants.DNSv6, "DNS IPv6, ", "")+
		pick(wants.PCSCFv4, "P-CSCF IPv4, ", "")+pick(wants.PCSCFv6, "P-CSCF IPv6, ", "")+pick(wants.MTU, "MTU", ""), ", ")
}

// printable quotes a peer's text if a terminal might act on it.
func printable(text string) string {
	if !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}
