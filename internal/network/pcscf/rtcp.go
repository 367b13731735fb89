package pcscf

import (
	"net/netip"
	"time"

	"corestub/internal/wire/capture"
)

// The first report may come early in a call of two, and the others have the least interval of RFC 3550 6.2.
const firstReport, reportEvery = 500 * time.Millisecond, 5 * time.Second

// hearRTCP reports whether a datagram is the RTCP of a call.
func (s *IMS) hearRTCP(source mediaSource, packet []byte) bool {
	source.address = netip.AddrPortFrom(source.address.Addr(), source.address.Port()-1)
	c := s.speaking[source]
	if c == nil || !c.reporter.HearRTCP(packet, s.now()) {
		return false
	}
	if _, refused := c.remote.RTCP(); !refused {
		c.reportSoon()
	}
	return true
}

// reportSoon keeps the reports going. They pause while the UE sends nothing, so that they do not have it paged.
func (c *call) reportSoon() {
	if c.reportDue = true; !c.reporting.Running() {
		c.reporting = c.proxy.ims.options.Loop.After(firstReport, c.report)
	}
}

func (c *call) report() {
	if !c.reportDue {
		return
	}
	s, from, to := c.proxy.ims, rtcpOf(c.local), rtcpOf(c.source.address)
	c.reportDue, c.reporting = false, s.options.Loop.After(reportEvery, c.report)
	report := c.reporter.Report(s.now())
	if sockets := c.proxy.sockets; c.source.onHost {
		sockets.capture(capture.Packet{From: from, To: to, Data: report})
		sockets.rtcp.send(to, report)
	} else {
		c.proxy.host.SendUDP(from, to, report)
	}
}
