package ran

import "corestub/internal/base/ident"

// The causes of handover.
const (
	HandoverDesirable  Cause = "radio/handover-desirable-for-radio-reason"
	SuccessfulHandover Cause = "radio/successful-handover"
	HandoverCancelled  Cause = "radio/handover-cancelled"
	FailureInTarget    Cause = "radio/ho-failure-in-target"
	UnknownTarget      Cause = "radio/unknown-targetID"
	NoRoomInTarget     Cause = "radio/no-radio-resources-available-in-target-cell"
	RelocationExpired  Cause = "radio/relocoverall-expiry"
	UnknownBearer      Cause = "radio/unknown-bearer-id"
	// DuringHandover and DuringDirectHandover say that a base station is handing the UE over, by N2 or S1 and by Xn or X2.
	DuringHandover       Cause = "radio/intra-system-handover-triggered"
	DuringDirectHandover Cause = "radio/direct-handover-triggered"
)

// Algorithms is the UE's ciphering and integrity algorithms as NAS lists them: the top bit is algorithm 0.
// NGAP has those of NR, then those of E-UTRA. S1AP has only the first two.
type Algorithms [4]uint8

// NullOnly is a list of Algorithms that holds algorithm 0 alone.
const NullOnly = 0x80

// NextHop is the Security Context IE: the key from which a target derives its own, and its place in the chain.
type NextHop struct {
	Key   [32]byte `json:"-"`
	Count uint8    // NCC, 0 to 7
}

// QFI is a QoS flow identifier.
type QFI uint8

// MovedBearer is a bearer whose end in the RAN changes, or the cause for which it does not.
type MovedBearer struct {
	ID      BearerID
	Tunnel  Tunnel // the sender's end
	Flows   []QFI  // NGAP: those on the tunnel
	Failure Cause
	// Split says that NGAP's modify indication puts further flows on other tunnels. It is never sent.
	Split      bool `json:"-"`
	Forwarding Forwarding
}

// Forwarding is where the target of a handover takes the packets that the source still holds.
type Forwarding struct {
	Downlink Tunnel
	Uplink   Tunnel            // S1AP
	Flows    []QFI             // NGAP: those that Downlink takes
	Radio    []RadioForwarding // NGAP
}

// Offered reports whether there is any such place.
func (f Forwarding) Offered() bool {
	return f.Downlink.Address.IsValid() || f.Uplink.Address.IsValid() || len(f.Radio) > 0
}

// RadioForwarding is the forwarding tunnels of one data radio bearer.
type RadioForwarding struct {
	DRB              uint8
	Downlink, Uplink Tunnel
}

// BearerModifyIndication is PDU SESSION RESOURCE MODIFY INDICATION or E-RAB MODIFICATION INDICATION.
type BearerModifyIndication struct {
	message
	IDs
	Bearers []MovedBearer
}

// BearerModifyConfirm answers a BearerModifyIndication. In S1AP it has no tunnels.
type BearerModifyConfirm struct {
	message
	IDs
	Bearers []MovedBearer
}

// PathSwitchRequest is PATH SWITCH REQUEST. Its Core ID is the one that the source had.
type PathSwitchRequest struct {
	message
	IDs
	Location   Location
	Algorithms Algorithms
	Bearers    []MovedBearer
}

// PathSwitchAcknowledge is PATH SWITCH REQUEST ACKNOWLEDGE.
type PathSwitchAcknowledge struct {
	message
	IDs
	NextHop    NextHop
	Algorithms *Algorithms   // if those of the request were wrong
	Slices     []ident.Slice // NGAP: the allowed NSSAI
	Switched   []BearerID    // NGAP
	Released   []BearerResult
}

// PathSwitchFailure is PATH SWITCH REQUEST FAILURE.
type PathSwitchFailure struct {
	message
	IDs
	Cause   Cause
	Bearers []BearerID // NGAP: each is sent with the cause
}

// Target is the base station that a message is meant for.
type Target struct {
	Node Node
	TAI  ident.TAI
}

// HandoverRequired is HANDOVER REQUIRED within one system. Any other kind decodes as Unserved.
type HandoverRequired struct {
	message
	IDs
	Cause     Cause
	Target    Target
	Bearers   []BearerID   // NGAP
	Container ident.Octets // for the target
}

// HandoverCommand is HANDOVER COMMAND. Its bearers are those with forwarding, and those that failed.
type HandoverCommand struct {
	message
	IDs
	Bearers   []MovedBearer
	Container ident.Octets // from the target
}

// HandoverPreparationFailure is HANDOVER PREPARATION FAILURE.
type HandoverPreparationFailure struct {
	message
	IDs
	Cause Cause
}

// HandoverRequest is HANDOVER REQUEST, which opens a UE's connection at the target.
type HandoverRequest struct {
	message
	Core       CoreID
	Cause      Cause
	Algorithms Algorithms
	NextHop    NextHop
	PLMN       ident.PLMN    // NGAP: the GUAMI's
	Node       ident.NodeID  // NGAP: the GUAMI's
	Slices     []ident.Slice // NGAP: the allowed NSSAI
	Bearers    []Bearer
	Container  ident.Octets // from the source
}

// HandoverAcknowledge is HANDOVER REQUEST ACKNOWLEDGE.
type HandoverAcknowledge struct {
	message
	IDs
	Bearers   []MovedBearer
	Container ident.Octets // for the source
}

// HandoverFailure is HANDOVER FAILURE, with which a target refuses.
type HandoverFailure struct {
	message
	Core  CoreID
	Cause Cause
}

// HandoverNotify is HANDOVER NOTIFY: the UE has reached the target.
type HandoverNotify struct {
	message
	IDs
	Location Location
}

// HandoverCancel is HANDOVER CANCEL.
type HandoverCancel struct {
	message
	IDs
	Cause Cause
}

// HandoverCancelAcknowledge answers a HandoverCancel.
type HandoverCancelAcknowledge struct {
	message
	IDs
}

// UplinkStatusTransfer is UPLINK RAN STATUS TRANSFER or ENB STATUS TRANSFER.
type UplinkStatusTransfer struct {
	message
	IDs
	Container ident.Octets // the IE as it is encoded
}

// DownlinkStatusTransfer is DOWNLINK RAN STATUS TRANSFER or MME STATUS TRANSFER.
type DownlinkStatusTransfer struct {
	message
	IDs
	Container ident.Octets // the IE as it is encoded
}

// UplinkConfigurationTransfer is UPLINK RAN CONFIGURATION TRANSFER or ENB CONFIGURATION TRANSFER, with which
// base stations find each other's Xn or X2 address. One for another system or for EN-DC decodes as Unserved.
type UplinkConfigurationTransfer struct {
	message
	Target    Target       // read from the container, and not sent apart from it
	Container ident.Octets // the SON Configuration Transfer IE as it is encoded
}

// DownlinkConfigurationTransfer is DOWNLINK RAN CONFIGURATION TRANSFER or MME CONFIGURATION TRANSFER.
type DownlinkConfigurationTransfer struct {
	message
	Container ident.Octets
}
