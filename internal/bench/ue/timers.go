package ue

import "time"

// The timers of TS 24.501 10.2 and 10.3. Their EPS counterparts have the same values unless given.
const (
	t3502 = 12 * time.Minute
	t3510 = 15 * time.Second
	t3511 = 10 * time.Second
	t3517 = 15 * time.Second
	t3417 = 5 * time.Second
	t3521 = 15 * time.Second
	t3540 = 10 * time.Second
	t3580 = 16 * time.Second
	t3482 = 8 * time.Second
	t3582 = 16 * time.Second

	// An unprotected reject's T3346 is not trusted; the UE draws one from this range (TS 24.008 table 11.3a).
	leastT3346, mostT3346 = 15 * time.Minute, 30 * time.Minute

	maxAttempts = 5
)

// What the specs leave to the implementation.
const (
	// sessionRetry is the wait after an ordinary session failed without a back-off.
	sessionRetry = time.Minute
	// resendWait is the wait before a REGISTRATION COMPLETE that lower layers lost is sent again.
	resendWait = time.Second
	// byeWait lets the IMS client end the call before its bearer goes.
	byeWait = 500 * time.Millisecond
)
