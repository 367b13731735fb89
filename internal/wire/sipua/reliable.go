package sipua

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/emiago/sipgo/sip"
)

// Option tags, besides SecAgree.
const (
	Reliable     = "100rel"       // RFC 3262
	Precondition = "precondition" // RFC 3312
	Timer        = "timer"        // RFC 4028
)

// Required is the option tags on which a message insists, in lower case.
func Required(message sip.Message) []string { return tags(message, "Require", "Proxy-Require") }

// Requires reports whether a message insists on an extension.
func Requires(message sip.Message, tag string) bool { return slices.Contains(Required(message), tag) }

// Supports reports whether a message's sender has an extension.
func Supports(message sip.Message, tag string) bool {
	return slices.Contains(tags(message, "Supported", "k", "Require"), tag)
}

func tags(message sip.Message, headers ...string) []string {
	var all []string
	for _, name := range headers {
		for _, tag := range List(message, name) {
			all = append(all, strings.ToLower(tag))
		}
	}
	return all
}

// rseqOf is 0 unless a response is provisional and reliable.
func rseqOf(response *sip.Response) uint64 {
	if !response.IsProvisional() || !Requires(response, Reliable) {
		return 0
	}
	rseq, _ := strconv.ParseUint(strings.TrimSpace(Header(response, "RSeq")), 10, 32)
	return rseq
}

// SendReliably sends a provisional response, and repeats it until its PRACK or the final response (RFC 3262 3).
// The one before it must have been acknowledged. Required is further option tags for its Require.
func (tx *ServerTx) SendReliably(response *sip.Response, required ...string) {
	if !tx.Open() {
		return
	}
	tx.rseq++
	tx.unacknowledged = true
	response.AppendHeader(sip.NewHeader("Require", strings.Join(append([]string{Reliable}, required...), ", ")))
	response.AppendHeader(sip.NewHeader("RSeq", strconv.FormatUint(tx.rseq, 10)))
	tx.Send(response)
	tx.repeater.start(tx.agent.Loop, t1, transactionLife, func() { tx.transmit(true) })
}

// AwaitsPrack reports whether a reliable response has not been acknowledged.
func (tx *ServerTx) AwaitsPrack() bool { return tx.unacknowledged }

// TakePrack reports whether a PRACK is for the response that awaits one, which then no longer does.
func (tx *ServerTx) TakePrack(prack *sip.Request) bool {
	var rseq uint64
	var cseq uint32
	if _, err := fmt.Sscan(Header(prack, "RAck"), &rseq, &cseq); err != nil || !tx.unacknowledged || rseq != tx.rseq || cseq != tx.key.cseq {
		return false
	}
	if tx.unacknowledged = false; tx.Open() {
		tx.repeater.stop()
	}
	return true
}

// Prack makes the acknowledgement of a response, for Agent.Send. It is nil if the response needs none.
func (tx *ClientTx) Prack(response *sip.Response, headers ...sip.Header) *sip.Request {
	rseq := rseqOf(response)
	if rseq == 0 || tx.dialog == nil {
		return nil
	}
	rack := sip.NewHeader("RAck", fmt.Sprint(rseq, " ", tx.request.CSeq().SeqNo, " ", tx.request.Method))
	return tx.dialog.Next(sip.PRACK, append([]sip.Header{rack}, headers...)...)
}
