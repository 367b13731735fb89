package s1ap

import (
	"cmp"

	"corestub/internal/wire/ran"
	"corestub/internal/wire/ran/rancodec"
)

// The unsuccessful outcomes with which the codec itself refuses a request. One that cannot be completed from
// the request fails to encode, and an ERROR INDICATION takes its place.

func nodeFailure(m *rancodec.Container, r *rancodec.Refusal) {
	cause.Mandatory(m, ignore, &r.Cause)
}

func ueFailure(m *rancodec.Container, r *rancodec.Refusal) {
	optionalCoreID.Mandatory(m, ignore, &r.Core)
	optionalRANID.Mandatory(m, ignore, &r.RAN)
	cause.Mandatory(m, ignore, &r.Cause)
}

func handoverPreparationFailure(m *rancodec.Container, r *rancodec.Refusal) {
	r.Cause = cmp.Or(r.Cause, ran.HandoverNotAllowed)
	ueFailure(m, r)
}

func handoverFailure(m *rancodec.Container, r *rancodec.Refusal) {
	optionalCoreID.Mandatory(m, ignore, &r.Core)
	cause.Mandatory(m, ignore, &r.Cause)
}
