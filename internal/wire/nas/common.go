package nas

import (
	"corestub/internal/base/ident"
	"corestub/internal/wire/cause"
)

// IdentityRequest is IDENTITY REQUEST.
type IdentityRequest struct {
	message
	Type IdentityType
}

// IdentityResponse is IDENTITY RESPONSE.
type IdentityResponse struct {
	message
	Identity Identity
}

// AuthenticationRequest is AUTHENTICATION REQUEST. In 5GS its ABBA is 0x0000.
type AuthenticationRequest struct {
	message
	KSI        KSI
	RAND, AUTN ident.Octets // 16 octets each
}

// AuthenticationResponse is AUTHENTICATION RESPONSE.
type AuthenticationResponse struct {
	message
	RES ident.Octets // RES* in 5GS
}

// AuthenticationFailure is AUTHENTICATION FAILURE.
type AuthenticationFailure struct {
	message
	Cause cause.MM
	AUTS  ident.Octets
}

// AuthenticationReject is AUTHENTICATION REJECT.
type AuthenticationReject struct{ message }

// SecurityModeCommand is SECURITY MODE COMMAND.
type SecurityModeCommand struct {
	message
	KSI          KSI
	Algorithms   Algorithms
	Replayed     SecurityCapability
	WantsIMEISV  bool
	WantsInitial bool         // 5GS: RINMR, send the whole initial message again
	HashMME      ident.Octets // EPS: of an attach or TAU request that was not verified
	Replayed5GS  ident.Octets // EPS: the request's Security5GS
}

// SecurityModeComplete is SECURITY MODE COMPLETE.
type SecurityModeComplete struct {
	message
	IMEISV  ident.PEI
	Initial ident.Octets // the whole initial message, plain
}

// SecurityModeReject is SECURITY MODE REJECT.
type SecurityModeReject struct {
	message
	Cause cause.MM
}
