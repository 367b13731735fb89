// Package yamlfile reads YAML and JSON as people type them, and writes them back in a short form.
//
// It works on the parser's nodes, so every value arrives as it was typed (01 is not the number 1),
// and every mistake has a line.
package yamlfile

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Limits on a file, far above real use.
const (
	MaxSize   = 2 << 20
	maxValues = 500_000 // with every alias expanded
	maxDepth  = 32
)

// Document is one document of a file.
type Document struct {
	file  string
	text  []string
	root  *yaml.Node
	lines map[string]int // of every key that was decoded
}

// Parse reads the documents of a file, and leaves out the empty ones.
func Parse(name string, data []byte) ([]*Document, error) {
	if len(data) > MaxSize {
		return nil, tooLarge(name, MaxSize)
	}
	text := plainSpaces(Text(data))
	lines := strings.Split(text, "\n")
	if at := firstLine(lines, 0, foreignLine.MatchString); at > 0 {
		return nil, &Error{File: name, Line: at, Err: errors.New("remove this line: YAML has no code fences, and its comments begin with #")}
	}
	decoder := yaml.NewDecoder(strings.NewReader(text))
	var documents []*Document
	for budget := maxValues; ; {
		var node yaml.Node
		if err := decoder.Decode(&node); errors.Is(err, io.EOF) {
			return documents, nil
		} else if err != nil {
			return nil, syntaxError(name, lines, err)
		}
		if err := measure(&node, 0, &budget); err != nil {
			err.File = name
			return nil, err
		}
		if root := node.Content[0]; !isBlank(root) {
			documents = append(documents, &Document{name, lines, root, map[string]int{}})
		}
	}
}

// ParseOne reads a file that may hold only one document. An empty file gives a document without keys.
func ParseOne(name string, data []byte) (*Document, error) {
	documents, err := Parse(name, data)
	switch {
	case err != nil:
		return nil, err
	case len(documents) > 1:
		return nil, &Error{File: name, Line: documents[1].root.Line, Err: errors.New("a second document begins, and only one is allowed here")}
	case len(documents) == 0:
		return &Document{file: name, root: &yaml.Node{Kind: yaml.MappingNode}, lines: map[string]int{}}, nil
	}
	return documents[0], nil
}

// FromNode is a document that some other YAML decoder has parsed.
func FromNode(name string, node *yaml.Node) (*Document, error) {
	budget := maxValues
	if err := measure(node, 0, &budget); err != nil {
		err.File = name
		return nil, err
	}
	return &Document{file: name, root: node, lines: map[string]int{}}, nil
}

// FromSetting is a document that sets one key, such as "log.level", from a flag or the environment.
// A list is written with commas, or in YAML's brackets.
func FromSetting(name string, setting Setting, text string) (*Document, error) {
	node := stringNode(text)
	if setting.List {
		if !strings.HasPrefix(strings.TrimSpace(text), "[") {
			text = "[" + text + "]"
		}
		list, err := ParseOne(name, []byte(text))
		if err != nil {
			return nil, err
		}
		node = list.root
		forgetLines(node)
	}
	keys := strings.Split(setting.Key, ".")
	for i := len(keys) - 1; i >= 0; i-- {
		node = &yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{stringNode(keys[i]), node}}
	}
	return FromNode(name, node)
}

func forgetLines(node *yaml.Node) {
	node.Line = 0
	for _, child := range node.Content {
		forgetLines(child)
	}
}

// measure walks a document with its aliases expanded, and gives up as soon as it is too large or too deep.
func measure(node *yaml.Node, depth int, budget *int) *Error {
	const bytesPerValue = 64
	*budget -= 1 + len(node.Value)/bytesPerValue
	switch {
	case *budget < 0:
		return &Error{Line: node.Line, Err: fmt.Errorf("the file expands to more than the limit of %d values", maxValues)}
	case depth > maxDepth:
		return &Error{Line: node.Line, Err: fmt.Errorf("values nest deeper than the limit of %d levels, or an alias contains itself", maxDepth)}
	case node.Kind == yaml.AliasNode:
		return measure(node.Alias, depth+1, budget)
	}
	for _, child := range node.Content {
		if err := measure(child, depth+1, budget); err != nil {
			return err
		}
	}
	return nil
}

// Root is the whole document.
func (d *Document) Root() Value { return d.value(d.root, "", d.root.Line) }

// Decode fills target, which is a pointer. What the document leaves out keeps its value; a list is replaced whole.
func (d *Document) Decode(target any) error { return d.Root().Decode(target) }

// Gave reports whether Decode took a value for a key such as "cells[0].tac".
func (d *Document) Gave(key string) bool {
	_, given := d.lines[key]
	return given
}

// Locate adds the file and the line to an error of validation. It returns nil for nil.
func (d *Document) Locate(err error) error {
	if err == nil {
		return nil
	}
	located := Error{Err: err}
	if known, ok := errors.AsType[*Error](err); ok {
		located = *known
	}
	if located.File == "" {
		located.File, located.Line = d.file, d.Line(located.Key)
	}
	return &located
}

// Line is the line of a key, or of the nearest one around it that the file has.
func (d *Document) Line(key string) int {
	for key != "" {
		if line, given := d.lines[key]; given {
			return line
		}
		key = key[:max(strings.LastIndexAny(key, ".["), 0)]
	}
	return d.root.Line
}
