package schema

import (
	"net/netip"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"corestub/internal/base/ability"
	"corestub/internal/base/ident"
	"corestub/internal/base/secret"
	"corestub/internal/base/yamlfile"
	"corestub/internal/bench/scenario"
	"corestub/internal/network/action"
	"corestub/internal/network/fault"
	"corestub/internal/network/settings"
	"corestub/internal/wire/nas"
)

type object = map[string]any

const duration = `(\d*\.?\d+ *[a-zµ]+ *)+|0`

// digits is text that an editor takes for a number when it has no quotes.
func digits(pattern string) object {
	return object{"type": []string{"string", "number"}, "pattern": "^(" + pattern + ")$"}
}

func text(pattern string) object { return object{"type": "string", "pattern": "^(" + pattern + ")$"} }

func either(forms ...object) object { return object{"anyOf": forms} }

func listOf(item object) object { return object{"type": "array", "items": item} }

func closed(properties object) object {
	return object{"type": "object", "properties": properties, "additionalProperties": false}
}

// textForms is the types that read text of their own.
func textForms() map[reflect.Type]object {
	const hex = `(0[xX])?[0-9A-Fa-f :]+`
	return map[reflect.Type]object{
		reflect.TypeFor[time.Duration]():   either(text(duration), object{"const": 0}),
		reflect.TypeFor[nas.Timer]():       either(text(duration+"|deactivated"), object{"const": 0}),
		reflect.TypeFor[nas.Algorithm]():   either(text(`[0-3]|null|snow3g|aes|zuc|[ne][ei]a[0-3]`), object{"enum": []int{0, 1, 2, 3}}),
		reflect.TypeFor[ident.PLMN]():      digits(`\d{3}[-/]?\d{2,3}`),
		reflect.TypeFor[ident.IMSI]():      digits(`(imsi-)?\d{6,15}`),
		reflect.TypeFor[ident.PEI]():       digits(`(imei-|imeisv-)?\d{15,16}`),
		reflect.TypeFor[ident.Slice]():     digits(`\d{1,3}(-[0-9A-Fa-f]{1,6})?`),
		reflect.TypeFor[ident.Octets]():    digits(hex),
		reflect.TypeFor[secret.Key]():      digits(hex),
		reflect.TypeFor[secret.Password](): digits(`[!-~]*`),
		reflect.TypeFor[fault.Cause]():     either(object{"type": "integer", "minimum": 1, "maximum": 699}, object{"type": "string"}),
		reflect.TypeFor[netip.Addr]():      {"type": "string"},
		reflect.TypeFor[netip.AddrPort]():  {"type": "string"},
		reflect.TypeFor[netip.Prefix]():    {"type": "string"},
	}
}

// keyForms is the plain strings that have a form all the same.
func keyForms() map[string]object {
	return map[string]object{
		"mcc": digits(`\d{3}`), "mnc": digits(`\d{2,3}`), "number": digits(`\d{1,20}`), "profile": {"enum": []string{"a", "b"}},
		"abilities":     listOf(object{"enum": ability.Ability("").Values()}),
		"lacks":         listOf(object{"enum": ability.Ability("").Values()}),
		"capture-bytes": either(object{"type": "integer", "minimum": 1}, text(`\d+ *([kKMG]i?)?B`)),
	}
}

var requiredKeys = map[string][]string{
	"faults[]": {"on", "do"}, "cells[]": {"name"}, "home-network-keys[]": {"profile", "private"}, "emergency.numbers[]": {"number"},
}

// generator makes a schema. It fails the test for a key that the manual does not explain.
type generator struct {
	t       *testing.T
	meaning map[string]string
	used    map[string]bool
}

func (g *generator) describe(schema object, path string, optional bool) object {
	if g.used[path] = true; g.meaning[path] != "" {
		schema["description"] = g.meaning[path]
	} else if !optional {
		g.t.Errorf("no table in docs/ has the key %s", path)
	}
	return schema
}

func (g *generator) of(t reflect.Type, path string) object {
	if form := textForms()[t]; form != nil {
		return form
	}
	if enum, ok := reflect.TypeAssert[yamlfile.Enum](reflect.Zero(t)); ok {
		return object{"enum": enum.Values()}
	}
	switch t {
	case reflect.TypeFor[settings.PLMN]():
		return either(g.of(reflect.TypeFor[ident.PLMN](), path), g.keys(reflect.TypeFor[settings.PLMNForm](), path))
	case reflect.TypeFor[settings.EmergencyNumber]():
		return either(keyForms()["number"], g.keys(t, path))
	case reflect.TypeFor[scenario.Step]():
		return g.step()
	}
	return g.ofKind(t, path)
}

func (g *generator) ofKind(t reflect.Type, path string) object {
	switch t.Kind() {
	case reflect.Pointer:
		return g.of(t.Elem(), path)
	case reflect.Struct:
		return g.keys(t, path)
	case reflect.Slice:
		return listOf(g.of(t.Elem(), path+"[]"))
	case reflect.String:
		return object{"type": "string"}
	case reflect.Bool:
		return object{"type": "boolean"}
	case reflect.Float64:
		return either(object{"type": "number", "minimum": 0}, text(`\d*\.?\d+ *%`))
	default:
		return object{"type": "integer", "minimum": 0}
	}
}

func (g *generator) keys(t reflect.Type, path string) object {
	properties := object{}
	if len(yamlfile.Fields(t)) == 0 {
		g.t.Errorf("%s has the type %s, for which textForms has no entry", path, t)
	}
	for _, field := range yamlfile.Fields(t) {
		key := strings.TrimPrefix(path+"."+field.Name, ".")
		schema := keyForms()[field.Name]
		switch {
		case field.Read == "list":
			schema = listOf(object{"type": []string{"string", "number"}})
		case field.Read == "positive":
			schema = object{"type": "integer", "minimum": 1}
		case schema == nil:
			schema = g.of(field.Type, key)
		}
		// A section is explained by its keys.
		schema = g.describe(schema, key, schema["properties"] != nil)
		for _, name := range append([]string{field.Name}, field.Also...) {
			properties[name] = schema
		}
	}
	schema := closed(properties)
	if required := requiredKeys[path]; required != nil {
		schema["required"] = required
	}
	return schema
}

func (g *generator) step() object {
	arguments := object{
		"cells": listOf(object{"type": "string"}),
		"dial":  keyForms()["number"],
		"bar":   object{"enum": []string{"all", "except-emergency", "none"}},
		"lose":  g.of(reflect.TypeFor[scenario.LostMessage](), ""),
		"wait":  g.of(reflect.TypeFor[time.Duration](), ""),
		"await": g.of(reflect.TypeFor[scenario.Milestone](), ""),
	}
	for _, a := range action.All() {
		if a.Variants != nil {
			arguments[a.Name] = object{"enum": a.Variants}
		}
	}
	var forms []object
	for _, verb := range scenario.Verb("").Values() {
		if argument, ok := arguments[verb].(object); ok {
			g.describe(argument, "steps[]."+verb, false)
		}
		if arguments[verb] == nil || verb == "dial" || action.Named(verb) != nil {
			forms = append(forms, g.describe(object{"const": verb}, "steps[]."+verb, false))
		}
	}
	withValue := closed(arguments)
	withValue["minProperties"], withValue["maxProperties"] = 1, 1
	return either(slices.Concat(forms, []object{withValue})...)
}
