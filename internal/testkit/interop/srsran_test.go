package interop_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"corestub/internal/bench/driver/child"
	"corestub/internal/testkit/testlab"
)

const srsranDir = "SRSRAN_DIR"

func (l *lab) srs(program string) string {
	return filepath.Join(l.peer, "build", program, "src", program)
}

func (l *lab) example(program, file string) string {
	return filepath.Join(l.peer, program, file+".example")
}

// radio is the ZeroMQ settings that the example files have as comments, on loopback.
func radio(id string, sends, receives int) []string {
	return []string{"--rf.device_name=zmq", fmt.Sprintf(
		"--rf.device_args=tx_port=tcp://127.0.0.1:%d,rx_port=tcp://127.0.0.1:%d,id=%s,base_srate=23.04e6", sends, receives, id)}
}

func (l *lab) startENB(wrapper []string, bearers string, flags ...string) *program {
	args := []string{l.srs("srsenb"), l.example("srsenb", "enb.conf"), "--log.filename=" + filepath.Join(l.dir, "enb-layers.log")}
	args = append(args, "--enb_files.rb_config="+bearers)
	for _, file := range []string{"sib", "rr"} {
		args = append(args, fmt.Sprintf("--enb_files.%s_config=%s", file, l.example("srsenb", file+".conf")))
	}
	return l.start("srsenb", slices.Concat(wrapper, args, radio("enb", 2000, 2001), flags)...)
}

func (l *lab) startSrsUE() *program {
	args := append(l.home(), l.srs("srsue"), l.example("srsue", "ue.conf"), "--log.filename="+filepath.Join(l.dir, "ue-layers.log"), "--log.nas_level=info")
	return l.start("srsue", append(args, radio("ue", 2001, 2000)...)...)
}

// serveENB gives srsenb a core. Its radio does not run in a guest, so on a kernel without SCTP the core
// goes there, and S1AP gets to it through sctp-preload.c and sctp-relay.
func (l *lab) serveENB(config, bearers string) {
	l.Helper()
	if kernelHasSCTP() {
		l.serve("kernel", "--config", config)
		l.startENB(l.home(), bearers)
		return
	}
	preload := filepath.Join(l.TempDir(), "sctp-preload.so")
	l.run(testlab.Tool(l, "cc"), "-shared", "-fPIC", "-o", preload, filepath.Join(testlab.Root(), "tools", "sctp-preload.c"))
	l.makeTap()
	l.startGuest("sctp-relay").expect("sctp-relay: ready")
	l.startENB(append(l.home(), "LD_PRELOAD="+preload), bearers,
		"--enb.mme_addr="+guestAddress, "--enb.s1c_bind_addr="+hostAddress, "--enb.gtp_bind_addr="+hostAddress)
}

// relay is the guest's side of serveENB. It runs until the guest is stopped.
func (l *lab) relay(config string) {
	l.joinTap()
	core := l.serve("kernel", "--config", config, "--user-plane", guestAddress)
	l.start("sctp-relay", filepath.Join(testlab.Root(), "tools", "sctp-relay"), guestAddress, "127.0.1.100", "36412")
	<-core.ended
}

// home keeps srsRAN's FFT plans out of the user's home.
func (l *lab) home() []string { return []string{"env", "-C", l.dir, "HOME=" + l.dir} }

// srsue tries again only after #3, #6 and #35, for which it first waits for the RRC release.
const rejectOneAttach = `faults:
  - {on: attach, times: 1, do: reject, cause: 35}
`

func TestSrsUEIsRejectedThenAttachesAndPings(t *testing.T) {
	l := newLab(t, srsranDir)
	config := l.write("faults.yaml", rejectOneAttach)
	if testlab.IsGuest() {
		l.relay(config)
		return
	}
	if !testlab.InNamespace(t) {
		return
	}
	l.serveENB(config, l.example("srsenb", "rb.conf"))
	ue := l.startSrsUE()
	ue.expect("Received Attach Reject. Cause= 23") // in hex
	ue.expect(`Network attach successful. IP: 10\.44\.`)
	l.ping("tun_srsue")
}

func TestBuiltinUEAttachesToSrsEPC(t *testing.T) {
	l := newLab(t, srsranDir)
	if !l.isolated() {
		return
	}
	users := l.write("user_db.csv", l.read(l.example("srsepc", "user_db.csv"))) // srsepc writes to it
	epc := l.start("srsepc", append(l.home(), l.srs("srsepc"), l.example("srsepc", "epc.conf"),
		"--hss.db_file="+users, "--log.filename="+filepath.Join(l.dir, "epc-layers.log"))...)
	epc.expect("SP-GW Initialized")
	// It says so before it has filled its buffer pool, which takes a guest long. Until then it answers nobody.
	attach := []string{l.corestub, "ue", "--system", "eps", "--no-call", "--subscriber-file", users}
	epc.until("an answer to any base station", func(log string) bool {
		if strings.Contains(log, "Sending S1 Setup Response") {
			return true
		}
		_, _ = child.Run(t.Context(), patience, attach, nil)
		return false
	})
	for _, imsi := range []string{"001010123456780", "001010123456789"} { // Milenage, then XOR
		output := l.run(append([]string{"env", "CORESTUB_UE_IMSI=" + imsi}, attach...)...)
		if l.write("ue-"+imsi+".log", output); !strings.Contains(output, "1 completed, 0 failed") {
			t.Error(output)
		}
		epc.expect("UE Authentication Accepted")
		epc.expect("Security Mode Command Complete -- IMSI: " + imsi)
		epc.expect("Unpacked Attached Complete Message. IMSI " + strings.TrimLeft(imsi, "0"))
		epc.expect("Detach request -- IMSI " + imsi)
	}
}
