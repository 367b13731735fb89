package report

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxFileSize is far above the few megabytes of a full sweep's report.
const maxFileSize = 128 << 20

// jsonFile is a file's text, for errors that name a line.
type jsonFile struct {
	path string
	text []byte
}

// openJSON obeys a byte-order mark, which Windows tools add when they pass a file on.
func openJSON(path string) (*jsonFile, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	text, err := io.ReadAll(io.LimitReader(transform.NewReader(file, unicode.BOMOverride(transform.Nop)), maxFileSize+1))
	if err != nil {
		return nil, err
	}
	if len(text) > maxFileSize {
		return nil, fmt.Errorf("%s: the file is larger than %d MiB", path, maxFileSize>>20)
	}
	return &jsonFile{path, text}, nil
}

// decode reads a file that has a "format" and a list under key. It steps over keys that it does not know,
// which later releases may add without changing the format. check must hold for any part of a good file.
func decode[T any](file *jsonFile, what, key string, newest int, check func(*T) error) (*T, error) {
	if err := file.identify(what, key, newest); err != nil {
		return nil, err
	}
	parse := func(text []byte) (*T, error) {
		value := new(T)
		if err := json.Unmarshal(text, value); err != nil {
			return nil, err
		}
		return value, check(value)
	}
	value, err := parse(file.text)
	if err == nil {
		return value, nil
	}
	offset, err := file.blame(err, func(text []byte) error { _, err := parse(text); return err })
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return nil, file.errorAt(offset, fmt.Sprintf("%q cannot be this %s", mismatch.Field, mismatch.Value))
	}
	return nil, file.errorAt(offset, err.Error())
}

// identify comes before all else, since in a later format anything may have changed.
func (f *jsonFile) identify(what, key string, newest int) error {
	var top map[string]json.RawMessage
	err := json.Unmarshal(f.text, &top)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return f.errorAt(int(syntax.Offset)-1, fmt.Sprintf("not a corestub %s in JSON: %v", what, err))
	}
	var format int
	switch {
	case json.Unmarshal(top["format"], &format) != nil || format < 1:
		return f.errorAt(0, fmt.Sprintf(`not a corestub %s: it has no "format" number`, what))
	case format > newest:
		return fmt.Errorf("%s: the %s has format %d and this corestub reads up to %d; use a later release", f.path, what, format, newest)
	case top[key] == nil:
		return f.errorAt(0, fmt.Sprintf("not a corestub %s: it has no %q", what, key))
	default:
		return nil
	}
}

func (f *jsonFile) errorAt(offset int, cause string) error {
	line := 1 + bytes.Count(f.text[:max(0, min(offset, len(f.text)))], []byte("\n"))
	return fmt.Errorf("%s:%d: %s", f.path, line, Escape(cause))
}
