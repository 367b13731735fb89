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

const (
	// maxFileSize is far above the few megabytes of a full sweep's report.
	maxFileSize = 128 << 20
	// An item of two characters can take hundreds of octets in memory, so items are limited too: in one list, and in all.
	maxListItems, maxFileItems = 500_000, 2_000_000
	// maxDepth is several times the depth of a report.
	maxDepth = 64
)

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
	if err := file.checkBulk(what); err != nil {
		return nil, err
	}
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

// checkBulk counts the items of lists before any memory is spent on them. It leaves bad syntax to the decoder.
func (f *jsonFile) checkBulk(what string) error {
	type level struct {
		isList bool
		items  int
	}
	var open []level
	total, inString := 0, false
	for at := 0; at < len(f.text); at++ {
		switch c := f.text[at]; {
		case c == '"':
			inString = !inString
		case inString && c == '\\':
			at++
		case inString:
		case c == '[' || c == '{':
			if open = append(open, level{isList: c == '['}); len(open) > maxDepth {
				return f.errorAt(at, fmt.Sprintf("not a corestub %s: it is nested too deeply", what))
			}
		case len(open) == 0:
		case c == ']' || c == '}':
			open = open[:len(open)-1]
		case c == ',' && open[len(open)-1].isList:
			list := &open[len(open)-1]
			if list.items, total = list.items+1, total+1; list.items >= maxListItems || total >= maxFileItems {
				return f.errorAt(at, fmt.Sprintf("too many items for a corestub %s: the limits are %d in a list and %d in all", what, maxListItems, maxFileItems))
			}
		}
	}
	return nil
}

// identify comes before decoding, since in a later format anything may have changed.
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
