package yamlfile

import (
	"encoding"
	"reflect"
	"slices"
	"strings"
)

// Decode fills target, which is a pointer.
func (v Value) Decode(target any) error { return v.decode(reflect.ValueOf(target).Elem(), Field{}) }

func (v Value) decode(target reflect.Value, field Field) error {
	v.document.lines[v.key] = v.line
	if reader, ok := reflect.TypeAssert[Reader](target.Addr()); ok {
		if err := reader.ReadYAML(v); err != nil {
			return v.Fail(err)
		}
		return nil
	}
	switch t := target.Type(); {
	case t.Kind() == reflect.Pointer:
		target.Set(reflect.New(t.Elem()))
		return v.decode(target.Elem(), field)
	case hasKeys(t):
		return v.decodeStruct(target)
	case isList(t):
		return v.decodeList(target, field)
	}
	text, err := v.text()
	if err != nil {
		return err
	}
	if field.Read == "prose" && v.node.Style == 0 && numberComment.MatchString(v.node.LineComment) {
		return v.Failf("YAML takes %s for a comment: put quotes around the text", numberComment.FindString(v.node.LineComment))
	}
	if err := setScalar(target, text, field); err != nil {
		return v.Fail(err)
	}
	return nil
}

func (v Value) decodeList(target reflect.Value, field Field) error {
	if field.Read == "list" && !v.IsList() {
		return v.Failf("expected a list in brackets, with each word as an entry of its own")
	}
	items := v.items()
	target.SetZero()
	if len(items) > 0 {
		target.Set(reflect.MakeSlice(target.Type(), len(items), len(items)))
	}
	for i, item := range items {
		if err := item.decode(target.Index(i), Field{}); err != nil {
			return err
		}
	}
	return nil
}

func (v Value) decodeStruct(target reflect.Value) error {
	fields := Fields(target.Type())
	if !v.IsMap() {
		return v.Failf("expected keys, each followed by a colon and a space: %s", strings.Join(names(fields), ", "))
	}
	seen := make([]*Entry, len(fields))
	for _, entry := range v.Entries() {
		wanted := fold(entry.Name)
		at := slices.IndexFunc(fields, func(f Field) bool { return f.isCalled(wanted) })
		switch {
		case v.key == "" && entry.Name == "$schema":
			continue
		case at < 0:
			return entry.unknown(fields)
		case seen[at] != nil && entry.merged:
			continue
		case seen[at] != nil:
			return entry.Value.Failf("%s is given twice, first on line %d", fields[at].Name, seen[at].Value.line)
		}
		seen[at] = &entry
		field := fields[at]
		if value := entry.Value.Named(field.Name); !value.leavesOut(field.Type) {
			if err := value.decode(target.FieldByIndex(field.index), field); err != nil {
				return err
			}
		}
	}
	return nil
}

// leavesOut reports whether the value is as good as no key at all: null, or a section whose lines are all commented out.
func (v Value) leavesOut(t reflect.Type) bool {
	switch {
	case !isNull(v.node):
		return false
	case isBlank(v.node):
		return hasKeys(t) || isList(t)
	case isList(t) && readsText(t.Elem()):
		// "ciphering: null" names an algorithm.
		return reflect.New(t.Elem()).Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(v.node.Value)) != nil
	default:
		return true
	}
}

func (e Entry) unknown(fields []Field) error {
	// What follows the colon is left out, since it may be a secret.
	if name, _, glued := strings.Cut(e.Name, ":"); glued {
		return e.Value.Failf("put a space after the colon of %q", name)
	}
	if strings.ContainsAny(e.Name, "\u00a0\u200b") {
		return e.Value.Failf("the key %q holds a no-break or zero-width space: type plain spaces", e.Name)
	}
	if near := Nearest(e.Name, names(fields)); near != "" {
		return e.Value.Failf("unknown key %q: did you mean %q?", e.Name, near)
	}
	for _, field := range fields {
		if hasKeys(field.Type) && slices.ContainsFunc(Fields(field.Type), func(f Field) bool { return fold(f.Name) == fold(e.Name) }) {
			return e.Value.Failf("unknown key %q: it belongs under %q", e.Name, field.Name)
		}
	}
	return e.Value.Failf("unknown key %q: the keys here are %s", e.Name, strings.Join(names(fields), ", "))
}

func names(fields []Field) []string {
	list := make([]string, len(fields))
	for i, field := range fields {
		list[i] = field.Name
	}
	return list
}
