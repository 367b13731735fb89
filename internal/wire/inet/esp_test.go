package inet

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"net/netip"
	"slices"
	"testing"
	"time"
)

func everyKeys() (all []Keys) {
	for _, integrity := range []Integrity{HMACMD5, HMACSHA1} {
		for _, cipher := range []Cipher{Null, AESCBC} {
			all = append(all, Keys{integrity, cipher, [16]byte([]byte("the cipher's key")), [16]byte([]byte("integrity's key!"))})
		}
	}
	return all
}

// protect joins two hosts by a pair of associations. The server echoes, and the client collects its datagrams.
func protect(t testing.TB, client, server *Host, ends [2]netip.AddrPort, keys Keys, got *collector) (near, far *Association) {
	near, err := client.Protect(Protection{
		Local: ends[0], Remote: ends[1], Inbound: 4_000_000_000, Outbound: 256, Keys: keys,
		UDP: UDPHandler{Receive: func(_ netip.AddrPort, data []byte) { got.Receive(data) }},
	})
	if err == nil {
		far, err = server.Protect(Protection{
			Local: ends[1], Remote: ends[0], Inbound: 256, Outbound: 4_000_000_000, Keys: keys,
			UDP: UDPHandler{Receive: func(_ netip.AddrPort, data []byte) { far.SendUDP(data) }}, Accept: echoing,
		})
	}
	if err != nil {
		t.Fatal(err)
	}
	return near, far
}

func TestESPCarriesFragmentedUDPAndUnfragmentedTCP(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, ends := range families {
		for _, keys := range everyKeys() {
			loop, client, server := pair(t, func() time.Duration { return time.Duration(random.IntN(100)) })
			var datagrams, stream collector
			near, far := protect(t, client, server, ends, keys, &datagrams)
			sent := noise(random, 9001)
			conn := near.Dial(&stream)
			conn.Write(sent)
			if loop.Await(t.Context(), time.Hour, nil); !bytes.Equal(stream.data, sent) || client.lastFragmented+server.lastFragmented > 0 {
				t.Errorf("%s, %s: %d octets came back over TCP, or it was fragmented", keys.Integrity, keys.Cipher, len(stream.data))
			}
			near.SendUDP(sent)
			if loop.Await(t.Context(), time.Second, nil); !bytes.Equal(datagrams.data, sent) {
				t.Errorf("%s, %s: %d octets came back over UDP", keys.Integrity, keys.Cipher, len(datagrams.data))
			}
			near.Remove()
			server.Forget(ends[0].Addr())
			if !errors.Is(stream.closed, errRemoved) || far.Alive() || len(client.associations)+len(server.associations) > 0 {
				t.Errorf("something outlives the associations; the connection ended with %v", stream.closed)
			}
		}
	}
}

func TestESPKeepsOut(t *testing.T) {
	ends, keys := families[0], everyKeys()[1]
	loop, client, server := pair(t, atOnce)
	var got collector
	near, _ := protect(t, client, server, ends, keys, &got)
	var dropped error
	server.ObserveESP(ESPObserver{Dropped: func(_ Packet, reason error) { dropped = reason }})
	plain := NewUDP(ends[0], ends[1], []byte("x"))
	sealed := func(sequence uint32) Packet { return near.transform.Seal(plain, 256, sequence) }
	with := func(change func(*Keys)) Packet {
		other := keys
		change(&other)
		transform, _ := NewTransform(other)
		return transform.Seal(plain, 256, 1000)
	}
	for i, c := range []struct {
		packet Packet
		want   error
	}{
		{sealed(0), errReplay},
		{sealed(100), nil},
		{sealed(100), errReplay},
		{with(func(k *Keys) { k.IK[0]++ }), errICV}, // and does not move the window
		{sealed(37), nil},
		{sealed(37), errReplay},
		{sealed(36), errReplay},
		{with(func(k *Keys) { k.CK[0]++ }), errPadding},
		{near.transform.Seal(plain, 257, 101), errUnknownSPI},
		{near.transform.Seal(NewUDP(netip.AddrPortFrom(ends[0].Addr(), 1), ends[1], nil), 256, 101), errSelector},
		{plain, errUnprotected},
		{sealed(1 << 31), nil},
	} {
		dropped, got.data = nil, nil
		client.send(c.packet)
		if loop.Await(t.Context(), time.Second, nil); !errors.Is(dropped, c.want) || (got.data == nil) != (c.want != nil) {
			t.Errorf("packet %d: dropped with %v, want %v; echoed %q", i, dropped, c.want, got.data)
		}
	}
}

// FuzzESP signs its input, which would otherwise never pass the integrity check.
func FuzzESP(f *testing.F) {
	ends := families[0]
	for i, keys := range everyKeys() {
		transform, _ := NewTransform(keys)
		sealed := transform.Seal(NewUDP(ends[0], ends[1], []byte("hello")), 256, 1).Payload
		f.Add(uint8(i), sealed[:len(sealed)-icvSize])
	}
	f.Fuzz(func(t *testing.T, choice uint8, data []byte) {
		loop, client, server := pair(t, atOnce)
		near, _ := protect(t, client, server, ends, everyKeys()[choice%4], &collector{})
		p := Packet{From: ends[0].Addr(), To: ends[1].Addr(), Protocol: ESP, Payload: slices.Concat(data, near.transform.icv(data))}
		server.Receive(p)
		loop.Await(t.Context(), time.Second, nil)
		if plain, err := near.transform.Open(p); err == nil {
			again, err := near.transform.Open(near.transform.Seal(plain, 1, 1))
			if err != nil || !bytes.Equal(again.Payload, plain.Payload) || again.Protocol != plain.Protocol {
				t.Errorf("%x comes back as %x, %v", plain.Payload, again.Payload, err)
			}
		}
	})
}
