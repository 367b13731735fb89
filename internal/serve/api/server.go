// Package api is the daemon's HTTP interface and its live page, and a client for them. openapi.yaml describes it.
package api

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/netip"
	"time"

	"golang.org/x/net/netutil"
)

const (
	maxConnections = 256
	maxHeaderBytes = 16 << 10
	headerWait     = 5 * time.Second
	// transferWait is for a request's body, for its answer, and for each piece of a stream or a download.
	transferWait = 30 * time.Second
	shutdownWait = 2 * time.Second
)

// Server is an HTTP listener that no client can hold for long.
type Server struct {
	Address netip.AddrPort

	server *http.Server
	stop   context.CancelFunc
}

// Listen serves a handler until Close.
func Listen(address netip.AddrPort, handler http.Handler, log *slog.Logger) (*Server, error) {
	network := "tcp"
	if address.Addr().Is4() {
		network = "tcp4" // or Go would take 0.0.0.0 for every address of both versions
	}
	listener, err := net.ListenTCP(network, net.TCPAddrFromAddrPort(address))
	if err != nil {
		if operation, ok := errors.AsType[*net.OpError](err); ok {
			err = operation.Err
		}
		return nil, fmt.Errorf("cannot listen on %s: %w", address, err)
	}
	ctx, stop := context.WithCancel(context.Background())
	s := &Server{Address: netip.MustParseAddrPort(listener.Addr().String()), stop: stop, server: &http.Server{
		Handler: handler, BaseContext: func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: headerWait, ReadTimeout: transferWait, WriteTimeout: transferWait, IdleTimeout: transferWait,
		MaxHeaderBytes: maxHeaderBytes, ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelWarn),
	}}
	go func() {
		if err := s.server.Serve(netutil.LimitListener(listener, maxConnections)); !errors.Is(err, http.ErrServerClosed) {
			log.Error("an HTTP listener failed", "address", address, "error", err)
		}
	}()
	return s, nil
}

// Close ends the streams, and gives other requests a moment to finish.
func (s *Server) Close() {
	s.stop()
	ctx, cancel := context.WithTimeout(context.Background(), shutdownWait)
	defer cancel()
	if s.server.Shutdown(ctx) != nil {
		_ = s.server.Close()
	}
}
