package judge

import (
	"fmt"
	"slices"

	"corestub/internal/verdict/trace"
)

// sessionRules are about the network's own procedures on the emergency session.
func sessionRules() []Rule {
	return []Rule{
		newRule(Standard, "session-command-answered", clauses{"TS 24.501 6.3.2.3, 6.3.2.4, 6.3.3.3", "TS 24.301 6.4.3.3, 6.4.3.4, 6.4.4.3"},
			"A UE answers when the network modifies or releases its emergency session or voice bearer.", commandAnswered),
	}
}

// commandAnswers is the messages that end each command.
var commandAnswers = map[string][]string{
	"PDU SESSION MODIFICATION COMMAND":      {"PDU SESSION MODIFICATION COMPLETE", "PDU SESSION MODIFICATION COMMAND REJECT"},
	"PDU SESSION RELEASE COMMAND":           {"PDU SESSION RELEASE COMPLETE"},
	"MODIFY EPS BEARER CONTEXT REQUEST":     {"MODIFY EPS BEARER CONTEXT ACCEPT", "MODIFY EPS BEARER CONTEXT REJECT"},
	"DEACTIVATE EPS BEARER CONTEXT REQUEST": {"DEACTIVATE EPS BEARER CONTEXT ACCEPT"},
}

func isSessionCommand(e *event) bool { return !e.fromUE() && commandAnswers[e.Message] != nil }

func actsOnSession(e *event) bool {
	if e.Kind != trace.Acted || e.Action == nil {
		return false
	}
	act := e.Action
	return act.Name == "modify-session" || act.Name == "release-session" || act.Name == "voice-bearer" && act.Variant == "drop"
}

// commandAnswered leaves out the commands that set up a voice bearer, which a base station may never pass on.
func commandAnswered(v *view) []finding {
	return each(v.all(actsOnSession), func(act *event) []finding {
		command := v.nextBy(act, act.At+v.Tolerance.Response, isSessionCommand)
		if command == nil {
			return nil
		}
		d := duty{
			demand:   fmt.Sprintf("after %s the UE must send %s", name(command), oneOf(commandAnswers[command.Message])),
			evidence: []*event{command}, from: command.At, until: command.At + v.Tolerance.Response,
			done: func(e *event) bool {
				return e.fromUE() && sameSession(e, command) && slices.Contains(commandAnswers[command.Message], e.Message)
			},
			excused: overtakesCommand,
		}
		repeated := v.nextBy(command, d.until, func(e *event) bool { return e.Message == command.Message && sameSession(e, command) })
		if repeated == nil {
			d.doubt = "the network sent it only once, and it may have been lost"
		}
		return v.require(d)
	})
}

// overtakesCommand is what keeps a command from the UE, or lets it do something else: the collisions of TS 24.501 6.3.2.6 and
// TS 24.301 6.4.3.5, the detach of TS 24.301 6.4.4.4, and the STATUS of clause 7.
func overtakesCommand(e *event) bool {
	notHeard := is(trace.ConnectionReleased, trace.Undelivered, trace.Discarded, trace.Undecodable)
	leaves := is(trace.SessionReleaseRequest, trace.DeregistrationRequest)
	objects := e.fromUE() && (e.Message == "5GSM STATUS" || e.Message == "ESM STATUS")
	return notHeard(e) || leaves(e) || isRequest(e) || objects
}
