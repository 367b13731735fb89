package transport

import (
	"encoding/binary"
	"errors"
	"io"

	"github.com/ishidawataru/sctp"
	"golang.org/x/sys/unix"
)

// readSize is how much of a message one system call takes.
const readSize = 16 << 10

// kernelLink is an association in the kernel.
type kernelLink struct {
	socket    *kernelSocket
	accepted  bool
	successor *kernelSocket // the same socket, for the association that a restart begins
	spares    uint16        // the peer's further addresses that have answered
	buffer    [readSize]byte
}

func (l *kernelLink) read() (Message, error) {
	var data []byte
	for {
		piece, err := l.socket.receive(l.buffer[:])
		if err == nil {
			err = piece.ending()
		}
		if errors.Is(err, ErrRestarted) && l.accepted {
			l.successor = l.socket.duplicate()
		}
		switch {
		case err != nil:
			return Message{}, err
		case piece.confirmsAddress():
			l.allowForSpare()
			continue
		case piece.notification:
			continue
		case len(data)+len(piece.Data) > MaxMessage:
			return Message{}, ErrTooLarge
		}
		if data = append(data, piece.Data...); piece.last {
			return Message{piece.Stream, piece.PPID, data}, nil
		}
	}
}

// allowForSpare gives each path its own share of failures. Linux adds up those of all paths, so two spare ones that
// fail together would end an association whose main path is well (RFC 9260 8.2).
func (l *kernelLink) allowForSpare() {
	l.spares++
	_ = l.socket.control(func(fd int) error {
		return setOption(fd, sctp.SCTP_ASSOCINFO, associationInfo{MaxRetransmits: maxProbes * (1 + l.spares)})
	})
}

func (l *kernelLink) write(message Message) error {
	return await(l.socket.raw.Write, func(fd int) error {
		// The library puts the PPID in network byte order.
		info := &sctp.SndRcvInfo{Stream: message.Stream, PPID: uint32(message.PPID)}
		_, err := sctp.NewSCTPConn(fd, nil).SCTPWrite(message.Data, info)
		return err
	})
}

func (l *kernelLink) shutdown() {
	_ = l.socket.control(func(fd int) error { return unix.Shutdown(fd, unix.SHUT_WR) })
}

func (l *kernelLink) release(reason error) {
	if needsAbort(reason) {
		_ = l.socket.control(func(fd int) error {
			return unix.SetsockoptLinger(fd, unix.SOL_SOCKET, unix.SO_LINGER, &unix.Linger{Onoff: 1})
		})
	}
	_ = l.socket.Close()
}

// piece is a part of a message, or a notification.
type piece struct {
	Message
	notification, last bool
}

// Offsets in struct sctp_sndrcvinfo and struct sctp_assoc_change (RFC 6458 5.3.2, 6.1.1).
const (
	infoPPID    = 8
	infoSize    = 32
	changeState = 8
	changeSize  = 20 // an ABORT chunk from the peer follows
)

func (s *kernelSocket) receive(buffer []byte) (p piece, err error) {
	control := make([]byte, unix.CmsgSpace(infoSize))
	var size, controlSize, flags int
	err = await(s.raw.Read, func(fd int) (err error) {
		size, controlSize, flags, _, err = unix.Recvmsg(fd, buffer, control, 0)
		return err
	})
	switch {
	case errors.Is(err, unix.ECONNRESET):
		return p, ErrAborted
	case errors.Is(err, unix.ETIMEDOUT):
		return p, ErrSilent
	case err != nil:
		return p, err
	case size == 0:
		return p, io.EOF
	}
	p.Data, p.notification, p.last = buffer[:size], flags&sctp.MSG_NOTIFICATION != 0, flags&unix.MSG_EOR != 0
	if controlSize == len(control) {
		info := control[unix.CmsgLen(0):]
		p.Stream, p.PPID = binary.NativeEndian.Uint16(info), PPID(binary.BigEndian.Uint32(info[infoPPID:]))
	}
	return p, nil
}

// The state in struct sctp_paddr_change (RFC 6458 6.1.2), and Linux's SCTP_ADDR_CONFIRMED.
const (
	addressState     = 136
	addressConfirmed = 5
)

func (p piece) confirmsAddress() bool {
	return p.is(sctp.SCTP_PEER_ADDR_CHANGE, addressState+4) && binary.NativeEndian.Uint32(p.Data[addressState:]) == addressConfirmed
}

func (p piece) is(kind sctp.SCTPNotificationType, size int) bool {
	return p.notification && len(p.Data) >= size && sctp.SCTPNotificationType(binary.NativeEndian.Uint16(p.Data)) == kind
}

// ending says why the association is over, if this is a notification that it is.
func (p piece) ending() error {
	if !p.is(sctp.SCTP_ASSOC_CHANGE, changeSize) {
		return nil
	}
	switch sctp.SCTPState(binary.NativeEndian.Uint16(p.Data[changeState:])) {
	case sctp.SCTP_COMM_UP:
		return nil
	case sctp.SCTP_RESTART:
		return ErrRestarted
	case sctp.SCTP_SHUTDOWN_COMP:
		return io.EOF
	}
	if len(p.Data) > changeSize {
		return ErrAborted
	}
	return ErrSilent
}
