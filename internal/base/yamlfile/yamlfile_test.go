package yamlfile

import (
	"encoding/json"
	"fmt"
	"net/netip"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"corestub/internal/base/ident"
)

// cipher has a value that YAML takes for none.
type cipher uint8

func (c *cipher) UnmarshalText(text []byte) error {
	number := slices.Index([]string{"null", "snow3g", "aes"}, string(text))
	if number < 0 {
		number = slices.Index([]string{"0", "1", "2"}, string(text))
	}
	if number < 0 {
		return fmt.Errorf("%q is not a cipher", text)
	}
	*c = cipher(number)
	return nil
}

type sample struct {
	Title   string         `yaml:"title" read:"prose"`
	MNC     string         `yaml:"mnc"`
	On      bool           `yaml:"on"`
	Count   uint8          `yaml:"count" also:"n" read:"positive"`
	Size    int            `yaml:"size" read:"bytes"`
	Share   float64        `yaml:"share"`
	BackOff time.Duration  `yaml:"back-off"`
	RAT     ident.RAT      `yaml:"rat"`
	Key     ident.Octets   `yaml:"key"`
	Ciphers []cipher       `yaml:"ciphers"`
	Command []string       `yaml:"command" read:"list"`
	Socket  netip.AddrPort `yaml:"socket"`
	Parts   []part         `yaml:"parts"`
	Inner   part           `yaml:"inner"`
}

type part struct {
	Name  string `yaml:"name"`
	Level int    `yaml:"level"`
}

func decode(text string) (sample, error) {
	var s sample
	document, err := ParseOne("f.yaml", []byte(text))
	if err == nil {
		err = document.Decode(&s)
	}
	return s, err
}

func TestValuesAreReadAsTyped(t *testing.T) {
	for text, want := range map[string]sample{
		"mnc: 01":                         {MNC: "01"},
		"ON: Yes":                         {On: true},
		"n: 0x1F":                         {Count: 31},
		"count: 007":                      {Count: 7},
		"size: 2 MiB":                     {Size: 2 << 20},
		"size: 200_000":                   {Size: 200_000},
		"share: 25%":                      {Share: 0.25},
		"backOff: 2 min":                  {BackOff: 2 * time.Minute},
		"BACK_OFF: 1.5s":                  {BackOff: 1500 * time.Millisecond},
		"rat: LTE":                        {RAT: ident.EUTRA},
		"key: 00001234":                   {Key: ident.Octets{0, 0, 0x12, 0x34}},
		"key: 12e3":                       {Key: ident.Octets{0x12, 0xe3}},
		"key: 0xAB cd":                    {Key: ident.Octets{0xab, 0xcd}},
		"ciphers: null":                   {Ciphers: []cipher{0}},
		"ciphers: [aes, null]":            {Ciphers: []cipher{2, 0}},
		"command: [007, no, ' a ']":       {Command: []string{"007", "no", " a "}},
		"socket: :80":                     {Socket: netip.MustParseAddrPort("0.0.0.0:80")},
		"socket: localhost:80":            {Socket: netip.MustParseAddrPort("127.0.0.1:80")},
		"parts: {name: a}":                {Parts: []part{{Name: "a"}}},
		"parts:\n#  - name: a\ninner:":    {},
		"title: a # a remark":             {Title: "a"},
		"inner:\n\u00a0 name:\u00a0a":     {Inner: part{Name: "a"}},
		"# caf\xe9\nmnc: 01\n\x1a":        {MNC: "01"},
		"---\n# nothing\n---\nmnc: 01":    {MNC: "01"},
		"{\n\t\"mnc\":\"01\",\"n\":null}": {MNC: "01"},
		"$schema: x":                      {},
		"":                                {},
		"inner: &a {name: a, level: 1}\nparts: [*a, {level: 2, <<: *a}]": {Inner: part{"a", 1}, Parts: []part{{"a", 1}, {"a", 2}}},
	} {
		if got, err := decode(text); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %+v, %v", text, got, err)
		}
	}
}

func TestEncodingsAndLineEndsChangeNothing(t *testing.T) {
	encodings := []encoding.Encoding{unicode.UTF8, unicode.UTF8BOM}
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		encodings = append(encodings, unicode.UTF16(order, unicode.UseBOM), unicode.UTF16(order, unicode.IgnoreBOM),
			utf32.UTF32(utf32.Endianness(order), utf32.UseBOM), utf32.UTF32(utf32.Endianness(order), utf32.IgnoreBOM))
	}
	for _, encoding := range encodings {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			text, _ := encoding.NewEncoder().String("title: Zoë 緊急" + end + "mnc: 01" + end + "oops: 1" + end)
			got, err := decode(text)
			if got.Title != "Zoë 緊急" || got.MNC != "01" || !strings.HasPrefix(fmt.Sprint(err), "f.yaml:3: unknown key") {
				t.Errorf("%v, %q: got %+v, %v", encoding, end, got, err)
			}
		}
	}
}

func TestMistakesNameLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"back-off: 30":                  `f.yaml:2: back-off: "30" is ambiguous: give a unit`,
		"count: #54":                    `f.yaml:2: count: YAML takes #54 for a comment: write 54 or "#54"`,
		"inner: {level: #54}\nmnc: 01":  "f.yaml:2: YAML takes #54 for a comment",
		"title: rejected with #54 once": "f.yaml:2: title: YAML takes #54 for a comment",
		"back-of: 1s":                   `f.yaml:2: unknown key "back-of": did you mean "back-off"?`,
		"level: 1":                      `f.yaml:2: unknown key "level": it belongs under "inner"`,
		"parts:\n- name: a\n- zzz: 1":   `f.yaml:4: parts[1]: unknown key "zzz": the keys here are name, level`,
		"count: 1\nN: 2":                "f.yaml:3: count is given twice, first on line 2",
		"count: 012":                    "f.yaml:2: count: 012 is ambiguous: write 12 for decimal or 0x12 for hex",
		"count: 256":                    "f.yaml:2: count: 256 is too large: the most is 255",
		"count: 0":                      "f.yaml:2: count: give 1 or more",
		"size: -1":                      `f.yaml:2: size: "-1" is not a whole number`,
		"size: 99999999999 GiB":         "f.yaml:2: size: 99999999999 is too large",
		"share: .nan":                   "f.yaml:2: share: \".nan\" is not a fraction",
		"rat: n3iw":                     `f.yaml:2: rat: "n3iw" is unknown: did you mean "n3iwf"?`,
		"mnc:":                          "f.yaml:2: mnc: the value is missing",
		"mnc: [1]":                      "f.yaml:2: mnc: expected a single value",
		"mnc: !secret":                  "f.yaml:2: mnc: YAML takes ! for a tag",
		"mnc: *secret":                  "f.yaml:2: * refers to an anchor that does not exist",
		"title: caf\xe9":                "f.yaml:2: title: the value is not UTF-8",
		"title: a\x01":                  "f.yaml:2: this is not text",
		"command: adb shell":            "f.yaml:2: command: expected a list",
		"socket: 192.0.2.1":             `f.yaml:2: socket: "192.0.2.1" is not an IP address and a port`,
		"inner:\n\tname: a":             "f.yaml:3: YAML is indented with spaces",
		"inner: {name:secret}":          `f.yaml:2: inner: put a space after the colon of "name"`,
		"```yaml":                       "f.yaml:2: remove this line",
		"mnc: 01\n---\nmnc: 02":         "f.yaml:4: a second document begins",
	} {
		_, err := decode("# first line\n" + text)
		if got := fmt.Sprint(err); !strings.HasPrefix(got, want) || strings.Contains(got, "secret") {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestMessagesAreSafeToPrint(t *testing.T) {
	for text, unwanted := range map[string]string{
		"rat: 465B5CE8B199B49FAA5F0A2EE238A6BC":                  "B199",
		"count: 46 5B 5C E8 B1 99 B4 9F AA 5F 0A 2E E2 38 A6 BC": "B1 99",
		`"\e[2J": 1`:                        "\x1b",
		"rat: " + strings.Repeat("x", 5000): strings.Repeat("x", 600),
	} {
		if _, err := decode(text); err == nil || strings.Contains(err.Error(), unwanted) {
			t.Errorf("%.50q: got %v", text, err)
		}
	}
}

func TestLimits(t *testing.T) {
	bomb := "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 12; i++ {
		bomb += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 10))
	}
	for text, want := range map[string]string{
		bomb: "limit of 500000 values",
		"a: &a " + strings.Repeat("x", 1<<20) + "\nb: [" + strings.Repeat("*a, ", 100) + "]": "limit of 500000 values",
		"parts: &a [*a]":     "an alias contains itself",
		"inner: &a {<<: *a}": "an alias contains itself",
		strings.Repeat("[", 100) + strings.Repeat("]", 100): "limit of 32 levels",
		strings.Repeat("#", MaxSize+1):                      "limit of 2 MiB",
	} {
		if _, err := decode(text); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}

func TestReadFileNamesWhatIsWrong(t *testing.T) {
	folder := t.TempDir()
	large := filepath.Join(folder, "large.yaml")
	if err := os.WriteFile(large, make([]byte, 1<<20+1), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{large, folder, filepath.Join(folder, "absent.yaml")} {
		if _, err := ReadFile(path, 1<<20); !strings.HasPrefix(fmt.Sprint(err), path+": ") {
			t.Errorf("got %v", err)
		}
	}
}

func TestLocateFallsBackToTheEnclosingKey(t *testing.T) {
	document, _ := ParseOne("f.yaml", []byte("mnc: 01\nparts:\n  - name: a\n  - name: b\n    level: 1\n"))
	if err := document.Decode(&sample{}); err != nil {
		t.Fatal(err)
	}
	for index, want := range []string{"f.yaml:3: parts[0].level: bad", "f.yaml:5: parts[1].level: bad"} {
		if got := document.Locate(Under("parts", Under(Item("", index), Errorf("level", "bad")))); got.Error() != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}

func FuzzWhatIsReadIsWrittenBack(f *testing.F) {
	f.Add("title: 'a #1: b'\nmnc: 01\non: true\nn: 3\nsize: 1kB\nshare: 1e-9\nback-off: 90s\nrat: nr\nkey: 0012\nciphers: [0, 2]")
	f.Add("command: ['', 'null', '~', \"a\\r\\n\", '<<']\nsocket: '[::1]:1'\ninner: &a {name: '1'}\nparts: [*a, {}, {<<: [*a]}]")
	f.Fuzz(func(t *testing.T, text string) {
		first, err := decode(text)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "f.yaml") {
				t.Fatalf("no file in %q", err)
			}
			return
		}
		asYAML, err := Marshal(first)
		if err != nil || !json.Valid(JSON(first)) {
			t.Fatalf("%v, %s", err, JSON(first))
		}
		if second, err := decode(string(asYAML)); err != nil || string(JSON(second)) != string(JSON(first)) {
			t.Fatalf("%+v became %q, and that %+v, %v", first, asYAML, second, err)
		}
	})
}
