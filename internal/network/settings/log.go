package settings

import (
	"io"
	"log/slog"
)

// Log is how the daemon logs.
type Log struct {
	Level  LogLevel  `yaml:"level"`
	Format LogFormat `yaml:"format"`
}

// LogLevel is debug, info, warn or error.
type LogLevel string

// LogFormat is text or json.
type LogFormat string

// Values lists the levels for file readers.
func (LogLevel) Values() []string { return []string{"debug", "info", "warn", "error"} }

// Values lists the formats for file readers.
func (LogFormat) Values() []string { return []string{"text", "json"} }

var slogLevels = map[LogLevel]slog.Level{"debug": slog.LevelDebug, "warn": slog.LevelWarn, "error": slog.LevelError}

// Level makes a LogLevel a slog.Leveler. The empty one is info.
func (l LogLevel) Level() slog.Level { return slogLevels[l] }

// Logger writes to out.
func (l Log) Logger(out io.Writer) *slog.Logger {
	options := &slog.HandlerOptions{Level: l.Level}
	if l.Format == "json" {
		return slog.New(slog.NewJSONHandler(out, options))
	}
	return slog.New(slog.NewTextHandler(out, options))
}
