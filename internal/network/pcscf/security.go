package pcscf

import (
	"net/netip"
	"slices"
	"time"

	"github.com/emiago/sipgo/sip"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/sipua"
)

const (
	// The server port stays, and the client port changes with each challenge (TS 33.203 7.4.0).
	protectedServerPort          = 6100
	firstClientPort, clientPorts = 6101, 99
	firstSPI                     = 4096

	// maxSecurities is three sets, six associations each way (TS 33.203 7.1), for each of a user's two registrations.
	maxSecurities = 6
	// securityMargin is how long associations outlive their registration (TS 24.229 5.1.1.4.2).
	securityMargin = 30 * time.Second
	// lastTransaction is how long associations that are done with stay for what is still under way on them.
	lastTransaction = 128 * time.Second
)

// security is the associations of one challenge. They are temporary until it has been answered.
type security struct {
	*sipua.Security
	proxy          *proxy
	peer           netip.Addr
	imsi           ident.IMSI
	client, server sipua.Mechanisms
	// renewal says that the challenged REGISTER was itself protected, so that the UE still has the older associations.
	renewal     bool
	established bool
	expiry      *clock.Timer
}

// securityOf is the associations that protect a link; nil if none do.
func (u *user) securityOf(link sipua.Link) *security {
	protecting := sipua.SecurityOf(link)
	for _, sec := range u.securities {
		if sec.Security == protecting {
			return sec
		}
	}
	return nil
}

func (u *user) dropSecurities(gone func(*security) bool) {
	u.securities = slices.DeleteFunc(u.securities, func(sec *security) bool {
		drop := gone(sec)
		if drop {
			sec.expiry.Stop()
			sec.Close()
		}
		return drop
	})
}

// keep sets when associations expire. An emergency call holds on to them, whatever becomes of its registration.
func (u *user) keep(sec *security, life time.Duration) {
	sec.expiry.Stop()
	sec.expiry = sec.proxy.ims.options.Loop.After(life, func() {
		if slices.ContainsFunc(u.calls, func(c *call) bool { return sipua.SecurityOf(c.link) == sec.Security }) {
			u.keep(sec, securityMargin)
		} else {
			u.dropSecurities(func(other *security) bool { return other == sec })
		}
	})
}

// espHost is where associations with the request's sender would live; nil if there can be none.
func (r *request) espHost() *inet.Host {
	switch p := r.proxy; {
	case p.ims.options.Plan.IMS.Security == settings.GIBA:
		return nil
	case p.ims.onHost(r.Link):
		return p.sockets.espHost()
	default:
		return p.host
	}
}

// refuseSecAgree invites the UE to register by GIBA (TS 23.167 K.3).
func (r *request) refuseSecAgree(reason string) {
	if r.proxy.ims.options.Plan.IMS.Security != settings.GIBA {
		r.unserved(reason)
	}
	r.detail = reason
	r.reject(sip.StatusBadExtension)
}

// propose reads what a REGISTER that is about to be challenged with AKA offers. The result is nil if it goes without
// IPsec, and false if it has been refused.
func (r *request) propose() (*security, bool) {
	client, err := sipua.MechanismsOf(r.Request, sipua.SecurityClient)
	required := sipua.Requires(r.Request, sipua.SecAgree)
	switch {
	case err != nil:
		r.cannot(sip.StatusBadRequest, err.Error())
		return nil, false
	case !required && (client == nil || r.espHost() == nil):
		return nil, true
	case r.espHost() == nil:
		r.refuseSecAgree("IPsec on a host socket needs the privilege to open a raw socket")
		return nil, false
	}
	server := r.serverMechanisms(client)
	chosen, _, agreed := sipua.Agree(server, client)
	if !agreed {
		r.cannot(sipua.StatusSecurityAgreementRequired, "Security-Client has no mechanism that the P-CSCF has", server.Header(sipua.SecurityServer))
		return nil, false
	}
	// With the choice first, a UE that reads no further agrees too.
	server = slices.Insert(slices.DeleteFunc(server, func(m sipua.Mechanism) bool { return m == chosen }), 0, chosen)
	return &security{proxy: r.proxy, peer: r.Link.Remote().Addr(), client: client, server: server, renewal: r.protected()}, true
}

// serverMechanisms has SPIs unlike the UE's, since both directions have the same keys (TS 33.203 7.2).
func (r *request) serverMechanisms(client sipua.Mechanisms) sipua.Mechanisms {
	s := r.proxy.ims
	nextSPI := func() inet.SPI {
		taken := func(m sipua.Mechanism) bool { return m.ClientSPI == s.lastSPI || m.ServerSPI == s.lastSPI }
		for s.lastSPI = max(s.lastSPI+1, firstSPI); slices.ContainsFunc(client, taken); {
			s.lastSPI++
		}
		return s.lastSPI
	}
	ports := sipua.Ports{Client: firstClientPort + r.user.agreements%clientPorts, Server: protectedServerPort, ClientSPI: nextSPI(), ServerSPI: nextSPI()}
	r.user.agreements++
	if s.options.Plan.IMS.Security == settings.IntegrityOnly {
		return sipua.NewMechanisms(ports, inet.Null)
	}
	return sipua.NewMechanisms(ports, inet.AESCBC, inet.Null)
}

// setUp makes the temporary associations, in place of those of an earlier challenge (TS 33.203 7.3.1.4).
// The challenge has been sent by now, since it may travel in those.
func (r *request) setUp(sec *security, imsi ident.IMSI, vector *aka.Vector) {
	u := r.user
	u.dropSecurities(func(old *security) bool { return !old.established && old.proxy == sec.proxy && old.peer == sec.peer })
	if len(u.securities) >= maxSecurities {
		unbound := func(old *security) bool { return !u.ordinary.uses(old) && !u.emergency.uses(old) }
		oldest := u.securities[slices.IndexFunc(u.securities, unbound)]
		u.dropSecurities(func(old *security) bool { return old == oldest })
	}
	own, peer, _ := sipua.Agree(sec.server, sec.client)
	agreed := sipua.Agreement{Local: r.Link.Local().Addr(), Remote: sec.peer, Own: own, Peer: peer, CK: vector.CK, IK: vector.IK}
	var err error
	if sec.Security, err = r.proxy.agent.Secure(r.espHost(), agreed); err != nil {
		r.unserved(err.Error())
		return
	}
	sec.imsi, u.securities = imsi, append(u.securities, sec)
	u.keep(sec, awaitAuth)
}

// protected reports whether the request came in associations whose challenge has been answered.
func (r *request) protected() bool { return r.security != nil && r.security.established }

// verify compares what the protected REGISTER repeats with what was said in the clear (TS 33.203 7.2).
// If they differ, the request has been refused.
func (r *request) verify(sec *security) bool {
	verify, _ := sipua.MechanismsOf(r.Request, sipua.SecurityVerify)
	client, _ := sipua.MechanismsOf(r.Request, sipua.SecurityClient)
	switch {
	case !slices.Equal(verify, sec.server):
		r.cannot(sipua.StatusSecurityAgreementRequired, "Security-Verify is not the Security-Server that was sent", sec.server.Header(sipua.SecurityServer))
	case !slices.Equal(client, sec.client):
		r.cannot(sip.StatusForbidden, "Security-Client is not that of the challenged REGISTER")
	default:
		return true
	}
	return false
}

// succeed moves a user from the associations of a registration to the next ones, which may be nil (TS 33.203 7.4.2a).
func (u *user) succeed(old, next *security) {
	if old == nil || old == next || u.ordinary.uses(old) || u.emergency.uses(old) {
		return
	}
	for _, c := range u.calls {
		if next != nil && next.proxy == old.proxy && next.peer == old.peer && sipua.SecurityOf(c.link) == old.Security {
			c.link = next.Link(sipua.UDP) // a connection waits until there is something to send
		}
	}
	if next != nil && !next.renewal && next.peer == old.peer {
		u.dropSecurities(func(sec *security) bool { return sec == old })
	} else if old.Alive() {
		u.keep(old, lastTransaction)
	}
}

// observeESP puts what ESP hides into the capture, and what it keeps out into the trace.
func (s *IMS) observeESP(host *inet.Host) {
	observer := inet.ESPObserver{Dropped: func(p inet.Packet, reason error) {
		// A raw socket also hears ESP that is not for us.
		if session := s.options.UPF.SessionAt(p.From); session != nil && host == s.tunnels {
			s.record(&trace.Event{Kind: trace.Discarded, UE: session.UE, From: trace.UEParty, Message: "ESP", Detail: reason.Error(), Address: p.From})
		}
	}}
	if sink := s.options.Capture; sink != nil {
		observer.Plain = func(p inet.Packet) { sink.Capture(capture.Packet{At: s.now(), Data: p.Marshal(), InESP: true}) }
	}
	host.ObserveESP(observer)
}
