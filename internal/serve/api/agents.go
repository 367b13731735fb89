package api

import (
	"cmp"
	"errors"
	"net/http"
	"strconv"

	"corestub/internal/bench/driver"
	"corestub/internal/serve/agent"
)

func (s *service) listAgents(w http.ResponseWriter, _ *http.Request) error {
	return writeJSON(w, http.StatusOK, s.Daemon.Agents.List())
}

func (s *service) joinAgent(w http.ResponseWriter, r *http.Request) error {
	var traits driver.Traits
	if err := readJSON(r, &traits); err != nil {
		return err
	}
	info, err := s.Daemon.Agents.Join(traits)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusCreated, info)
}

func (s *service) dropAgent(w http.ResponseWriter, r *http.Request) error {
	remote, err := s.Daemon.Agents.Find(r.PathValue("agent"))
	if err == nil {
		remote.Leave()
	}
	return done(w, err)
}

func (s *service) pollAgent(w http.ResponseWriter, r *http.Request) error {
	after, err := strconv.ParseUint(cmp.Or(r.URL.Query().Get("after"), "0"), 10, 64)
	if err != nil {
		return errors.New("after: give the number of the last command")
	}
	remote, err := s.Daemon.Agents.Find(r.PathValue("agent"))
	if err != nil {
		return err
	}
	if command := remote.Poll(r.Context(), after); command != nil {
		return writeJSON(w, http.StatusOK, command)
	}
	return done(w, nil)
}

func (s *service) takeReply(w http.ResponseWriter, r *http.Request) error {
	var reply agent.Reply
	if err := readJSON(r, &reply); err != nil {
		return err
	}
	remote, err := s.Daemon.Agents.Find(r.PathValue("agent"))
	if err != nil {
		return err
	}
	return done(w, remote.Reply(reply))
}
