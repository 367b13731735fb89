package config

import (
	"errors"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/base/secret"
	"corestub/internal/base/yamlfile"
	"corestub/internal/network/settings"
)

// maxUserDB has room for a quarter of a million rows.
const maxUserDB = 32 << 20

// MaxFileSize is the limit on a file of that name: a user_db.csv may be larger than YAML.
func MaxFileSize(name string) int {
	if isCSV(name) {
		return maxUserDB
	}
	return yamlfile.MaxSize
}

func (c *Config) importSubscribers() error {
	if len(c.SubscriberFiles) == 0 {
		return nil
	}
	known := map[ident.IMSI]bool{}
	for _, subscriber := range c.Subscribers {
		known[subscriber.IMSI] = subscriber.Count <= 1
	}
	for i, path := range c.SubscriberFiles {
		key := yamlfile.Item("subscriber-files", i)
		data, err := yamlfile.ReadFile(path, MaxFileSize(path))
		if err != nil {
			return &yamlfile.Error{Key: key, Err: err}
		}
		imported, err := ParseSubscribers(path, data)
		if err != nil {
			return err
		}
		for _, subscriber := range imported {
			if known[subscriber.IMSI] {
				return yamlfile.Errorf(key, "%s, in %s, is a subscriber already", subscriber.IMSI, path)
			}
			known[subscriber.IMSI] = true
		}
		c.Subscribers = append(c.Subscribers, imported...)
	}
	return nil
}

// IsSubscriberFile reports whether a file is a table of subscribers, or a UERANSIM UE file, by its supi.
func IsSubscriberFile(name string, data []byte) bool {
	return isTable(name, data) || ueransimFile(name, data) != nil
}

func isCSV(name string) bool {
	base := strings.ToLower(filepath.Base(name))
	return strings.Contains(base, ".csv") || slices.Contains([]string{".tsv", ".xls", ".xlsx", ".ods"}, filepath.Ext(base))
}

// isTable goes by the name. A .txt may be YAML too, and is a table if it begins like one.
func isTable(name string, data []byte) bool {
	return isCSV(name) || strings.EqualFold(filepath.Ext(name), ".txt") && tableStart.MatchString(yamlfile.Text(data))
}

var tableStart = regexp.MustCompile(`(?i)\A(?:\s*#.*\n)*[^:{]*[[:xdigit:]]{32}`)

func ueransimFile(name string, data []byte) *yamlfile.Document {
	if document, err := yamlfile.ParseOne(name, data); err == nil {
		if _, found := document.Root().Get("supi"); found {
			return document
		}
	}
	return nil
}

// ParseSubscribers reads a SIM vendor's table or srsepc's user_db.csv, if the name has ".csv" in it, or else UERANSIM's UE file.
func ParseSubscribers(name string, data []byte) ([]settings.Subscriber, error) {
	if isTable(name, data) {
		return parseTable(name, data)
	}
	document, err := yamlfile.ParseOne(name, data)
	if err != nil {
		return nil, err
	}
	subscriber, err := readUERANSIM(document.Root())
	if err == nil {
		err = subscriber.Validate()
	}
	if err != nil {
		return nil, document.Locate(err)
	}
	return []settings.Subscriber{subscriber}, nil
}

// operatorKeyType says what the operator's key in an imported file is.
type operatorKeyType string

func (operatorKeyType) Values() []string { return []string{"op", "opc"} }

func (t operatorKeyType) assign(s *settings.Subscriber, key secret.Key) {
	if t == "op" {
		s.OP = key
	} else {
		s.OPc = key
	}
}

// readUERANSIM takes the USIM out of a UE file, and passes over its other keys.
func readUERANSIM(root yamlfile.Value) (settings.Subscriber, error) {
	var (
		s           settings.Subscriber
		operatorKey secret.Key
		keyType     operatorKeyType
	)
	for _, field := range []struct {
		key    string
		target any
	}{{"supi", &s.IMSI}, {"key", &s.Key}, {"op", &operatorKey}, {"opType", &keyType}, {"amf", &s.AMF}} {
		value, found := root.Get(field.key)
		if !found && field.key != "amf" {
			return s, errors.New("not a UERANSIM UE file with a USIM: it has no " + field.key + " (a user_db.csv needs .csv in its name)")
		}
		if found {
			if err := value.Decode(field.target); err != nil {
				return s, err
			}
		}
	}
	keyType.assign(&s, operatorKey)
	return s, nil
}
