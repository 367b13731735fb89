package pcscf

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/wire/sipua"
)

// leastInterval is in seconds (RFC 4028 4).
const leastInterval = 90

// sessionExpires is the interval in seconds that a request asks for, 0 if none, and whom it wants as the refresher.
func sessionExpires(request *sip.Request) (seconds int, refresher string) {
	value, params := sipua.SplitParams(cmp.Or(sipua.Header(request, "Session-Expires"), sipua.Header(request, "x")))
	return secondsOf(value, 0), strings.ToLower(params["refresher"])
}

// acceptsInterval reports false if it has refused the request. Only a UE that has the extension understands 422.
func (r *request) acceptsInterval() bool {
	seconds, _ := sessionExpires(r.Request)
	tooSmall := seconds > 0 && seconds < leastInterval && sipua.Supports(r.Request, sipua.Timer)
	if tooSmall {
		r.refuse(sipua.StatusIntervalTooSmall, "the session interval is too small", sip.NewHeader("Min-SE", strconv.Itoa(leastInterval)))
	}
	return !tooSmall
}

// refreshSession starts the session timer anew, if the request asks for one, and adds it to the 200 (RFC 4028 9).
// It reports whether the 200 must require the extension.
func (r *request) refreshSession(c *call, response *sip.Response) bool {
	c.timer.Stop()
	seconds, refresher := sessionExpires(r.Request)
	if seconds < leastInterval {
		return false
	}
	interval, understood := time.Duration(seconds)*time.Second, sipua.Supports(r.Request, sipua.Timer)
	if refresher == "uas" || !understood {
		refresher = "uas"
		c.refreshLater(interval)
	} else {
		const longestMargin = 32 * time.Second // RFC 4028 10
		refresher = "uac"
		c.timer = r.proxy.ims.options.Loop.After(interval-min(interval/3, longestMargin), func() { c.hangUp("the UE did not refresh the session") })
	}
	response.AppendHeader(sip.NewHeader("Session-Expires", fmt.Sprint(seconds, ";refresher=", refresher)))
	return understood
}

// refreshLater is the PSAP as the refresher. A UE that refuses the UPDATE keeps its call, without a timer.
func (c *call) refreshLater(interval time.Duration) {
	take := func(response *sip.Response, err error) {
		switch {
		case !slices.Contains(c.user.calls, c) || c.timer.Running(): // the UE has ended or refreshed it meanwhile
		case err != nil, response.StatusCode == sip.StatusRequestTimeout, response.StatusCode == sip.StatusCallTransactionDoesNotExists:
			c.hangUp("the UE did not answer the session's refresh")
		case response.IsSuccess():
			c.refreshLater(interval)
		}
	}
	c.timer = c.proxy.ims.options.Loop.After(interval/2, func() {
		c.send(sip.UPDATE, take, psapContact(c.link), supported, sip.NewHeader("Session-Expires", fmt.Sprint(int(interval/time.Second), ";refresher=uac")))
	})
}
