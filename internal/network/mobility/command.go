package mobility

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// command is a message of the network's about an established session, until the UE answers. A route has one at a time.
type command struct {
	message nas.SessionMessage
	// first, if set, sends the message for the first time, inside one for the base station.
	first func(sealed)
	// mayRepeat, if set, can end the retransmissions early.
	mayRepeat func() bool
	done      func(answer)
	// forSession is set unless the command is about the voice bearer.
	forSession bool
}

// answer is how a command ended.
type answer struct {
	heard   bool
	refusal cause.SM
}

func (a answer) accepted() bool { return a.heard && a.refusal == 0 }

// header addresses a command: in 5GS to the session, and in EPS to one of its bearers.
func (r *Route) header(bearer ran.BearerID) nas.Header {
	return bySystem(r.Leg.node.system, nas.Header{Session: r.ID}, nas.Header{Bearer: ident.BearerID(bearer)})
}

// send runs a command under T3591, T3485, T3486 or T3495. The leg must be connected.
func (r *Route) send(cmd *command) {
	c, from, sent := r.Leg.conn, r.Session.SMF().Party(), false
	r.command = cmd
	r.Retry.Start(c.Node.Loop, SessionRetryPeriod, Transmissions, func() {
		switch {
		case !sent && cmd.first != nil:
			cmd.first(c.seal(from, cmd.message))
		case !sent || cmd.mayRepeat == nil || cmd.mayRepeat():
			c.sendAs(from, cmd.message)
		default:
			r.conclude(answer{})
		}
		sent = true
	}, func() { r.conclude(answer{}) })
}

func (r *Route) conclude(result answer) {
	cmd := r.command
	r.abortCommand()
	cmd.done(result)
	r.tendVoice()
}

func (r *Route) abortCommand() {
	if r.command != nil {
		r.command = nil
		r.Retry.Stop()
	}
}

// TakeAnswer ends the command that a message answers, and reports whether there was one.
func (c *Conn) TakeAnswer(message nas.SessionMessage) bool {
	header := message.SessionHeader()
	for _, route := range c.Leg.Routes {
		if route.command == nil {
			continue
		}
		sent := route.command.message
		if to := sent.SessionHeader(); to.Session != header.Session || to.Bearer != header.Bearer {
			continue
		}
		if result := answerTo(sent, message); result.heard {
			route.conclude(result)
			return true
		}
	}
	return false
}

func answerTo(sent, received nas.SessionMessage) answer {
	_, activates := sent.(*nas.DedicatedRequest)
	_, modifies := sent.(*nas.ModificationCommand)
	_, deactivates := sent.(*nas.ReleaseCommand)
	refused := func(why cause.SM) cause.SM {
		if why == 0 {
			return cause.RequestRejected
		}
		return why
	}
	switch m := received.(type) {
	case *nas.DedicatedAccept:
		return answer{heard: activates}
	case *nas.DedicatedReject:
		return answer{activates, refused(m.Cause)}
	case *nas.ModificationComplete:
		return answer{heard: modifies}
	case *nas.ModificationCommandReject:
		return answer{modifies, refused(m.Cause)}
	case *nas.ReleaseComplete:
		return answer{heard: deactivates}
	case *nas.SessionStatus:
		return answer{true, refused(m.Cause)}
	default:
		return answer{}
	}
}

// Acknowledge answers a modification request with a command that changes nothing.
// One that crosses a command of the network's is ignored (TS 24.501 6.3.2.5).
func (r *Route) Acknowledge(request *nas.ModificationRequest) {
	if r.command != nil || r.state != settled {
		r.Leg.conn.Discard("PDU SESSION MODIFICATION REQUEST: another procedure runs on the session")
		return
	}
	r.send(&command{message: &nas.ModificationCommand{Header: request.Header}, forSession: true, done: func(answer) {}})
}
