package upf

import (
	"bytes"
	"errors"
	"io"
	"net/netip"

	"corestub/internal/wire/inet"
)

const (
	maxPacket   = 1 << 16
	maxTUNQueue = 1024
)

// tun hands packets to the host's own IP stack. Whether they go further is up to the host's routes.
type tun struct {
	device io.ReadWriteCloser
	queue  chan []byte
	closed chan struct{}
}

// openTUN makes a device that has the gateway's addresses, and routes for the pools with them.
func (u *UPF) openTUN(name string) error {
	if u.options.Loop.Virtual() {
		return errors.New("a device needs real time")
	}
	sessions := &u.options.Plan.Sessions
	addresses := []netip.Prefix{netip.PrefixFrom(u.gateway4, sessions.IPv4.Bits())}
	if sessions.IPv6.IsValid() {
		addresses = append(addresses, netip.PrefixFrom(u.gateway6, sessions.IPv6.Bits()))
	}
	device, err := createTUN(name, int(sessions.MTU), addresses)
	if err != nil {
		return err
	}
	u.tun = &tun{device, make(chan []byte, maxTUNQueue), make(chan struct{})}
	go u.tun.transmit()
	go u.readTUN(device)
	return nil
}

func (u *UPF) readTUN(device io.Reader) {
	buffer := make([]byte, maxPacket)
	for {
		n, err := device.Read(buffer)
		if err != nil {
			u.options.Loop.Post(func() {
				if !u.closed {
					u.options.Log.Error("the TUN device carries no more downlink packets", "error", err)
				}
			})
			return
		}
		ip := bytes.Clone(buffer[:n])
		p, err := inet.Parse(ip)
		if err != nil {
			continue
		}
		u.options.Loop.Post(func() {
			if t := u.byAddress[keyOf(p.To)]; t != nil && !u.closed {
				t.deliver(ip)
			}
		})
	}
}

// write never blocks the loop: what the device cannot take is lost.
func (t *tun) write(ip []byte) {
	select {
	case t.queue <- ip:
	default:
	}
}

func (t *tun) transmit() {
	for {
		select {
		case ip := <-t.queue:
			_, _ = t.device.Write(ip) // the kernel refuses what it finds malformed
		case <-t.closed:
			return
		}
	}
}

func (t *tun) close() error {
	if t == nil {
		return nil
	}
	close(t.closed)
	return t.device.Close()
}
