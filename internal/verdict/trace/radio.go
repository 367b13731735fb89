package trace

// The actions that break or move a UE's connection. The core does the first two, and a base station the others.
const (
	DropConnection = "drop-connection"
	Reset          = "reset"
	LoseRadioLink  = "lose-radio-link"
	ResetStation   = "reset-station"
	RestartStation = "restart-station"
	HandOver       = "hand-over"
	FailHandover   = "fail-handover"
)
