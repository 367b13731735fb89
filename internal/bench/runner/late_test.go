package runner

import (
	"testing"

	"corestub/internal/verdict/trace"
)

func TestWhenASessionIsStillDue(t *testing.T) {
	var (
		dial, accept   = trace.Event{Kind: trace.Dial}, trace.Event{Kind: trace.RegistrationAccept}
		data, call     = trace.Event{Kind: trace.SessionUp}, trace.Event{Kind: trace.SessionUp, Emergency: true}
		reject, hangUp = trace.Event{Kind: trace.SessionReject}, trace.Event{Kind: trace.HangUp}
	)
	for name, c := range map[string]struct {
		events []trace.Event
		due    bool
	}{
		"accepted for the call":    {[]trace.Event{dial, accept}, true},
		"with only data":           {[]trace.Event{dial, accept, data}, true},
		"accepted before the dial": {[]trace.Event{accept, dial}, false},
		"up, and then an update":   {[]trace.Event{dial, accept, call, accept}, false},
		"refused":                  {[]trace.Event{dial, accept, reject}, false},
		"given up":                 {[]trace.Event{dial, accept, hangUp}, false},
	} {
		if sessionIsDue(c.events) != c.due {
			t.Errorf("%s: due is not %t", name, c.due)
		}
	}
}
