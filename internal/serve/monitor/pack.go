package monitor

import (
	"net/netip"
	"reflect"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
)

// Past these, the packer forgets shapes. Those that are in use live on with their events.
const maxShapeKeys, maxVariants = 4096, 8

// packed is an event in an eighth of the room: what differs from UE to UE, and a shape that many share.
type packed struct {
	shape      *trace.Event
	sip        *trace.SIP
	at         time.Duration
	connection uint64
	address    netip.Addr
}

type shapeKey struct {
	kind    trace.Kind
	message string
	plmn    ident.PLMN
	tac     ident.TAC
	session ident.SessionID
	pti     uint8
}

// packer loses only the SIP headers that no rule reads.
type packer struct {
	shapes  map[shapeKey][]*trace.Event
	scratch trace.Event
}

func (p *packer) pack(event *trace.Event) packed {
	small := packed{at: event.At, connection: event.Connection, address: event.Address}
	if event.SIP != nil {
		small.sip = new(*event.SIP)
		small.sip.Headers = event.SIP.JudgedHeaders()
	}
	shape := &p.scratch
	*shape = *event
	shape.At, shape.UE, shape.Connection, shape.Address, shape.SIP = 0, "", 0, netip.Addr{}, nil
	small.shape = p.share(shape)
	return small
}

func (p *packer) share(shape *trace.Event) *trace.Event {
	key := shapeKey{shape.Kind, shape.Message, shape.PLMN, shape.TAC, shape.Session, uint8(shape.PTI)}
	variants := p.shapes[key]
	for _, known := range variants {
		if reflect.DeepEqual(known, shape) {
			return known
		}
	}
	if p.shapes == nil || len(p.shapes) >= maxShapeKeys {
		p.shapes = map[shapeKey][]*trace.Event{}
	}
	if len(variants) == maxVariants {
		variants = variants[1:]
	}
	kept := new(*shape)
	p.shapes[key] = append(variants, kept)
	return kept
}

func (p packed) unpack(ue ident.UE) trace.Event {
	event := *p.shape
	event.At, event.UE, event.Connection, event.Address, event.SIP = p.at, ue, p.connection, p.address, p.sip
	return event
}
