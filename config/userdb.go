package config

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/base/secret"
	"corestub/internal/base/yamlfile"
	"corestub/internal/network/settings"
)

// parseTable reads subscribers from a SIM vendor's file or from srsepc's user_db.csv, as a spreadsheet saves them.
func parseTable(name string, data []byte) ([]settings.Subscriber, error) {
	if strings.HasPrefix(string(data), "PK\x03\x04") || strings.HasPrefix(string(data), "\xd0\xcf\x11\xe0") {
		return nil, &yamlfile.Error{File: name, Err: errors.New("this is a workbook: save it as CSV, with every column formatted as text")}
	}
	t := table{lines: map[ident.IMSI]int{}}
	for reader := newRowReader(yamlfile.Text(data)); ; {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, &yamlfile.Error{File: name, Err: err}
		}
		line, _ := reader.FieldPos(0)
		if err := t.add(trimCells(cells), line); err != nil {
			return nil, &yamlfile.Error{File: name, Line: line, Err: err}
		}
	}
	if len(t.subscribers) == 0 {
		return nil, &yamlfile.Error{File: name, Err: errors.New("holds no subscriber: " + knownLayouts)}
	}
	return t.subscribers, nil
}

var (
	// separator stands beside an IMSI or the heading of that column. Spreadsheets choose it by locale.
	separator = regexp.MustCompile(`(?i)(?:\bimsi|\d{13})["' ]*([,;\t|])|([,;\t|])["' =]*(?:imsi\b|\d{13})`)
	// commentLine is taken out before the CSV reader sees it, since a quote in it would swallow the rows below.
	commentLine = regexp.MustCompile(`(?m)^[ \t]*#.*$`)
	// cellError is what a spreadsheet saves for a formula that failed, such as #N/A or #VALUE!.
	cellError = regexp.MustCompile(`^#(N/A|NV|[A-Z/0]+[!?]|#{3,})$`)
	spaces    = regexp.MustCompile(` +`)
)

func newRowReader(text string) *csv.Reader {
	text = commentLine.ReplaceAllStringFunc(text, func(line string) string { return strings.ReplaceAll(line, `"`, "") })
	comma, rows := ',', commentLine.ReplaceAllString(text, "")
	if found := separator.FindStringSubmatch(rows); found != nil {
		comma = rune(cmp.Or(found[1], found[2])[0])
	} else if at := strings.IndexAny(rows, ";\t|,"); at >= 0 {
		comma = rune(rows[at])
	} else {
		text = spaces.ReplaceAllString(text, ",")
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.ReuseRecord = comma, -1, true, true
	return reader
}

// trimCells also takes off what makes a spreadsheet keep digits as text: '001 and ="001".
func trimCells(cells []string) []string {
	for i := range cells {
		cells[i] = strings.Trim(cells[i], " \t\u00a0\u200b\"'=")
	}
	return cells
}

type table struct {
	header      layout
	commented   bool // the header stood in a comment
	subscribers []settings.Subscriber
	lines       map[ident.IMSI]int
}

func (t *table) add(cells []string, line int) error {
	first := cmp.Or(cells...)
	isComment := strings.HasPrefix(first, "#") && (!cellError.MatchString(first) || !hasLongNumber(cells))
	switch header, err := layoutOfHeader(cells); {
	case header != nil && isComment:
		if err == nil && t.header == nil {
			t.header, t.commented = header, true
		}
		return nil
	case header != nil:
		t.header, t.commented = header, false
		return err
	case first == "" || isComment:
		return nil
	case len(t.subscribers) == 0 && !hasLongNumber(cells):
		return nil // a title, or headings in another language
	}
	columns, err := t.layoutOf(cells)
	if err != nil {
		return err
	}
	subscriber, err := row{columns, cells}.subscriber()
	if err != nil {
		return err
	}
	if earlier := t.lines[subscriber.IMSI]; earlier != 0 {
		return fmt.Errorf("%s is on line %d already", subscriber.IMSI, earlier)
	}
	t.subscribers, t.lines[subscriber.IMSI] = append(t.subscribers, subscriber), line
	return nil
}

// layoutOf goes by the header. A comment is no sure one, and gives way to srsepc's order where the row is in it.
func (t *table) layoutOf(cells []string) (layout, error) {
	if t.header != nil && (!t.commented || !inUserDBOrder(cells)) {
		return t.header, nil
	}
	return layoutOfRow(cells)
}

type row struct {
	layout layout
	cells  []string
}

// cell is empty where the file has no such column.
func (r row) cell(c column) string {
	if at, found := r.layout[c]; found && at < len(r.cells) {
		return r.cells[at]
	}
	return ""
}

func (r row) subscriber() (s settings.Subscriber, err error) {
	if needed := r.layout.width(); len(r.cells) < needed {
		return s, fmt.Errorf("has %d columns, and needs %d", len(r.cells), needed)
	}
	for _, read := range []func(*settings.Subscriber) error{r.readAlgorithm, r.readIMSI, r.readKeys, r.readAMF, r.readSQN} {
		if err := read(&s); err != nil {
			return s, err
		}
	}
	err = s.Validate()
	return s, err
}

func (r row) readAlgorithm(s *settings.Subscriber) error {
	if r.cell(authColumn) == "" {
		return nil
	}
	algorithm, err := yamlfile.Choose(r.cell(authColumn), s.Algorithm.Values())
	if s.Algorithm = settings.AuthAlgorithm(algorithm); err != nil {
		return fmt.Errorf("%s: column %d is neither mil nor xor", authColumn, r.layout[authColumn]+1)
	}
	return nil
}

const formatAsText = "a spreadsheet may have taken it for a number, so import the original file again with that column as text"

var (
	// A spreadsheet shows a number of more than 11 digits in this way, and saves what it shows.
	scientific = regexp.MustCompile(`^\d([.,]\d+[eE]\+?|[eE]\+)\d+$`)
	// An IMSI without its leading zeros, or with decimals or groups of digits.
	imsiAsNumber = regexp.MustCompile(`^\d{13,14}$|^\d+([.,]\d+)+$`)
	// What comes of formatting 9.997E+14, or a key of decimal digits, as a whole number.
	roundedIMSI = regexp.MustCompile(`^[1-9]\d{5}0{9}$`)
	roundedKey  = regexp.MustCompile(`^[1-9]\d{13}[1-9]0{17}$`)
)

// isVendors is false for srsepc's own file, in which people type round values on purpose.
func (r row) isVendors() bool { return r.cell(opTypeColumn) == "" }

func (r row) readIMSI(s *settings.Subscriber) error {
	text := r.cell(imsiColumn)
	switch {
	case scientific.MatchString(text) || imsiAsNumber.MatchString(text) && len(text) < 24:
		return fmt.Errorf("IMSI %s is not 15 digits: %s", text, formatAsText)
	case roundedIMSI.MatchString(text) && r.isVendors():
		return fmt.Errorf("IMSI %s looks rounded: %s. If it is right, list it under subscribers", text, formatAsText)
	case hexKey.MatchString(text):
		return fmt.Errorf("IMSI: column %d holds a key", r.layout[imsiColumn]+1)
	}
	return yamlfile.Under(string(imsiColumn), s.IMSI.UnmarshalText([]byte(text)))
}

// readKeys prefers OPc where a file has OP too, since that is what the card holds.
func (r row) readKeys(s *settings.Subscriber) (err error) {
	if s.Key, err = r.key(keyColumn); err != nil {
		return err
	}
	switch {
	case r.cell(opTypeColumn) != "":
		keyType, err := yamlfile.Choose(r.cell(opTypeColumn), operatorKeyType("").Values())
		if err != nil {
			return fmt.Errorf("%s: column %d is neither op nor opc", opTypeColumn, r.layout[opTypeColumn]+1)
		}
		key, err := r.key(r.operatorKeyColumn())
		operatorKeyType(keyType).assign(s, key)
		return err
	case r.cell(opcColumn) != "":
		s.OPc, err = r.key(opcColumn)
	case r.cell(opColumn) != "":
		s.OP, err = r.key(opColumn)
	case r.cell(eitherOPColumn) != "":
		err = fmt.Errorf("%s could be either: head the column OP or OPc, or give %s", eitherOPColumn, opTypeColumn)
	}
	return err
}

// operatorKeyColumn is the one that OP_Type speaks of.
func (r row) operatorKeyColumn() column {
	switch {
	case r.cell(eitherOPColumn) != "":
		return eitherOPColumn
	case r.cell(opColumn) != "" && (r.cell(opcColumn) == "" || strings.EqualFold(r.cell(opTypeColumn), "op")):
		return opColumn
	default:
		return opcColumn
	}
}

func (r row) key(c column) (key secret.Key, err error) {
	text := r.cell(c)
	if scientific.MatchString(text) || roundedKey.MatchString(text) && r.isVendors() {
		return nil, fmt.Errorf("%s has been rounded: %s", c, formatAsText)
	}
	err = key.UnmarshalText([]byte(text))
	return key, yamlfile.Under(string(c), err)
}

func (r row) readAMF(s *settings.Subscriber) error {
	text := r.cell(amfColumn)
	if text != "" && (s.AMF.UnmarshalText([]byte(text)) != nil || len(s.AMF) != 2) {
		return fmt.Errorf("%s: column %d is not 4 hex digits", amfColumn, r.layout[amfColumn]+1)
	}
	return nil
}

func (r row) readSQN(s *settings.Subscriber) (err error) {
	text := strings.TrimPrefix(strings.ToLower(cmp.Or(r.cell(sqnColumn), "0")), "0x")
	if s.SQN, err = strconv.ParseUint(text, 16, 48); err != nil {
		return fmt.Errorf("%s: column %d is not up to 12 hex digits", sqnColumn, r.layout[sqnColumn]+1)
	}
	return nil
}
