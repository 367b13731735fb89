package runner

import (
	"context"

	"corestub/internal/verdict/trace"
)

// awaitLateSession gives a UE that has got as far as an accept for its call the time to ask for the session.
// No rule need be open then, and the outcome would say that a slow UE's call never came up.
func (p *play) awaitLateSession(ctx context.Context) {
	var due bool
	if p.loop.Do(func() { due = sessionIsDue(p.trace.Events) }); !due {
		return
	}
	p.loop.Await(ctx, p.config.Tolerance.Response, func() bool { return !sessionIsDue(p.trace.Events) })
	p.settle(ctx)
}

func sessionIsDue(events []trace.Event) (due bool) {
	calling := false
	for i := range events {
		switch event := &events[i]; event.Kind {
		case trace.Dial:
			calling = true
		case trace.RegistrationAccept, trace.ServiceAccept:
			due = calling
		case trace.SessionUp, trace.SessionReject, trace.NotForwarded, trace.HangUp, trace.PowerOff, trace.CallDropped:
			if event.Kind != trace.SessionUp || event.Emergency {
				calling, due = false, false
			}
		}
	}
	return due
}
