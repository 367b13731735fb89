package interop_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"corestub/internal/testkit/testlab"
)

const (
	ueransimDir = "UERANSIM_DIR"
	// ueransimUE is the subscriber of open5gs-ue.yaml.
	ueransimUE = "imsi-999700000000001"

	gnbIsUp     = "NG Setup procedure is successful"
	sessionIsUp = "PDU Session establishment is successful"
	tunnelIsUp  = `Connection setup for PDU session\[\d+\] is successful, TUN interface\[(\w+), ([\d.]+)\] is up`
)

func (l *lab) nr(program string) string { return filepath.Join(l.peer, "build", "nr-"+program) }

func (l *lab) shipped(node string) string {
	return filepath.Join(l.peer, "config", "open5gs-"+node+".yaml")
}

func (l *lab) startGNB(config string) *program {
	l.Helper()
	gnb := l.start("nr-gnb", l.nr("gnb"), "--config", config)
	gnb.expect(gnbIsUp)
	return gnb
}

// startUE leaves the routing alone, since nr-ue would write to /etc/iproute2 for it.
func (l *lab) startUE(config string, flags ...string) *program {
	return l.start("nr-ue", append([]string{l.nr("ue"), "--config", config, "--no-routing-config"}, flags...)...)
}

// registeredUE has its ordinary session.
func (l *lab) registeredUE() *program {
	l.Helper()
	ue := l.startUE(l.shipped("ue"))
	ue.expect("Initial Registration is successful")
	ue.expect(tunnelIsUp)
	return ue
}

func (l *lab) cli(command string) string {
	l.Helper()
	return l.run(l.nr("cli"), ueransimUE, "--exec", command)
}

func (l *lab) dial() { l.cli("ps-establish IPv4 --emergency") }

// callAndPing checks with the UE that the tunnel which it pings through is that of the emergency session.
func (l *lab) callAndPing(ue *program) {
	l.Helper()
	l.dial()
	tunnel := ue.expect(tunnelIsUp)
	device, address := tunnel[0], tunnel[1]
	sessions := l.cli("ps-list")
	l.write("ps-list.log", sessions)
	for session := range strings.SplitSeq(sessions, "PDU Session") {
		if strings.Contains(session, "address: "+address+"\n") && strings.Contains(session, "emergency: true") {
			l.run("sysctl", "-w", "net.ipv4.conf.all.rp_filter=0", "net.ipv4.conf."+device+".rp_filter=0")
			l.ping(device)
			return
		}
	}
	l.Fatalf("no emergency session has the address %s:\n%s", address, sessions)
}

func TestUERANSIMWithBareServe(t *testing.T) {
	l := newLab(t, ueransimDir)
	if !l.isolated() {
		return
	}
	l.serve("kernel")
	l.startGNB(l.shipped("gnb"))
	l.callAndPing(l.registeredUE())
}

const rejectThenReturn = `faults:
  - {on: pdu-session-establishment, match: {request-type: initial-emergency}, times: 1, do: reject, cause: 26}
  - {on: pdu-session-establishment, match: {request-type: initial-emergency}, times: 1, do: not-forwarded}
`

func TestUERANSIMMeetsFaults(t *testing.T) {
	l := newLab(t, ueransimDir)
	if !l.isolated() {
		return
	}
	l.serve("kernel", "--config", l.write("faults.yaml", rejectThenReturn))
	l.startGNB(l.shipped("gnb"))
	ue := l.registeredUE()
	for _, answer := range []string{
		`PDU Session Establishment Reject received \[INSUFFICIENT_RESOURCES\]`,
		`SM forwarding failure for message type\[193\] with cause\[PAYLOAD_NOT_FORWARDED\]`,
		sessionIsUp,
	} {
		l.dial()
		ue.expect(answer)
	}
}

func TestUERANSIMMeetsFaultAddedWithCurl(t *testing.T) {
	const faults = "http://127.0.0.1:8080/api/v1/faults"
	l := newLab(t, ueransimDir)
	curl := []string{testlab.Tool(t, "curl"), "--silent", "--fail-with-body", "--noproxy", "*", faults}
	if !l.isolated() {
		return
	}
	l.serve("kernel")
	l.startGNB(l.shipped("gnb"))
	ue := l.registeredUE()
	l.dial()
	id := ue.expect(sessionIsUp + ` PSI\[(\d+)\]`)[0]
	l.cli("ps-release " + id)
	ue.expect("Performing local release of PDU session")

	l.run(append(curl, "--json", `{"on": "pdu-session-establishment", "match": {"emergency": true}, "do": "reject", "cause": 38}`)...)
	l.dial()
	ue.expect(`PDU Session Establishment Reject received \[NETWORK_FAILURE\]`)

	l.run(append(curl, "--request", "DELETE")...)
	l.dial()
	ue.expect(sessionIsUp)
	if count := strings.Count(ue.log(), "Initial Registration is successful"); count != 1 {
		t.Errorf("the UE did not stay connected: it registered %d times", count)
	}
}

// guestGNB is the example gNB, moved to the guest's end of the tap. Its radio link gets the given address.
func (l *lab) guestGNB(link string) *program {
	l.joinTap()
	addresses := strings.NewReplacer("linkIp: 127.0.0.1", "linkIp: "+link, "127.0.0.1", guestAddress, "127.0.0.5", hostAddress)
	return l.startGNB(l.write("gnb.yaml", addresses.Replace(l.read(l.shipped("gnb")))))
}

func (l *lab) serveRawIP() {
	l.makeTap()
	l.serve("raw-ip", "--n2", hostAddress, "--user-plane", hostAddress)
}

func TestUERANSIMOverRawIP(t *testing.T) {
	l := newLab(t, ueransimDir)
	if testlab.IsGuest() {
		l.guestGNB("127.0.0.1")
		l.callAndPing(l.registeredUE())
		return
	}
	if kernelHasSCTP() {
		t.Skip("this kernel has SCTP, and would abort associations over raw IP")
	}
	if !testlab.InNamespace(t) {
		return
	}
	l.serveRawIP()
	if output, err := testlab.GuestCommand(t).CombinedOutput(); err != nil || !strings.Contains(string(output), "--- PASS") {
		t.Fatalf("the guest: %v\n%s", err, output)
	}
}

// The threads of 100 UEs are too much for a guest, so only the gNB goes there.
func TestUERANSIMHundredUEs(t *testing.T) {
	const count = 100
	l := newLab(t, ueransimDir)
	if testlab.IsGuest() {
		<-l.guestGNB(guestAddress).ended
		return
	}
	if !testlab.InNamespace(t) {
		return
	}
	config := l.shipped("ue")
	if kernelHasSCTP() {
		l.serve("kernel")
		l.startGNB(l.shipped("gnb"))
	} else {
		l.serveRawIP()
		l.startGuest("nr-gnb").expect(gnbIsUp)
		config = l.write("ue.yaml", strings.ReplaceAll(l.read(config), "127.0.0.1", guestAddress))
	}
	tunnel := regexp.MustCompile(`\[(\d{15})\|app\].*` + tunnelIsUp)
	l.startUE(config, "--disable-cmd", "--num-of-UE", fmt.Sprint(count)).until("a tunnel and an address for every UE", func(log string) bool {
		ues, addresses := map[string]bool{}, map[string]bool{}
		for _, groups := range tunnel.FindAllStringSubmatch(log, -1) {
			ues[groups[1]], addresses[groups[3]] = true, true
		}
		return len(ues) == count && len(addresses) >= count
	})
}
