package transport

import (
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"testing"
	"time"

	"corestub/internal/base/clock"
)

// diary notes what happens on a virtual loop, and when.
type diary struct {
	loop  *clock.Loop
	lines []string
}

func (d *diary) note(text string) {
	d.lines = append(d.lines, fmt.Sprint(d.loop.Now().Sub(clock.Epoch), " ", text))
}

func (d *diary) expect(t *testing.T, want ...string) {
	t.Helper()
	d.loop.Await(t.Context(), time.Second, nil)
	if !slices.Equal(d.lines, want) {
		t.Errorf("got  %q\nwant %q", d.lines, want)
	}
}

type diarist struct {
	*diary
	name string
}

func (d diarist) Receive(m Message) { d.note(fmt.Sprintf("%s %d %s", d.name, m.Stream, m.Data)) }
func (d diarist) Closed(err error)  { d.note(fmt.Sprint(d.name, " closed ", err)) }

func must[Value any](value Value, err error) Value {
	if err != nil {
		panic(err)
	}
	return value
}

func newDiary() (*diary, *Memory) {
	loop := clock.NewVirtual()
	return &diary{loop: loop}, NewMemory(loop, time.Millisecond)
}

var n2 = netip.MustParseAddrPort("127.0.0.5:38412")

func TestMemoryDeliversInOrderAndClosesLast(t *testing.T) {
	d, network := newDiary()
	must(network.Listen(netip.MustParseAddrPort("0.0.0.0:38412"), func(a Association) Receiver {
		d.note(fmt.Sprint(a.Remote(), " to ", a.Local()))
		_ = a.Send(Message{Data: []byte("too late")})
		return diarist{d, "server"}
	}))
	client := must(network.Dial(t.Context(), n2, diarist{d, "client"}))
	data := []byte("a")
	_ = client.Send(Message{Stream: 1, Data: data})
	data[0] = 'b'
	_ = client.Send(Message{Data: data})
	client.Close()
	client.Close()
	if err := client.Send(Message{Data: data}); !errors.Is(err, ErrClosed) {
		t.Errorf("Send after Close: %v", err)
	}
	d.expect(t, "0s client closed <nil>", "1ms 127.0.0.1:49152 to 127.0.0.5:38412", "1ms server 1 a", "1ms server 0 b", "1ms server closed EOF")
}

func TestMemoryListenerTakesItsAssociationsAlong(t *testing.T) {
	d, network := newDiary()
	listener := must(network.Listen(n2, func(Association) Receiver { return diarist{d, "server"} }))
	if _, err := network.Listen(n2, nil); !errors.Is(err, errAddressInUse) {
		t.Errorf("second Listen: %v", err)
	}
	must(network.Dial(t.Context(), n2, diarist{d, "accepted"}))
	d.loop.Await(t.Context(), 5*time.Millisecond, nil)
	_ = must(network.Dial(t.Context(), n2, diarist{d, "on its way"})).Send(Message{Data: []byte("x")})
	_ = listener.Close()
	if _, err := network.Dial(t.Context(), n2, nil); err == nil {
		t.Error("Dial reached a closed listener")
	}
	d.expect(t, "5ms server closed <nil>", "6ms accepted closed EOF", "6ms on its way closed EOF")
	if len(network.sctp.holders) != 0 {
		t.Errorf("ports are still held: %v", network.sctp.holders)
	}
}

func TestMemoryDatagrams(t *testing.T) {
	d, network := newDiary()
	hear := func(from netip.AddrPort, data []byte) { d.note(fmt.Sprintf("%s %s", from, data)) }
	anyPort := netip.MustParseAddrPort("127.0.0.7:0")
	a, b, gone := must(network.ListenUDP(anyPort, hear)), must(network.ListenUDP(anyPort, hear)), must(network.ListenUDP(anyPort, hear))
	a.Send(b.Local(), []byte("ping"))
	a.Send(gone.Local(), []byte("lost"))
	_ = gone.Close()
	b.Send(a.Local(), []byte("pong"))
	d.expect(t, "1ms 127.0.0.7:49152 ping", "1ms 127.0.0.7:49153 pong")
}
