package rantest

import (
	"bytes"
	"fmt"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/testkit/testlab"
	"corestub/internal/wire/capture"
	"corestub/internal/wire/ran"
	"corestub/internal/wire/transport"
)

// Sighting is a PDU, and the terms of a display filter that it must match. "@" stands for "ngap" or "s1ap".
type Sighting struct {
	PDU   []byte
	Terms []string
}

// Clean is the term for a frame that tshark does not object to.
const Clean = "@ && !(" + testlab.Unclean + ")"

// maxFilter keeps a filter within what one argument of a command may hold.
const maxFilter = 100_000

func layer(system ident.System) (string, transport.PPID) {
	if system == ident.EPS {
		return "s1ap", transport.S1AP
	}
	return "ngap", transport.NGAP
}

// Capture writes a file with one frame for each PDU.
func Capture(t *testing.T, system ident.System, sightings []Sighting) string {
	t.Helper()
	if testing.Short() {
		t.Skip("tshark is slow")
	}
	var file bytes.Buffer
	writer := capture.NewWriter(&file)
	_, ppid := layer(system)
	from, to := netip.MustParseAddrPort("192.0.2.1:50000"), netip.MustParseAddrPort("192.0.2.2:50001")
	for _, sighting := range sightings {
		writer.Capture(capture.Packet{At: time.Unix(1, 0), From: from, To: to, PPID: ppid, Data: sighting.PDU})
	}
	path := filepath.Join(t.TempDir(), "pdus.pcapng")
	if err := writer.Flush(); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, file.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// RequireSeen fails the test unless tshark finds every term true of its PDU.
func RequireSeen(t *testing.T, codec ran.Codec, sightings []Sighting) {
	t.Helper()
	path := Capture(t, codec.System(), sightings)
	name, _ := layer(codec.System())
	var matched []string
	filter := ""
	for i, sighting := range sightings {
		filter += fmt.Sprintf("(frame.number == %d && (%s))", i+1, strings.Join(sighting.Terms, ") && ("))
		if i+1 < len(sightings) && len(filter) < maxFilter*3/4 {
			filter += " || "
			continue
		}
		matched = append(matched, testlab.Tshark(t, path, strings.ReplaceAll(filter, "@", name), "frame.number")...)
		filter = ""
	}
	for i, sighting := range sightings {
		if !slices.Contains(matched, strconv.Itoa(i+1)) {
			t.Errorf("tshark does not find in %.300x all of\n%.1000s", sighting.PDU, strings.Join(sighting.Terms, "; "))
		}
	}
}

// TsharkAgrees checks that tshark finds random messages clean, with the values that went in.
func TsharkAgrees(t *testing.T, codec ran.Codec) {
	var sightings []Sighting
	for seed := range uint64(8) {
		for _, message := range Messages(codec.System(), seed) {
			sightings = append(sightings, Sighting{Encode(t, codec, message), append(Terms(codec.System(), message), Clean)})
		}
	}
	RequireSeen(t, codec, sightings)
}

// NamesAgree checks the name of every type of message of every procedure code against tshark's.
func NamesAgree(t *testing.T, codec ran.Codec, wantCount int) {
	var sightings []Sighting
	for kind := range byte(3) {
		for code := range byte(100) {
			sightings = append(sightings, Sighting{PDU: []byte{kind << 5, code, 0, 3, 0, 0, 0}})
		}
	}
	count := 0
	for i, row := range testlab.Tshark(t, Capture(t, codec.System(), sightings), "frame", "frame.number", "_ws.col.Info") {
		_, theirs, _ := strings.Cut(row, "\t")
		ours := nameOfEmpty(codec, sightings[i].PDU)
		if ours != "" {
			count++
		}
		// An older tshark does not know the latest procedures, and a newer one knows more.
		if theirs = strings.TrimSpace(theirs); ours != "" && theirs != "" && !SameName(ours, theirs) {
			t.Errorf("%x is called %s, and %s by tshark", sightings[i].PDU, ours, theirs)
		}
	}
	if count != wantCount {
		t.Errorf("%d messages have a name, want %d", count, wantCount)
	}
}

// nameOfEmpty takes the name from the error of a message that lacks its IEs.
func nameOfEmpty(codec ran.Codec, data []byte) string {
	message, err := codec.Decode(data)
	if err == nil {
		return codec.Name(message)
	}
	if name, _, named := strings.Cut(err.Error(), ":"); named {
		return name
	}
	return ""
}

// SameName compares a message's name with the name of its ASN.1 type, which may be followed by remarks.
func SameName(ours, asn1 string) bool {
	squash := strings.NewReplacer(" ", "", "-", "")
	asn1, _, _ = strings.Cut(strings.NewReplacer(",", " ", "[", " ").Replace(asn1), " ")
	return strings.EqualFold(squash.Replace(ours), squash.Replace(asn1))
}
