package yamlfile

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
)

// Value is a part of a document.
type Value struct {
	document *Document
	node     *yaml.Node
	key      string
	line     int
}

// Reader is a type with a form of its own in files.
type Reader interface{ ReadYAML(Value) error }

// Entry is a key of a map, as it was typed, and its value.
type Entry struct {
	Name  string
	Value Value
	// merged entries came through "<<", and yield to the map's own.
	merged bool
}

func (d *Document) value(node *yaml.Node, key string, line int) Value {
	for node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	return Value{d, node, key, line}
}

// IsMap reports whether the value has keys.
func (v Value) IsMap() bool { return v.node.Kind == yaml.MappingNode }

// IsList reports whether the value is a list.
func (v Value) IsList() bool { return v.node.Kind == yaml.SequenceNode }

// IsNull reports whether nothing was typed, or null.
func (v Value) IsNull() bool { return isNull(v.node) }

func isBlank(node *yaml.Node) bool { return isNull(node) && node.Value == "" }

func isNull(node *yaml.Node) bool { return node.Kind == yaml.ScalarNode && node.ShortTag() == "!!null" }

// Fail places an error at this value.
func (v Value) Fail(err error) error {
	if located, ok := errors.AsType[*Error](err); ok && located.File != "" {
		return err
	}
	return &Error{File: v.document.file, Line: v.line, Key: v.key, Err: err}
}

// Failf is Fail with a format.
func (v Value) Failf(format string, args ...any) error { return v.Fail(fmt.Errorf(format, args...)) }

// Named is the value, known by a key of the map that it is in.
func (v Value) Named(name string) Value {
	v.key = join(v.key, name)
	return v
}

// Entries lists a map, with what "<<" merges into it last. Anything but a map has none.
func (v Value) Entries() []Entry {
	if !v.IsMap() {
		return nil
	}
	var own, merged []Entry
	for i := 0; i+1 < len(v.node.Content); i += 2 {
		key := v.node.Content[i]
		value := v.document.value(v.node.Content[i+1], v.key, key.Line)
		if key.ShortTag() != "!!merge" || !value.IsMap() && !value.IsList() {
			own = append(own, Entry{Name: key.Value, Value: value})
			continue
		}
		for _, source := range value.items() {
			source.key = v.key
			for _, entry := range source.Entries() {
				entry.merged = true
				merged = append(merged, entry)
			}
		}
	}
	return append(own, merged...)
}

// Get finds a key of a map, whatever its case and hyphens.
func (v Value) Get(name string) (Value, bool) {
	for _, entry := range v.Entries() {
		if fold(entry.Name) == fold(name) {
			return entry.Value.Named(name), true
		}
	}
	return Value{}, false
}

// items lists a list. A lone value stands for a list of one.
func (v Value) items() []Value {
	if !v.IsList() {
		v.key = Item(v.key, 0)
		return []Value{v}
	}
	items := make([]Value, len(v.node.Content))
	for i, node := range v.node.Content {
		items[i] = v.document.value(node, Item(v.key, i), node.Line)
	}
	return items
}

// text is a single value, as it was typed.
func (v Value) text() (string, error) {
	switch {
	case v.IsMap():
		return "", v.Failf("expected a single value, and found keys (put quotes around text that has braces, or a colon and a space)")
	case v.IsList():
		return "", v.Failf("expected a single value, and found a list")
	case !strings.HasPrefix(v.node.ShortTag(), "!!") || v.node.ShortTag() == "!!binary":
		return "", v.Failf("YAML takes ! for a tag: put quotes around the value")
	case isBlank(v.node):
		return "", cmp.Or(v.CheckComment(), v.Failf("the value is missing (if it begins with #, put quotes around it)"))
	case strings.ContainsRune(v.node.Value, utf8.RuneError):
		return "", v.Failf("the value is not UTF-8: save the file as UTF-8")
	}
	return v.node.Value, nil
}

// CheckComment fails if the value is missing because it was typed as #54, which YAML takes for a comment.
func (v Value) CheckComment() error {
	// No typed line is longer, and searching a huge one for each of its values would take minutes.
	const longestLine = 500
	if lines := v.document.text; isBlank(v.node) && v.line > 0 && v.line <= len(lines) && len(lines[v.line-1]) <= longestLine {
		if parts := commentedValue.FindStringSubmatch(lines[v.line-1]); parts != nil {
			return v.Fail(commentError(parts[1]))
		}
	}
	return nil
}
