// The browser driver is slow to compile, and the race run leaves this test out anyway.

//go:build !race

package api

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"corestub/internal/base/ident"
	"corestub/internal/bench/ue/radio"
	"corestub/internal/testkit/testlab"
	"corestub/internal/verdict/trace"
)

var screenshot = flag.String("screenshot", "", "save the live page in this PNG file")

// markup would add an element and run a script, if it were ever taken for HTML.
const markup = `<img class=injected src=data:, onerror="document.title='run'">`

type tab struct {
	*lab
	ctx context.Context
}

func openTab(t *testing.T, settings string) tab {
	if testing.Short() {
		t.Skip("a browser takes seconds to start")
	}
	// Chromium's sandbox does not start for root, as in CI. No name resolves, so that the browser stays on this host.
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(testlab.Tool(t, "chromium")), chromedp.NoSandbox,
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), chromedp.WSURLReadTimeout(time.Minute))
	l := newLab(t, settings)
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	b := tab{l, ctx}
	b.do(chromedp.EmulateViewport(1280, 1000), chromedp.Navigate(l.url))
	return b
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	must(b, chromedp.Do(b.ctx, steps...))
}

func (b tab) evaluate(expression string) string {
	b.Helper()
	text, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	must(b, err)
	return text
}

func (b tab) shows(selector string, wanted ...string) {
	b.Helper()
	b.eventually(func() string {
		return b.evaluate(fmt.Sprintf(`[...document.querySelectorAll(%q)].filter(e => !e.closest("[hidden]")).map(e => e.textContent)`, selector))
	}, wanted...)
}

// click finds its element afresh, since the page redraws its lists.
func (b tab) click(selector string) {
	b.Helper()
	b.evaluate(fmt.Sprintf(`document.querySelector(%q).click()`, selector))
}

func (b tab) fill(name, value string) {
	b.Helper()
	b.do(chromedp.SetValue(chromedp.CSS(fmt.Sprintf("[name=%s]", name)), value))
}

func TestInABrowser(t *testing.T) {
	pcscf := fmt.Sprintf("127.%d.%d.2:5060", 2+rand.N(250), rand.N(250))
	b := openTab(t, "api: {token: s3cret}\nims: {pcscfs: [{listen: '"+pcscf+"'}]}")
	b.shows("#sign-in", "token")
	b.fill("token", "s3cret")
	b.click("#sign-in button")
	b.shows("#status", "udp")
	armAFaultAndSeeTheVerdict(b)
	markupStaysText(b, pcscf)
	b.click("#faults button")
	b.shows("#faults", "None")
}

func armAFaultAndSeeTheVerdict(b tab) {
	b.fill("back-off", "31s")
	b.click("#fault-form button")
	b.shows("#fault-form .problem", "back-off", "30s")
	b.evaluate(`document.querySelector("[name=back-off]").value = ""`)
	b.click("#fault-form button")
	b.shows("#faults", "reject #26", "emergency: true")

	b.fill("scenario", "emergency-session")
	b.click("#run-form button")
	b.shows("#chart .cs-faulty", "PDU SESSION ESTABLISHMENT REJECT #26", "injected")
	b.shows("#chart .cs-facts", "pass", "established")
	b.shows("#results", "emergency-session", "pass")

	b.hold(ident.FiveGS, 1)
	b.shows("#results", subject)
	b.shows("#detail", "Emergency attempt of "+subject, "Judged so far", "REJECT #26")
	b.shows("#ues", subject)
	if *screenshot != "" {
		image, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
		must(b, err)
		must(b, os.WriteFile(*screenshot, image, 0o644))
	}
}

func markupStaysText(b tab, pcscf string) {
	loop, network := b.radioSide()
	stations, err := radio.Start(b.Context(), radio.Options{
		Loop: loop, Network: network, N2: b.daemon.Status().N2, Slices: b.daemon.Config().Slices, FirstNode: 9,
		Cells: []trace.Cell{{Name: markup, RAT: ident.NR, PLMNs: []ident.PLMN{ident.MustPLMN("001-01")}, TAC: 1}},
	})
	must(b, err)
	defer func() { _ = stations.Close() }()
	b.shows("#stations", markup)

	phone, err := net.Dial("udp", pcscf)
	must(b, err)
	defer func() { _ = phone.Close() }()
	_, err = fmt.Fprint(phone, strings.Join([]string{
		"REGISTER sip:ims.example SIP/2.0", "Via: SIP/2.0/UDP " + phone.LocalAddr().String() + ";branch=z9hG4bK1", "From: <sip:phone@ims.example>;tag=1",
		"To: <sip:phone@ims.example>", "Call-ID: 1", "CSeq: 1 REGISTER", "Contact: <sip:phone@" + phone.LocalAddr().String() + ";sos>",
		"Subject: " + markup, "Content-Length: 0", "", "",
	}, "\r\n"))
	must(b, err)
	b.shows("#detail-title", "sip-phone")
	b.click(`#chart [data-index="0"] > button`)
	b.shows("#chart dd", "Subject: "+markup)
	if got := b.evaluate(`[document.querySelectorAll(".injected").length, document.title]`); got != "0,corestub live" {
		b.Errorf("got %s", got)
	}
}
