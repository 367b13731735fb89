package ims

import (
	"github.com/emiago/sipgo/sip"

	"corestub/internal/wire/aka"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/sipua"
)

// The protected ports. The server port stays, and each offer has a new client port (TS 33.203 7.4).
const protectedServerPort, firstClientPort, clientPorts = 6100, 6101, 1000

// protection is the security associations with one P-CSCF. A nil one is none.
type protection struct {
	*sipua.Security
	pcscf   int
	servers sipua.Mechanisms
}

func (p *protection) close() {
	if p != nil {
		p.Close()
	}
}

// offerIPsec makes a new Security-Client; nil for a client that does without.
func (a *access) offerIPsec() sipua.Mechanisms {
	options := &a.client.options
	if !options.Behaviour.IPsec {
		return nil
	}
	a.offers++
	spi := inet.SPI(options.Random.Uint32()|1<<31) &^ 1
	ports := sipua.Ports{Client: firstClientPort + a.offers%clientPorts, Server: protectedServerPort, ClientSPI: spi, ServerSPI: spi + 1}
	return sipua.NewMechanisms(ports, inet.AESCBC, inet.Null)
}

// protect sets up the associations that a challenge offers; nil if it offers none that will do.
func (a *access) protect(pcscf int, offer, servers sipua.Mechanisms, keys aka.Key) *protection {
	peer, own, agreed := sipua.Agree(servers, offer)
	if !agreed {
		return nil
	}
	security, err := a.agent.Secure(a.host, sipua.Agreement{
		Local: a.local.Addr(), Remote: a.pcscfs[pcscf], Own: own, Peer: peer, CK: [16]byte(keys[:16]), IK: [16]byte(keys[16:]),
	})
	if err != nil {
		return nil
	}
	return &protection{security, pcscf, servers}
}

// requireAgreement adds the headers of RFC 3329. Before there are associations, there is nothing to verify.
func requireAgreement(request *sip.Request, protected *protection) {
	request.AppendHeader(sip.NewHeader("Require", sipua.SecAgree))
	request.AppendHeader(sip.NewHeader("Proxy-Require", sipua.SecAgree))
	if protected != nil {
		request.AppendHeader(protected.servers.Header(sipua.SecurityVerify))
	}
}
