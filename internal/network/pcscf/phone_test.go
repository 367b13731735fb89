package pcscf

import (
	"crypto/md5"
	"encoding/base64"
	"fmt"
	"net/netip"
	"os"
	"regexp"
	"strconv"
	"strings"
	"time"

	"corestub/internal/wire/aka"
	"corestub/internal/wire/inet"
)

// sample is a message of testdata, in the form that phones use, from the lab's UE and in a transaction of its own.
func (l *lab) sample(name string, edits ...string) string {
	l.Helper()
	text, err := os.ReadFile("testdata/" + name + ".sip")
	l.must(err)
	return l.adapt(string(text), append(edits, "127.0.61.9", ueSIP.Addr().String())...)
}

func (l *lab) adapt(message string, edits ...string) string {
	l.requests++
	message = strings.Replace(strings.NewReplacer(edits...).Replace(message), "z9hG4bK", fmt.Sprint("z9hG4bK", l.requests, "."), 1)
	head, body, _ := strings.Cut(message, "\r\n\r\n")
	return regexp.MustCompile(`Content-Length: \d+`).ReplaceAllString(head, fmt.Sprint("Content-Length: ", len(body))) + "\r\n\r\n" + body
}

func withHeader(message, line string) string {
	name, _, _ := strings.Cut(line, ":")
	message = regexp.MustCompile(`(?m)^`+name+`: .*\n`).ReplaceAllString(message, "")
	return strings.Replace(message, "Content-Length:", line+"\r\nContent-Length:", 1)
}

// phone is a UE's end of one challenge. It reads the headers and pairs the ports without the code under test.
type phone struct {
	*lab
	client, server *inet.Association
	conn           *inet.Conn
	// answer is the REGISTER that answers the challenge.
	answer string
}

func numberIn(header, name string) uint64 {
	value, _ := strconv.ParseUint(capturedBy(name+`=(\d+)`, header), 10, 32)
	return value
}

// challenged takes the 401 to a REGISTER.
func (l *lab) challenged(register, challenge string) *phone {
	l.Helper()
	l.expect(challenge, "401 Unauth", "Security-Server: ipsec-3gpp;", "AKAv1-MD5")
	nonce := capturedBy(`nonce="([^"]+)"`, challenge)
	octets, err := base64.StdEncoding.DecodeString(nonce)
	l.must(err)
	vector := labVector([16]byte(octets))
	theirs, ours := capturedBy(`Security-Server: (.*)\r`, challenge), capturedBy(`Security-Client: (.*)\r`, register)
	keys := inet.Keys{
		Integrity: inet.Integrity(capturedBy(`;alg=([\w-]+)`, theirs)), Cipher: inet.Cipher(capturedBy(`;ealg=([\w-]+)`, theirs)),
		CK: vector.CK, IK: vector.IK,
	}
	protect := func(own, other, mark string) *inet.Association {
		a, err := l.ue.Protect(inet.Protection{
			Local:   netip.AddrPortFrom(ueSIP.Addr(), uint16(numberIn(ours, "port-"+own))),
			Remote:  netip.AddrPortFrom(l.pcscf.Addr(), uint16(numberIn(theirs, "port-"+other))),
			Inbound: inet.SPI(numberIn(ours, "spi-"+own)), Outbound: inet.SPI(numberIn(theirs, "spi-"+other)), Keys: keys,
			UDP: inet.UDPHandler{
				Receive:     func(_ netip.AddrPort, data []byte) { l.Receive(append([]byte(mark), data...)) },
				Unreachable: func(netip.AddrPort) { l.Receive([]byte("unreachable")) },
			},
			Accept: func(*inet.Conn) inet.Receiver { l.Receive([]byte("connected " + mark)); return l },
		})
		l.must(err)
		return a
	}
	user, realm := capturedBy(`username="([^"]+)"`, register), capturedBy(`realm="([^"]+)"`, challenge)
	response := digestResponse(user, realm, nonce, vector.XRES)
	answer := withHeader(register, fmt.Sprintf(
		`Authorization: Digest username=%q,realm=%q,uri="sip:%[2]s",nonce=%q,response=%q,algorithm=AKAv1-MD5,nc=00000001,qop=auth,cnonce="c"`,
		user, realm, nonce, response))
	return &phone{
		lab: l, client: protect("c", "s", "at port-c "), server: protect("s", "c", "at port-s "),
		answer: withHeader(answer, "Security-Verify: "+theirs),
	}
}

// digestResponse is that of RFC 3310 for a REGISTER, with qop=auth, nc=1 and the cnonce "c".
func digestResponse(user, realm, nonce string, res []byte) string {
	hash := func(text string) string { return fmt.Sprintf("%x", md5.Sum([]byte(text))) }
	return hash(hash(user+":"+realm+":"+string(res)) + ":" + nonce + ":00000001:c:auth:" + hash("REGISTER:sip:"+realm))
}

const longTermKey, operatorKey = "corestubtestkey1", "corestubtestop01"

func labVector(challenge [16]byte) aka.Vector {
	keys := aka.Credentials{K: [16]byte([]byte(longTermKey))}
	_ = keys.DeriveOPc([16]byte([]byte(operatorKey)))
	return keys.Vector(challenge, 32, [2]byte([]byte("AB")), aka.Serving{})
}

// sendProtected sends a message as a new transaction.
func (p *phone) sendProtected(message string, edits ...string) string {
	if data := []byte(p.adapt(message, edits...)); p.conn != nil {
		p.conn.Write(data)
	} else {
		p.client.SendUDP(data)
	}
	return p.wait(20 * time.Millisecond)
}

func (l *lab) begin(sample string, tcp bool, edits ...string) *phone {
	l.Helper()
	register := l.sample(sample, edits...)
	p := l.challenged(register, l.send(register))
	if tcp {
		p.conn = p.client.Dial(l)
	}
	return p
}

func (l *lab) registered(sample string, tcp bool) *phone {
	l.Helper()
	p := l.begin(sample, tcp)
	l.expect(p.sendProtected(p.answer), "200 OK")
	return p
}

// responseTo answers the last request in what was received.
func responseTo(received, method, status string) string {
	_, headers, _ := strings.Cut(received[strings.LastIndex(received, method+" sip:"):], "\r\n")
	return "SIP/2.0 " + status + "\r\n" + headers
}

func (l *lab) expectNot(got string, unwanted ...string) {
	l.Helper()
	for _, part := range unwanted {
		if strings.Contains(got, part) {
			l.Fatalf("%q is in:\n%s", part, got)
		}
	}
}
