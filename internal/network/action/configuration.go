package action

// The variants of restrict-area.
const (
	nonAllowed = "non-allowed"
	allowed    = "allowed"
)

func reallocateIdentity(t *Target) { t.Leg.Reallocate() }

func requestRegistration(t *Target) { t.Leg.RequestRegistration() }

func changeArea(t *Target) { t.Leg.MoveRegistrationArea() }

func restrictArea(t *Target) { t.Leg.RestrictArea(t.Variant == nonAllowed) }

func leaveEmergencyOnly(t *Target) { t.Leg.LeaveEmergencyOnly() }
