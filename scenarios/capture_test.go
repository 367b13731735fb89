package scenarios_test

import (
	"fmt"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"corestub/internal/base/ident"
	"corestub/internal/network/settings"
	"corestub/internal/testkit/testlab"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
)

// reading is what tshark makes of the whole catalogue: for each scenario, its frames as fields by name.
type reading map[string][]map[string]string

// captureAll joins every scenario's capture into one file, a section each, since tshark takes long to start.
// Each has addresses and ports of its own, so that no scenario's packets look like repeats of another's.
func captureAll(t *testing.T) (path string, results []report.Result) {
	t.Helper()
	dir := t.TempDir()
	var joined []byte
	for i, s := range catalogue(t) {
		b := batch(t, "builtin", 1)
		host := netip.AddrFrom4([4]byte{127, 1, byte(i >> 8), byte(i)})
		b.Out, b.Config.N2, b.Config.S1 = dir, netip.AddrPortFrom(host, uint16(20000+i)), netip.AddrPortFrom(host, uint16(21000+i))
		b.Config.Sessions.IPv4 = netip.PrefixFrom(netip.AddrFrom4([4]byte{10, byte(i >> 8), byte(i), 0}), 24)
		b.Config.IMS.PCSCFs = slices.Clone(b.Config.IMS.PCSCFs)
		for n := range b.Config.IMS.PCSCFs {
			b.Config.IMS.PCSCFs[n] = settings.PCSCF{IPv4: netip.AddrFrom4([4]byte{10, byte(i >> 8), byte(i), byte(n + 2)})}
		}
		result := play(t, b, catalogue(t, s.Name))[0]
		section, err := os.ReadFile(filepath.Join(dir, result.Capture))
		if err != nil {
			t.Fatal(err)
		}
		joined, results = append(joined, section...), append(results, result)
	}
	path = filepath.Join(dir, "all.pcapng")
	if err := os.WriteFile(path, joined, 0o644); err != nil {
		t.Fatal(err)
	}
	return path, results
}

const (
	mm5G, sm5G, mmEPS, smEPS = "nas_5gs.mm.5gmm_cause", "nas_5gs.sm.5gsm_cause", "nas_eps.emm.cause", "nas_eps.esm.cause"
	unit2, count2            = "gsm_a.gm.gmm.gprs_timer2_unit", "gsm_a.gm.gmm.gprs_timer2_value"
	unit3, count3            = "gsm_a.gm.gmm.gprs_timer3_unit", "gsm_a.gm.gmm.gprs_timer3_value"
	request5G, requestEPS    = "nas_5gs.mm.req_type", "nas_eps.esm_request_type"
	address5G, addressEPS    = "nas_5gs.sm.pdu_addr_inf_ipv4", "nas_eps.esm.pdn_ipv4"
	severity, complaint      = "_ws.expert.severity", "_ws.expert.message"
	// warning is the lowest severity that is an objection; comments and notes are below it.
	warning = 0x600000
)

func readAll(t *testing.T, path string, results []report.Result) reading {
	t.Helper()
	fields := []string{
		"frame.section_number", "frame.protocols", severity, complaint, mm5G, sm5G, mmEPS, smEPS, unit2, count2, unit3, count3,
		request5G, requestEPS, address5G, addressEPS, "sip.r-uri", "gtp.teid",
	}
	read := reading{}
	for _, line := range testlab.Tshark(t, path, "frame", fields...) {
		frame := map[string]string{}
		for i, value := range strings.Split(line, "\t") {
			frame[fields[i]] = value
		}
		section, _ := strconv.Atoi(frame[fields[0]])
		name := results[section-1].Scenario
		read[name] = append(read[name], frame)
	}
	return read
}

// rows joins the fields of each frame of a scenario that has the key, or with no key any of the fields.
func (r reading) rows(scenario, key string, fields ...string) []string {
	var rows []string
	for _, frame := range r[scenario] {
		values := make([]string, len(fields))
		for i, field := range fields {
			values[i] = frame[field]
		}
		if frame[key] != "" || key == "" && strings.Join(values, "") != "" {
			rows = append(rows, strings.Join(values, "/"))
		}
	}
	return rows
}

func TestTsharkAgreesWithEveryCapture(t *testing.T) {
	if testlab.Tool(t, "tshark"); testing.Short() {
		t.Skip("tshark is slow")
	}
	path, results := captureAll(t)
	read := readAll(t, path, results)
	for _, result := range results {
		requireNoObjection(t, result.Scenario, read[result.Scenario])
		causes := read.rows(result.Scenario, "", mm5G, sm5G, mmEPS, smEPS)
		for _, e := range result.Trace.Events {
			if want := causesOf(&e); e.Fault != nil && want != "///" && !slices.Contains(causes, want) {
				t.Errorf("%s: %s was injected with causes %s, and tshark reads %v", result.Scenario, e.Message, want, causes)
			}
		}
	}
	moved := results[slices.IndexFunc(results, func(r report.Result) bool { return r.Scenario == "transfer-there-and-back" })].Measures.Address.String()
	addresses := slices.DeleteFunc(read.rows("transfer-there-and-back", "", addressEPS, address5G), func(row string) bool { return !strings.Contains(row, moved) })
	// A GPRS timer 2 counts 2 s in unit 0 and minutes in unit 1. A GPRS timer 3 counts 30 s in unit 4, and unit 7 deactivates it.
	for what, c := range map[string]struct{ got, want []string }{
		"T3346 of 1 min in 5GS":             {read.rows("t3346-running", mm5G, unit2, count2), []string{"0/30"}},
		"T3346 of 1 min in EPS":             {read.rows("eps-t3346-running", mmEPS, unit2, count2), []string{"0/30"}},
		"T3346 of 40 s, T3502 of 2 min":     {read.rows("emergency-registration-keeps-counter", mm5G, unit2, count2), []string{"0/20", "1/2"}},
		"a reject's back-off":               {read.rows("emergency-session-rejected-back-off", sm5G, sm5G, unit3, count3), []string{"26/4/20", "36//", "36//"}},
		"a returned request's back-off":     {read.rows("emergency-session-congestion-67", mm5G, unit3, count3), []string{"4/20"}},
		"a deactivated back-off":            {read.rows("emergency-pdn-rejected-for-good", smEPS, smEPS, unit3), []string{"31/7", "36/"}},
		"request type 4 and #54":            {read.rows("transfer-wrong-smf-late", "", request5G, sm5G), []string{"4/", "/54", "4/", "2/"}},
		"request type 6 and #54":            {read.rows("transfer-to-eps-wrong-smf-late", "", requestEPS, smEPS), []string{"6/", "/54", "6/", "/54", "6/", "2/"}},
		"the address through two transfers": {addresses, []string{moved + "/", "/" + moved, moved + "/"}},
	} {
		if !slices.Equal(c.got, c.want) {
			t.Errorf("%s: tshark reads %q, not %q", what, c.got, c.want)
		}
	}
	if tunnelled := read.rows("emergency-session", "gtp.teid", "sip.r-uri"); !slices.Contains(tunnelled, "urn:service:sos") {
		t.Errorf("tshark finds no INVITE in GTP-U, only %q", slices.Compact(tunnelled))
	}
}

func requireNoObjection(t *testing.T, scenario string, frames []map[string]string) {
	t.Helper()
	if len(frames) == 0 {
		t.Errorf("%s: the capture is empty", scenario)
	}
	for i, frame := range frames {
		if strings.HasSuffix(frame["frame.protocols"], ":sctp") || strings.HasSuffix(frame["frame.protocols"], ":sctp:data") {
			t.Errorf("%s: tshark reads frame %d only as %s", scenario, i+1, frame["frame.protocols"])
		}
		for level := range strings.SplitSeq(frame[severity], ",") {
			if number, _ := strconv.Atoi(level); number >= warning {
				t.Errorf("%s: tshark objects to frame %d: %s", scenario, i+1, frame[complaint])
			}
		}
	}
}

// causesOf is an event's 5GMM, 5GSM, EMM and ESM causes as tshark lists them.
func causesOf(e *trace.Event) string {
	causes := strings.ReplaceAll(fmt.Sprintf("%s/%s", e.MMCause, e.SMCause), "#0", "")
	if causes = strings.ReplaceAll(causes, "#", ""); e.RAT == ident.EUTRA {
		return "//" + causes
	}
	return causes + "//"
}
