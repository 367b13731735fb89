package yamlfile

import (
	"bytes"
	"encoding"
	"encoding/json"
	"fmt"
	"net/netip"
	"reflect"
	"strings"
	"time"

	"corestub/internal/base/duration"

	"go.yaml.in/yaml/v3"
)

// Writer is a type that files hold in another form: the value that it returns.
type Writer interface{ WriteYAML() any }

// Node is a value as a file would hold it, without the keys that are empty.
func Node(value any) *yaml.Node { return encode(reflect.Indirect(reflect.ValueOf(value))) }

func encode(value reflect.Value) *yaml.Node {
	switch v := value.Interface().(type) {
	case Writer:
		return Node(v.WriteYAML())
	case time.Duration:
		return stringNode(duration.Format(v))
	case encoding.TextMarshaler:
		text, _ := v.MarshalText() // none of the types in files can fail
		return stringNode(string(text))
	}
	switch value.Kind() {
	case reflect.Pointer:
		// A pointer is there to tell false from absent, so all that it points to is spelt out.
		if hasKeys(value.Type().Elem()) {
			return encodeStruct(value.Elem(), true)
		}
		return encode(value.Elem())
	case reflect.Struct:
		return encodeStruct(value, false)
	case reflect.Map:
		return encodeMap(value)
	case reflect.Slice:
		node := &yaml.Node{Kind: yaml.SequenceNode}
		for _, item := range value.Seq2() {
			node.Content = append(node.Content, encode(item))
		}
		return node
	case reflect.String:
		return stringNode(value.String())
	default:
		return &yaml.Node{Kind: yaml.ScalarNode, Value: fmt.Sprint(value.Interface())}
	}
}

func encodeStruct(value reflect.Value, withEmpty bool) *yaml.Node {
	node := &yaml.Node{Kind: yaml.MappingNode}
	for _, field := range Fields(value.Type()) {
		if child := encodeField(value.FieldByIndex(field.index), withEmpty); child != nil {
			node.Content = append(node.Content, stringNode(field.Name), child)
		}
	}
	return node
}

// encodeField returns nil for a key that is to be left out.
func encodeField(value reflect.Value, withEmpty bool) *yaml.Node {
	t := value.Type()
	switch isEmpty := value.IsZero() || isList(t) && value.Len() == 0; {
	case withEmpty && hasKeys(t):
		return encodeStruct(value, true)
	case withEmpty && isEmpty && (t == reflect.TypeFor[netip.AddrPort]() || t == reflect.TypeFor[netip.Prefix]()):
		return stringNode(off)
	case isEmpty && (!withEmpty || readsText(t) || t.Kind() == reflect.String || t.Kind() == reflect.Pointer):
		return nil
	}
	if node := encode(value); node.Kind != yaml.MappingNode || len(node.Content) > 0 {
		return node
	}
	return nil
}

// encodeMap is for the maps of one key that Writers return.
func encodeMap(value reflect.Value) *yaml.Node {
	node := &yaml.Node{Kind: yaml.MappingNode}
	for key, inner := range value.Seq2() {
		node.Content = append(node.Content, encode(key), Node(inner.Interface()))
	}
	return node
}

func stringNode(text string) *yaml.Node {
	node := &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: text}
	if strings.Contains(text, "\n") || text == "<<" {
		node.Style = yaml.DoubleQuotedStyle
	}
	return node
}

// Marshal writes YAML that Decode reads back. What is short goes on one line.
func Marshal(value any) ([]byte, error) { return marshal(Node(value)) }

// MarshalWhole is Marshal for a struct whose defaults are not empty: outside lists, it spells out false, 0, none and [].
func MarshalWhole(value any) ([]byte, error) {
	return marshal(encodeStruct(reflect.Indirect(reflect.ValueOf(value)), true))
}

func marshal(node *yaml.Node) ([]byte, error) {
	for _, child := range node.Content {
		compact(child, node.Kind == yaml.SequenceNode)
	}
	var out bytes.Buffer
	encoder := yaml.NewEncoder(&out)
	encoder.SetIndent(2)
	if err := encoder.Encode(node); err != nil {
		return nil, err
	}
	err := encoder.Close()
	return out.Bytes(), err
}

// compact chooses between brackets and lines, and returns the width that the node has in brackets.
func compact(node *yaml.Node, inList bool) int {
	const lineWidth = 90
	width, flat := len(node.Value)+2, true
	for _, child := range node.Content {
		width += compact(child, node.Kind == yaml.SequenceNode)
		flat = flat && child.Kind == yaml.ScalarNode
	}
	isStep := inList && len(node.Content) == 2
	if width <= lineWidth && (node.Kind == yaml.SequenceNode && flat || node.Kind == yaml.MappingNode && !isStep) {
		node.Style = yaml.FlowStyle
	}
	return width
}

// JSON is Marshal in JSON.
func JSON(value any) []byte { return appendJSON(nil, Node(value)) }

func appendJSON(out []byte, node *yaml.Node) []byte {
	if node.Tag == "!!str" {
		quoted, _ := json.Marshal(node.Value) // a string cannot fail
		return append(out, quoted...)
	}
	if node.Kind == yaml.ScalarNode {
		return append(out, node.Value...)
	}
	brackets, separators := "[]", ",,"
	if node.Kind == yaml.MappingNode {
		brackets, separators = "{}", ",:"
	}
	out = append(out, brackets[0])
	for i, child := range node.Content {
		if i > 0 {
			out = append(out, separators[i%2])
		}
		out = appendJSON(out, child)
	}
	return append(out, brackets[1])
}
