package sipua

import (
	"net/netip"

	"corestub/internal/wire/inet"
)

// Agreement is what one end knows once a challenge has been made, or has arrived.
type Agreement struct {
	Local, Remote netip.Addr
	Own, Peer     Mechanism // as Agree returns them
	CK, IK        [16]byte
}

// Security is the two pairs of associations that one challenge makes (TS 33.203 7.1). It is alike at both ends.
type Security struct {
	agent *Agent
	host  *inet.Host
	// Of this end's client port and its server port.
	client, server *inet.Association
	dialled        *connection
}

// Secure sets up the associations, and takes SIP over UDP and TCP on both protected ports.
func (a *Agent) Secure(host *inet.Host, agreed Agreement) (s *Security, err error) {
	s = &Security{agent: a, host: host}
	protect := func(local, remote uint16, inbound, outbound inet.SPI) (*inet.Association, error) {
		return host.Protect(inet.Protection{
			Local: netip.AddrPortFrom(agreed.Local, local), Remote: netip.AddrPortFrom(agreed.Remote, remote),
			Inbound: inbound, Outbound: outbound,
			Keys: inet.Keys{Integrity: agreed.Own.Integrity, Cipher: agreed.Own.Cipher, CK: agreed.CK, IK: agreed.IK},
			UDP: inet.UDPHandler{
				Receive:     func(_ netip.AddrPort, data []byte) { a.Receive(protectedDatagrams{s}, data) },
				Unreachable: func(netip.AddrPort) { a.Broken(protectedDatagrams{s}) },
			},
			Accept: func(conn *inet.Conn) inet.Receiver {
				return &connection{agent: a, local: s.server.Local, conn: conn, security: s}
			},
		})
	}
	own, peer := agreed.Own, agreed.Peer
	if s.client, err = protect(own.Client, peer.Server, own.ClientSPI, peer.ServerSPI); err != nil {
		return nil, err
	}
	s.server, err = protect(own.Server, peer.Client, own.ServerSPI, peer.ClientSPI)
	return s, err
}

// Link is the way for requests: from this end's client port to the peer's server port. Its Local is this end's
// server port, which Via and Contact name. A connection is opened when there is none.
func (s *Security) Link(transport Transport) Link {
	if transport != TCP {
		return protectedDatagrams{s}
	}
	if s.dialled == nil || !s.dialled.Alive() {
		s.dialled = &connection{agent: s.agent, local: s.server.Local, security: s}
		s.dialled.conn = s.client.Dial(s.dialled)
	}
	return s.dialled
}

// Host is where the associations live.
func (s *Security) Host() *inet.Host { return s.host }

// Alive is false once the associations are gone, and for nil.
func (s *Security) Alive() bool { return s != nil && s.client.Alive() }

// Close deletes the associations. It does nothing to nil.
func (s *Security) Close() {
	if s != nil {
		s.client.Remove()
		s.server.Remove()
	}
}

// SecurityOf is what protects a link; nil if nothing does.
func SecurityOf(link Link) *Security {
	switch link := link.(type) {
	case protectedDatagrams:
		return link.security
	case *connection:
		return link.security
	default:
		return nil
	}
}

// protectedDatagrams sends responses the same way as requests, whatever a Via says (TS 33.203 7.1).
type protectedDatagrams struct{ security *Security }

func (protectedDatagrams) Transport() Transport     { return UDP }
func (d protectedDatagrams) Alive() bool            { return d.security.Alive() }
func (d protectedDatagrams) Local() netip.AddrPort  { return d.security.server.Local }
func (d protectedDatagrams) Remote() netip.AddrPort { return d.security.client.Remote }
func (d protectedDatagrams) Send(message []byte)    { d.security.client.SendUDP(message) }
func (d protectedDatagrams) Toward(uint16) Link     { return d }
func (d protectedDatagrams) Refuse()                { d.security.server.RefuseUDP() }
