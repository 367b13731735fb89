// Package metrics turns events and judgements into Prometheus series. No label names a UE, and each has a bounded set of values.
package metrics

import (
	"net/http"
	"sync"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

const namespace = "corestub"

// Loss is a kind of thing that the daemon drops when it reaches a bound.
type Loss string

// The losses.
const (
	Events       Loss = "events"        // not seen by the live judge and the counters
	Attempts     Loss = "attempts"      // made inconclusive, or never watched
	Results      Loss = "results"       // no longer listed; they have been counted
	StreamEvents Loss = "stream-events" // not sent to a slow reader
	LogLines     Loss = "log-lines"
	Packets      Loss = "packets" // no longer in the capture
)

// Metrics is the daemon's series. It is safe for concurrent use.
type Metrics struct {
	registry *prometheus.Registry
	dropped  *prometheus.CounterVec
	reloads  *prometheus.CounterVec

	mutex      sync.Mutex
	faults     bounded
	signalling signalling
	judgements judgements
}

// New returns the series. Those that describe the present come from state, which is called for each scrape.
func New(version string, state func() State) *Metrics {
	m := &Metrics{registry: prometheus.NewRegistry(), faults: bounded{}}
	m.registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}), stateCollector(state))
	m.gauge("build_info", "Always 1, with the version as a label.", "version").WithLabelValues(version).Set(1)
	m.dropped = m.counter("dropped_total", "What the daemon dropped to stay within a bound.", "what")
	for _, loss := range []Loss{Events, Attempts, Results, StreamEvents, LogLines, Packets} {
		m.Dropped(loss, 0)
	}
	m.reloads = m.counter("reloads_total", "Reloads of the configuration.", "result")
	m.reloads.WithLabelValues("ok")
	m.reloads.WithLabelValues("failed")
	m.signalling, m.judgements = m.newSignalling(), m.newJudgements()
	return m
}

// Handler serves the series.
func (m *Metrics) Handler() http.Handler {
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{MaxRequestsInFlight: 8})
}

// Dropped counts what was lost.
func (m *Metrics) Dropped(what Loss, count uint64) {
	m.dropped.WithLabelValues(string(what)).Add(float64(count))
}

// Reloaded counts a reload, which failed if err is not nil.
func (m *Metrics) Reloaded(err error) {
	if err != nil {
		m.reloads.WithLabelValues("failed").Inc()
	} else {
		m.reloads.WithLabelValues("ok").Inc()
	}
}

func (m *Metrics) counter(name, help string, labels ...string) *prometheus.CounterVec {
	return promauto.With(m.registry).NewCounterVec(prometheus.CounterOpts{Namespace: namespace, Name: name, Help: help}, labels)
}

func (m *Metrics) gauge(name, help string, labels ...string) *prometheus.GaugeVec {
	return promauto.With(m.registry).NewGaugeVec(prometheus.GaugeOpts{Namespace: namespace, Name: name, Help: help}, labels)
}

func (m *Metrics) seconds(name, help string) prometheus.Histogram {
	buckets := []float64{0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 20, 30, 60, 120}
	return promauto.With(m.registry).NewHistogram(prometheus.HistogramOpts{Namespace: namespace, Name: name, Help: help, Buckets: buckets})
}

// maxFaults bounds the values of the fault label, since users make up faults while the daemon runs.
const maxFaults = 256

// bounded is the values that a label has had.
type bounded map[string]bool

// admit returns the value, or "other" once there are too many.
func (b bounded) admit(value string) string {
	if !b[value] && len(b) >= maxFaults {
		return "other"
	}
	b[value] = true
	return value
}
