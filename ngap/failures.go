package ngap

import (
	"cmp"

	"github.com/free5gc/ngap/ie"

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

// pathSwitchFailure has no cause of its own, but one for each session.
func pathSwitchFailure(m *rancodec.Container, r *rancodec.Refusal) {
	optionalCoreID.Mandatory(m, ignore, &r.Core)
	optionalRANID.Mandatory(m, ignore, &r.RAN)
	asked, _ := sessionsToSwitch.Find(r.Request)
	sessionsNotSwitched.Mandatory(m, ignore, new(rancodec.WithCause(asked, r.Cause)))
}

var (
	mbsSession  = define(ie.ProtocolIEIDMBSSessionID, "MBS Session ID", rancodec.Pointer(verbatim[ie.MBSSessionID]))
	mbsTransfer = define(ie.ProtocolIEIDMBSDistributionSetupUnsuccessfulTransfer, "MBS Distribution Setup Unsuccessful Transfer",
		func(c *rancodec.Coder, r *rancodec.Refusal) {
			session, _ := mbsSession.Find(r.Request)
			c.Encoded(func() {
				c.Code(&ie.MBSDistributionSetupUnsuccessfulTransfer{MBSSessionID: session, Cause: packCause(c, r.Cause)})
			})
		})
)

func mbsFailure(m *rancodec.Container, r *rancodec.Refusal) {
	session, _ := mbsSession.Find(r.Request)
	mbsSession.Mandatory(m, reject, &session)
	cause.Mandatory(m, ignore, &r.Cause)
}

func distributionFailure(m *rancodec.Container, r *rancodec.Refusal) {
	session, _ := mbsSession.Find(r.Request)
	mbsSession.Mandatory(m, reject, &session)
	mbsTransfer.Mandatory(m, ignore, r)
	cause.Mandatory(m, ignore, &r.Cause)
}
