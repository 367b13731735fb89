package ueransim

import (
	"context"
	"time"
)

const (
	// logDelay is how long a line of the log may come after nr-cli's answer.
	logDelay = time.Second
	// resendTime covers T3580, which is 16 s.
	resendTime = 25 * time.Second

	heldBackText = "No response from RRC from UAC checks"
	resentText   = "Retransmitting PDU Session Establishment Request"
)

// establish asks for a session, and returns when the UE gets to send the request, so that the
// judge's clocks start then. UERANSIM pauses its RRC while it runs a command, takes the silence
// of the RRC for access barring, and sends the request only when T3580 first expires.
func (u *ue) establish(ctx context.Context, options string) error {
	heldBack, resent := u.watch.add(heldBackText), u.watch.add(resentText)
	defer u.watch.drop(heldBack)
	defer u.watch.drop(resent)
	if _, err := u.command(ctx, "ps-establish IPv4 "+options); err != nil {
		return err
	}
	if heldBack.await(ctx, logDelay) {
		resent.await(ctx, resendTime)
	}
	return ctx.Err()
}
