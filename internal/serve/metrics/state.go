package metrics

import (
	"github.com/prometheus/client_golang/prometheus"

	"corestub/internal/base/ident"
)

// State is what the core holds at present.
type State struct {
	Stations          map[ident.RAT]int
	UEs               int
	Sessions          int
	EmergencySessions int
	Tunnels           int
	Identities        int
	Faults            int
}

var (
	stationsDesc   = describe("base_stations", "Base stations that are set up.", "rat")
	uesDesc        = describe("ues", "UEs that the core remembers, registered or not.")
	sessionsDesc   = describe("sessions", "PDU sessions and PDN connections, emergency ones included.")
	emergencyDesc  = describe("emergency_sessions", "Emergency sessions that are up.")
	tunnelsDesc    = describe("tunnels", "GTP-U tunnels that the user plane holds.")
	identitiesDesc = describe("temporary_identities", "TMSIs that are allocated.")
	faultsDesc     = describe("faults_armed", "Faults that are armed.")
)

func describe(name, help string, labels ...string) *prometheus.Desc {
	return prometheus.NewDesc(namespace+"_"+name, help, labels, nil)
}

type stateCollector func() State

func (stateCollector) Describe(out chan<- *prometheus.Desc) {
	for _, desc := range []*prometheus.Desc{stationsDesc, uesDesc, sessionsDesc, emergencyDesc, tunnelsDesc, identitiesDesc, faultsDesc} {
		out <- desc
	}
}

func (read stateCollector) Collect(out chan<- prometheus.Metric) {
	gauge := func(desc *prometheus.Desc, value int, labels ...string) {
		out <- prometheus.MustNewConstMetric(desc, prometheus.GaugeValue, float64(value), labels...)
	}
	state := read()
	for _, rat := range []ident.RAT{ident.NR, ident.EUTRA, ident.N3IWF} {
		gauge(stationsDesc, state.Stations[rat], string(rat))
	}
	gauge(uesDesc, state.UEs)
	gauge(sessionsDesc, state.Sessions)
	gauge(emergencyDesc, state.EmergencySessions)
	gauge(tunnelsDesc, state.Tunnels)
	gauge(identitiesDesc, state.Identities)
	gauge(faultsDesc, state.Faults)
}
