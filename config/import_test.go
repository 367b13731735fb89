package config

import (
	"fmt"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"corestub/internal/testkit/testlab"
)

const (
	otherKey = "000102030405060708090a0b0c0d0e0f"
	firstUE  = "a,xor,001010000000011," + someKey + ",opc," + otherKey + ",9001,000000001234,7,dynamic\n"
	userDB   = "# Name,Auth,IMSI,Key,OP_Type,OP/OPc,AMF,SQN,QCI,IP_alloc\n" + firstUE +
		"b,mil,001010000000012," + someKey + ",op," + otherKey + ",8000,0000000000ff,9,172.16.0.2\n"
	ueFile = "supi: 'imsi-999700000000013'\nmcc: '999'\nkey: '" + someKey + "'\nop: '" + otherKey + "'\nopType: 'OP'\namf: '8000'\nsessions: [{type: IPv4}]\n"
)

func TestImportedSubscribersEqualTypedOnes(t *testing.T) {
	folder := t.TempDir()
	write(t, folder, "user_db.csv", userDB)
	write(t, folder, "ue.yaml", ueFile)
	c, err := Load(write(t, folder, "lab.yaml", "subscriber-files: [user_db.csv, ue.yaml]"), nil)
	if err != nil {
		t.Fatal(err)
	}
	want := parse(t, fmt.Sprintf(`subscribers:
- {imsi: 001010000000011, key: %[1]s, opc: %[2]s, amf: 9001, sqn: 0x1234, algorithm: xor}
- {imsi: 001010000000012, key: %[1]s, op: %[2]s, sqn: 255}
- {imsi: 999700000000013, key: %[1]s, op: %[2]s}`, someKey, otherKey))
	if !reflect.DeepEqual(c.Subscribers, want.Subscribers) || c.UE.IMSI != "001010000000011" {
		t.Errorf("got\n%s", c.Describe())
	}
}

func TestImportsJoinConfiguredSubscribers(t *testing.T) {
	flags := flagsOf(t, "--subscriber-file", write(t, t.TempDir(), "a, [b].csv", userDB))
	c, err := Parse("lab.yaml", []byte("subscribers: {imsi: 001010000000001, "+keys+"}"), flags)
	if err != nil || len(c.Subscribers) != 3 {
		t.Fatalf("got %+v, %v", c, err)
	}
	_, err = Parse("lab.yaml", []byte("subscribers: {imsi: 001010000000012, "+keys+"}"), flags)
	if !strings.Contains(fmt.Sprint(err), "is a subscriber already") {
		t.Errorf("got %v", err)
	}
}

func TestAMissingImportNamesBothFiles(t *testing.T) {
	path := write(t, t.TempDir(), "lab.yaml", "\nsubscriber-files: absent.csv")
	if _, err := Load(path, nil); !strings.HasPrefix(fmt.Sprint(err), path+":2: ") || !strings.Contains(err.Error(), "absent.csv") {
		t.Errorf("got %v", err)
	}
}

func TestUserDBAsSpreadsheetsSaveIt(t *testing.T) {
	want, err := ParseSubscribers("db.csv", []byte(userDB))
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{
		"\ufeff" + strings.ReplaceAll(userDB, "\n", "\r\n"),
		"sep=;\n" + strings.ReplaceAll(userDB, ",", ";") + ";;;;\n",
		strings.ReplaceAll(userDB, ",", "\t"),
		strings.ReplaceAll(strings.ToUpper(userDB), ",", ", "),
		strings.TrimPrefix(userDB, "# "),
		`"` + strings.NewReplacer(",", `","`, "\n", "\"\n\"").Replace(userDB) + `"`,
	} {
		if got, err := ParseSubscribers("db.csv", []byte(text)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %+v, %v", text, got, err)
		}
	}
}

func TestMistakesInImportsNameLineAndCause(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"db.csv", "# nothing\n", "db.csv: holds no subscriber"},
		{"db.csv", userDB + "c,mil\n", "db.csv:4: has 2 columns"},
		{"db.csv", userDB + firstUE, "db.csv:4: 001010000000011 is on line 2 already"},
		{"db.csv", strings.Replace(userDB, ",001010000000012", ",1010000000012", 1), "db.csv:3: IMSI 1010000000012 is not 15 digits"},
		{"db.csv", strings.Replace(userDB, ",001010000000012", ",1.01E+12", 1), "db.csv:3: IMSI 1.01E+12 is not 15 digits"},
		{"db.csv", strings.Replace(userDB, "xor", "tuak", 1), "db.csv:2: Auth: column 2 is neither"},
		{"db.csv", strings.Replace(userDB, ",9001", ",9001.0", 1), "db.csv:2: AMF: "},
		{"db.csv", strings.Replace(userDB, someKey, someKey[2:], 1), "db.csv:2: key: has 30 hex digits"},
		{"db.csv", strings.Replace(userDB, "opc,"+otherKey, otherKey+",opc", 1), "db.csv:2: OP_Type: "},
		{"ue.yaml", strings.Replace(ueFile, someKey, someKey[2:], 1), "ue.yaml:3: key: has 30 hex digits"},
		{"ue.yaml", strings.Replace(ueFile, "'OP'", "'OPX'", 1), "ue.yaml:5: opType: "},
		{"gnb.yaml", "mcc: '999'", "gnb.yaml:1: not a UERANSIM UE file"},
	} {
		_, err := ParseSubscribers(c.name, []byte(c.text))
		if got := fmt.Sprint(err); !strings.HasPrefix(got, c.want) || strings.Contains(got, someKey[8:]) || strings.Contains(got, otherKey[8:]) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestDefaultSubscribersAreThoseOfThePeers(t *testing.T) {
	for variable, file := range map[string]string{"UERANSIM_DIR": "config/open5gs-ue.yaml", "SRSRAN_DIR": "srsepc/user_db.csv.example"} {
		t.Run(variable, func(t *testing.T) {
			c, err := Load("", flagsOf(t, "--subscriber-file", filepath.Join(testlab.Peer(t, variable), file)))
			if err != nil {
				t.Fatal(err)
			}
			for _, theirs := range c.Subscribers {
				if ours := Default().Subscriber(theirs.IMSI); !reflect.DeepEqual(ours, &theirs) {
					t.Errorf("got %+v, want %+v", ours, theirs)
				}
			}
		})
	}
}

func FuzzParseSubscribers(f *testing.F) {
	f.Add("db.csv", userDB)
	f.Add("cards.csv", "IMSI;Ki;OPC\n999700000012345;"+someKey+";"+otherKey)
	f.Add("ue.yaml", ueFile)
	f.Fuzz(func(t *testing.T, name, text string) {
		subscribers, err := ParseSubscribers(name, []byte(text))
		if (err == nil) == (len(subscribers) == 0) {
			t.Fatalf("got %d subscribers and %v", len(subscribers), err)
		}
		for _, subscriber := range subscribers {
			if err := subscriber.Validate(); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func TestVendorsFilesAreReadByColumnName(t *testing.T) {
	const imsi, card = "999700000012345", "8988211000000123456"
	for operatorKey, texts := range map[string][]string{
		"opc": {
			"IMSI,ICCID,PIN1,Ki,OPC,ADM1\nI,C,1234,K,O,12345678\n",
			"Order 4711, ten cards\n\nOPc (hex);K [hex];imsi\n0xO;K;=\"I\"\n;;\n",
			"\t\t\n\tKey\tOP\tOPc\tIMSI\n\tK\tK\tO\t'I\n",
			"IMSI  KI  OPC\nI  K  O\n",
			"I,K,O\n", "C;I;K;O\n",
			"OP_Type,OP/OPc,Key,IMSI\nopc,O,K,I\n",
		},
		"op": {"IMSI,Ki,OP\nI,K,O\n", "# IMSI,Ki,OP\nI,K,O\n", "IMSI,Ki,OP,OPc\nI,K,O,\n"},
	} {
		want := parse(t, fmt.Sprintf("subscribers: {imsi: %s, ki: %s, %s: %s}", imsi, someKey, operatorKey, otherKey)).Subscribers
		for _, text := range texts {
			body := strings.LastIndex(strings.TrimRight(text, ";\n"), "\n") + 1
			text = text[:body] + strings.NewReplacer("I", imsi, "C", card, "K", someKey, "O", otherKey).Replace(text[body:])
			for _, name := range []string{"cards.csv", "cards.txt"} {
				if got, err := ParseSubscribers(name, []byte(text)); err != nil || !reflect.DeepEqual(got, want) {
					t.Errorf("%s %q: got %+v, %v", name, text, got, err)
				}
			}
		}
	}
}

func TestDoubtfulVendorsFilesAreRefused(t *testing.T) {
	const header, keys = "IMSI,Ki,OPc\n", "," + someKey + "," + otherKey
	for text, want := range map[string]string{
		header + "9.997E+14" + keys:                                             "2: IMSI 9.997E+14 is not 15 digits: a spreadsheet",
		header + `"9,997E+14"` + keys:                                           "2: IMSI 9,997E+14 is not 15 digits",
		header + "999700000000000" + keys:                                       "2: IMSI 999700000000000 looks rounded",
		"1010000000012" + keys:                                                  "1: IMSI 1010000000012 is not 15 digits",
		header + "999700000012345,1.11111E+31," + otherKey:                      "2: Key has been rounded",
		header + "999700000012345,11111111111111100000000000000000," + otherKey: "2: Key has been rounded",
		header + someKey + ",999700000012345," + otherKey:                       "2: IMSI: column 1 holds a key",
		"IMSI,Ki,OP/OPc\n999700000012345" + keys:                                "2: OP/OPc could be either",
		"IMSI,eKi,OPc\n999700000012345" + keys:                                  "1: eKi is encrypted",
		"IMSI,Ki,Key\n999700000012345" + keys:                                   "1: columns 2 and 3 could both be",
		"999700000012345" + keys + "," + someKey:                                "1: cannot tell the columns apart",
		header + "#N/A" + keys:                                                  "2: IMSI: ",
		"PK\x03\x04":                                                            " this is a workbook",
	} {
		_, err := ParseSubscribers("x.csv", []byte(text))
		if got := fmt.Sprint(err); !strings.HasPrefix(got, "x.csv:"+want) || strings.Contains(got, someKey[8:]) || strings.Contains(got, otherKey[8:]) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
