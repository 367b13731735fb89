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

// The columns of srsepc's user_db.csv. QCI and IP_alloc follow, and are not used.
const (
	authColumn = iota + 1
	imsiColumn
	keyColumn
	opTypeColumn
	opColumn
	amfColumn
	sqnColumn
	neededColumns
)

const columns = "Name,Auth,IMSI,Key,OP_Type,OP/OPc,AMF,SQN"

var (
	// firstRow finds the separator, which spreadsheets choose by locale.
	firstRow = regexp.MustCompile(`(?im)^[^#\n]*?([,;\t|]) *"?(?:xor|mil|milenage)"? *[,;\t|]`)
	// shortIMSI is what is left of a test IMSI once a spreadsheet has taken it for a number.
	shortIMSI = regexp.MustCompile(`^\d{13,14}$|^\d[.,]\d+[eE]`)
)

func parseUserDB(name string, data []byte) ([]settings.Subscriber, error) {
	text := yamlfile.Text(data)
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comment, reader.FieldsPerRecord, reader.LazyQuotes, reader.ReuseRecord = '#', -1, true, true
	if row := firstRow.FindStringSubmatch(text); row != nil {
		reader.Comma = rune(row[1][0])
	}
	var subscribers []settings.Subscriber
	lines := map[ident.IMSI]int{}
	for {
		row, err := reader.Read()
		switch {
		case errors.Is(err, io.EOF) && len(subscribers) == 0:
			return nil, &yamlfile.Error{File: name, Err: errors.New("holds no subscriber")}
		case errors.Is(err, io.EOF):
			return subscribers, nil
		case err != nil:
			return nil, &yamlfile.Error{File: name, Err: err}
		case isDecoration(row):
			continue
		}
		line, _ := reader.FieldPos(0)
		subscriber, err := readRow(row)
		if first := lines[subscriber.IMSI]; err == nil && first != 0 {
			err = fmt.Errorf("%s is on line %d already", subscriber.IMSI, first)
		}
		if err != nil {
			return nil, &yamlfile.Error{File: name, Line: line, Err: err}
		}
		subscribers, lines[subscriber.IMSI] = append(subscribers, subscriber), line
	}
}

// isDecoration trims a row, and reports whether it is empty, a comment that a spreadsheet has quoted, or the header.
func isDecoration(row []string) bool {
	for i := range row {
		row[i] = strings.Trim(row[i], " \t\u00a0\"")
	}
	return cmp.Or(row...) == "" || strings.HasPrefix(row[0], "#") || strings.HasPrefix(row[0], "sep=") ||
		len(row) > imsiColumn && strings.EqualFold(row[imsiColumn], "imsi")
}

func readRow(row []string) (s settings.Subscriber, err error) {
	if len(row) < neededColumns {
		return s, fmt.Errorf("has %d columns, and needs %s", len(row), columns)
	}
	algorithm, err := yamlfile.Choose(row[authColumn], s.Algorithm.Values())
	if err != nil {
		return s, fmt.Errorf("the second column is %q, not mil or xor: the order is %s, and any other line begins with #", row[authColumn], columns)
	}
	if shortIMSI.MatchString(row[imsiColumn]) {
		return s, fmt.Errorf("IMSI %s is not 15 digits: a spreadsheet may have taken it for a number, so format that column as text", row[imsiColumn])
	}
	keyType, keyTypeErr := yamlfile.Choose(row[opTypeColumn], operatorKeyType("").Values())
	var operatorKey secret.Key
	amfErr := s.AMF.UnmarshalText([]byte(row[amfColumn]))
	if amfErr != nil || len(s.AMF) != 2 {
		amfErr = fmt.Errorf("%q is not 4 hex digits", row[amfColumn])
	}
	if s.SQN, err = strconv.ParseUint(strings.TrimPrefix(strings.ToLower(row[sqnColumn]), "0x"), 16, 48); err != nil {
		err = fmt.Errorf("%q is not up to 12 hex digits", row[sqnColumn])
	}
	if err := cmp.Or(
		yamlfile.Under("IMSI", s.IMSI.UnmarshalText([]byte(row[imsiColumn]))),
		yamlfile.Under("Key", s.Key.UnmarshalText([]byte(row[keyColumn]))),
		yamlfile.Under("OP_Type", keyTypeErr),
		yamlfile.Under("OP/OPc", operatorKey.UnmarshalText([]byte(row[opColumn]))),
		yamlfile.Under("AMF", amfErr),
		yamlfile.Under("SQN", err),
	); err != nil {
		return s, err
	}
	s.Algorithm = settings.AuthAlgorithm(algorithm)
	operatorKeyType(keyType).assign(&s, operatorKey)
	err = s.Validate()
	return s, err
}
