package nastest

import (
	"net/netip"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
)

func (g generator) rate() ident.BitRate { return nas.RateOf(byte(1 + g.IntN(0xfe))) }

func (g generator) filter() nas.Filter {
	return nas.Filter{Remote: netip.AddrPortFrom(g.address(), uint16(g.Uint32())), LocalPort: uint16(g.Uint32())}
}

func (g generator) flow() nas.Flow {
	return nas.Flow{QoS: 1, Rate: g.rate(), Filters: append(some(g, 3, g.filter), g.filter())}
}

// flowSamples is the messages that make, change and end a dedicated bearer or a QoS flow.
func (g generator) flowSamples() []Sample {
	samples := []Sample{
		{nas.Downlink, &nas.ModificationCommand{Header: g.header(), AMBR: g.rate()}},
		{nas.Downlink, &nas.ModificationCommand{Header: g.header(), Operation: nas.ReplaceFilters, Flow: nas.Flow{Filters: g.flow().Filters}}},
		{nas.Uplink, &nas.ModificationComplete{Header: g.header()}},
		{nas.Uplink, &nas.ModificationCommandReject{Header: g.header(), Cause: g.sm()}},
	}
	if g.eps() {
		return append(samples,
			Sample{nas.Downlink, &nas.DedicatedRequest{Header: g.header(), Linked: g.header().Bearer, Flow: g.flow()}},
			Sample{nas.Uplink, &nas.DedicatedAccept{Header: g.header()}},
			Sample{nas.Uplink, &nas.DedicatedReject{Header: g.header(), Cause: g.sm()}})
	}
	return append(samples,
		Sample{nas.Downlink, &nas.ModificationCommand{Header: g.header(), Operation: nas.CreateFlow, Flow: g.flow()}},
		Sample{nas.Downlink, &nas.ModificationCommand{Header: g.header(), Operation: nas.DeleteFlow}},
		Sample{nas.Uplink, &nas.ModificationRequest{Header: g.header(), Cause: maybe(g, g.sm()), WantsQoS: g.flip()}})
}
