package dissect

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Contents counts a capture's packets by what they are, for a user whose capture holds nothing to judge.
type Contents map[Content]int

// Content is a kind of packet, such as "UDP port" with a number.
type Content struct {
	kind   string
	number uint16
}

// The kinds that have a number.
const (
	linkType    = "link type"
	etherType   = "EtherType"
	ipProtocol  = "IP protocol"
	udpPort     = "UDP port"
	tcpPort     = "TCP port"
	sctpPayload = "SCTP payload protocol"
	gsmtapType  = "GSMTAP type"
)

var contentNames = map[Content]string{
	{linkType, 105}: "Wi-Fi", {linkType, 127}: "Wi-Fi", {linkType, 147}: "srsRAN's MAC", {linkType, 149}: "srsRAN's MAC or RLC",
	{linkType, 153}: "srsRAN's E1AP", {linkType, 154}: "srsRAN's F1AP", {linkType, 157}: "srsRAN's MAC",
	{linkType, 189}: "USB", {linkType, 220}: "USB",
	{etherType, 0x0806}: "ARP", {ipProtocol, 1}: "ICMP", {ipProtocol, 58}: "ICMPv6", {ipProtocol, 50}: "encrypted ESP",
	{udpPort, 53}: "DNS", {udpPort, 67}: "DHCP", {udpPort, 123}: "NTP", {udpPort, 443}: "QUIC", {udpPort, 500}: "IKE",
	{udpPort, 2123}: "GTP-C", {udpPort, 5353}: "mDNS", {udpPort, 8805}: "PFCP",
	{tcpPort, 22}: "SSH", {tcpPort, 80}: "HTTP", {tcpPort, 443}: "TLS", {tcpPort, 3868}: "Diameter", {tcpPort, 5061}: "SIP over TLS",
	{sctpPayload, 3}: "M3UA", {sctpPayload, 27}: "X2AP", {sctpPayload, 46}: "Diameter", {sctpPayload, 61}: "XnAP",
	{sctpPayload, 62}: "F1AP", {sctpPayload, 64}: "E1AP", {sctpPayload, 70}: "E2AP",
	{gsmtapType, 1}: "GSM radio messages", {gsmtapType, 2}: "NAS of GSM or UMTS", {gsmtapType, 4}: "SIM commands", {gsmtapType, 12}: "UMTS RRC",
}

func (c Content) String() string {
	if c.number == 0 {
		return c.kind
	}
	return cmp.Or(contentNames[c], fmt.Sprint(c.kind, " ", c.number))
}

func (d *dissector) count(kind string, number uint16) { d.summary.Contents[Content{kind, number}]++ }

// String lists the most frequent: "PFCP (120), DNS (4)".
func (c Contents) String() string {
	const most = 8
	counts := map[string]int{}
	for content, count := range c {
		counts[content.String()] += count
	}
	names := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
	var parts []string
	for _, name := range names[:min(len(names), most)] {
		parts = append(parts, fmt.Sprintf("%s (%d)", name, counts[name]))
	}
	if len(names) > most {
		parts = append(parts, fmt.Sprintf("%d other kinds", len(names)-most))
	}
	return strings.Join(parts, ", ")
}
