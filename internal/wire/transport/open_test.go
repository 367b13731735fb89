package transport

import (
	"net/netip"
	"strings"
	"testing"
)

func TestAutoTakesTheFirstThatWorks(t *testing.T) {
	for _, mode := range []Mode{Kernel, RawIP, UDP} {
		if _, err := Open(mode, nil); err != nil {
			t.Log(err)
			continue
		}
		if name := must(Open(Auto, nil)).Name(); name != string(mode) {
			t.Errorf("auto is %s, though %s works", name, mode)
		}
		return
	}
	t.Error("no mode works")
}

func TestUnknownMode(t *testing.T) {
	if _, err := Open("tcp", nil); err == nil || !strings.Contains(err.Error(), `"tcp"`) {
		t.Errorf("got %v", err)
	}
}

func TestDatagrams(t *testing.T) {
	network, heard := open(t, UDP, brisk), make(chan datagram, 2)
	hear := func(from netip.AddrPort, data []byte) { heard <- datagram{from, data} }
	a, b := must(network.ListenUDP(anyPort, hear)), must(network.ListenUDP(anyPort, hear))
	if _, err := network.ListenUDP(a.Local(), hear); err == nil {
		t.Error("two sockets share a port")
	}
	a.Send(b.Local(), []byte("one"))
	a.Send(b.Local(), []byte("two"))
	first, second := next(t, heard), next(t, heard)
	if first.to != a.Local() || string(first.data) != "one" || string(second.data) != "two" {
		t.Errorf("got %v and %v", first, second)
	}
	for _, socket := range []Socket{a, a, b} {
		if err := socket.Close(); err != nil {
			t.Error(err)
		}
	}
	for range 2 * maxQueuedDatagrams {
		a.Send(b.Local(), nil) // must not block
	}
}

func BenchmarkRoundTrip(b *testing.B) {
	for _, mode := range []Mode{Kernel, RawIP, UDP} {
		b.Run(string(mode), func(b *testing.B) {
			client, accepted := pair(b, open(b, mode, defaultTiming))
			for message := noise(1, 100); b.Loop(); <-client.messages {
				_ = client.Send(message)
				_ = accepted.Send(<-accepted.messages)
			}
		})
	}
}
