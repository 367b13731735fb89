package judge

import (
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"corestub/internal/base/ident"
)

var (
	uriUser         = regexp.MustCompile(`(?i)\b(?:sips?|tel):([^@;>,\s]+)`)
	telephoneNumber = regexp.MustCompile(`^\+?[\d().-]+$`)
	punctuation     = strings.NewReplacer("+", "", "-", "", ".", "", "(", "", ")", "")
	// A cell's identity begins with its MCC and MNC (TS 24.229 7.2A.4).
	cellDigits  = regexp.MustCompile(`(?i)(?:cell-id|cgi)-3gpp\s*=\s*"?(\d{5,6})`)
	accessTypes = map[ident.RAT]string{ident.NR: "3GPP-NR", ident.EUTRA: "3GPP-E-UTRAN"}
)

// usersIn is the user part of each URI in some headers, so that a number is the same in a SIP URI and in a tel URI.
func usersIn(e *event, headers ...string) []string {
	var users []string
	for _, name := range headers {
		for _, match := range uriUser.FindAllStringSubmatch(header(e, name), -1) {
			user := strings.ToLower(match[1])
			if plain, err := url.PathUnescape(user); err == nil {
				user = plain
			}
			if telephoneNumber.MatchString(user) {
				user = punctuation.Replace(user)
			}
			users = append(users, user)
		}
	}
	return users
}

// showsRegisteredIdentity holds an INVITE's From against the identities that a registration gave the UE.
func (v *view) showsRegisteredIdentity(demand string, registration *exchange, invite *event) []finding {
	callers := usersIn(invite, "From")
	names := func(e *event) bool {
		return slices.ContainsFunc(usersIn(e, "To", "P-Associated-URI"), func(user string) bool { return slices.Contains(callers, user) })
	}
	if names(registration.request) || names(registration.final) {
		return showsForm(demand, invite, "")
	}
	associated, known := registration.final.SIP.Header("P-Associated-URI")
	if !known || associated == "" || len(callers) == 0 {
		return one(unobserved(fmt.Sprintf("%s. The %s is not anonymous, but the trace does not have the identities to compare.", demand, sipName(invite)), invite))
	}
	what := fmt.Sprintf("The %s is from %q, and the registration gave %q", sipName(invite), header(invite, "From"), associated)
	doubt := ""
	switch {
	case slices.ContainsFunc(callers, telephoneNumber.MatchString):
		doubt = "the UE's own network may associate that number with it"
	case v.last(invite, func(e *event) bool { return grantsRegistration(e) && names(e) }) != nil:
		doubt = "an earlier registration gave it that identity"
	}
	if doubt != "" {
		return one(inconclusive(fmt.Sprintf("%s. %s, but %s.", demand, what, doubt), registration.final, invite))
	}
	return one(fail(fmt.Sprintf("%s. %s.", demand, what), registration.final, invite))
}

// firstSightings is the events that show the UE on a RAT or with a PLMN for the first time.
func (v *view) firstSightings() []*event {
	rats, plmns := map[ident.RAT]bool{}, map[ident.PLMN]bool{}
	return v.all(func(e *event) bool {
		known := len(rats) + len(plmns)
		rats[e.RAT], plmns[e.PLMN] = true, true
		for _, plmn := range e.Shared {
			plmns[plmn] = true
		}
		return len(rats)+len(plmns) > known
	})
}

// showsOwnCell takes any system and any network that the UE has been on, since it may have moved after writing its INVITE.
// One mismatch alone is not certain: a shared cell has several PLMNs, and dual connectivity two systems.
func (v *view) showsOwnCell(demand string, invite *event, sightings []*event) []finding {
	access := header(invite, "P-Access-Network-Info")
	var systems, networks []string
	for _, e := range sightings {
		if e.At > invite.At+v.Tolerance.Latency {
			break
		}
		if accessType, isCell := accessTypes[e.RAT]; isCell {
			systems = append(systems, accessType)
		}
		for _, plmn := range append([]ident.PLMN{e.PLMN}, e.Shared...) {
			if !plmn.IsZero() {
				networks = append(networks, plmn.MCC()+plmn.MNC(), plmn.MCC()+"0"+plmn.MNC())
			}
		}
	}
	cell := cellDigits.FindStringSubmatch(access)
	otherSystem := !slices.ContainsFunc(systems, func(system string) bool { return strings.Contains(strings.ToUpper(access), system) })
	otherNetwork := cell != nil && len(networks) > 0 &&
		!slices.ContainsFunc(networks, func(network string) bool { return strings.HasPrefix(cell[1], network) })
	doubtful := func(what, doubt string) []finding {
		return one(inconclusive(fmt.Sprintf("%s. The %s names %q, in %s that the UE was not seen on, but %s.", demand, sipName(invite), access, what, doubt), invite))
	}
	switch {
	case otherSystem && otherNetwork:
		return showsForm(demand, invite, fmt.Sprintf("names %q, in a system and a network that the UE has not been on", access))
	case otherSystem:
		return doubtful("a system", "it may also have a cell there")
	case otherNetwork:
		return doubtful("a network", "its cell may be shared with that one")
	default:
		return showsForm(demand, invite, "")
	}
}
