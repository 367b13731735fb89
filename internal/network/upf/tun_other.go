//go:build !linux

package upf

import (
	"errors"
	"io"
	"net/netip"
)

func createTUN(string, int, []netip.Prefix) (io.ReadWriteCloser, error) {
	return nil, errors.New("only Linux is supported")
}
