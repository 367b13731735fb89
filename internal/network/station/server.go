// Package station serves base stations and their UE connections, over NGAP and S1AP alike.
// Apart from Accept, it is for code on the loop.
package station

import (
	"maps"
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
}

// Server is the core's end of N2 or of S1.
type Server struct {
	Options
	ppid        transport.PPID
	layer       string
	stations    []*Station
	lastConn    ran.CoreID
	connections int
	overloaded  bool
	// received waits to be captured until the NAS layer has had the chance to decipher it.
	received capture.Packet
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
			listeners = append(listeners, station.byCore[id].listener)
		}
	}
	return listeners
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
