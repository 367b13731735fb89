package api

import (
	"net/http"
	"strings"

	"corestub/internal/bench/scenario"
	"corestub/internal/serve/daemon"
)

// prefix is where the routes that need the token begin.
const prefix = "/api/v1"

// Options is what the API serves.
type Options struct {
	Daemon    *daemon.Daemon
	Catalogue []*scenario.Scenario
	// Hosts are the DNS names under which clients may reach the daemon, besides localhost and the machine's own.
	Hosts []string
}

type service struct {
	Options
	guard guard
}

// route's handler writes its answer, or returns the error to answer with.
type route struct {
	method, path string
	handle       func(http.ResponseWriter, *http.Request) error
}

func (s *service) routes() []route {
	const get, post, remove = http.MethodGet, http.MethodPost, http.MethodDelete
	return []route{
		{get, "/healthz", s.health},
		{get, "/openapi.yaml", asset("application/yaml", openAPI)},
		{get, prefix + "/status", s.status},
		{post, prefix + "/reload", s.reload},

		{get, prefix + "/faults", s.listFaults},
		{post, prefix + "/faults", s.addFaults},
		{remove, prefix + "/faults", s.removeFaults},
		{post, prefix + "/faults/reset", s.resetFaults},
		{remove, prefix + "/faults/{name}", s.removeFault},

		{get, prefix + "/base-stations", s.listStations},
		{get, prefix + "/ues", s.listUEs},
		{get, prefix + "/sessions", s.listSessions},
		{post, prefix + "/ues/{ue}/page", s.page},
		{post, prefix + "/ues/{ue}/release", s.release},
		{post, prefix + "/ues/{ue}/deregister", s.deregister},
		{post, prefix + "/ues/{ue}/actions/{action}", s.act},
		{get, prefix + "/events", s.streamEvents},
		{get, prefix + "/capture", s.capture},

		{get, prefix + "/scenarios", s.listScenarios},
		{post, prefix + "/runs", s.startRuns},
		{remove, prefix + "/runs/{id}", s.cancelRun},
		{get, prefix + "/results", s.listResults},
		{get, prefix + "/results/{id}", s.result},
		{get, prefix + "/results/{id}/capture", s.resultCapture},
		{get, prefix + "/report", s.report},

		{get, prefix + "/agents", s.listAgents},
		{post, prefix + "/agents", s.joinAgent},
		{remove, prefix + "/agents/{agent}", s.dropAgent},
		{get, prefix + "/agents/{agent}/command", s.pollAgent},
		{post, prefix + "/agents/{agent}/replies", s.takeReply},
	}
}

// Handler serves the API and the live page.
func Handler(options Options) http.Handler {
	s := &service{options, newGuard(options.Daemon.Config().API, options.Hosts)}
	mux := http.NewServeMux()
	for _, route := range append(s.routes(), pageRoutes()...) {
		mux.HandleFunc(route.method+" "+route.path, func(w http.ResponseWriter, r *http.Request) {
			err := s.guard.checkToken(r, strings.HasPrefix(route.path, prefix))
			if err == nil {
				err = route.handle(w, r)
			}
			if err != nil {
				writeError(w, err)
			}
		})
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", contentPolicy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Cache-Control", "no-store")
		if err := s.guard.checkSource(r); err != nil {
			writeError(w, err)
			return
		}
		r.Body = http.MaxBytesReader(w, r.Body, maxBody)
		mux.ServeHTTP(w, r)
	})
}
