package s1ap

import (
	"math"

	"github.com/free5gc/ngap/aper"

	"corestub/internal/ran"
	"corestub/internal/ran/ap"
)

const maxBitRate = 10_000_000_000

func bearerList[T any](itemID ap.ID, criticality ap.Criticality, item ap.Type[T]) ap.Type[[]T] {
	return ap.List(maxBearers, ap.Contained(itemID, criticality, item))
}

func contextRequestItem(c *ap.Coder, bearer *ran.Bearer) {
	hasNAS := len(bearer.NAS) > 0
	defer c.Sequence(&hasNAS).End()
	if resources(c, bearer); hasNAS {
		ap.Octets(c, &bearer.NAS)
	}
}

func requestItem(c *ap.Coder, bearer *ran.Bearer) {
	defer c.Sequence().End()
	resources(c, bearer)
	ap.Octets(c, &bearer.NAS)
}

func resources(c *ap.Coder, bearer *ran.Bearer) {
	bearerID(c, &bearer.ID)
	qos(c, bearer)
	tunnel(c, &bearer.Uplink)
}

func setUpItem(c *ap.Coder, result *ran.BearerResult) {
	defer c.Sequence().End()
	bearerID(c, &result.ID)
	tunnel(c, &result.Downlink)
}

func causeItem(c *ap.Coder, result *ran.BearerResult) {
	defer c.Sequence().End()
	bearerID(c, &result.ID)
	causeType(c, &result.Failure)
}

func releasedItem(c *ap.Coder, id *ran.BearerID) {
	defer c.Sequence().End()
	bearerID(c, id)
}

func bearerID(c *ap.Coder, id *ran.BearerID) {
	ap.Root(c)
	ap.Integer(c, id, 0, 15)
}

// qos is E-RAB Level QoS Parameters. Guaranteed bit rates are never sent, and stepped over when read.
func qos(c *ap.Coder, bearer *ran.Bearer) {
	var guaranteed bool
	defer c.Sequence(&guaranteed).End()
	ap.Integer(c, &bearer.QoS, 0, math.MaxUint8)
	if retention(c, bearer); guaranteed {
		bitRates(c, 4)
	}
}

// retention is Allocation and Retention Priority.
func retention(c *ap.Coder, bearer *ran.Bearer) {
	defer c.Sequence().End()
	if !c.Reading() {
		c.CheckPriority(bearer)
	}
	ap.Integer(c, &bearer.Priority, 0, 15)
	mayPreempt, preemptable := ap.Preempts(bearer), !ap.Preempts(bearer)
	ap.Flag(c, &mayPreempt)
	ap.Flag(c, &preemptable)
}

// bitRates is a SEQUENCE of so many bit rates.
func bitRates(c *ap.Coder, count int) {
	defer c.Sequence().End()
	for range count {
		rate := uint64(ap.BitRate)
		ap.Integer(c, &rate, 0, maxBitRate)
	}
}

func tunnel(c *ap.Coder, end *ran.Tunnel) {
	var address aper.BitString
	if !c.Reading() {
		address = c.PackAddress(end.Address)
	}
	if ap.BitString(c, &address, 1, 160, true); c.Reading() {
		end.Address = c.UnpackAddress(address)
	}
	ap.Bits(c, &end.TEID, 32)
}
