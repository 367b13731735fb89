package daemon

import (
	"context"
	"io"
	"log/slog"
	"strings"
	"time"

	"corestub/internal/network/settings"
	"corestub/internal/serve/metrics"
	"corestub/internal/serve/monitor"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
)

// In each period the log takes so many lines about events, of each level. The rest are counted.
const (
	logPeriod       = 10 * time.Second
	infosPerPeriod  = 200
	alarmsPerPeriod = 50
)

// journal writes the log. Its methods, but for close, are for the goroutine that digests events.
type journal struct {
	log     *slog.Logger
	level   slog.LevelVar
	writer  *logWriter
	metrics *metrics.Metrics

	periodEnds    time.Time
	infos, alarms int
}

func newJournal(settings settings.Log, out io.Writer, m *metrics.Metrics) *journal {
	j := &journal{writer: newLogWriter(out, m), metrics: m}
	j.level.Set(settings.Level.Level())
	options := &slog.HandlerOptions{Level: &j.level}
	if j.log = slog.New(slog.NewTextHandler(j.writer, options)); settings.Format == "json" {
		j.log = slog.New(slog.NewJSONHandler(j.writer, options))
	}
	return j
}

func (j *journal) close() { j.writer.close() }

// admits reports whether a line is to be written. Whoever asks for the debug level gets them all.
func (j *journal) admits(level slog.Level) bool {
	switch lowest := j.level.Level(); {
	case level < lowest:
		return false
	case lowest == slog.LevelDebug:
		return true
	case level == slog.LevelInfo:
		j.infos++
		return j.infos <= infosPerPeriod
	default:
		j.alarms++
		return j.alarms <= alarmsPerPeriod
	}
}

// summarise says, when a period ends, how much was left out of it.
func (j *journal) summarise() {
	now := time.Now()
	if now.Before(j.periodEnds) {
		return
	}
	for level, excess := range map[slog.Level]int{slog.LevelInfo: j.infos - infosPerPeriod, slog.LevelWarn: j.alarms - alarmsPerPeriod} {
		if excess > 0 {
			j.log.Log(context.Background(), level, "lines were left out of the log", "count", excess)
			j.metrics.Dropped(metrics.LogLines, uint64(excess))
		}
	}
	j.periodEnds, j.infos, j.alarms = now.Add(logPeriod), 0, 0
}

func (j *journal) warn(message string, args ...any) {
	if j.admits(slog.LevelWarn) {
		j.log.Warn(message, args...)
	}
}

func levelOf(e *trace.Event) slog.Level {
	switch e.Kind {
	case trace.Undecodable, trace.Discarded, trace.Unserved, trace.VoiceBearerFailed, trace.Spoiled:
		return slog.LevelWarn
	case trace.StationUp, trace.FaultFired, trace.Acted, trace.RegistrationAccept, trace.Deregistered, trace.SessionUp, trace.SessionMoved, trace.SessionEnded,
		trace.RegistrationReject, trace.AuthenticationReject, trace.ServiceReject, trace.SessionReject, trace.NotForwarded,
		trace.CallAnswered, trace.CallEnded, trace.VoiceBearerUp, trace.VoiceBearerUsed, trace.VoiceBearerEnded:
		return slog.LevelInfo
	case trace.StationDown, trace.Note:
		if e.UE == "" {
			return slog.LevelInfo
		}
	}
	return slog.LevelDebug
}

func (j *journal) event(e *trace.Event) {
	level := levelOf(e)
	if !j.admits(level) {
		return
	}
	var attributes []slog.Attr
	if e.UE != "" {
		attributes = append(attributes, slog.String("ue", string(e.UE)))
	}
	// The log has its own time.
	_, text, _ := strings.Cut(report.Line(e), " s  ")
	j.log.LogAttrs(context.Background(), level, string(e.Kind), append(attributes, slog.String("event", text))...)
}

func (j *journal) result(r *monitor.Result) {
	if level := resultLevel(r); j.admits(level) {
		logResult(j.log, r)
	}
}

func resultLevel(r *monitor.Result) slog.Level {
	if r.Verdicts.Standard == judge.Fail {
		return slog.LevelWarn
	}
	return slog.LevelInfo
}

func logResult(log *slog.Logger, r *monitor.Result) {
	args := []any{
		"ue", r.UE, "result", r.ID, "name", r.Scenario, "state", r.State,
		"outcome", r.Outcome, "standard", r.Verdicts.Standard, "proposal", r.Verdicts.Proposal,
	}
	if len(r.Findings) > 0 && r.Findings[0].Verdict != judge.Pass {
		args = append(args, "rule", r.Findings[0].Rule, "reason", r.Findings[0].Reason)
	}
	log.Log(context.Background(), resultLevel(r), "verdict", args...)
}
