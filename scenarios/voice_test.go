package scenarios_test

import (
	"slices"
	"testing"

	"corestub/internal/verdict/trace"
)

func TestEveryCallHasAVoiceBearer(t *testing.T) {
	const up, used, ended = trace.VoiceBearerUp, trace.VoiceBearerUsed, trace.VoiceBearerEnded
	for _, c := range []struct {
		scenario  string
		emergency bool
		want      []trace.Kind
	}{
		{"transfer-to-5gs", true, []trace.Kind{up, used, up, used}},
		{"transfer-to-eps", true, []trace.Kind{up, used, up, used}},
		{"ims-call-back", false, []trace.Kind{up, ended}},
	} {
		for _, ue := range []string{"builtin", "builtin:phone"} {
			var got []trace.Kind
			for _, e := range play(t, batch(t, ue, 1), catalogue(t, c.scenario))[0].Trace.Events {
				if e.Emergency == c.emergency && slices.Contains([]trace.Kind{up, used, ended, trace.VoiceBearerFailed}, e.Kind) {
					got = append(got, e.Kind)
				}
			}
			if len(got) < len(c.want) || !slices.Equal(got[:len(c.want)], c.want) {
				t.Errorf("%s in %s: got %v, want first %v", ue, c.scenario, got, c.want)
			}
		}
	}
}
