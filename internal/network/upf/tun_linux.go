package upf

import (
	"errors"
	"fmt"
	"io"
	"net"
	"net/netip"
	"syscall"
	"time"

	"github.com/vishvananda/netlink"
)

// createTUN makes a device that goes away when it is closed. It never takes over one that exists.
func createTUN(name string, mtu int, addresses []netip.Prefix) (io.ReadWriteCloser, error) {
	if _, err := net.InterfaceByName(name); err == nil {
		return nil, errors.New("an interface of that name exists already")
	}
	link := &netlink.Tuntap{
		LinkAttrs: netlink.LinkAttrs{Name: name}, Mode: netlink.TUNTAP_MODE_TUN,
		Flags: netlink.TUNTAP_NO_PI | netlink.TUNTAP_TUN_EXCL, Queues: 1, NonPersist: true,
	}
	if err := netlink.LinkAdd(link); err != nil {
		return nil, fmt.Errorf("cannot create it (that needs CAP_NET_ADMIN and /dev/net/tun): %w", err)
	}
	device := link.Fds[0]
	if err := configure(link, mtu, addresses); err != nil {
		return nil, errors.Join(err, device.Close())
	}
	return device, nil
}

func configure(link netlink.Link, mtu int, addresses []netip.Prefix) error {
	if mtu != 0 {
		if err := netlink.LinkSetMTU(link, mtu); err != nil {
			return fmt.Errorf("cannot set its MTU to %d: %w", mtu, err)
		}
	}
	for _, prefix := range addresses {
		network := &net.IPNet{IP: prefix.Addr().AsSlice(), Mask: net.CIDRMask(prefix.Bits(), prefix.Addr().BitLen())}
		if err := netlink.AddrAdd(link, &netlink.Addr{IPNet: network, Flags: syscall.IFA_F_NODAD}); err != nil {
			return fmt.Errorf("cannot give it the address %s: %w", prefix, err)
		}
	}
	if err := netlink.LinkSetUp(link); err != nil {
		return err
	}
	for _, prefix := range addresses {
		awaitLocal(prefix.Addr())
	}
	return nil
}

// awaitLocal gives the kernel time to take an IPv6 address into use, which it does in the background. Until then
// it drops packets for the address.
func awaitLocal(address netip.Addr) {
	for deadline := time.Now().Add(5 * time.Second); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		if routes, err := netlink.RouteGet(address.AsSlice()); err == nil && len(routes) > 0 && routes[0].Type == syscall.RTN_LOCAL {
			return
		}
	}
}
