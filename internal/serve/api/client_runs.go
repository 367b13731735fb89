package api

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"corestub/internal/bench/driver"
	"corestub/internal/bench/scenario"
	"corestub/internal/serve/agent"
	"corestub/internal/serve/monitor"
	"corestub/internal/verdict/judge"
)

const (
	resultPoll = 250 * time.Millisecond
	// cancelWait is how long an interrupted client waits for the result of what it cancelled.
	cancelWait = 10 * time.Second
)

// ResultPath is where a result is.
func ResultPath(id monitor.ID) string { return fmt.Sprint("/results/", id) }

// Start queues a scenario for an agent, or if none is named for the daemon's own driver.
func (c *Client) Start(ctx context.Context, s *scenario.Scenario, agentName string, rules judge.RuleSet) (monitor.ID, error) {
	body, err := s.Marshal()
	if err != nil {
		return 0, err
	}
	var queued []monitor.Result
	request := Request{http.MethodPost, "/runs", url.Values{"agent": {agentName}, "rules": {string(rules)}}, body}
	if err := c.Call(ctx, request, &queued); err != nil {
		return 0, err
	}
	if len(queued) != 1 {
		return 0, errors.New("the daemon did not queue the scenario")
	}
	return queued[0].ID, nil
}

// Await shows a run to progress until it is final. When ctx ends it cancels the run, and still returns its result.
func (c *Client) Await(ctx context.Context, id monitor.ID, progress func(*monitor.Result)) (*monitor.Result, error) {
	result, err := c.follow(ctx, id, progress)
	if err == nil || ctx.Err() == nil {
		return result, err
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), cancelWait)
	defer cancel()
	// It may have just finished.
	_ = c.Call(ctx, Request{Method: http.MethodDelete, Path: fmt.Sprint("/runs/", id)}, nil)
	return c.follow(ctx, id, progress)
}

func (c *Client) follow(ctx context.Context, id monitor.ID, progress func(*monitor.Result)) (*monitor.Result, error) {
	for pause := resultPoll / 32; ; pause = min(2*pause, resultPoll) {
		result := &monitor.Result{}
		if err := c.Call(ctx, Get(ResultPath(id)), result); err != nil {
			return nil, err
		}
		if progress(result); result.State == monitor.Final {
			return result, nil
		}
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func (c *Client) post(ctx context.Context, path string, value, answer any) error {
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return c.Call(ctx, Request{Method: http.MethodPost, Path: path, Body: body}, answer)
}

func agentPath(id string) string { return "/agents/" + url.PathEscape(id) }

// Join implements agent.Daemon.
func (c *Client) Join(ctx context.Context, traits driver.Traits) (info agent.Info, err error) {
	err = c.post(ctx, "/agents", traits, &info)
	return info, err
}

// Poll implements agent.Daemon.
func (c *Client) Poll(ctx context.Context, id string, after uint64) (command *agent.Command, err error) {
	err = c.Call(ctx, Request{Method: http.MethodGet, Path: agentPath(id) + "/command", Query: url.Values{"after": {fmt.Sprint(after)}}}, &command)
	return command, err
}

// Reply implements agent.Daemon.
func (c *Client) Reply(ctx context.Context, id string, reply agent.Reply) error {
	return c.post(ctx, agentPath(id)+"/replies", reply, nil)
}

// Leave implements agent.Daemon.
func (c *Client) Leave(ctx context.Context, id string) error {
	return c.Call(ctx, Request{Method: http.MethodDelete, Path: agentPath(id)}, nil)
}
