package ims

import (
	"log/slog"
	"math/rand/v2"
	"net/netip"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/network/fault"
	"corestub/internal/network/pcscf"
	"corestub/internal/network/settings"
	"corestub/internal/network/upf"
	"corestub/internal/testkit/testlab"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/gtpu"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/transport"
)

const imsi ident.IMSI = "001010000000001"

// lab is a client, the user plane and the IMS, with no NAS between them.
type lab struct {
	*testing.T
	*Client
	loop   *clock.Loop
	plan   settings.Network
	upf    *upf.UPF
	ims    *pcscf.IMS
	gnb    transport.Socket
	usim   aka.USIM
	sqn    aka.SQN
	counts map[trace.Kind]int
	gaps   []time.Duration
	gaveUp int
}

func newLab(t *testing.T, behaviour Behaviour, sink capture.Sink) *lab {
	l := &lab{T: t, loop: clock.NewVirtual(), plan: settings.DefaultNetwork(), counts: map[trace.Kind]int{}}
	network, recorder, random := transport.NewMemory(l.loop, time.Millisecond), trace.NewRecorder(l.loop), rand.New(rand.NewPCG(1, 1))
	recorder.Listen(func(e trace.Event) {
		if l.counts[e.Kind]++; e.Kind == trace.MediaStarted {
			l.gaps = append(l.gaps, e.Duration)
		}
	})
	var err error
	l.upf, err = upf.New(upf.Options{
		Loop: l.loop, Network: network, Plan: &l.plan, Trace: recorder, Capture: sink, Log: slog.New(slog.DiscardHandler),
		UserPlane: settings.UserPlane{Address: netip.MustParseAddrPort("127.0.0.7:2152")},
	})
	l.must(err)
	var keys aka.Credentials
	l.ims, err = pcscf.New(pcscf.Options{
		Loop: l.loop, Plan: &l.plan, UPF: l.upf, Faults: fault.NewSet(nil), Trace: recorder, Random: random,
		Vector: func(ident.IMSI) (aka.Vector, bool) {
			l.sqn += 32
			return keys.Vector([16]byte{byte(random.Uint32())}, l.sqn, [2]byte{0x80}, aka.Serving{}), true
		},
		Resynchronise: func(_ ident.IMSI, challenge [16]byte, auts []byte) (err error) {
			l.sqn, err = keys.Resynchronise(challenge, auts)
			return err
		},
	})
	l.must(err)
	l.gnb, err = network.ListenUDP(netip.MustParseAddrPort("127.0.2.1:2152"), func(_ netip.AddrPort, datagram []byte) {
		_, ip, _ := gtpu.Downlink(datagram)
		l.Receive(ip)
	})
	l.must(err)
	l.Client = New(Options{
		Loop: l.loop, Random: random, IMSI: imsi, Home: ident.MustPLMN("001-01"), PEI: "356938035643809", USIM: &l.usim,
		Behaviour: behaviour, GaveUp: func() { l.gaveUp++ },
	})
	return l
}

func (l *lab) must(err error) {
	l.Helper()
	if err != nil {
		l.Fatal(err)
	}
}

func (l *lab) wait(d time.Duration) { l.loop.Await(l.Context(), d, nil) }

func (l *lab) bearer(text string) (*Bearer, *upf.Tunnel) {
	address, session := netip.MustParseAddr(text), upf.Session{UE: imsi.UE()}
	if address.Is4() {
		session.IPv4 = address
	} else {
		session.IPv6 = netip.PrefixFrom(address, 64).Masked()
	}
	tunnel, first := l.upf.Open(session), l.plan.IMS.PCSCFs[0]
	tunnel.Connect(ran.Tunnel{Address: l.gnb.Local().Addr(), TEID: tunnel.Uplink().TEID}, ident.FiveGS)
	return &Bearer{Address: address, PCSCFs: []netip.Addr{first.IPv6, first.IPv4}, Send: func(ip []byte) {
		l.gnb.Send(l.upf.Local(), gtpu.Uplink(tunnel.Uplink().TEID, 1, ip))
	}}, tunnel
}

// callAndCallBack takes the client through all that it does when nothing fails.
func (l *lab) callAndCallBack(ordinary, emergency string) {
	bearer, _ := l.bearer(ordinary)
	l.Ordinary(bearer)
	l.Dial("112", true)
	bearer, tunnel := l.bearer(emergency)
	l.Emergency(bearer, true)
	l.wait(time.Second)
	tunnel.Ping(nil)
	l.ims.CallBack(imsi.UE(), nil)
	l.wait(time.Second)
	l.HangUp()
	l.wait(time.Minute)
	for _, kind := range []trace.Kind{trace.CallAnswered, trace.MediaStarted, trace.PingAnswered, trace.CallBackAnswered, trace.CallEnded} {
		if l.counts[kind] != 1 {
			l.Errorf("%s, %+v: %s came %d times", emergency, l.options.Behaviour, kind, l.counts[kind])
		}
	}
}

func TestCallsOverEitherTransportAndEitherIP(t *testing.T) {
	path := filepath.Join(t.TempDir(), "calls.pcapng")
	file, err := capture.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	newLab(t, Behaviour{}, file).callAndCallBack("10.44.0.16", "10.44.0.17")
	newLab(t, Behaviour{TCP: true}, file).callAndCallBack("10.44.0.18", "10.44.0.19")
	newLab(t, Behaviour{}, file).callAndCallBack("fd00:44:0:10::2", "fd00:44:0:11::2")
	newLab(t, Behaviour{TCP: true}, file).callAndCallBack("fd00:44:0:12::2", "fd00:44:0:13::2")
	if err := file.Close(); err != nil {
		t.Fatal(err)
	}
	if testing.Short() {
		return
	}
	got := testlab.Tshark(t, path, `gtp && sip.r-uri == "urn:service:sos" || `+testlab.Unclean, "sdp.connection_info.address", "sip.Via.transport", "_ws.expert.message")
	if want := []string{"10.44.0.17\tUDP\t", "10.44.0.19\tTCP\t", "fd00:44:0:11::2\tUDP\t", "fd00:44:0:13::2\tTCP\t"}; !slices.Equal(got, want) {
		t.Errorf("tshark reads the INVITEs, and objects to frames, as %q", got)
	}
}

func TestAUSIMThatIsAheadResynchronises(t *testing.T) {
	l := newLab(t, Behaviour{NeverAnonymous: true}, nil)
	l.usim.SQN = 1 << 40
	l.callAndCallBack("10.44.0.16", "10.44.0.17")
}

func TestAUSIMWithAnotherKeyIsNotRegistered(t *testing.T) {
	l := newLab(t, Behaviour{NeverAnonymous: true}, nil)
	l.usim.K[0]++
	l.plan.Emergency.Allow = settings.Authenticated // or the 403 would invite an anonymous call
	bearer, _ := l.bearer("10.44.0.16")
	l.Emergency(bearer, true)
	l.Dial("112", true)
	if l.wait(time.Minute); l.gaveUp != 1 || l.InCall() || l.counts[trace.SIPRequest] != 2 {
		t.Errorf("gave up %d times, with the events %v", l.gaveUp, l.counts)
	}
}

func TestACallIsMadeAgainOnlyForAnotherAddress(t *testing.T) {
	l := newLab(t, Behaviour{}, nil)
	l.Dial("112", true)
	bearer, tunnel := l.bearer("10.44.0.16")
	for range 2 {
		l.Emergency(bearer, true)
		l.wait(time.Second)
	}
	tunnel.Close()
	l.Emergency(nil, false)
	if l.wait(30 * time.Second); l.InCall() || l.counts[trace.CallAnswered] != 1 {
		t.Fatalf("without a bearer, the events are %v", l.counts)
	}
	bearer, _ = l.bearer("10.44.0.17")
	l.Emergency(bearer, true)
	if l.wait(time.Second); !l.InCall() || l.gaveUp > 0 || len(l.gaps) != 2 || l.gaps[1].Round(time.Second) != 30*time.Second {
		t.Errorf("gave up %d times; the gaps are %v", l.gaveUp, l.gaps)
	}
	l.Stop()
	before := l.counts[trace.SIPRequest]
	if l.wait(time.Hour); l.counts[trace.SIPRequest] != before || l.counts[trace.MediaStopped] != 2 {
		t.Errorf("after Stop, the events are %v", l.counts)
	}
}

func TestThePhoneHangsUpWithoutAVoiceBearer(t *testing.T) {
	for _, up := range []bool{true, false} {
		l := newLab(t, Phone(), nil)
		bearer, _ := l.bearer("fd00:44:0:10::2")
		l.Emergency(bearer, true)
		l.Dial("112", true)
		l.wait(2 * time.Second)
		l.VoiceBearer(up)
		if l.wait(10 * time.Second); l.InCall() != up || (l.gaveUp == 0) != up || (l.counts[trace.MediaStarted] > 0) != up {
			t.Errorf("bearer %t: it gave up %d times, with the events %v", up, l.gaveUp, l.counts)
		}
	}
}
