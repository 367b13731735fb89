package api

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"time"

	"corestub/internal/base/secret"
	"corestub/internal/verdict/report"
)

// Client calls a daemon.
type Client struct {
	base  *url.URL
	token secret.Password
	http  http.Client
}

// NewClient takes a URL, or a host and port.
func NewClient(address string, token secret.Password) (*Client, error) {
	if !strings.Contains(address, "://") {
		address = "http://" + address
	}
	base, err := url.Parse(address)
	if err != nil || base.Scheme != "http" && base.Scheme != "https" || base.Hostname() == "" || base.User != nil {
		return nil, errors.New("the daemon's address is not like http://127.0.0.1:8080")
	}
	// No proxy and no redirect: the token goes to the daemon alone.
	transport := &http.Transport{
		DialContext: (&net.Dialer{Timeout: headerWait}).DialContext, TLSHandshakeTimeout: headerWait,
		ResponseHeaderTimeout: transferWait, IdleConnTimeout: transferWait / 2, MaxIdleConnsPerHost: 4,
	}
	stay := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &Client{base, token, http.Client{Transport: transport, CheckRedirect: stay}}, nil
}

// Request is a call of the API. Its path begins after /api/v1, and is escaped.
type Request struct {
	Method, Path string
	Query        url.Values
	Body         []byte
}

// Get is the request for a path.
func Get(path string) Request { return Request{Method: http.MethodGet, Path: path} }

// Call decodes the answer, if there is one, into answer, unless that is nil. A refusal is an *Error.
func (c *Client) Call(ctx context.Context, request Request, answer any) error {
	ctx, cancel := context.WithTimeout(ctx, transferWait)
	defer cancel()
	var body bytes.Buffer
	if err := c.Download(ctx, request, &body); err != nil || answer == nil || body.Len() == 0 {
		return err
	}
	if err := json.Unmarshal(body.Bytes(), answer); err != nil {
		return fmt.Errorf("%s does not answer like corestub: %w", c.base, err)
	}
	return nil
}

// Download copies the answer as it comes.
func (c *Client) Download(ctx context.Context, request Request, out io.Writer) error {
	return c.Read(ctx, request, func(body io.Reader) error {
		_, err := io.Copy(out, body)
		return err
	})
}

// Read hands the answer to read.
func (c *Client) Read(ctx context.Context, request Request, read func(io.Reader) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	target := strings.TrimSuffix(c.base.String(), "/") + prefix + request.Path + "?" + request.Query.Encode()
	outgoing, err := http.NewRequestWithContext(ctx, request.Method, target, bytes.NewReader(request.Body))
	if err != nil {
		return err
	}
	if c.token != "" {
		outgoing.Header.Set("Authorization", "Bearer "+string(c.token))
	}
	response, err := c.http.Do(outgoing)
	if err != nil {
		return fmt.Errorf("cannot reach \"corestub serve\" at %s: %w", c.base, errors.Unwrap(err))
	}
	defer func() { _ = response.Body.Close() }()
	body := steadyReader{response.Body, cancel}
	if response.StatusCode >= http.StatusMultipleChoices {
		refused := &Error{response.StatusCode, fmt.Sprintf("%s answers with status %d", c.base, response.StatusCode)}
		_ = json.NewDecoder(io.LimitReader(body, maxBody)).Decode(refused)
		refused.Message = report.Escape(refused.Message)
		return refused
	}
	return read(body)
}

// steadyReader gives up on a daemon that falls silent. Even a quiet stream has its empty lines.
type steadyReader struct {
	io.Reader
	giveUp func()
}

func (r steadyReader) Read(buffer []byte) (int, error) {
	defer time.AfterFunc(transferWait, r.giveUp).Stop()
	return r.Reader.Read(buffer)
}

// Address implements agent.Daemon. It prefers IPv4, as the daemon's defaults do.
func (c *Client) Address(ctx context.Context) (netip.Addr, error) {
	addresses, err := net.DefaultResolver.LookupNetIP(ctx, "ip", c.base.Hostname())
	if err != nil {
		return netip.Addr{}, err
	}
	for _, address := range addresses {
		if address.Unmap().Is4() {
			return address.Unmap(), nil
		}
	}
	return addresses[0], nil
}
