package s1ap

import (
	"math"

	"github.com/free5gc/ngap/aper"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

const maxBitRate = 10_000_000_000

func bearerList[T any](itemID rancodec.ID, criticality rancodec.Criticality, item rancodec.Type[T]) rancodec.Type[[]T] {
	return rancodec.List(maxBearers, rancodec.Contained(itemID, criticality, item))
}

func contextRequestItem(c *rancodec.Coder, bearer *ran.Bearer) {
	hasNAS := len(bearer.NAS) > 0
	defer c.Sequence(&hasNAS).End()
	if resources(c, bearer); hasNAS {
		rancodec.Octets(c, &bearer.NAS)
	}
}

func requestItem(c *rancodec.Coder, bearer *ran.Bearer) {
	defer c.Sequence().End()
	resources(c, bearer)
	rancodec.Octets(c, &bearer.NAS)
}

func resources(c *rancodec.Coder, bearer *ran.Bearer) {
	bearerID(c, &bearer.ID)
	qos(c, bearer)
	tunnel(c, &bearer.Uplink)
}

func setUpItem(c *rancodec.Coder, result *ran.BearerResult) {
	defer c.Sequence().End()
	bearerID(c, &result.ID)
	tunnel(c, &result.Downlink)
}

func causeItem(c *rancodec.Coder, result *ran.BearerResult) {
	defer c.Sequence().End()
	bearerID(c, &result.ID)
	causeType(c, &result.Failure)
}

func releasedItem(c *rancodec.Coder, id *ran.BearerID) {
	defer c.Sequence().End()
	bearerID(c, id)
}

func bearerID(c *rancodec.Coder, id *ran.BearerID) {
	rancodec.Root(c)
	rancodec.Integer(c, id, 0, 15)
}

// qos is E-RAB Level QoS Parameters.
func qos(c *rancodec.Coder, bearer *ran.Bearer) {
	guaranteed := bearer.Guaranteed != 0
	defer c.Sequence(&guaranteed).End()
	rancodec.Integer(c, &bearer.QoS, 0, math.MaxUint8)
	if retention(c, bearer); guaranteed {
		bitRates(c, 4, &bearer.Guaranteed)
	}
}

// retention is Allocation and Retention Priority.
func retention(c *rancodec.Coder, bearer *ran.Bearer) {
	defer c.Sequence().End()
	if !c.Reading() {
		c.CheckPriority(bearer)
	}
	rancodec.Integer(c, &bearer.Priority, 0, 15)
	mayPreempt, preemptable := rancodec.Preempts(bearer), !rancodec.Preempts(bearer)
	rancodec.Flag(c, &mayPreempt)
	rancodec.Flag(c, &preemptable)
}

// bitRates is a SEQUENCE of so many bit rates. All are written alike, and the last that is read counts.
func bitRates(c *rancodec.Coder, count int, rate *ident.BitRate) {
	defer c.Sequence().End()
	for range count {
		rancodec.Integer(c, rate, 0, maxBitRate)
	}
}

func tunnel(c *rancodec.Coder, end *ran.Tunnel) {
	var address aper.BitString
	if !c.Reading() {
		address = c.PackAddress(end.Address)
	}
	if rancodec.BitString(c, &address, 1, 160, true); c.Reading() {
		end.Address = c.UnpackAddress(address)
	}
	rancodec.Bits(c, &end.TEID, 32)
}
