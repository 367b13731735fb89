package coretest

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/testkit/rantest"
	"corestub/internal/wire/ran"
)

func TestHandoverMessagesInAnyOrderLeakNothing(t *testing.T) {
	for seed := range rantest.Seeds(100) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { handoverDisorder(t, seeded(seed, 400)) })
	}
}

func FuzzHandoverDisorder(f *testing.F) { fuzzStories(f, handoverDisorder) }

// place is a connection that the core has named at a base station.
type place struct {
	*station
	ids ran.IDs
}

func handoverDisorder(t testing.TB, story *choices) {
	random := rand.New(story)
	l, rat := newLab(t), oneOf(random, ident.NR, ident.EUTRA)
	stations := []*station{l.station(rat), l.station(rat)}
	c := stations[0].caller()
	c.call()
	c.careless = true
	bearers, places := c.bearers, []place{{c.station, c.ids}}
	for story.remain() {
		// Most messages are for the newest connections, so that handovers get far.
		at := places[max(0, len(places)-1-random.IntN(3))]
		at.send(at.anyHandoverMessage(random, oneOf(random, stations...), bearers[random.IntN(2):]))
		if random.IntN(20) == 0 {
			l.wait(11 * time.Second)
		}
		for _, s := range stations {
			for _, message := range s.inbox {
				if request, ok := message.(*ran.HandoverRequest); ok {
					places = append(places, place{s, ran.IDs{Core: request.Core, RAN: ran.RANID(random.IntN(4))}})
				}
				if answer, ok := message.(*ran.PathSwitchAcknowledge); ok {
					places = append(places, place{s, answer.IDs})
				}
			}
			s.inbox = nil
		}
	}
	l.wait(time.Minute)
	open := 0
	for _, s := range pick(c.station, l.core.AMF, l.core.MME).Stations.Stations() {
		open += s.Info().Connections
	}
	equal(l, "connections at the base stations", open, l.connections())
	require(l, open <= 1, "the UE has one connection at most")
}

func (at place) anyHandoverMessage(random *rand.Rand, target *station, bearers []ran.BearerID) ran.Message {
	containers, here := rantest.ContainersOf(at.rat.System()), ran.Location{TAI: at.tai}
	if random.IntN(25) == 0 {
		return oneOf[ran.Message](random, &ran.ReleaseRequest{IDs: at.ids}, &ran.ReleaseComplete{IDs: at.ids}, &ran.Reset{})
	}
	required := &ran.HandoverRequired{IDs: at.ids, Target: ran.Target{Node: target.node(), TAI: target.tai}, Bearers: bearers, Container: containers.ToTarget}
	admitted := &ran.HandoverAcknowledge{IDs: at.ids, Bearers: at.moved(bearers...), Container: containers.ToSource}
	arrived := &ran.HandoverNotify{IDs: at.ids, Location: here}
	return oneOf[ran.Message](random, required, required, admitted, admitted, admitted, arrived, arrived,
		&ran.HandoverFailure{Core: at.ids.Core}, &ran.HandoverCancel{IDs: at.ids},
		&ran.UplinkStatusTransfer{IDs: at.ids, Container: containers.Status},
		&ran.BearerModifyIndication{IDs: at.ids, Bearers: at.moved(bearers...)},
		&ran.PathSwitchRequest{IDs: ran.IDs{Core: ran.CoreID(1 + random.IntN(3)), RAN: at.ids.RAN}, Location: here, Bearers: at.moved(bearers...)})
}
