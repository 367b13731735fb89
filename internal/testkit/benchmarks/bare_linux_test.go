package benchmarks

import (
	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nas5gs"
	"corestub/internal/wire/nas/nassec"
	"corestub/internal/wire/ran"
	"corestub/ngap"
)

// bare is the codec and crypto calls that one recorded cycle needs of a core, and nothing else.
type bare struct {
	calls    []func()
	security *nassec.Context
	// phone protects the uplink once, under the key that every repetition derives again.
	phone  *nassec.Context
	vector func() aka.Vector
}

var aes = nas.Algorithms{Ciphering: 2, Integrity: 2}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newBare(cycle []capture.Packet) *bare {
	cfg := config.Default()
	credentials := must(cfg.Subscriber(cfg.UE.IMSI).Credentials())
	b := &bare{vector: func() aka.Vector {
		return credentials.Vector([16]byte{1}, 32, [2]byte{0x80}, aka.Serving{System: ident.FiveGS, PLMN: testArea.PLMN, IMSI: cfg.UE.IMSI})
	}}
	key := b.vector().Key
	b.phone = nassec.New(ident.FiveGS, 0, key, aes)
	b.add(func() { b.security = nassec.New(ident.FiveGS, 0, b.vector().Key, aes) })
	for _, packet := range cycle {
		if packet.To == cfg.N2 {
			b.receive(packet)
		} else {
			b.send(packet)
		}
	}
	b.add(func() { b.security.RANKey(ident.ThreeGPP) })
	return b
}

func (b *bare) add(call func()) { b.calls = append(b.calls, call) }

func (b *bare) run() {
	for _, call := range b.calls {
		call()
	}
}

// plainOf is the NAS message in an NGAP one, deciphered, with its security header; nil if there is none.
func plainOf(message ran.Message, packet capture.Packet) ([]byte, nassec.Header) {
	var pdu []byte
	switch m := message.(type) {
	case *ran.InitialUEMessage:
		pdu = m.NAS
	case *ran.UplinkNAS:
		pdu = m.NAS
	case *ran.DownlinkNAS:
		pdu = m.NAS
	case *ran.ContextSetupRequest:
		pdu = m.NAS
	case *ran.BearerSetupRequest:
		pdu = m.Bearers[0].NAS
	case *ran.BearerReleaseCommand:
		pdu = m.NAS
	default:
		return nil, nassec.Plain
	}
	envelope := must(nassec.Split(ident.FiveGS, pdu))
	if envelope.Header.IsCiphered() {
		return packet.Clear[0].Plain, envelope.Header
	}
	return envelope.Body, envelope.Header
}

// innerOf is the NAS message inside another; nil if there is none.
func innerOf(message nas.Message) []byte {
	switch m := message.(type) {
	case *nas.Transport:
		return m.Payload
	case *nas.SecurityModeComplete:
		return m.Initial
	default:
		return nil
	}
}

func (b *bare) receive(packet capture.Packet) {
	b.add(func() { must(ngap.Codec().Decode(packet.Data)) })
	plain, header := plainOf(must(ngap.Codec().Decode(packet.Data)), packet)
	if header != nassec.Plain {
		wire := b.phone.Protect(plain, header, nas.Uplink, ident.ThreeGPP)
		b.add(func() { must(b.security.Open(must(nassec.Split(ident.FiveGS, wire)), nas.Uplink, ident.ThreeGPP)) })
	}
	for pdu := plain; pdu != nil; pdu = innerOf(must(nas5gs.Codec().Decode(pdu, nas.Uplink))) {
		encoded := pdu
		b.add(func() { must(nas5gs.Codec().Decode(encoded, nas.Uplink)) })
	}
}

func (b *bare) send(packet capture.Packet) {
	message := must(ngap.Codec().Decode(packet.Data))
	b.add(func() { must(ngap.Codec().Encode(message)) })
	plain, header := plainOf(message, packet)
	if header != nassec.Plain {
		b.add(func() { b.security.Protect(plain, header, nas.Downlink, ident.ThreeGPP) })
	}
	for pdu := plain; pdu != nil; {
		decoded := must(nas5gs.Codec().Decode(pdu, nas.Downlink))
		b.add(func() { must(nas5gs.Codec().Encode(decoded, nas.Downlink)) })
		pdu = innerOf(decoded)
	}
}
