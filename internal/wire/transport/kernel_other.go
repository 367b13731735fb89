//go:build !linux

package transport

import "errors"

func openKernel(host) (Network, error) {
	return nil, errors.New("transport kernel: kernel SCTP is used on Linux only")
}
