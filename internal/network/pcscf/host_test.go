package pcscf

import (
	"bufio"
	"errors"
	"net"
	"net/netip"
	"os"
	"runtime"
	"testing"
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
)

// hostLab has its first P-CSCF on a loopback port. Its ask sends a request there and reads the first line of the answer.
func hostLab(t *testing.T, faults, protocol string) (l *lab, ask func(request string, wait time.Duration) (string, error)) {
	l = &lab{TB: t, loop: clock.NewWall(func(p clock.Panic) { t.Errorf("%s\n%s", p.Value, p.Stack) }), plan: settings.DefaultNetwork()}
	l.plan.IMS.PCSCFs[0].Listen = netip.MustParseAddrPort("127.0.0.1:0")
	l.loop.Do(func() { l.start(faults) })
	t.Cleanup(func() {
		l.loop.Do(l.ims.Close)
		l.loop.Close()
	})
	conn, err := net.Dial(protocol, l.ims.HostAddresses()[0].String())
	l.must(err)
	t.Cleanup(func() { _ = conn.Close() })
	return l, func(request string, wait time.Duration) (string, error) {
		l.must(conn.SetDeadline(time.Now().Add(wait)))
		if _, err := conn.Write([]byte(request)); err != nil {
			return "", err
		}
		return bufio.NewReader(conn).ReadString('\n')
	}
}

func TestAClientOnAHostSocketIsNamedByItsFrom(t *testing.T) {
	for _, protocol := range []string{"udp", "tcp"} {
		l, ask := hostLab(t, "", protocol)
		line, err := ask(l.request("REGISTER", "sip:ims.test", sosContact), 10*time.Second)
		l.must(err)
		l.expect(line, "401 Unauthorized")
		var name ident.UE
		if l.loop.Do(func() { name = l.traced(trace.SIPRequest)[0].UE }); name != "sip-alice" {
			t.Errorf("%s: the client is traced as %s", protocol, name)
		}
	}
}

func TestATransportErrorReachesAClientOnAHostSocket(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Go hides ICMP errors from UDP sockets there")
	}
	for _, protocol := range []string{"udp", "tcp"} {
		l, ask := hostLab(t, "{on: sip-register, do: transport-error}", protocol)
		register, err := l.request("REGISTER", "sip:ims.test", sosContact), os.ErrDeadlineExceeded
		for try := 0; try < 100 && errors.Is(err, os.ErrDeadlineExceeded); try++ {
			_, err = ask(register, 100*time.Millisecond)
		}
		if failure := new(os.SyscallError); !errors.As(err, &failure) {
			t.Errorf("%s: the client met %v", protocol, err)
		}
	}
}
