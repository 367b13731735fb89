package inet

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"net/netip"
	"testing"
	"time"

	"corestub/internal/base/clock"
)

var families = [][2]netip.AddrPort{
	{netip.MustParseAddrPort("10.44.0.16:5060"), netip.MustParseAddrPort("10.44.0.2:5060")},
	{netip.MustParseAddrPort("[fd00:44:0:10::2]:5060"), netip.MustParseAddrPort("[fd00:44::2]:5060")},
}

// pair is two hosts on a link. Delay says how long each packet takes; a negative one loses it.
func pair(t testing.TB, delay func() time.Duration) (loop *clock.Loop, client, server *Host) {
	loop = clock.NewVirtual()
	toward := func(host **Host) func(Packet) {
		return func(p Packet) {
			received, err := Parse(p.Marshal())
			if err != nil {
				t.Fatalf("%+v: %v", p, err)
			}
			if wait := delay(); wait >= 0 {
				loop.After(wait, func() { (*host).Receive(received) })
			}
		}
	}
	client, server = NewHost(loop, toward(&server)), NewHost(loop, toward(&client))
	return loop, client, server
}

func atOnce() time.Duration { return 0 }

type collector struct {
	echo   *Conn
	data   []byte
	closed error
}

func (c *collector) Closed(err error) { c.closed = err }

func (c *collector) Receive(data []byte) {
	if c.data = append(c.data, data...); c.echo != nil {
		c.echo.Write(data)
	}
}

func echoing(conn *Conn) Receiver { return &collector{echo: conn} }

func noise(random *rand.Rand, size int) []byte {
	data := make([]byte, size)
	for i := range data {
		data[i] = byte(random.Uint32())
	}
	return data
}

func TestTCPSurvivesLossAndReordering(t *testing.T) {
	for seed := range uint64(40) {
		random, ends := rand.New(rand.NewPCG(seed, 0)), families[seed%2]
		loop, client, server := pair(t, func() time.Duration { return time.Duration(random.IntN(20)-2) * time.Millisecond })
		server.ListenTCP(ends[1], echoing)
		var got collector
		sent := noise(random, 20_000)
		client.Dial(ends[0].Addr(), ends[1], &got).Write(sent)
		if loop.Await(t.Context(), time.Hour, nil); !bytes.Equal(got.data, sent) || got.closed != nil {
			t.Errorf("seed %d: %d of %d octets came back; %v", seed, len(got.data), len(sent), got.closed)
		}
	}
}

func TestTCPFails(t *testing.T) {
	ends := families[0]
	for want, c := range map[error]struct {
		delay     time.Duration
		listening bool
		act       func(client *Host, conn *Conn)
	}{
		errReset:       {0, false, func(*Host, *Conn) {}},
		errTimeout:     {-1, true, func(*Host, *Conn) {}},
		errOverflow:    {0, true, func(_ *Host, conn *Conn) { conn.Write(make([]byte, maxUnsent+1)) }},
		errUnreachable: {0, true, func(client *Host, _ *Conn) { client.Forget(ends[1].Addr()) }},
		errDisplaced: {0, true, func(client *Host, _ *Conn) {
			for range maxConnections {
				client.Dial(ends[0].Addr(), ends[1], &collector{})
			}
		}},
	} {
		loop, client, server := pair(t, func() time.Duration { return c.delay })
		if c.listening {
			server.ListenTCP(ends[1], echoing)
		}
		var got collector
		c.act(client, client.Dial(ends[0].Addr(), ends[1], &got))
		if loop.Await(t.Context(), time.Hour, nil); !errors.Is(got.closed, want) {
			t.Errorf("closed with %v, want %v", got.closed, want)
		}
	}
}

func TestFragmentsArriveInAnyOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, ends := range families {
		loop, client, server := pair(t, func() time.Duration { return time.Duration(random.IntN(100)) })
		var got []byte
		server.ListenUDP(ends[1], UDPHandler{Receive: func(_ netip.AddrPort, data []byte) { got = data }})
		sent := noise(random, 9001)
		client.SendUDP(ends[0], ends[1], sent)
		if loop.Await(t.Context(), time.Second, nil); !bytes.Equal(got, sent) || len(server.unfinished) > 0 {
			t.Errorf("%s: %d octets arrived, and %d packets are unfinished", ends[0], len(got), len(server.unfinished))
		}
	}
}

func TestAClosedUDPPortIsReportedAndADamagedDatagramIsNot(t *testing.T) {
	for _, ends := range families {
		loop, client, _ := pair(t, atOnce)
		var refused []netip.AddrPort
		client.ListenUDP(ends[0], UDPHandler{Unreachable: func(peer netip.AddrPort) { refused = append(refused, peer) }})
		damaged := NewUDP(ends[0], ends[1], []byte("hello"))
		damaged.Payload[udpHeader]++
		client.send(damaged)
		client.SendUDP(ends[0], ends[1], []byte("hello"))
		if loop.Await(t.Context(), time.Second, nil); len(refused) != 1 || refused[0] != ends[1] {
			t.Errorf("%s: refused by %v", ends[0], refused)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, ends := range families {
		host := NewHost(clock.NewVirtual(), func(p Packet) { f.Add(p.Marshal()) })
		host.SendUDP(ends[0], ends[1], make([]byte, maxPayload))
		host.RefuseUDP(ends[0], ends[1])
		host.Dial(ends[0].Addr(), ends[1], &collector{})
		host.send(NewEchoRequest(ends[0].Addr(), ends[1].Addr(), 1, 1))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := Parse(data)
		if err != nil {
			return
		}
		loop, _, server := pair(t, atOnce)
		server.Receive(p)
		AnswerOnLink(p)
		if loop.Await(t.Context(), time.Hour, nil); len(server.connections) > 0 {
			t.Error("a connection without a listener")
		}
	})
}

// FuzzSegments mends the checksums, which would otherwise keep nearly every input from the connection.
func FuzzSegments(f *testing.F) {
	ends := families[0]
	ports := string(NewUDP(ends[0], ends[1], nil).Payload[:4])
	const open, data = "\x00\x00\x00\x00\x00\x00\x00\x00\x60\x02\xff\xff\x00\x00\x00\x00\x02\x04\x01\x00", "\x00\x00\x00\x01\x00\x10\x00\x01\x50\x19\x00\x02\x00\x00\x00\x00hello"
	f.Add([]byte(open + "|" + data + "|" + data))
	f.Fuzz(func(t *testing.T, script []byte) {
		loop := clock.NewVirtual()
		host := NewHost(loop, func(p Packet) {
			if _, ok := parseSegment(&p); !ok {
				t.Fatalf("sent %x", p.Payload)
			}
		})
		host.ListenTCP(ends[1], echoing)
		for rest := range bytes.SplitSeq(script, []byte("|")) {
			if p := (Packet{From: ends[0].Addr(), To: ends[1].Addr(), Protocol: TCP, Payload: append([]byte(ports), rest...)}); len(p.Payload) >= tcpHeader {
				clear(p.Payload[16:18])
				p.seal(16)
				host.Receive(p)
			}
			loop.Await(t.Context(), 600*time.Millisecond, nil)
		}
	})
}
