package api

import (
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"slices"
	"strings"

	"corestub/internal/base/secret"
	"corestub/internal/network/settings"
)

// guard keeps out other hosts, and the web pages that the user's browser has open.
type guard struct {
	token    secret.Password
	loopback bool
	names    []string
}

func newGuard(settings settings.API, hosts []string) guard {
	g := guard{token: settings.Token, loopback: settings.Address.Addr().IsLoopback(), names: append([]string{"localhost"}, hosts...)}
	if own, err := os.Hostname(); err == nil && !g.loopback {
		g.names = append(g.names, own)
	}
	return g
}

// checkSource refuses a name that somebody else's DNS may have pointed here, and a page of another origin.
func (g *guard) checkSource(r *http.Request) error {
	if host := (&url.URL{Host: r.Host}).Hostname(); !g.isOwn(host) {
		return refusal(http.StatusForbidden, "the daemon does not go by the name %q: use its address, or start it with --api-host", host)
	}
	origin := r.Header.Get("Origin")
	if origin != "" && !strings.EqualFold(origin, "http://"+r.Host) && !strings.EqualFold(origin, "https://"+r.Host) {
		return refusal(http.StatusForbidden, "requests from another origin are refused")
	}
	// A browser sends no Origin for a link or an image. A link to the page itself is welcome.
	if site := r.Header.Get("Sec-Fetch-Site"); (site == "cross-site" || site == "same-site") && r.URL.Path != "/" {
		return refusal(http.StatusForbidden, "requests from another origin are refused")
	}
	return nil
}

func (g *guard) isOwn(host string) bool {
	if address, err := netip.ParseAddr(host); err == nil && (address.IsLoopback() || !g.loopback) {
		return true
	}
	return slices.ContainsFunc(g.names, func(name string) bool { return strings.EqualFold(name, host) })
}

func (g *guard) checkToken(r *http.Request, needed bool) error {
	if !needed || g.token == "" {
		return nil
	}
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	given, wanted := sha256.Sum256([]byte(token)), sha256.Sum256([]byte(g.token))
	if !strings.EqualFold(scheme, "Bearer") || subtle.ConstantTimeCompare(given[:], wanted[:]) != 1 {
		return refusal(http.StatusUnauthorized, "this needs the daemon's api.token, as \"Authorization: Bearer TOKEN\" or in CORESTUB_API_TOKEN")
	}
	return nil
}
