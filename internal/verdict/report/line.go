package report

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"corestub/internal/base/ident"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/nas"
)

// Line describes an event on one line that is safe to print:
//
//	2.410 s  AMF 001-01 -> UE  REGISTRATION REJECT #22 (Congestion), T3346 30s  [fault busy]
func Line(event *trace.Event) string {
	return fmt.Sprintf("%9s  %s", seconds(event.At), describe(event))
}

func describe(event *trace.Event) string {
	text := strings.Join(append([]string{subject(event)}, particulars(event)...), ", ")
	if event.Detail != "" {
		text += ": " + event.Detail
	}
	if event.Fault != nil && event.Kind != trace.FaultFired {
		text += "  [fault " + event.Fault.Name + "]"
	}
	if event.Breach != "" {
		text += "  [breaks " + event.Breach + "]"
	}
	if event.Frame != 0 {
		text += fmt.Sprintf("  [frame %d]", event.Frame)
	}
	switch {
	case event.From != "" && event.To != "":
		text = fmt.Sprintf("%s -> %s  %s", event.From, event.To, text)
	case event.From != "" || event.To != "":
		text = fmt.Sprintf("%s  %s", cmp.Or(event.From, event.To), text)
	}
	return Escape(text)
}

var kindWords = strings.NewReplacer("call-back", "call-back", "-", " ", string(trace.Spoiled), "evidence ends", "smf", "SMF", "ims", "IMS")

// registrationTimer is what each system calls the timer in Event.T3502.
var registrationTimer = map[ident.System]string{ident.FiveGS: "T3502", ident.EPS: "T3402"}

// observations are the kinds that say more than the name of the packet that showed them.
var observations = map[trace.Kind]bool{
	trace.TransportError: true, trace.MediaStarted: true, trace.PingAnswered: true, trace.PingUnanswered: true,
}

// subject is the message with its causes, or else the kind of event.
func subject(event *trace.Event) string {
	text := kindWords.Replace(string(event.Kind))
	switch {
	case event.Kind == trace.FaultFired && event.Fault != nil:
		text = fmt.Sprintf("fault %s: %s", event.Fault.Name, event.Fault.Summary)
	case event.Action != nil:
		text = strings.TrimSpace("action " + event.Action.Name + " " + event.Action.Variant)
	case event.Message != "" && event.To != "" && !observations[event.Kind]:
		text = event.Message
	case event.Message != "":
		text += " (" + event.Message + ")"
	}
	if sip := event.SIP; sip != nil && sip.Status != 0 {
		text += " to " + sip.Method
	}
	system := event.RAT.System()
	if event.MMCause != 0 {
		text += causeText(event.MMCause, event.MMCause.Name(system))
	}
	if event.SMCause != 0 {
		text += causeText(event.SMCause, event.SMCause.Name(system))
	}
	return text
}

func causeText(number fmt.Stringer, name string) string {
	if name == "" {
		return " " + number.String()
	}
	return fmt.Sprintf(" %s (%s)", number, name)
}

// phrases collects the parts of a line that have something to say.
type phrases []string

func (p *phrases) add(label, value string) {
	if value != "" {
		*p = append(*p, strings.TrimSpace(label+" "+value))
	}
}

func (p *phrases) addIf(holds bool, label string, value any) {
	if holds {
		p.add(label, fmt.Sprint(value))
	}
}

func particulars(event *trace.Event) phrases {
	var p phrases
	p.add("", string(event.Registration))
	p.add("", string(event.Service))
	p.add("request", string(event.Request))
	p.addIf(event.Emergency && !strings.Contains(strings.Join(p, " "), "emergency"), "", "emergency")
	p.add("identity", string(event.Identity))
	p.addIf(event.Session != 0, "session", event.Session)
	p.add("DNN", event.DNN)
	p.addIf(event.Address.IsValid() && event.SIP == nil, "", event.Address)
	p.add("T3346", event.T3346.String())
	p.add(registrationTimer[event.RAT.System()], event.T3502.String())
	p.add("T3447", event.T3447.String())
	p.add("back-off", event.BackOff.String())
	p.add("re-attempt", reAttemptText(event.ReAttempt))
	p.add("by", string(event.Side))
	p.add("number", event.Number)
	p.addIf(event.Duration != 0, "duration", seconds(event.Duration))
	p.addIf(event.Kind == trace.CellsChanged && len(event.Cells) == 0, "", "none")
	for _, cell := range event.Cells {
		p.add("", cellText(cell))
	}
	if sip := event.SIP; sip != nil {
		p.addIf(sip.Status == 0 && sip.Method == "INVITE", "", sip.URI)
		p.addIf(sip.Repeat, "", "retransmitted")
	}
	return p
}

func reAttemptText(hint *nas.ReAttempt) string {
	switch {
	case hint == nil:
		return ""
	case hint.OtherSystem && hint.EquivalentPLMN:
		return "in the other system or an equivalent PLMN"
	case hint.OtherSystem:
		return "in the other system only"
	case hint.EquivalentPLMN:
		return "in an equivalent PLMN only"
	default:
		return "nowhere else"
	}
}

func cellText(cell trace.Cell) string {
	words := []string{string(cell.RAT)}
	for _, plmn := range cell.PLMNs {
		words = append(words, plmn.String())
	}
	if cell.Barred != "" {
		words = append(words, "barred:", string(cell.Barred))
	}
	return cell.Name + " (" + strings.Join(words, " ") + ")"
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.3f s", d.Seconds()) }

// Escape spells out control characters, invisible ones and invalid UTF-8, so that a peer's text can neither
// steer a terminal nor forge a line.
func Escape(text string) string {
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if strconv.IsGraphic(r) && (r != utf8.RuneError || size > 1) {
			out.WriteRune(r)
		} else {
			quoted := strconv.QuoteToASCII(text[:size])
			out.WriteString(quoted[1 : len(quoted)-1])
		}
		text = text[size:]
	}
	return out.String()
}
