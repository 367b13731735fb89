package follow

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/dissect"
	"corestub/internal/verdict/trace"
)

// story is one UE's entries.
type story struct {
	ue     *ue
	events []trace.Event
	// jumps is how many of the clock's jumps lie before its last event.
	jumps int

	speaks   bool
	messages int
	unread   []obstacle
}

// sortOut gives each UE its events, now that it is clear whose each connection was.
func (f *follower) sortOut(summary *dissect.Summary) []UE {
	slices.SortStableFunc(f.entries, func(a, b entry) int { return a.place - b.place })
	var stories []*story
	var jumps []trace.Event
	byUE := map[*ue]*story{}
	for _, e := range f.entries {
		if e.of == nil {
			jumps = append(jumps, *e.event)
			continue
		}
		s := byUE[e.of.owner()]
		if s == nil {
			s = &story{ue: e.of.owner(), jumps: len(jumps)}
			byUE[s.ue], stories = s, append(stories, s)
		}
		if s.jumps < len(jumps) {
			s.append(jumps[s.jumps])
			s.jumps = len(jumps)
		}
		f.mendPLMNs(e.event)
		s.take(e)
	}
	var ues []UE
	taken := map[ident.UE]bool{}
	for _, s := range stories {
		if !s.speaks {
			continue
		}
		t := &trace.Trace{
			Format: trace.Format, Driver: trace.FromCapture, Start: summary.Start, End: summary.Last.At,
			Subject: freeName(s.ue, len(ues)+1, taken), Tolerance: f.Tolerance, Events: s.events,
		}
		if t.Witness.IMSOnly = s.messages == 0; s.jumps < len(jumps) {
			t.End = jumps[s.jumps].At
		}
		for i := range t.Events {
			t.Events[i].UE = t.Subject
		}
		ues = append(ues, UE{Trace: t, Notes: s.notes()})
	}
	return ues
}

// freeName keeps apart UEs that have shown nothing but the same IMEI or SIP user.
func freeName(u *ue, number int, taken map[ident.UE]bool) ident.UE {
	name := u.name()
	if name == "" || taken[name] {
		name = ident.Unidentified(uint64(number))
	}
	taken[name] = true
	return name
}

func (s *story) append(event trace.Event) {
	if count := len(s.events); count > 0 {
		event.At = max(event.At, s.events[count-1].At)
	}
	s.events = append(s.events, event)
}

func (s *story) take(e entry) {
	s.append(*e.event)
	s.speaks = s.speaks || e.isNAS || e.event.SIP != nil
	if e.isNAS {
		s.messages++
	}
	if e.unread != "" {
		s.unread = append(s.unread, e.unread)
	}
}

// mendPLMNs puts right a three-digit MNC that the base station packed in the order of NAS.
func (f *follower) mendPLMNs(event *trace.Event) {
	plmn := event.PLMN
	if plmn.IsZero() || slices.Contains(f.namedPLMNs, plmn) || !slices.Contains(f.namedPLMNs, inNASOrder(plmn)) {
		return
	}
	event.PLMN, event.Shared = inNASOrder(plmn), slices.Clone(event.Shared)
	for i, shared := range event.Shared {
		event.Shared[i] = inNASOrder(shared)
	}
	for _, party := range []*trace.Party{&event.From, &event.To} {
		if *party == node(event.RAT.System(), plmn) {
			*party = node(event.RAT.System(), event.PLMN)
		}
	}
}

func (s *story) notes() (notes []string) {
	if refusals := s.refusals(); refusals != "" {
		notes = append(notes, "the network refused: "+refusals)
	}
	if len(s.unread) > 0 {
		var reasons []string
		for _, why := range s.unread {
			if !slices.Contains(reasons, string(why)) {
				reasons = append(reasons, string(why))
			}
		}
		notes = append(notes, fmt.Sprintf("%d of %d NAS messages could not be read: %s", len(s.unread), s.messages, strings.Join(reasons, ". Of others: ")))
	}
	if count := s.ue.ims.encrypted; count > 0 {
		notes = append(notes, fmt.Sprintf("%d packets of SIP could not be read: they are encrypted; give --config with the subscriber, or let the P-CSCF choose ealg=null", count))
	}
	return notes
}

func (s *story) refusals() string {
	const most = 8
	var list []string
	count := 0
	for i := range s.events {
		e := &s.events[i]
		if !e.IsRefusal() {
			continue
		}
		text := e.Message
		if e.MMCause != 0 {
			text += " " + e.MMCause.String()
		}
		if e.SMCause != 0 {
			text += " " + e.SMCause.String()
		}
		if count++; count <= most {
			list = append(list, fmt.Sprintf("%s (frame %d)", text, e.Frame))
		}
	}
	if count > most {
		list = append(list, fmt.Sprintf("and %d more", count-most))
	}
	return strings.Join(list, ", ")
}

func (f *follower) notesOn(summary *dissect.Summary) (notes []string) {
	note := func(holds bool, format string, args ...any) {
		if holds {
			notes = append(notes, fmt.Sprintf(format, args...))
		}
	}
	last := summary.Last.Number
	note(summary.Damage != nil, "the capture was read up to frame %d: %v", last, summary.Damage)
	note(f.Full(), "the capture was read up to frame %d, where it reached the limit of %d signalling events; split it with editcap", last, maxRecords)
	note(summary.Truncated > 0, "%d SCTP packets are cut short; capture whole packets, as tcpdump -s 0 does", summary.Truncated)
	note(f.unreadSignalling > 0, "%d NGAP or S1AP messages could not be read", f.unreadSignalling)
	return notes
}

func nothingToJudge(summary *dissect.Summary, notes []string) error {
	text := "it has no frames"
	if frames := summary.Last.Number; frames > 0 {
		text = fmt.Sprintf("no UE's NAS or SIP is in its %d frames, which hold %s. "+
			"Capture N2 or S1 while the UE registers, or the modem's log as GSMTAP",
			frames, cmp.Or(summary.Contents.String(), "nothing that can be decoded"))
	}
	return errors.New(strings.Join(append([]string{text}, notes...), ". Note: "))
}
