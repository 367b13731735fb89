package judge

import (
	"slices"
	"strings"

	"corestub/internal/verdict/trace"
)

// The SIP status codes that rules name.
const (
	alternativeService  = 380
	unauthorized        = 401
	forbidden           = 403
	proxyAuthentication = 407
	unsupportedMedia    = 415
	badExtension        = 420
	intervalTooBrief    = 423
	anonymityDisallowed = 433
	requestTerminated   = 487
	notAcceptableHere   = 488
	notAcceptable       = 606
)

// header is a header of a SIP message; empty if the trace does not have it.
func header(e *event, name string) string {
	value, _ := e.SIP.Header(name)
	return value
}

// lacksExtension reports whether the network turned down, with no fault to make it, something that the UE requires.
func lacksExtension(e *event) bool {
	return e != nil && e.Kind == trace.SIPResponse && e.SIP != nil && !e.fromUE() && e.SIP.Status == badExtension && e.Fault == nil
}

// ipsecAlgorithms is the pairs of algorithms that a Security-Client or a Security-Server lists (TS 33.203 annex H).
func ipsecAlgorithms(list string) []string {
	var pairs []string
	for mechanism := range strings.SplitSeq(strings.ToLower(strings.ReplaceAll(list, " ", "")), ",") {
		params := map[string]string{"ealg": "null"}
		for param := range strings.SplitSeq(mechanism, ";") {
			name, value, _ := strings.Cut(param, "=")
			params[name] = value
		}
		if strings.HasPrefix(mechanism, "ipsec-3gpp") && params["alg"] != "" {
			pairs = append(pairs, params["alg"]+"/"+params["ealg"])
		}
	}
	return pairs
}

// withholdsIPsec reports whether a challenge offers none of the security associations that the REGISTER asked for.
// The UE must then abandon the authentication (TS 24.229 5.1.1.5.1, TS 33.203 7.3.2.2).
func (x *exchange) withholdsIPsec() bool {
	if x.status() != unauthorized {
		return false
	}
	client, whole := x.request.SIP.Header("Security-Client")
	asked, offered := ipsecAlgorithms(client), ipsecAlgorithms(header(x.final, "Security-Server"))
	if len(offered) == 0 {
		required := header(x.request, "Require") + header(x.request, "Proxy-Require")
		return strings.Contains(strings.ToLower(client), "ipsec-3gpp") || strings.Contains(strings.ToLower(required), "sec-agree")
	}
	return whole && len(asked) > 0 && !slices.ContainsFunc(asked, func(pair string) bool { return slices.Contains(offered, pair) })
}

// unservedByIMS is a response by which the IMS, with no fault to make it, denied the UE what it needs for its call.
// It is nil if there is none, or if the call was answered all the same.
func (v *view) unservedByIMS() *event {
	var refusal *event
	for _, r := range v.rounds {
		for _, x := range r.exchanges {
			refused := x.status() >= 300 && x.status() != unauthorized && x.status() != requestTerminated
			if refused && x.final.Fault == nil || x.withholdsIPsec() {
				refusal = x.final
			}
		}
	}
	if refusal == nil {
		refusal = v.last(nil, lacksExtension)
	}
	if refusal == nil || v.next(refusal, is(trace.CallAnswered)) != nil {
		return nil
	}
	return refusal
}

// callBackReached reports whether a call-back got to the UE. One that the UE refused for its codecs did.
func (v *view) callBackReached(result *event) bool {
	if result.Kind == trace.CallBackAnswered {
		return true
	}
	last := v.last(result, func(e *event) bool { return e.SIP != nil && e.SIP.Method == "INVITE" })
	return last != nil && last.fromUE() && result.At-last.At <= v.Tolerance.Latency &&
		slices.Contains([]int{unsupportedMedia, notAcceptableHere, notAcceptable}, last.SIP.Status)
}
