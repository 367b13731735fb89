package pcscf

import (
	"fmt"
	"net/netip"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/net/dns/dnsmessage"

	"corestub/internal/network/settings"
	"corestub/internal/wire/inet"
	"corestub/internal/wire/sipua"
)

const (
	dnsTTL      = 60
	maxDNSReply = 512 // RFC 1035 4.2.1
	typeNAPTR   = dnsmessage.Type(35)
)

var (
	// imsName is a name in any IMS home domain of TS 23.003 13.2: the labels before the domain, and the domain.
	imsName = regexp.MustCompile(`^(.*\.)?(ims\.mnc\d{2,3}\.mcc\d{3}\.3gppnetwork\.org\.)$`)
	// oneProxy is the label of one P-CSCF, as SRV records name it.
	oneProxy = regexp.MustCompile(`^pcscf(\d+)\.$`)
)

// serveDNS answers at the gateway for a UE that looks its P-CSCF up (RFC 3263), or will not register without a DNS server.
func (s *IMS) serveDNS() {
	host, servers := s.options.UPF.ServeDNS()
	for _, server := range servers {
		host.ListenUDP(server, inet.UDPHandler{Receive: func(from netip.AddrPort, query []byte) {
			if reply := answerDNS(query, s.options.Plan.IMS.PCSCFs); reply != nil {
				host.SendUDP(server, from, reply)
			}
		}})
	}
}

// answerDNS refuses every name outside the IMS. It is nil for what is no query.
func answerDNS(query []byte, pcscfs []settings.PCSCF) []byte {
	var parser dnsmessage.Parser
	header, err := parser.Start(query)
	if err != nil || header.Response {
		return nil
	}
	reply := dnsmessage.Message{Header: dnsmessage.Header{ID: header.ID, Response: true, OpCode: header.OpCode, RecursionDesired: header.RecursionDesired}}
	question, err := parser.Question()
	if err == nil {
		reply.Questions = []dnsmessage.Question{question}
	}
	switch name := imsName.FindStringSubmatch(strings.ToLower(question.Name.String())); {
	case header.OpCode != 0:
		reply.RCode = dnsmessage.RCodeNotImplemented
	case err != nil:
		reply.RCode = dnsmessage.RCodeFormatError
	case name == nil || question.Class != dnsmessage.ClassINET:
		reply.RCode = dnsmessage.RCodeRefused
	default:
		reply.Authoritative, reply.RecursionAvailable = true, true
		for _, body := range records(question.Type, name[1], name[2], pcscfs) {
			reply.Answers = append(reply.Answers, dnsmessage.Resource{
				Header: dnsmessage.ResourceHeader{Name: question.Name, Class: question.Class, TTL: dnsTTL}, Body: body,
			})
		}
	}
	packed, _ := reply.Pack()
	for ; len(packed) > maxDNSReply; packed, _ = reply.Pack() { // the last P-CSCFs are left out, since there is no TCP to turn to
		reply.Answers = reply.Answers[:len(reply.Answers)-1]
	}
	return packed
}

// records is the answers for a name, which is given as its domain and the labels before that.
func records(kind dnsmessage.Type, labels, domain string, pcscfs []settings.PCSCF) []dnsmessage.ResourceBody {
	if kind == typeNAPTR && !strings.HasPrefix(labels, "_") {
		return []dnsmessage.ResourceBody{naptr(10, "SIP+D2U", "_sip._udp."+domain), naptr(20, "SIP+D2T", "_sip._tcp."+domain)}
	}
	service := strings.HasPrefix(labels, "_sip._udp.") || strings.HasPrefix(labels, "_sip._tcp.")
	only := oneProxy.FindStringSubmatch(labels)
	var bodies []dnsmessage.ResourceBody
	for i, pcscf := range pcscfs {
		switch number := i + 1; {
		case only != nil && only[1] != strconv.Itoa(number):
		case kind == dnsmessage.TypeA:
			bodies = append(bodies, &dnsmessage.AResource{A: pcscf.IPv4.As4()})
		case kind == dnsmessage.TypeAAAA && pcscf.IPv6.IsValid():
			bodies = append(bodies, &dnsmessage.AAAAResource{AAAA: pcscf.IPv6.As16()})
		case kind == dnsmessage.TypeSRV && service:
			target := dnsmessage.MustNewName(fmt.Sprint("pcscf", number, ".", domain))
			bodies = append(bodies, &dnsmessage.SRVResource{Priority: uint16(number), Port: sipua.Port, Target: target})
		}
	}
	return bodies
}

// naptr is the record of RFC 3403 4.1 that leads to SRV records. The library has no type for it.
func naptr(order byte, service, replacement string) dnsmessage.ResourceBody {
	data := []byte{0, order, 0, 0}
	// Flags, service and an empty regular expression are counted strings, as the labels after them are.
	for _, text := range append([]string{"s", service, ""}, strings.Split(replacement, ".")...) {
		data = append(append(data, byte(len(text))), text...)
	}
	return &dnsmessage.UnknownResource{Type: typeNAPTR, Data: data}
}
