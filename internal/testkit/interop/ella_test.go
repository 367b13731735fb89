package interop_test

import (
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const (
	// ellaDir names a copy of Ella Core with the program core-tester in it.
	ellaDir = "ELLA_DIR"

	// These are fixed in core-tester. The keys are those that its source publishes.
	ellaIMSI    = "001017271246700"
	ellaServer  = "10.6.0.3"
	ellaPort    = "34243"
	ellaNetwork = `faults: [{on: registration, do: delay, delay: 3s}]
subscribers:
  - {imsi: "` + ellaIMSI + `", key: 640f441067cd56f1474cbcacd7a0588f, opc: cb698a2341629c3241ae01de9d89de4f, sqn: 0x100}
user-plane: {address: ` + hostAddress + `, tun: corestub0}
`
	// lastEllaCheck asks Ella Core's own API, which corestub lacks. core-tester gets that far only if it has pinged in
	// both systems, and has found the address, the uplink tunnel and the source that a server sees unchanged.
	lastEllaCheck = "the subscriber is not registered on 4G alone"
)

// otherHost makes a network namespace at the far end of a veth pair, and returns the command that runs another there.
func (l *lab) otherHost() []string {
	name := fmt.Sprint("corestub-test-", os.Getpid())
	l.ip("netns add " + name)
	l.Cleanup(func() { _ = exec.Command("ip", "netns", "delete", name).Run() })
	l.ip("link add near type veth peer name far netns "+name, "address add "+hostAddress+"/24 dev near", "link set near up",
		"-n "+name+" address add "+guestAddress+"/24 dev far", "-n "+name+" link set far up")
	return []string{"ip", "netns", "exec", name}
}

// reportSources is the server behind the core that core-tester expects. It tells each client its address.
func (l *lab) reportSources() {
	l.ip("address add " + ellaServer + "/32 dev lo")
	listener, err := net.Listen("tcp", net.JoinHostPort(ellaServer, ellaPort))
	l.must(err)
	l.Cleanup(func() { _ = listener.Close() })
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			_, _ = client.Read(make([]byte, 512))
			_, _ = fmt.Fprintf(client, "src=%s\n", client.RemoteAddr())
			_ = client.Close()
		}
	}()
}

// post is quicker in a guest than "corestub control", and core-tester has little patience.
func (l *lab) post(route string) {
	l.Helper()
	answer, err := http.Post("http://127.0.0.1:8080/api/v1"+route, "", nil)
	l.must(err)
	if l.must(answer.Body.Close()); answer.StatusCode >= http.StatusMultipleChoices {
		l.Fatalf("%s: %s", route, answer.Status)
	}
}

func TestEllaTesterMovesASessionToEPSWithoutN26(t *testing.T) {
	l := newLab(t, ellaDir)
	if !l.isolated() {
		return
	}
	there := l.otherHost()
	l.reportSources()
	core := l.serve("kernel", "--config", l.write("corestub.yaml", ellaNetwork+"slices: [1]\n"), "--n2", hostAddress, "--s1", hostAddress)
	tester := l.start("core-tester", append(there,
		filepath.Join(l.peer, "core-tester"), "run", "interworking/transfer_5gs_to_eps", "--verbose", "--ip-version", "ipv4",
		"--ella-core-n2-address", hostAddress+":38412", "--gnb", "gnb,n2="+guestAddress+",n3="+guestAddress,
		"--ella-api-address", "http://"+hostAddress+":1")...)

	// Its gNB announces the slice without the SD that its UE asks for. The fault leaves time to change over.
	core.expect("station up")
	l.write("corestub.yaml", ellaNetwork+"slices: [1-102030]\n")
	l.post("/reload")

	// It takes a registration to be over only after a CONFIGURATION UPDATE COMMAND.
	tester.expect("Received PDU Session Establishment Accept")
	l.post("/ues/" + ellaIMSI + "/actions/reallocate-identity")

	if failure := tester.expect(`scenario failed(.*)`)[0]; !strings.Contains(failure, lastEllaCheck) {
		t.Fatal(failure)
	}
	if sessions := l.run(l.corestub, "control", "sessions"); strings.Count(sessions, ellaIMSI) != 1 {
		t.Errorf("the core does not hold one session:\n%s", sessions)
	}
}
