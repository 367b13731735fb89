package benchmarks

import (
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/load"
	"corestub/internal/serve/daemon"
	"corestub/internal/testkit/testlab"
)

// standInVariable makes the test binary a daemon behind the stand-in for SCTP.
const standInVariable = "BENCH_SERVE_STAND_IN"

func TestMain(m *testing.M) {
	if os.Getenv(standInVariable) == "" {
		os.Exit(m.Run())
	}
	daemon.TuneCollector()
	must(daemon.Start(daemon.Options{Load: func() (*config.Config, error) { return config.Default(), nil }, Log: io.Discard, Network: newStandIn()}))
	select {}
}

// BenchmarkAgainstSrsEPC gives both cores the same attaches and detaches, behind the same stand-in for SCTP.
// srsepc makes a TUN device, so run it in a network namespace.
func BenchmarkAgainstSrsEPC(b *testing.B) {
	const attaches = 30_000
	srsran := testlab.Peer(b, "SRSRAN_DIR")
	if devices := must(net.Interfaces()); len(devices) > 1 {
		b.Skip("it needs a network namespace of its own: see docs/performance.md")
	}
	attach := load.Options{
		Network: newStandIn(), System: ident.EPS, Area: ident.TAI{PLMN: testArea.PLMN, TAC: 7},
		UEs: 240, Parallel: 50, Cycles: attaches, NoCall: true,
	}
	// The first round fills corestub's capture ring, and whatever srsepc keeps.
	cpuOf := func(c *core) time.Duration {
		defer c.stop()
		c.await("the core's socket", c.listensForS1)
		c.drive(attach, time.Hour)
		_, cpu := c.drive(attach, time.Hour)
		return cpu
	}
	var ours, theirs time.Duration
	count := 0.0
	for b.Loop() {
		ours += cpuOf(start(b, config.Default(), "env", standInVariable+"=1", must(os.Executable())))
		theirs += cpuOf(startSrsEPC(b, srsran, attach.UEs))
		count += attaches
	}
	b.ReportMetric(count/ours.Seconds(), "corestub-attaches/cpu-s")
	b.ReportMetric(count/theirs.Seconds(), "srsepc-attaches/cpu-s")
	b.ReportMetric(float64(theirs)/float64(ours), "corestub/srsepc")
	b.ReportMetric(0, "ns/op")
}

func (c *core) listensForS1() bool {
	return strings.Contains(string(must(os.ReadFile("/proc/net/udp"))), fmt.Sprintf(":%04X ", c.config.S1.Port()))
}

// startSrsEPC gives it the default subscribers, with fixed addresses, since it never takes one back.
// Its log is off, and its console goes to the null device.
func startSrsEPC(b *testing.B, dir string, ues int) *core {
	cfg, preload := config.Default(), filepath.Join(b.TempDir(), "sctp-preload.so")
	compile := exec.CommandContext(b.Context(), testlab.Tool(b, "cc"), "-O2", "-shared", "-fPIC", "-o", preload, filepath.Join(testlab.Root(), "tools", "sctp-preload.c"))
	if output, err := compile.CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
	var users strings.Builder
	for i := range ues {
		user := cfg.Subscriber(builtin.Neighbour(cfg.UE.IMSI, i))
		fmt.Fprintf(&users, "ue%d,mil,%s,%s,opc,%s,8000,000000000020,7,172.16.0.%d\n", i, user.IMSI, user.Key.Hex(), user.OPc.Hex(), 2+i)
	}
	return start(b, cfg, "env", "LD_PRELOAD="+preload, filepath.Join(dir, "build", "srsepc", "src", "srsepc"), filepath.Join(dir, "srsepc", "epc.conf.example"),
		"--hss.db_file="+save(b, "user_db.csv", users.String()), "--log.all_level=none", "--log.filename="+os.DevNull,
		"--mme.encryption_algo=EEA2", "--mme.integrity_algo=EIA2")
}
