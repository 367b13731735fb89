package yamlfile

import (
	"encoding"
	"reflect"
	"slices"
	"strings"
	"sync"
)

// Field is a key of a struct. Beside `yaml`, these tags count:
//
//	also:"t3402"  other names for the key, with commas between them
//	read:"list"   a lone value does not stand for a list of one
//	read:"bytes"  the number may have a unit, such as MiB
//	read:"positive" 0 is refused, since it would pass for a key left out
//	read:"prose"  an unquoted #54 in the text is refused, since YAML would cut it off
type Field struct {
	Name  string
	Also  []string
	Read  string
	Type  reflect.Type
	index []int
}

var fieldCache sync.Map

// Fields lists the keys of a struct, those of inline structs included.
func Fields(t reflect.Type) []Field {
	if cached, ok := fieldCache.Load(t); ok {
		return cached.([]Field)
	}
	var fields []Field
	for field := range t.Fields() {
		name, option, _ := strings.Cut(field.Tag.Get("yaml"), ",")
		if option == "inline" {
			for _, inner := range Fields(field.Type) {
				inner.index = slices.Concat(field.Index, inner.index)
				fields = append(fields, inner)
			}
		} else if name != "" && name != "-" {
			also := strings.FieldsFunc(field.Tag.Get("also"), func(r rune) bool { return r == ',' })
			fields = append(fields, Field{name, also, field.Tag.Get("read"), field.Type, field.Index})
		}
	}
	fieldCache.Store(t, fields)
	return fields
}

// Setting is a key that takes one value or one list.
type Setting struct {
	Key  string // such as "log.level"
	List bool
}

// Settings lists the keys of a struct and of the structs within it, down to single values and lists.
func Settings(t reflect.Type) []Setting {
	var settings []Setting
	for _, field := range Fields(t) {
		if !hasKeys(field.Type) {
			settings = append(settings, Setting{field.Name, isList(field.Type)})
			continue
		}
		for _, inner := range Settings(field.Type) {
			settings = append(settings, Setting{join(field.Name, inner.Key), inner.List})
		}
	}
	return settings
}

func readsText(t reflect.Type) bool {
	return reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextUnmarshaler]())
}

func hasKeys(t reflect.Type) bool { return t.Kind() == reflect.Struct && !readsText(t) }

func isList(t reflect.Type) bool { return t.Kind() == reflect.Slice && !readsText(t) }

// isCalled takes a folded name.
func (f Field) isCalled(name string) bool {
	return fold(f.Name) == name || slices.ContainsFunc(f.Also, func(other string) bool { return fold(other) == name })
}
