package main

import (
	"strings"
	"testing"

	"corestub/internal/testkit/testlab"
	"corestub/internal/wire/decode"
)

func TestDecodeReadsEveryOutsideVector(t *testing.T) {
	fold := strings.NewReplacer(" ", "", "-", "")
	// The vectors name these payloads too, which belong to protocols that the core does not open.
	unopened := map[string]bool{"MANAGE UE POLICY COMPLETE": true, "UECapabilityInformation": true}
	for _, layer := range decode.Layers() {
		for _, vector := range testlab.Vectors(t, layer) {
			got := corestub(t, "decode", layer, vector.Hex)
			rest, found := fold.Replace(got.out), true
			for name := range strings.SplitSeq(vector.Message, ", ") {
				if remark := strings.IndexAny(name, "(["); remark > 0 {
					name = name[:remark]
				}
				if found && !unopened[name] {
					_, rest, found = strings.Cut(rest, fold.Replace(strings.ToUpper(name)))
				}
			}
			if got.status != 0 || !found {
				t.Errorf("%s is not shown as %s: %+v", vector.ID, vector.Message, got)
			}
		}
	}
}

func TestDecodeTakesHexAsPeoplePasteIt(t *testing.T) {
	const want = "REGISTRATION REJECT (downlink)\n  Cause: #22 Congestion\n  T3346: 5m\n"
	for _, hex := range [][]string{
		{"7e0044165f0125"}, {"0x7E0044165F0125"}, {"7e 00 44 16\n5f 01 25"}, {"7e", "00", "44", "16", "5f", "01", "25"},
		{"7e:00:44:16:5f:01:25"}, {"0x7e, 0x00, 0x44, 0x16, 0x5f, 0x01, 0x25"},
	} {
		if got := corestub(t, append([]string{"decode", "NAS-5GS"}, hex...)...); got != (invocation{out: want}) {
			t.Errorf("%q gives %+v", hex, got)
		}
	}
}

func TestDecodeExitStatus(t *testing.T) {
	for _, c := range []struct {
		args   []string
		status int
		says   string
	}{
		{[]string{"nas-5gs", "7e0041"}, 1, "REGISTRATION REQUEST"},
		{[]string{"nas-eps", "7e0043"}, 1, "neither EMM nor ESM"},
		{[]string{"nas-5gs", "7e02010203040099"}, 1, "ciphered"},
		{[]string{"ngap", "00"}, 1, "corestub:"},
		{[]string{"ngap"}, 2, "corestub decode ngap|s1ap|nas-5gs|nas-eps HEX"},
		{[]string{"gtp", "00"}, 2, "not a protocol"},
		{[]string{"s1ap", "0g"}, 2, "hex digits"},
		{[]string{"s1ap", "000"}, 2, "hex digits"},
		{[]string{"s1ap", "0x"}, 2, "empty"},
	} {
		if got := corestub(t, append([]string{"decode"}, c.args...)...); got.status != c.status || !strings.Contains(got.errOut, c.says) {
			t.Errorf("%q gives %+v", c.args, got)
		}
	}
}

func TestDecodeExamplesWork(t *testing.T) {
	for example := range strings.Lines(newDecodeCommand().Example) {
		if got := corestub(t, strings.Fields(example)[1:]...); got.status != 0 {
			t.Errorf("%s gives %+v", example, got)
		}
	}
}
