package sipua

import (
	"net/netip"
	"strings"

	"corestub/internal/wire/inet"
)

// Transport is what carries SIP.
type Transport string

// The transports.
const (
	UDP Transport = "udp"
	TCP Transport = "tcp"
)

func (t Transport) viaName() string { return strings.ToUpper(string(t)) }

// Link is the way to one peer. Equal links lead the same way.
type Link interface {
	Transport() Transport
	Local() netip.AddrPort
	Remote() netip.AddrPort
	Send(message []byte)
	// Toward is the link to another port of the same peer. A connection has only its own.
	Toward(port uint16) Link
	// Refuse gives the peer a transport error: an ICMP error, or a reset.
	Refuse()
	// Alive is false once a connection has ended.
	Alive() bool
}

// Listen takes SIP over UDP and TCP at an address inside tunnels.
func (a *Agent) Listen(host *inet.Host, local netip.AddrPort) {
	host.ListenUDP(local, inet.UDPHandler{
		Receive:     func(from netip.AddrPort, data []byte) { a.Receive(datagrams{host, local, from}, data) },
		Unreachable: func(peer netip.AddrPort) { a.Broken(datagrams{host, local, peer}) },
	})
	host.ListenTCP(local, func(conn *inet.Conn) inet.Receiver { return &connection{agent: a, local: local, conn: conn} })
}

// Dial makes a link from an address on which the agent listens.
func (a *Agent) Dial(host *inet.Host, transport Transport, local, remote netip.AddrPort) Link {
	if transport != TCP {
		return datagrams{host, local, remote}
	}
	c := &connection{agent: a, local: local}
	c.conn = host.Dial(local.Addr(), remote, c)
	return c
}

type datagrams struct {
	host          *inet.Host
	local, remote netip.AddrPort
}

func (datagrams) Transport() Transport     { return UDP }
func (datagrams) Alive() bool              { return true }
func (d datagrams) Local() netip.AddrPort  { return d.local }
func (d datagrams) Remote() netip.AddrPort { return d.remote }
func (d datagrams) Send(message []byte)    { d.host.SendUDP(d.local, d.remote, message) }
func (d datagrams) Refuse()                { d.host.RefuseUDP(d.remote, d.local) }

func (d datagrams) Toward(port uint16) Link {
	return datagrams{d.host, d.local, netip.AddrPortFrom(d.remote.Addr(), port)}
}

type connection struct {
	agent    *Agent
	local    netip.AddrPort // where the agent listens, which is what Via and Contact need
	conn     *inet.Conn
	security *Security // nil without ESP
	stream   Stream
	ended    bool
}

func (*connection) Transport() Transport     { return TCP }
func (c *connection) Alive() bool            { return !c.ended }
func (c *connection) Local() netip.AddrPort  { return c.local }
func (c *connection) Remote() netip.AddrPort { return c.conn.Remote() }
func (c *connection) Send(message []byte)    { c.conn.Write(message) }
func (c *connection) Toward(uint16) Link     { return c }
func (c *connection) Receive(data []byte)    { c.stream.Feed(c.agent, c, data) }

func (c *connection) Refuse() {
	c.conn.Reset()
	c.Closed(nil)
}

func (c *connection) Closed(error) {
	c.ended = true
	// Later, since a connection can fail inside Send.
	c.agent.Loop.After(0, func() { c.agent.Broken(c) })
}
