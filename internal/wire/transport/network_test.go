package transport

import (
	"context"
	"errors"
	"io"
	"net/netip"
	"testing"
	"time"

	"corestub/internal/testkit/testlab"
)

func TestOverUDP(t *testing.T) { keepsPromises(t, open(t, UDP, brisk)) }

func TestOverRawIP(t *testing.T) {
	if testlab.InNamespace(t) {
		keepsPromises(t, open(t, RawIP, brisk))
	}
}

// keepsPromises is what every network on real sockets has to do.
func keepsPromises(t *testing.T, network Network) {
	for name, test := range map[string]func(*testing.T, Network){
		"sizes, streams and PPIDs": carriesMessages, "order across streams": keepsOrder, "addresses": knowsAddresses,
		"close": closeFlushes, "listener close": listenerFlushes, "slow peer": slowPeerHarmsNoOther,
		"port in use": refusesPortInUse, "nobody listens": dialFails, "bad messages": refusesBadMessages,
	} {
		t.Run(name, func(t *testing.T) { test(t, network) })
	}
}

func carriesMessages(t *testing.T, network Network) {
	client, accepted := pair(t, network)
	if client.Streams() != offeredStreams || accepted.Streams() != offeredStreams {
		t.Errorf("streams: %d and %d", client.Streams(), accepted.Streams())
	}
	// Some base stations send PPID 0.
	for _, message := range []Message{hello, {Data: []byte{0}}, noise(15, 1173), noise(2, 70_000), noise(0, MaxMessage)} {
		client.send(t, message)
		accepted.expect(t, message)
		accepted.send(t, message)
		client.expect(t, message)
	}
}

func keepsOrder(t *testing.T, network Network) {
	client, accepted := pair(t, network)
	var messages []Message
	for i := range 50 {
		messages = append(messages, noise(uint16(i*7%offeredStreams), 1+i))
	}
	client.send(t, messages...)
	accepted.expect(t, messages...)
}

func knowsAddresses(t *testing.T, network Network) {
	calls := map[string]string{"127.0.0.5": "127.0.0.5", "0.0.0.0": "127.0.0.5", "::1": "::1", "::": "::1"}
	if network.Name() == string(Kernel) {
		calls["0.0.0.0"] = "127.0.0.1" // its wildcard stands for assigned addresses only
	}
	for bound, called := range calls {
		t.Run(bound, func(t *testing.T) {
			probe, err := bindUDP(netip.AddrPortFrom(netip.MustParseAddr(called), 0))
			if err != nil {
				t.Skip(err)
			}
			_ = probe.Close()
			s := listen(t, network, netip.AddrPortFrom(netip.MustParseAddr(bound), 0))
			remote := netip.AddrPortFrom(netip.MustParseAddr(called), s.Local().Port())
			client, accepted := dial(t, network, remote), next(t, s.accepted)
			accepted.send(t, hello)
			client.expect(t, hello)
			if client.Remote() != remote || accepted.Remote() != client.Local() || accepted.Local().Addr().IsUnspecified() {
				t.Errorf("%s to %s was accepted as %s to %s", client.Local(), client.Remote(), accepted.Remote(), accepted.Local())
			}
		})
	}
}

func closeFlushes(t *testing.T, network Network) {
	client, accepted := pair(t, network)
	client.send(t, series(500)...)
	client.Close()
	if err := client.Send(hello); !errors.Is(err, ErrClosed) {
		t.Errorf("Send after Close: %v", err)
	}
	accepted.expect(t, series(500)...)
	accepted.expectEnd(t, io.EOF)
	client.expectEnd(t, nil)
}

func listenerFlushes(t *testing.T, network Network) {
	s := listen(t, network, anyPort)
	client, accepted := dial(t, network, s.Local()), next(t, s.accepted)
	accepted.send(t, series(200)...)
	closed := make(chan error)
	go func() { closed <- s.Close() }()
	client.expect(t, series(200)...)
	client.expectEnd(t, io.EOF)
	accepted.expectEnd(t, nil)
	if err := next(t, closed); err != nil {
		t.Fatal(err)
	}
	listen(t, network, s.Local())
}

func slowPeerHarmsNoOther(t *testing.T, network Network) {
	s := listen(t, network, anyPort)
	dial(t, network, s.Local())
	toSlow := next(t, s.accepted)
	quick, toQuick := dial(t, network, s.Local()), next(t, s.accepted)
	var err error
	for sent, large := 0, noise(1, 60_000); err == nil; sent += len(large.Data) {
		if err = toSlow.Send(large); sent > 4*maxQueued {
			t.Fatal("the queue has no bound")
		}
		toQuick.send(t, hello)
		quick.expect(t, hello)
	}
	if !errors.Is(err, ErrOverflow) {
		t.Errorf("Send: %v", err)
	}
	toSlow.expectEnd(t, ErrOverflow)
	quick.send(t, hello)
	toQuick.expect(t, hello)
}

func refusesPortInUse(t *testing.T, network Network) {
	if _, err := network.Listen(listen(t, network, anyPort).Local(), nil); err == nil {
		t.Error("two listeners share a port")
	}
	if _, err := network.Listen(netip.AddrPort{}, nil); !errors.Is(err, errNoAddress) {
		t.Errorf("Listen without an address: %v", err)
	}
}

func dialFails(t *testing.T, network Network) {
	s := listen(t, network, anyPort)
	_ = s.Close()
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	_, err := network.Dial(ctx, s.Local(), nil)
	if t.Log(err); err == nil {
		t.Error("Dial reached a closed listener")
	}
}

func refusesBadMessages(t *testing.T, network Network) {
	client, accepted := pair(t, network)
	for _, message := range []Message{{}, noise(0, MaxMessage+1), noise(offeredStreams, 1)} {
		if client.Send(message) == nil {
			t.Errorf("%d bytes on stream %d were taken", len(message.Data), message.Stream)
		}
	}
	client.send(t, hello)
	accepted.expect(t, hello)
}
