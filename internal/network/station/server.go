// Package station serves base stations and their UE connections, over NGAP and S1AP alike.
// Apart from Accept, it is for code on the loop.
package station

import (
	"maps"
	"math"
	"slices"

	"corestub/internal/base/clock"
	"corestub/internal/base/ident"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/transport"
)

// Options is what a Server needs.
type Options struct {
	Loop    *clock.Loop
	Codec   ran.Codec
	Plan    *settings.Network
	Limits  *settings.Limits
	Node    ident.NodeID
	Trace   *trace.Recorder
	Capture capture.Sink // may be nil
	// Open is told of each new UE connection, and returns who hears it.
	Open func(*Conn) Listener
}

// Listener hears one UE connection.
type Listener interface {
	// NAS also gets what arrives after the network has begun to release the connection.
	NAS(pdu []byte)
	BearersSetUp([]ran.BearerResult)
	BearersModified([]ran.BearerResult)
	VoiceLost(sessions []ran.BearerID)
	BearersLost([]ran.BearerID)
	// Undelivered says that the base station could not send a NAS message.
	Undelivered(ran.Cause)
	// Released comes once, however the connection ends. StationLost says that it went with its base station.
	Released(side trace.Side, cause ran.Cause, stationLost bool)
	// Discard and Unserved record under the UE's name what was left alone, and what was refused.
	Discard(what string)
	Unserved(what string)

	// Bearers lists those of which the base station has given its end.
	Bearers() []ran.Bearer
	BearerMoved(id ran.BearerID, downlink ran.Tunnel)
	// NextContext is asked for once for each handover, and only while there are Bearers.
	NextContext() Context
	// HandedOver names the message that told of it, and the new base station.
	HandedOver(message, baseStation string)
	HandoverFailed(ran.Cause)
}

// Context is what the core tells the target of a handover about the UE.
type Context struct {
	Algorithms ran.Algorithms
	NextHop    ran.NextHop
	Slices     []ident.Slice
}

// Server is the core's end of N2 or of S1.
type Server struct {
	Options
	ppid        transport.PPID
	layer       string
	stations    []*Station
	coreIDs     uint64 // given out so far
	connections int
	overloaded  bool
	// received waits to be captured until the NAS layer has had the chance to decipher it.
	received   capture.Packet
	deciphered [2]capture.Clear // room for its NAS messages
}

// NewServer returns a server that no base station has reached yet.
func NewServer(options Options) *Server {
	if options.Codec.System() == ident.EPS {
		return &Server{Options: options, ppid: transport.S1AP, layer: "s1ap"}
	}
	return &Server{Options: options, ppid: transport.NGAP, layer: "ngap"}
}

// Accept takes on an association. It is the callback for transport.Network.Listen.
func (s *Server) Accept(association transport.Association) transport.Receiver {
	station := &Station{server: s, association: association, byCore: map[ran.CoreID]*Conn{}, byRAN: map[ran.RANID]*Conn{}}
	codec := s.Codec
	station.codec.Store(&codec)
	s.Loop.Post(func() {
		if len(s.stations) >= s.Limits.Stations {
			station.note(trace.Discarded, "association refused: limits.base-stations is reached")
			station.closed = true
			association.Close()
			return
		}
		s.stations = append(s.stations, station)
		station.setupDeadline = s.Loop.After(setupWait, association.Close)
	})
	return station
}

// Stations lists the base stations that are set up.
func (s *Server) Stations() []*Station {
	return slices.DeleteFunc(slices.Clone(s.stations), func(station *Station) bool { return !station.ready })
}

// Listeners lists who hears each open UE connection, in the order in which they opened.
func (s *Server) Listeners() []Listener {
	var listeners []Listener
	for _, station := range s.stations {
		for _, id := range slices.Sorted(maps.Keys(station.byCore)) {
			if conn := station.byCore[id]; conn.standsInFor == nil {
				listeners = append(listeners, conn.listener)
			}
		}
	}
	return listeners
}

// stationOf finds a base station that is set up.
func (s *Server) stationOf(node ran.Node) *Station {
	for _, station := range s.stations {
		if station.ready && station.node == node {
			return station
		}
	}
	return nil
}

func (s *Server) connectionOf(id ran.CoreID) *Conn {
	for _, station := range s.stations {
		if conn := station.byCore[id]; conn != nil {
			return conn
		}
	}
	return nil
}

// connectionOfUE finds a UE's own connection, at whichever base station the ID was given out.
func (s *Server) connectionOfUE(id ran.CoreID) *Conn {
	if conn := s.connectionOf(id); conn != nil && conn.standsInFor == nil {
		return conn
	}
	return nil
}

// newCoreID is unique across base stations, since a path switch takes it from one to another.
func (s *Server) newCoreID() ran.CoreID {
	for {
		s.coreIDs++
		id := ran.CoreID(s.coreIDs & math.MaxUint32)
		if neverUsed := s.coreIDs <= math.MaxUint32; neverUsed || id != 0 && s.connectionOf(id) == nil {
			return id
		}
	}
}

// Page pages a UE through every base station of its tracking area, and reports whether there was one.
func (s *Server) Page(paging *ran.Paging) bool {
	paged := false
	for _, station := range s.stations {
		if station.ready && station.node.RAT != ident.N3IWF && station.serves(paging.Areas[0]) {
			station.send(paging, 0)
			paged = true
		}
	}
	return paged
}

// SetOverload starts or stops overload control at every base station.
func (s *Server) SetOverload(overloaded bool) {
	if s.overloaded == overloaded {
		return
	}
	s.overloaded = overloaded
	for _, station := range s.Stations() {
		if overloaded {
			station.send(&ran.OverloadStart{}, 0)
		} else {
			station.send(&ran.OverloadStop{}, 0)
		}
	}
}

// Serves reports whether the network has the tracking area.
func (s *Server) Serves(tai ident.TAI) bool {
	operator := s.Plan.PLMN(tai.PLMN)
	return operator != nil && (len(operator.TACs) == 0 || slices.Contains(operator.TACs, tai.TAC))
}

func (s *Server) captureReceived() {
	if s.received.Data != nil {
		s.Capture.Capture(s.received)
		s.received = capture.Packet{}
	}
}
