package config

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// column is what a column of a subscriber file holds, by its name in srsepc's user_db.csv.
type column string

const (
	authColumn     column = "Auth"
	imsiColumn     column = "IMSI"
	keyColumn      column = "Key"
	opTypeColumn   column = "OP_Type"
	eitherOPColumn column = "OP/OPc"
	opColumn       column = "OP"
	opcColumn      column = "OPc"
	amfColumn      column = "AMF"
	sqnColumn      column = "SQN"
)

// headings is what vendors and other cores call the columns, in lower case and without punctuation.
var headings = map[string]column{
	"imsi": imsiColumn, "supi": imsiColumn,
	"ki": keyColumn, "k": keyColumn, "key": keyColumn, "authkey": keyColumn, "kikey": keyColumn,
	"op": opColumn, "opc": opcColumn, "opckey": opcColumn, "opopc": eitherOPColumn, "opcop": eitherOPColumn, "optype": opTypeColumn,
	"amf": amfColumn, "sqn": sqnColumn, "auth": authColumn, "algo": authColumn, "algorithm": authColumn,
}

// layout is the index of each column that is read.
type layout map[column]int

// width is how many cells a row needs. One that ends before a column of the header has been cut short.
func (l layout) width() int { return slices.Max(slices.Collect(maps.Values(l))) + 1 }

const knownLayouts = "it needs a header that names IMSI, Ki and OPc or OP; without one, the columns are IMSI,Ki,OPc " +
	"or srsepc's Name,Auth,IMSI,Key,OP_Type,OP/OPc,AMF,SQN, and any other line begins with #"

var (
	userDBLayout = layout{authColumn: 1, imsiColumn: 2, keyColumn: 3, opTypeColumn: 4, eitherOPColumn: 5, amfColumn: 6, sqnColumn: 7}

	notInHeading = regexp.MustCompile(`\(.*\)|\[.*\]|[^a-z0-9]`)
	hexKey       = regexp.MustCompile(`^(0[xX])?[[:xdigit:]]{32}$`)
	iccid        = regexp.MustCompile(`^89\d{16,18}[fF]?$`)
	longNumber   = regexp.MustCompile(`^(?:imsi-|0[xX])?[[:xdigit:]]{13}`)
)

func hasLongNumber(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool { return longNumber.MatchString(cell) || scientific.MatchString(cell) })
}

// layoutOfHeader is nil for a row that is no header.
func layoutOfHeader(cells []string) (_ layout, err error) {
	if hasLongNumber(cells) {
		return nil, nil
	}
	found, encrypted := layout{}, false
	for i, cell := range cells {
		heading := notInHeading.ReplaceAllString(strings.ToLower(cell), "")
		encrypted = encrypted || heading == "eki"
		c, known := headings[heading]
		if earlier, twice := found[c]; twice {
			err = fmt.Errorf("columns %d and %d could both be the %s: rename one", earlier+1, i+1, c)
		} else if known {
			found[c] = i
		}
	}
	_, hasIMSI := found[imsiColumn]
	_, hasKey := found[keyColumn]
	switch {
	case !hasIMSI || len(cells) == 1:
		return nil, nil
	case hasKey:
		return found, err
	case encrypted:
		return found, errors.New("eKi is encrypted with the vendor's transport key: Ki is needed in the clear")
	case found[imsiColumn] == userDBLayout[imsiColumn] && len(cells) >= userDBLayout.width():
		return nil, nil // srsepc's columns, under names of the user's own
	default:
		return found, errors.New("the header has no column Ki, K or Key")
	}
}

func inUserDBOrder(cells []string) bool {
	at := userDBLayout[authColumn]
	return len(cells) > at && slices.Contains([]string{"xor", "mil", "milenage"}, strings.ToLower(cells[at]))
}

// layoutOfRow knows the orders that need no header.
func layoutOfRow(cells []string) (layout, error) {
	if inUserDBOrder(cells) {
		return userDBLayout, nil
	}
	var filled []int
	for i, cell := range cells {
		if cell != "" && !iccid.MatchString(cell) {
			filled = append(filled, i)
		}
	}
	if len(filled) == 3 && !hexKey.MatchString(cells[filled[0]]) {
		return layout{imsiColumn: filled[0], keyColumn: filled[1], opcColumn: filled[2]}, nil
	}
	return nil, errors.New("cannot tell the columns apart: " + knownLayouts)
}
