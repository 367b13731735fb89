package udm

import (
	"slices"
	"time"

	"corestub/internal/base/ident"
)

// Owner is whose a registration or a session is. A UE that claims an IMSI without proving it
// is another owner than the subscriber, so that it cannot displace them.
type Owner struct {
	UE            ident.UE
	Authenticated bool
}

// Anchor records which SMF holds a session. For an emergency session it is the
// Emergency Information of TS 23.502 4.11.2.
type Anchor struct {
	SMF       string
	Session   ident.SessionID
	DNN       string
	Emergency bool

	// AvailableAt is when a late record reaches the AMFs and MMEs.
	AvailableAt time.Time
}

// Remember stores an anchor.
func (u *UDM) Remember(owner Owner, anchor *Anchor) {
	u.anchors[owner] = append(u.anchors[owner], anchor)
}

// Forget removes an anchor, if it is still there.
func (u *UDM) Forget(owner Owner, anchor *Anchor) {
	rest := slices.DeleteFunc(u.anchors[owner], func(other *Anchor) bool { return other == anchor })
	if len(rest) == 0 {
		delete(u.anchors, owner)
	} else {
		u.anchors[owner] = rest
	}
}

// Anchors lists an owner's anchors.
func (u *UDM) Anchors(owner Owner) []*Anchor { return u.anchors[owner] }
