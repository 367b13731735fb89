package naseps

import (
	"corestub/internal/wire/cause"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/nas/nasie"
)

// mobilityCause is that of a message whose first element is one.
func mobilityCause(body *nasie.Body) cause.MM { return cause.MM(body.Mandatory[0][0]) }

func writeAttachReject(w *nasie.Writer, m *nas.RegistrationReject) {
	w.Put(ieCause, byte(m.Cause))
	if m.Session != nil {
		putSession(w, ieRejectContainer, m.Session, nas.Downlink)
	}
	w.PutTimer(nasie.T3346Value, nas.GPRSTimer2, m.T3346)
	w.PutTimer(ieRejectT3402, nas.GPRSTimer2, m.T3502)
}

func readAttachReject(body nasie.Body) (nas.Message, error) {
	m := &nas.RegistrationReject{
		Cause: mobilityCause(&body), T3346: body.Timer(nasie.T3346Value, nas.GPRSTimer2), T3502: body.Timer(ieRejectT3402, nas.GPRSTimer2),
	}
	if container := body.Optional(ieRejectContainer); container != nil {
		m.Session, _, _ = readSession[*nas.SessionReject](container, nas.Downlink)
	}
	return m, nil
}

func writeUpdateReject(w *nasie.Writer, m *nas.RegistrationReject) {
	w.Put(ieCause, byte(m.Cause))
	w.PutTimer(nasie.T3346Value, nas.GPRSTimer2, m.T3346)
}

func readUpdateReject(body nasie.Body) (nas.Message, error) {
	return &nas.RegistrationReject{Update: true, Cause: mobilityCause(&body), T3346: body.Timer(nasie.T3346Value, nas.GPRSTimer2)}, nil
}

// csServiceUnavailable must come with T3442 (8.2.24.2). Zero starts no timer.
const csServiceUnavailable cause.MM = 39

func writeServiceReject(w *nasie.Writer, m *nas.ServiceReject) {
	w.Put(ieCause, byte(m.Cause))
	if m.Cause == csServiceUnavailable {
		w.Put(ieT3442, 0)
	}
	w.PutTimer(nasie.T3346Value, nas.GPRSTimer2, m.T3346)
}

func readServiceReject(body nasie.Body) (nas.Message, error) {
	return &nas.ServiceReject{Cause: mobilityCause(&body), T3346: body.Timer(nasie.T3346Value, nas.GPRSTimer2)}, nil
}

func writeStatus(w *nasie.Writer, m *nas.Status) { w.Put(ieCause, byte(m.Cause)) }

func readStatus(body nasie.Body) (nas.Message, error) {
	return &nas.Status{Cause: mobilityCause(&body)}, nil
}
