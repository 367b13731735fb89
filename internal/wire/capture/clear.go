package capture

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"

	"corestub/internal/wire/transport"
)

// Security headers: TS 24.301 9.1 and TS 24.501 9.1.1.
const (
	epsHeader            = 6
	fiveGSHeader         = 7
	fiveGSMobility       = 0x7e
	integrityOnly        = 1
	integrityOnlyNewKeys = 3
)

// A pcapng option holds 65,535 bytes, and hex takes two for each.
const maxCommentedPDU = 32000

// readable reports whether the wire frame already shows everything that Plain does.
func (c Clear) readable() bool {
	if len(c.Plain) == 0 || bytes.Equal(c.Wire, c.Plain) {
		return true
	}
	if len(c.Wire) < fiveGSHeader || c.Wire[0] != fiveGSMobility {
		return false
	}
	protection := c.Wire[1] & 0x0f
	return (protection == integrityOnly || protection == integrityOnlyNewKeys) && bytes.Equal(c.Wire[fiveGSHeader:], c.Plain)
}

// decipherInPlace returns an S1AP message with plain text in place of each ciphertext, comments that keep
// the wire bytes, and the PDUs that could not be replaced. Wireshark guesses from the first octet whether
// EPS NAS is ciphered, and calls about one ciphertext in 18 malformed.
func decipherInPlace(data []byte, pdus []Clear) (shown []byte, comments []string, left []Clear) {
	shown = data
	for _, pdu := range pdus {
		at := bytes.Index(data, pdu.Wire)
		switch {
		case at < 0 || len(pdu.Wire) != epsHeader+len(pdu.Plain) || len(pdu.Wire) > maxCommentedPDU:
			left = append(left, pdu)
		case !bytes.Equal(pdu.Wire[epsHeader:], pdu.Plain):
			if comments == nil {
				shown = bytes.Clone(data)
			}
			copy(shown[at+epsHeader:], pdu.Plain)
			comments = append(comments, "NAS is shown deciphered. On the wire: "+hex.EncodeToString(pdu.Wire))
		}
	}
	return shown, comments, left
}

// exportTag is a tag of LINKTYPE_WIRESHARK_UPPER_PDU.
type exportTag uint16

const (
	tagEnd             exportTag = 0
	tagDissector       exportTag = 12
	tagIPv4Source      exportTag = 20
	tagIPv4Destination exportTag = 21
	tagIPv6Source      exportTag = 22
	tagIPv6Destination exportTag = 23
)

// exportedPDU is a frame that hands plain NAS straight to its dissector, with the addresses of its packet.
func exportedPDU(p Packet, plain []byte) []byte {
	dissector := "nas-5gs"
	if p.PPID == transport.S1AP {
		dissector = "nas-eps_plain"
	}
	from, to := oneFamily(p)
	source, destination := tagIPv6Source, tagIPv6Destination
	if from.Is4() {
		source, destination = tagIPv4Source, tagIPv4Destination
	}
	frame := appendTag(nil, tagDissector, []byte(dissector))
	frame = appendTag(frame, source, from.AsSlice())
	frame = appendTag(frame, destination, to.AsSlice())
	return append(appendTag(frame, tagEnd, nil), plain...)
}

// exportedIP is a frame that shows what ESP protected. Wireshark does not look into ESP unless it is set to, even without a cipher.
func exportedIP(packet []byte) []byte {
	return append(appendTag(appendTag(nil, tagDissector, []byte("ip")), tagEnd, nil), packet...)
}

func appendTag(frame []byte, tag exportTag, value []byte) []byte {
	value = pad(value)
	frame = binary.BigEndian.AppendUint16(frame, uint16(tag))
	frame = binary.BigEndian.AppendUint16(frame, uint16(len(value)))
	return append(frame, value...)
}

func pad(data []byte) []byte { return append(data, make([]byte, -len(data)&3)...) }
