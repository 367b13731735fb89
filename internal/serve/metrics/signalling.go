package metrics

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/prometheus/client_golang/prometheus"

	"corestub/internal/base/ident"
	"corestub/internal/network/fault"
	"corestub/internal/verdict/trace"
)

// The procedures that no fault can name.
const (
	authentication fault.Procedure = "authentication"
	deregistration fault.Procedure = "deregistration"
)

type result string

const (
	requested    result = "requested"
	accepted     result = "accepted"
	rejected     result = "rejected"
	notForwarded result = "not-forwarded"
)

// step is the labels of corestub_procedures_total, before any formatting.
type step struct {
	procedure fault.Procedure
	result    result
	cause     int
}

type signalling struct {
	procedures, fired, undecodable, discarded *prometheus.CounterVec
	steps                                     map[step]prometheus.Counter
}

func (m *Metrics) newSignalling() signalling {
	s := signalling{
		procedures:  m.counter("procedures_total", "Requests and their answers. The cause is a number or a SIP status.", "procedure", "result", "cause"),
		fired:       m.counter("faults_fired_total", "Faults that acted on a request.", "fault", "action"),
		undecodable: m.counter("decode_errors_total", "Messages that could not be decoded.", "layer"),
		discarded:   m.counter("discarded_total", "Messages that were not acted on."),
		steps:       map[step]prometheus.Counter{},
	}
	for _, layer := range []string{"ngap", "s1ap", "nas-5gs", "nas-eps"} {
		s.undecodable.WithLabelValues(layer)
	}
	s.discarded.WithLabelValues()
	return s
}

// FaultLabel says what a fault does, such as "registration: reject #22". Faults that do the same share it.
func FaultLabel(f *trace.Fault) string { return f.On + ": " + f.Summary }

// Observe counts an event.
func (m *Metrics) Observe(event *trace.Event) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	switch s := &m.signalling; event.Kind {
	case trace.FaultFired:
		s.fired.WithLabelValues(m.faults.admit(FaultLabel(event.Fault)), event.Fault.Do).Inc()
	case trace.Undecodable:
		s.undecodable.WithLabelValues(event.Message).Inc()
	case trace.Discarded, trace.Unserved:
		s.discarded.WithLabelValues().Inc()
	case trace.SIPRequest, trace.SIPResponse:
		s.countSIP(event)
	default:
		s.countNAS(event)
	}
}

func (s *signalling) countNAS(event *trace.Event) {
	var how result
	switch event.Kind {
	case trace.RegistrationRequest, trace.ServiceRequest, trace.SessionRequest, trace.DeregistrationRequest:
		how = requested
	case trace.RegistrationAccept, trace.ServiceAccept, trace.SessionAccept, trace.DeregistrationAccept:
		how = accepted
	case trace.RegistrationReject, trace.ServiceReject, trace.SessionReject, trace.AuthenticationReject:
		how = rejected
	case trace.NotForwarded:
		how = notForwarded
	default:
		return
	}
	counted := step{procedure: procedureOf(event), result: how}
	if how == rejected || how == notForwarded {
		counted.cause = cmp.Or(int(event.MMCause), int(event.SMCause))
	}
	s.count(counted)
}

func procedureOf(event *trace.Event) fault.Procedure {
	eps := event.RAT.System() == ident.EPS
	switch event.Kind {
	case trace.ServiceRequest, trace.ServiceAccept, trace.ServiceReject:
		return fault.ServiceRequest
	case trace.DeregistrationRequest, trace.DeregistrationAccept:
		return deregistration
	case trace.AuthenticationReject:
		return authentication
	case trace.SessionRequest, trace.SessionAccept, trace.SessionReject, trace.NotForwarded:
		if eps {
			return fault.PDNConnectivity
		}
		return fault.PDUSession
	}
	switch {
	case !eps:
		return fault.Registration
	case strings.HasPrefix(event.Message, "ATTACH"):
		return fault.Attach
	default:
		return fault.TrackingAreaUpdate
	}
}

var sipProcedures = map[string]fault.Procedure{"REGISTER": fault.SIPRegister, "INVITE": fault.SIPInvite}

// countSIP counts the UE's requests and the network's final answers, so no peer chooses a status. A challenge is neither.
func (s *signalling) countSIP(event *trace.Event) {
	procedure, status := sipProcedures[event.SIP.Method], event.SIP.Status
	if procedure == "" || event.SIP.Repeat || (event.From == trace.UEParty) != (event.Kind == trace.SIPRequest) {
		return
	}
	switch {
	case event.Kind == trace.SIPRequest:
		s.count(step{procedure, requested, 0})
	case status >= 200 && status < 300:
		s.count(step{procedure, accepted, 0})
	case status >= 300 && (status != 401 || event.Fault != nil):
		s.count(step{procedure, rejected, status})
	}
}

func (s *signalling) count(key step) {
	counter := s.steps[key]
	if counter == nil {
		cause := ""
		if key.cause != 0 {
			cause = strconv.Itoa(key.cause)
		}
		counter = s.procedures.WithLabelValues(string(key.procedure), string(key.result), cause)
		s.steps[key] = counter
	}
	counter.Inc()
}
