package transport

import (
	"encoding/binary"
	"errors"
	"time"
	"unsafe"

	"github.com/ishidawataru/sctp"
	"golang.org/x/sys/unix"
)

// The options of RFC 6458 8.1 that the library lacks, as Linux lays them out.
type (
	rtoInfo struct {
		_                 sctp.SCTPAssocID
		Initial, Max, Min uint32
	}
	associationInfo struct {
		_              sctp.SCTPAssocID
		MaxRetransmits uint16
		_              [14]byte
	}
	peerAddressParameters struct {
		_              sctp.SCTPAssocID
		_              [128]byte // no address: all of them
		Heartbeat      uint32
		MaxRetransmits uint16
		_              [8]byte
		Flags          uint32
		_              [6]byte
	}
)

const enableHeartbeats = 1

// configure sets the options of a new socket. Accepted sockets inherit them.
func configure(fd, domain int, t timing) error {
	if domain == unix.AF_INET6 {
		if err := unix.SetsockoptInt(fd, unix.IPPROTO_IPV6, unix.IPV6_V6ONLY, 1); err != nil {
			return err
		}
	}
	shortest, longest := milliseconds(t.retransmit), milliseconds(t.longestRetransmit())
	return errors.Join(
		unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_REUSEADDR, 1),
		unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_SNDBUF, socketBuffer),
		unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_RCVBUF, socketBuffer),
		unix.SetsockoptInt(fd, sctp.SOL_SCTP, sctp.SCTP_NODELAY, 1),
		setOption(fd, sctp.SCTP_INITMSG, sctp.InitMsg{NumOstreams: offeredStreams, MaxInstreams: offeredStreams}),
		setOption(fd, sctp.SCTP_EVENTS, sctp.EventSubscribe{DataIO: 1, Association: 1, Address: 1}),
		setOption(fd, sctp.SCTP_RTOINFO, rtoInfo{Initial: shortest, Max: longest, Min: shortest}),
		setOption(fd, sctp.SCTP_ASSOCINFO, associationInfo{MaxRetransmits: maxProbes}),
		setOption(fd, sctp.SCTP_PEER_ADDR_PARAMS,
			peerAddressParameters{Heartbeat: milliseconds(t.heartbeat), MaxRetransmits: maxProbes, Flags: enableHeartbeats}),
	)
}

func milliseconds(d time.Duration) uint32 { return uint32(d.Milliseconds()) }

// setOption stands in for the library's setters, which hold addresses on the stack as integers
// across calls that may move the stack.
func setOption[Value any](fd, name int, value Value) error {
	encoded, err := binary.Append(nil, binary.NativeEndian, value)
	if err != nil {
		return err
	}
	return unix.SetsockoptString(fd, sctp.SOL_SCTP, name, string(encoded))
}

// streams is the number of outbound streams; 1 if the association is already over.
func (s *kernelSocket) streams() uint16 {
	var status sctp.Status
	size := uint32(unsafe.Sizeof(status))
	_ = s.control(func(fd int) error {
		_, _, _ = unix.Syscall6(unix.SYS_GETSOCKOPT, uintptr(fd), sctp.SOL_SCTP, sctp.SCTP_STATUS,
			uintptr(unsafe.Pointer(&status)), uintptr(unsafe.Pointer(&size)), 0)
		return nil
	})
	return max(status.Ostreams, 1)
}
