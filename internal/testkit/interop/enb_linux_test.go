package interop_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	"corestub/config"
	"corestub/internal/testkit/testlab"
)

// enbDir names a copy of fasferraz/eNB, an eNB with one UE. The python3 in PATH must have its packages.
const enbDir = "ENB_DIR"

// The keys of its menu. Those that choose something step through the choices.
const (
	nextIdentity, nextAttachType, nextCell                     = "2", "8", "12"
	s1Setup, attach, detach, updateArea, updatePeriodically    = "15", "20", "21", "22", "23"
	requestService, releaseContext, connectPDN, startUserPlane = "24", "25", "40", "50"
)

// The screen repeats old lines of the log, which their times tell apart.
var enbLogLine = regexp.MustCompile(`\d\d:\d\d:\d\d\.\d+: [^\x1b\n]*`)

type enb struct {
	*program
	keys *os.File
}

// startMenuENB returns once the eNB is set up. The UE is the first of the default subscribers.
func (l *lab) startMenuENB(flags ...string) *enb {
	l.Helper()
	pipe := filepath.Join("/dev/shm", "corestub-"+filepath.Base(filepath.Dir(l.TempDir()))) // a guest can make none among the host's files
	l.must(syscall.Mkfifo(pipe, 0o600))
	keys, err := os.OpenFile(pipe, os.O_RDWR, 0)
	l.must(err)
	l.Cleanup(func() { _, _ = keys.Close(), os.Remove(pipe) })
	cfg := config.Default()
	usim := cfg.Subscriber(cfg.UE.IMSI)
	args := slices.Concat([]string{
		"sh", "-c", `TERM=dumb exec "$@" <"$0"`, pipe, testlab.Tool(l, "python3"), "-u", filepath.Join(l.peer, "eNB_LOCAL.py"),
		"--ip", "127.0.1.1", "--mme", cfg.S1.Addr().String(), "--operator", "00101",
		"--imsi", string(usim.IMSI), "--ki", usim.Key.Hex(), "--opc", usim.OPc.Hex(),
	}, flags)
	e := &enb{l.start("enb", args...), keys}
	e.expect("Option:")
	e.press(s1Setup, "S1SetupResponse received")
	return e
}

func countLines(log, text string) int {
	lines := map[string]bool{}
	for _, line := range enbLogLine.FindAllString(log, -1) {
		if strings.Contains(line, text) {
			lines[line] = true
		}
	}
	return len(lines)
}

// press waits for a new line with each text.
func (e *enb) press(key string, texts ...string) {
	e.lab.Helper()
	before := e.log()
	_, err := e.keys.WriteString(key + "\n")
	e.lab.must(err)
	for _, text := range texts {
		e.until(text, func(log string) bool { return countLines(log, text) > countLines(before, text) })
	}
}

func (e *enb) chooseEmergency() {
	e.lab.Helper()
	e.press(nextAttachType, "Combined")
	e.press(nextAttachType, "EPS Emergency Attach")
}

// pingInEmergencySession pings through the bearer that came last, which the core must know as the emergency one.
func (e *enb) pingInEmergencySession() {
	e.lab.Helper()
	e.press(startUserPlane, "Activation")
	address := regexp.MustCompile(`inet ([\d.]+)`).FindStringSubmatch(e.lab.run("ip", "-4", "address", "show", "tun1"))
	sessions := e.lab.run(e.lab.corestub, "control", "sessions")
	if address == nil || !regexp.MustCompile(`\bsos\b.*`+regexp.QuoteMeta(address[1])).MatchString(sessions) {
		e.lab.Fatalf("the UE has %v, and the core:\n%s", address, sessions)
	}
	e.lab.ping("tun1")
}

func TestENBAttachesForEmergencyWithItsIMSI(t *testing.T) {
	l := newLab(t, enbDir)
	if !l.isolated() {
		return
	}
	l.serve("kernel")
	ue := l.startMenuENB()
	ue.chooseEmergency()
	ue.press(attach, "AuthenticatonRequest received", "sending AttachComplete")
	ue.press(releaseContext, "UEContextReleaseCommand received")
	ue.press(requestService, "InitialContextSetupRequest received")
	ue.pingInEmergencySession()
	ue.press(releaseContext, "UEContextReleaseCommand received")
	ue.press(nextCell, "eNB CellID")
	ue.press(updateArea, "TrackingAreaUpdateAccept received")
}

func TestENBAttachesForEmergencyWithAWrongKey(t *testing.T) {
	l := newLab(t, enbDir)
	if !l.isolated() {
		return
	}
	l.serve("kernel")
	ue := l.startMenuENB("--ki", strings.Repeat("0f", 16))
	ue.chooseEmergency()
	ue.press(attach, "AuthenticatonRequest received", "sending AttachComplete")
	ue.pingInEmergencySession()
}

func TestENBAttachesForEmergencyWithItsIMEI(t *testing.T) {
	l := newLab(t, enbDir)
	if !l.isolated() {
		return
	}
	l.serve("kernel")
	ue := l.startMenuENB()
	ue.chooseEmergency()
	ue.press(nextIdentity, "GUTI")
	ue.press(nextIdentity, "IMEI")
	if strings.Contains(l.read(l.peer, "eNB_LOCAL.py"), "encode_imei(IMEISV)") {
		ue.press(attach, "AttachReject received")
		t.Skip("this eNB gives 16 digits as its IMEI, and was rejected for it (TS 24.301 9.9.3.12)")
	}
	ue.press(attach, "sending AttachComplete")
	if countLines(ue.log(), "AuthenticatonRequest") > 0 {
		t.Error("a UE without an IMSI was challenged")
	}
	ue.pingInEmergencySession()
}

func TestENBGetsAnEmergencyPDNAfterAReject(t *testing.T) {
	l := newLab(t, enbDir)
	if !l.isolated() {
		return
	}
	const rejectOne = "faults: [{on: pdn-connectivity, match: {emergency: true}, times: 1, do: reject, cause: 26}]\n"
	l.serve("kernel", "--config", l.write("faults.yaml", rejectOne))
	ue := l.startMenuENB()
	ue.press(attach, "sending AttachComplete")
	ue.press(releaseContext, "UEContextReleaseCommand received")
	ue.press(updatePeriodically, "TrackingAreaUpdateAccept received", "UEContextReleaseCommand received")
	ue.press(requestService, "InitialContextSetupRequest received")
	ue.chooseEmergency()
	ue.press(connectPDN, "PDNConnectivityReject received")
	ue.press(connectPDN, "sending ActivateDefaultEPSbearerContextAccept")
	ue.pingInEmergencySession()
	ue.press(detach, "DetachAccept received")
}
