package pcscf

import (
	"net/netip"
	"testing"

	"golang.org/x/net/dns/dnsmessage"

	"corestub/internal/network/settings"
)

const homeDomain = "ims.mnc001.mcc001.3gppnetwork.org."

func query(name string, kind dnsmessage.Type) []byte {
	question := dnsmessage.Question{Name: dnsmessage.MustNewName(name), Type: kind, Class: dnsmessage.ClassINET}
	packed, _ := (&dnsmessage.Message{Header: dnsmessage.Header{ID: 7}, Questions: []dnsmessage.Question{question}}).Pack()
	return packed
}

func TestTheGatewayAnswersForIMSNamesOnly(t *testing.T) {
	l := newLab(t, "")
	for _, c := range []struct {
		name    string
		kind    dnsmessage.Type
		code    dnsmessage.RCode
		answers int
	}{
		{"PCSCF.ims.MNC070.mcc999.3gppnetwork.org.", dnsmessage.TypeA, dnsmessage.RCodeSuccess, 3},
		{"pcscf2." + homeDomain, dnsmessage.TypeAAAA, dnsmessage.RCodeSuccess, 1},
		{"_sip._tcp." + homeDomain, dnsmessage.TypeSRV, dnsmessage.RCodeSuccess, 3},
		{"_sips._tcp." + homeDomain, dnsmessage.TypeSRV, dnsmessage.RCodeSuccess, 0},
		{homeDomain, typeNAPTR, dnsmessage.RCodeSuccess, 2},
		{"xcap.ims.mnc001.mcc001.pub.3gppnetwork.org.", dnsmessage.TypeA, dnsmessage.RCodeRefused, 0},
	} {
		l.pcscf = netip.AddrPortFrom(l.plan.Gateway4(), 53)
		var reply dnsmessage.Message
		l.must(reply.Unpack([]byte(l.send(string(query(c.name, c.kind))))))
		if reply.ID != 7 || reply.RCode != c.code || len(reply.Answers) != c.answers {
			t.Errorf("%s: %+v", c.name, reply)
		}
	}
}

func FuzzDNS(f *testing.F) {
	network := settings.DefaultNetwork()
	network.IMS.PCSCFs = make([]settings.PCSCF, settings.MaxPCSCFs)
	if err := network.Validate(); err != nil {
		f.Fatal(err)
	}
	f.Add(query("_sip._udp."+homeDomain, dnsmessage.TypeSRV))
	f.Add(query(homeDomain, typeNAPTR))
	f.Fuzz(func(t *testing.T, data []byte) {
		if reply := answerDNS(data, network.IMS.PCSCFs); reply != nil {
			if err := new(dnsmessage.Message).Unpack(reply); err != nil || len(reply) > maxDNSReply || answerDNS(reply, nil) != nil {
				t.Errorf("the reply is %x: %v", reply, err)
			}
		}
	})
}
