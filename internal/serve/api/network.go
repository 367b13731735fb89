package api

import (
	"encoding/json"
	"io"
	"net/http"
	"time"

	"corestub/internal/network/fault"
)

const (
	pcapng = "application/x-pcapng"
	// keepAlive is how often a quiet stream gets an empty line, which shows whether its reader is still there.
	keepAlive = 10 * time.Second
)

// Reloaded is the answer to a reload.
type Reloaded struct {
	NeedRestart []string `json:"need-restart"`
}

func (s *service) health(w http.ResponseWriter, _ *http.Request) error {
	s.Daemon.Status()
	return done(w, nil)
}

func (s *service) status(w http.ResponseWriter, _ *http.Request) error {
	return writeJSON(w, http.StatusOK, s.Daemon.Status())
}

func (s *service) reload(w http.ResponseWriter, _ *http.Request) error {
	keys, err := s.Daemon.Reload()
	if err != nil {
		return refusal(http.StatusUnprocessableEntity, "%v; the old configuration stays in force", err)
	}
	return writeJSON(w, http.StatusOK, Reloaded{append([]string{}, keys...)})
}

func (s *service) listFaults(w http.ResponseWriter, _ *http.Request) error {
	return writeJSON(w, http.StatusOK, s.Daemon.Faults())
}

func (s *service) addFaults(w http.ResponseWriter, r *http.Request) error {
	body, err := readBody(r)
	if err != nil {
		return err
	}
	faults, err := fault.Parse("request", body)
	if err != nil {
		return err
	}
	added, err := s.Daemon.AddFaults(faults)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusCreated, added)
}

func (s *service) removeFaults(w http.ResponseWriter, _ *http.Request) error {
	return done(w, s.Daemon.RemoveFaults())
}

func (s *service) resetFaults(w http.ResponseWriter, _ *http.Request) error {
	return done(w, s.Daemon.ResetFaults())
}

func (s *service) removeFault(w http.ResponseWriter, r *http.Request) error {
	return done(w, s.Daemon.RemoveFault(r.PathValue("name")))
}

func (s *service) listStations(w http.ResponseWriter, _ *http.Request) error {
	return writeJSON(w, http.StatusOK, s.Daemon.Stations())
}

func (s *service) listUEs(w http.ResponseWriter, r *http.Request) error {
	selection, err := selectionOf(r)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, s.Daemon.UEs(selection))
}

func (s *service) listSessions(w http.ResponseWriter, r *http.Request) error {
	selection, err := selectionOf(r)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, s.Daemon.Sessions(selection))
}

func (s *service) page(w http.ResponseWriter, r *http.Request) error {
	return done(w, s.Daemon.Page(ueName(r.PathValue("ue"))))
}

func (s *service) release(w http.ResponseWriter, r *http.Request) error {
	return done(w, s.Daemon.Release(ueName(r.PathValue("ue"))))
}

func (s *service) deregister(w http.ResponseWriter, r *http.Request) error {
	again, err := choice(r, "reregister", "true", "false")
	if err != nil {
		return err
	}
	return done(w, s.Daemon.Deregister(ueName(r.PathValue("ue")), again == "true"))
}

func (s *service) act(w http.ResponseWriter, r *http.Request) error {
	return done(w, s.Daemon.Act(ueName(r.PathValue("ue")), r.PathValue("action"), r.URL.Query().Get("variant")))
}

func (s *service) capture(w http.ResponseWriter, _ *http.Request) error {
	_, _ = s.Daemon.Capture().WriteTo(download(w, "corestub.pcapng", pcapng))
	return nil
}

func (s *service) streamEvents(w http.ResponseWriter, r *http.Request) error {
	events, stop, err := s.Daemon.Subscribe(ueName(r.URL.Query().Get("ue")))
	if err != nil {
		return err
	}
	defer stop()
	w.Header().Set("Content-Type", "application/x-ndjson")
	out, controller, idle := steadyWriter{w}, http.NewResponseController(w), time.NewTicker(keepAlive)
	defer idle.Stop()
	encoder := json.NewEncoder(out)
	for broken := controller.Flush(); broken == nil; {
		select {
		case event := <-events:
			broken = encoder.Encode(event)
		case <-idle.C:
			_, broken = io.WriteString(out, "\n")
		case <-r.Context().Done():
			return nil
		}
		if broken == nil && len(events) == 0 {
			broken = controller.Flush()
		}
	}
	return nil
}
