package report

import (
	"bytes"
	"encoding/json"
	"iter"
	"slices"
)

// fragment is a value within a JSON file, with the text that makes it a whole file in which it has the same place.
type fragment struct {
	offset        int
	key           string // in its object
	text          []byte
	before, after []byte
}

// parts yields the members of an object or the elements of an array. The text must be valid JSON.
func (f fragment) parts() iter.Seq[fragment] {
	return func(yield func(fragment) bool) {
		decoder := json.NewDecoder(bytes.NewReader(f.text))
		first, _ := decoder.Token()
		for _, nests := first.(json.Delim); nests && decoder.More(); {
			key, opening, closing := "", []byte("["), []byte("]")
			if first == json.Delim('{') {
				token, _ := decoder.Token()
				key, _ = token.(string)
				quoted, _ := json.Marshal(key)
				opening, closing = slices.Concat([]byte("{"), quoted, []byte(":")), []byte("}")
			}
			var value json.RawMessage
			if decoder.Decode(&value) != nil {
				return
			}
			offset := f.offset + int(decoder.InputOffset()) - len(value)
			if !yield(fragment{offset, key, value, slices.Concat(f.before, opening), slices.Concat(closing, f.after)}) {
				return
			}
		}
	}
}

// blame finds the innermost value that fails on its own. encoding/json gives no position for
// what a type's own parser refuses, such as a PLMN or a timer.
func (f *jsonFile) blame(err error, parse func([]byte) error) (offset int, cause error) {
	const deepest = 8
	culprit := fragment{text: f.text}
	for range deepest {
		found := false
		for part := range culprit.parts() {
			if own := parse(slices.Concat(part.before, part.text, part.after)); own != nil {
				culprit, err, found = part, own, true
				break
			}
		}
		if !found {
			break
		}
	}
	return culprit.offset, err
}

// element is the offset of an element of a top-level list.
func (f *jsonFile) element(key string, index int) int {
	for member := range (fragment{text: f.text}).parts() {
		if member.key != key {
			continue
		}
		for element := range member.parts() {
			if index--; index < 0 {
				return element.offset
			}
		}
	}
	return 0
}
