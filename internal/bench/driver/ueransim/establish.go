package ueransim

import (
	"context"
	"strings"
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
// judge's clocks start then. UERANSIM 3.3.0 pauses its RRC while it runs a command, takes the silence
// of the RRC for access barring, and sends the request only when T3580 first expires.
func (u *ue) establish(ctx context.Context, options string) error {
	u.heldBack.forget()
	u.resent.forget()
	if _, err := u.command(ctx, "ps-establish IPv4 "+options); err != nil {
		return err
	}
	if u.heldBack.await(ctx, logDelay) {
		u.resent.await(ctx, resendTime)
	}
	return ctx.Err()
}

// sign is a line of the log to wait for.
type sign struct {
	text string
	seen chan struct{}
}

func newSign(text string) sign { return sign{text, make(chan struct{}, 1)} }

func (s sign) notice(line string) {
	if strings.Contains(line, s.text) {
		select {
		case s.seen <- struct{}{}:
		default:
		}
	}
}

func (s sign) forget() {
	select {
	case <-s.seen:
	default:
	}
}

func (s sign) await(ctx context.Context, limit time.Duration) bool {
	select {
	case <-s.seen:
		return true
	case <-ctx.Done():
	case <-time.After(limit):
	}
	return false
}
