package rantest

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
)

func (s source) bitRate() ident.BitRate { return ident.BitRate(1 + s.bits(30)) }

// voiceMessages is how NGAP adds, keeps and loses a voice flow.
func (s source) voiceMessages() []ran.Message {
	add := ran.BearerChange{ID: s.bearerID(0), NAS: maybe(s, s.nas()), Voice: s.bitRate(), Priority: oneOf[uint8](s, 1, 8)}
	release := ran.BearerChange{ID: s.bearerID(0), NAS: maybe(s, s.nas()), ReleaseVoice: true}
	modified := ran.BearerResult{ID: s.bearerID(0), Downlink: maybe(s, s.tunnel()), Voice: maybe(s, true)}
	return []ran.Message{
		&ran.BearerModifyRequest{IDs: s.ids(), Bearers: []ran.BearerChange{add, release}},
		&ran.BearerModifyResponse{IDs: s.ids(), Bearers: []ran.BearerResult{modified, {ID: s.bearerID(0), Failure: s.cause()}}},
		&ran.BearerSetupResponse{IDs: s.ids(), Bearers: []ran.BearerResult{{ID: s.bearerID(0), Downlink: s.tunnel(), Voice: true}}},
		&ran.BearersLost{IDs: s.ids(), Voice: some(s, 3, s.bearerID)},
	}
}

func (t *terms) change(change ran.BearerChange) {
	t.equal("qosFlowIdentifier", "", ran.VoiceQFI)
	if change.Voice != 0 {
		t.guarantee(change.Voice)
		t.equal("priorityLevelARP", "", change.Priority)
	}
}

func (t *terms) guarantee(rate ident.BitRate) {
	if rate == 0 {
		return
	}
	t.equal("fiveQI", "", ran.VoiceQoS)
	for _, way := range []string{"DL", "UL"} {
		t.equal("guaranteedFlowBitRate"+way, "e_RAB_GuaranteedBitrate"+way, uint64(rate))
		t.equal("maximumFlowBitRate"+way, "e_RAB_MaximumBitrate"+way, uint64(rate))
	}
}
