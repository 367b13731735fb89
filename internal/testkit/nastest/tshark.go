package nastest

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/pcapgo"

	"corestub/internal/base/ident"
	"corestub/internal/testkit/testlab"
	"corestub/internal/wire/nas"
)

// Wireshark's link type for PDUs that name their own dissector, and the tag that does so.
const (
	upperPDU     = 252
	dissectorTag = 12
)

// capture writes plain NAS PDUs to a file, one to a frame.
func capture(t *testing.T, system ident.System, pdus [][]byte) string {
	if testing.Short() {
		t.Skip("tshark is slow to start")
	}
	dissector := make([]byte, 16)
	copy(dissector, map[ident.System]string{ident.FiveGS: "nas-5gs", ident.EPS: "nas-eps_plain"}[system])
	var file bytes.Buffer
	writer := pcapgo.NewWriter(&file)
	err := writer.WriteFileHeader(1<<16, upperPDU)
	for i := 0; err == nil && i < len(pdus); i++ {
		frame := bytes.Join([][]byte{{0, dissectorTag, 0, byte(len(dissector))}, dissector, {0, 0, 0, 0}, pdus[i]}, nil)
		err = writer.WritePacket(gopacket.CaptureInfo{CaptureLength: len(frame), Length: len(frame)}, frame)
	}
	path := filepath.Join(t.TempDir(), "nas.pcap")
	if err == nil {
		err = os.WriteFile(path, file.Bytes(), 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// sameName compares a name of ours with the start of tshark's summary.
func sameName(ours, summary string) bool {
	fold := strings.NewReplacer(" ", "", "-", "")
	return strings.HasPrefix(fold.Replace(strings.ToUpper(summary)), fold.Replace(ours))
}

// TsharkIsClean has tshark read random messages of every kind. It must name them as we do, and have nothing to remark.
func TsharkIsClean(t *testing.T, codec nas.Codec) {
	var pdus [][]byte
	var names []string
	for seed := range uint64(60) {
		for _, sample := range Samples(codec.System(), seed) {
			pdus, names = append(pdus, Encode(t, codec, sample)), append(names, codec.Name(sample.Message))
		}
	}
	frames := testlab.Tshark(t, capture(t, codec.System(), pdus), "frame", "_ws.col.Info", "_ws.expert.message", "_ws.malformed")
	if len(frames) != len(pdus) {
		t.Fatalf("tshark read %d frames of %d", len(frames), len(pdus))
	}
	for i, frame := range frames {
		if summary, remarks, _ := strings.Cut(frame, "\t"); !sameName(names[i], summary) || strings.TrimSpace(remarks) != "" {
			t.Errorf("%s %x: tshark says %q", names[i], pdus[i], frame)
		}
	}
}

// TsharkKnowsNames checks every message type, given the header that goes before it: what tshark can name, we name alike.
// It returns how many we know.
func TsharkKnowsNames(t *testing.T, codec nas.Codec, header []byte) (known int) {
	var pdus [][]byte
	for code := range 256 {
		pdus = append(pdus, append(bytes.Clone(header), byte(code)))
	}
	for i, frame := range testlab.Tshark(t, capture(t, codec.System(), pdus), "frame", "frame.number", "_ws.col.Info") {
		_, summary, _ := strings.Cut(frame, "\t")
		name := nameOfHeader(codec, pdus[i])
		if name != "" {
			known++
		}
		named := summary != "" && !strings.HasPrefix(summary, "Not used") && !strings.HasPrefix(summary, "[")
		if named && (name == "" || !sameName(name, summary)) {
			t.Errorf("%x is %q here and %q in tshark", pdus[i], name, summary)
		}
	}
	return known
}

// nameOfHeader is the name that the message or its error gives.
func nameOfHeader(codec nas.Codec, header []byte) string {
	for _, direction := range []nas.Direction{nas.Uplink, nas.Downlink} {
		message, err := codec.Decode(header, direction)
		if err == nil {
			return codec.Name(message)
		}
		if name, _, _ := strings.Cut(err.Error(), ":"); name == strings.ToUpper(name) {
			return name
		}
	}
	return ""
}

// Dissection is a message, and texts that tshark's dissection of it must hold, in this order.
type Dissection struct {
	Direction nas.Direction
	Message   nas.Message
	Shows     []string
}

// TsharkAgrees checks dissections.
func TsharkAgrees(t *testing.T, codec nas.Codec, dissections []Dissection) {
	var pdus [][]byte
	for _, d := range dissections {
		pdus = append(pdus, Encode(t, codec, Sample{d.Direction, d.Message}))
	}
	command := exec.CommandContext(t.Context(), testlab.Tool(t, "tshark"), "-n", "-V", "-r", capture(t, codec.System(), pdus))
	command.Env = append(command.Environ(), "WIRESHARK_CONFIG_DIR="+t.TempDir())
	output, err := command.Output()
	frames := strings.Split(string(output), "\nFrame ")
	if err != nil || len(frames) != len(pdus) {
		t.Fatalf("tshark read %d frames of %d: %v", len(frames), len(pdus), err)
	}
	for i, frame := range frames {
		rest := frame
		for _, text := range dissections[i].Shows {
			var found bool
			if _, rest, found = strings.Cut(rest, text); !found {
				t.Errorf("no %q in its place in:\n%s", text, frame)
				break
			}
		}
	}
}
