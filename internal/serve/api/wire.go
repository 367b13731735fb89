package api

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/network/fault"
	"corestub/internal/serve/agent"
	"corestub/internal/serve/daemon"
	"corestub/internal/serve/monitor"
)

const (
	maxBody                = 1 << 20
	defaultLimit, maxLimit = 1000, 1_000_000
)

// Error is a refusal, as it is sent.
type Error struct {
	Status  int    `json:"-"`
	Message string `json:"error"`
}

func (e *Error) Error() string { return e.Message }

func refusal(status int, format string, args ...any) error {
	return &Error{status, fmt.Sprintf(format, args...)}
}

func statusOf(err error) int {
	if refused, ok := errors.AsType[*Error](err); ok {
		return refused.Status
	}
	switch {
	case errors.Is(err, daemon.ErrNotFound), errors.Is(err, agent.ErrUnknown):
		return http.StatusNotFound
	case errors.Is(err, fault.ErrNameTaken):
		return http.StatusConflict
	case errors.Is(err, daemon.ErrBusy), errors.Is(err, agent.ErrFull), errors.Is(err, fault.ErrFull):
		return http.StatusTooManyRequests
	case errors.Is(err, daemon.ErrStopped):
		return http.StatusServiceUnavailable
	default:
		return http.StatusBadRequest
	}
}

func writeError(w http.ResponseWriter, err error) {
	status := statusOf(err)
	if status == http.StatusUnauthorized {
		w.Header().Set("WWW-Authenticate", "Bearer")
	}
	_ = writeJSON(w, status, Error{Message: err.Error()})
}

// writeJSON fails only before it has written anything. A client that has gone needs no answer.
func writeJSON(w http.ResponseWriter, status int, value any) error {
	data, err := json.Marshal(value)
	if err != nil {
		return refusal(http.StatusInternalServerError, "cannot encode the answer: %v", err)
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = w.Write(append(data, '\n'))
	return nil
}

// done answers for an action that has nothing to show.
func done(w http.ResponseWriter, err error) error {
	if err == nil {
		w.WriteHeader(http.StatusNoContent)
	}
	return err
}

func readBody(r *http.Request) ([]byte, error) {
	data, err := io.ReadAll(r.Body)
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return nil, refusal(http.StatusRequestEntityTooLarge, "the body is larger than the limit of %d bytes", maxBody)
	}
	return data, err
}

func readJSON(r *http.Request, value any) error {
	data, err := readBody(r)
	if err != nil {
		return err
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(value); err != nil {
		return fmt.Errorf("the body: %w", err)
	}
	return nil
}

// ueName also takes an IMSI without its prefix.
func ueName(text string) ident.UE {
	if imsi, err := ident.ParseIMSI(text); err == nil {
		return imsi.UE()
	}
	return ident.UE(text)
}

func selectionOf(r *http.Request) (daemon.Selection, error) {
	query := r.URL.Query()
	selection := daemon.Selection{UE: ueName(query.Get("ue")), Limit: defaultLimit}
	if query.Has("limit") {
		var err error
		if selection.Limit, err = strconv.Atoi(query.Get("limit")); err != nil || selection.Limit < 1 || selection.Limit > maxLimit {
			return selection, fmt.Errorf("limit: give a number from 1 to %d", maxLimit)
		}
	}
	return selection, nil
}

// choice reads a parameter that is one of some words, or left out.
func choice[T ~string](r *http.Request, name string, words ...T) (T, error) {
	given, names := r.URL.Query().Get(name), make([]string, len(words))
	for i, word := range words {
		if names[i] = string(word); strings.EqualFold(given, names[i]) {
			return word, nil
		}
	}
	if given == "" {
		return "", nil
	}
	return "", fmt.Errorf("%s: give %s", name, strings.Join(names, " or "))
}

func idOf(r *http.Request) (monitor.ID, error) {
	id, err := strconv.ParseUint(r.PathValue("id"), 10, 64)
	if err != nil {
		return 0, fmt.Errorf("%q is not the number of a result", r.PathValue("id"))
	}
	return monitor.ID(id), nil
}

// steadyWriter gives a long answer more time for as long as its reader keeps reading.
type steadyWriter struct{ http.ResponseWriter }

func (w steadyWriter) Write(data []byte) (int, error) {
	_ = http.NewResponseController(w.ResponseWriter).SetWriteDeadline(time.Now().Add(transferWait))
	return w.ResponseWriter.Write(data)
}

func download(w http.ResponseWriter, name, contentType string) io.Writer {
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Content-Disposition", fmt.Sprintf("attachment; filename=%q", name))
	return steadyWriter{w}
}
