// Package follow turns a capture into one trace for each UE in it. It stands where the core does in a run:
// it keeps track of identities, connections, keys and sessions, but only listens.
package follow

import (
	"fmt"
	"io"
	"net/netip"
	"time"

	"corestub/internal/base/duration"
	"corestub/internal/base/ident"
	"corestub/internal/verdict/dissect"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/aka"
	"corestub/internal/wire/ran"
)

// maxRecords bounds the signalling that is kept of one capture: events, connections and the records of modems.
const maxRecords = 500_000

// Options is what a user can add to a capture.
type Options struct {
	Subscribers []Subscriber
	HomeKeys    []aka.HomeKey
	Tolerance   trace.Tolerance
}

// Capture is what was read of a file.
type Capture struct {
	UEs []UE // in order of appearance
	// Notes is what a reader should know of the file as a whole.
	Notes []string
}

// UE is one device's part of a capture.
type UE struct {
	Trace *trace.Trace
	// Notes says what the network refused, what could not be read, and what would help.
	Notes []string
}

// Read follows every UE of a pcap or pcapng, which may be gzipped. It fails if there is none.
func Read(in io.Reader, options Options) (*Capture, error) {
	f := &follower{
		Options: options, identities: newIdentities(), stations: map[stationKey]*station{}, modems: map[dissect.Modem]*modem{},
		handovers: map[string]*link{},
		tunnels:   map[ran.Tunnel]tunnelEnd{}, addresses: map[netip.Addr]*connection{}, speaking: map[netip.AddrPort]*call{},
	}
	summary, err := dissect.Read(in, f)
	if err != nil {
		return nil, err
	}
	notes := f.notesOn(summary)
	f.noticeSilence(summary.Last)
	f.playModems()
	capture := &Capture{UEs: f.sortOut(summary), Notes: notes}
	if len(capture.UEs) == 0 {
		return nil, nothingToJudge(summary, notes)
	}
	return capture, nil
}

// follower is the dissect.Sink.
type follower struct {
	Options
	now     dissect.Frame
	entries []entry
	records int

	identities  identities
	connections uint64
	stations    map[stationKey]*station
	handovers   map[string]*link // those in preparation, by the container for the target
	modems      map[dissect.Modem]*modem
	// namedPLMNs is those that NAS has shown, whose order of digits is beyond doubt.
	namedPLMNs []ident.PLMN

	tunnels   map[ran.Tunnel]tunnelEnd
	addresses map[netip.Addr]*connection
	speaking  map[netip.AddrPort]*call
	voices    []*voice
	// nextSilence is the earliest time at which one of the voices can have stopped.
	nextSilence time.Duration

	unreadSignalling int
}

// entry is an event whose UE may not be known until later.
type entry struct {
	event *trace.Event
	// of is the connection whose owner it belongs to; nil for a jump of the clock, which belongs to all.
	of *connection
	// place is the frame that orders it. In a modem's log that may be another than the one to read it in.
	place int
	// isNAS is set for a NAS message, and unread says why it could not be read.
	isNAS  bool
	unread obstacle
}

// Full implements dissect.Sink.
func (f *follower) Full() bool { return f.records >= maxRecords }

// advance moves on to a frame.
func (f *follower) advance(frame dissect.Frame) {
	f.noticeSilence(frame)
	f.now = frame
}

// add stamps an event, unless it has its frame already.
func (f *follower) add(e entry) {
	if e.event.Frame == 0 {
		e.event.At, e.event.Frame = f.now.At, f.now.Number
	}
	if e.place == 0 {
		e.place = f.now.Number
	}
	f.entries = append(f.entries, e)
	f.records++
}

// ClockJumped implements dissect.Sink.
func (f *follower) ClockJumped(frame dissect.Frame, by time.Duration) {
	f.advance(frame)
	way := "forward"
	if by < 0 {
		way = "back"
	}
	detail := fmt.Sprintf("the capture's clock jumps %s by %s", way, duration.Format(by.Abs().Round(time.Second)))
	f.add(entry{event: &trace.Event{Kind: trace.Gap, Detail: detail}})
}
