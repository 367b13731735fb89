package coretest

import (
	"fmt"
	"net/netip"

	"corestub/internal/base/ident"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nas5gs"
	"corestub/internal/wire/nas/naseps"
	"corestub/internal/wire/nas/nassec"
	"corestub/internal/wire/ran"
)

// phone is what a UE takes with it from one base station to another.
type phone struct {
	calling    bool       // it gives the base station the emergency cause
	imsi       ident.IMSI // empty without a USIM
	imei       ident.PEI
	usim       aka.USIM
	capability nas.SecurityCapability
	pti        nas.PTI
	systems    map[ident.System]*memory
	careless   bool // does not mind messages that it cannot read
}

// memory is what it keeps for one system.
type memory struct {
	guti   *ident.GUTI
	keys   *nassec.Context
	agreed aka.Key // by the last authentication
}

// ue is a phone at a base station. It never sends anything of its own accord.
type ue struct {
	*station
	*phone
	*memory
	nas nas.Codec

	ids               ran.IDs
	connected, secure bool
	bearers           []ran.BearerID
	radio             []ran.Message
	messages          []nas.Message
	protected         bool // the last message received
}

// ue is the next subscriber.
func (s *station) ue() *ue {
	s.phones++
	p := &phone{
		imsi: ident.IMSI(fmt.Sprintf("00101%010d", s.phones)), imei: ident.PEI(fmt.Sprintf("35693803%06d0", s.phones)),
		capability: nas.SecurityCapability{0xf0, 0x70}, systems: map[ident.System]*memory{ident.FiveGS: {}, ident.EPS: {}},
	}
	p.usim.Credentials, _ = s.core.UDM.Credentials(p.imsi)
	return p.at(s)
}

func (p *phone) at(s *station) *ue {
	return &ue{station: s, phone: p, memory: p.systems[s.rat.System()], nas: pick(s, nas5gs.Codec(), naseps.Codec())}
}

func (u *ue) disconnect() {
	delete(u.ues, u.ids.RAN)
	u.connected, u.secure, u.bearers = false, false, nil
}

// send protects a message as far as the UE can, and opens a connection if there is none.
func (u *ue) send(message nas.Message) {
	u.Helper()
	u.sendRaw(u.seal(message))
}

func (u *ue) seal(message nas.Message) []byte {
	u.Helper()
	if _, completes := message.(*nas.SecurityModeComplete); completes && u.keys != nil {
		return u.keys.Protect(u.plain(message), nassec.CipheredNew, nas.Uplink, u.rat.Access())
	}
	return u.protect(u.plain(message))
}

func (u *ue) protect(plain []byte) []byte {
	switch {
	case u.keys == nil:
		return plain
	case u.secure:
		return u.keys.Protect(plain, nassec.Ciphered, nas.Uplink, u.rat.Access())
	default:
		return u.keys.Protect(plain, nassec.Integrity, nas.Uplink, u.rat.Access())
	}
}

// plain encodes a message, in an UL NAS TRANSPORT if it is a 5GSM one.
func (u *ue) plain(message nas.Message) []byte {
	u.Helper()
	data, err := u.nas.Encode(message, nas.Uplink)
	must(u, err)
	session, isSession := message.(nas.SessionMessage)
	if !isSession || u.eps() {
		return data
	}
	transport := &nas.Transport{PayloadType: nas.SessionPayload, Payload: data, Session: session.SessionHeader().Session}
	if request, ok := message.(*nas.SessionRequest); ok {
		transport.Request, transport.DNN = request.Request, request.DNN
	}
	return u.plain(transport)
}

func (u *ue) sendRaw(pdu []byte) {
	u.Helper()
	location := ran.Location{TAI: u.tai, Cell: 1}
	if u.rat == ident.N3IWF {
		location = ran.Location{Address: netip.MustParseAddrPort("192.0.2.1:4500")}
	}
	if u.connected {
		u.station.send(&ran.UplinkNAS{IDs: u.ids, NAS: pdu, Location: location})
		return
	}
	u.lastID++
	u.ids, u.connected, u.ues[u.lastID] = ran.IDs{RAN: u.lastID}, true, u
	establishment := ran.ForSignalling
	if u.calling {
		establishment = ran.ForEmergency
	}
	u.station.send(&ran.InitialUEMessage{RAN: u.ids.RAN, NAS: pdu, Location: location, Establishment: establishment, STMSI: u.guti})
}

func (u *ue) receive(pdu []byte) {
	if len(pdu) == 0 {
		return
	}
	message, err := u.open(pdu)
	if transport, ok := message.(*nas.Transport); ok && transport.Cause == 0 {
		message, err = u.nas.Decode(transport.Payload, nas.Downlink)
	}
	if err == nil {
		u.messages = append(u.messages, message)
	} else if !u.careless {
		u.Errorf("the UE cannot read %x: %v", pdu, err)
	}
}

func (u *ue) open(pdu []byte) (nas.Message, error) {
	envelope, err := nassec.Split(u.rat.System(), pdu)
	if err != nil {
		return nil, err
	}
	if u.protected = envelope.Header != nassec.Plain; !u.protected {
		return u.nas.Decode(pdu, nas.Downlink)
	}
	if envelope.Header == nassec.IntegrityNew {
		message, _ := u.nas.Decode(envelope.Body, nas.Downlink)
		if command, ok := message.(*nas.SecurityModeCommand); ok {
			u.keys = nassec.New(u.rat.System(), command.KSI, u.agreed, command.Algorithms)
		}
	}
	if u.keys == nil {
		return nil, nassec.ErrIntegrity
	}
	plain, err := u.keys.Open(envelope, nas.Downlink, u.rat.Access())
	if err != nil {
		return nil, err
	}
	u.secure = true
	return u.nas.Decode(plain, nas.Downlink)
}

// expect takes the next NAS message that the UE received.
func expect[T nas.Message](u *ue) T {
	u.Helper()
	return take[T](u.lab, &u.messages)
}

func (u *ue) expectNothing() {
	u.Helper()
	if len(u.messages) > 0 {
		u.Fatalf("the UE got %T %+v, want nothing", u.messages[0], u.messages[0])
	}
}
