package settings

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"corestub/internal/base/ident"
	"corestub/internal/base/secret"
	"corestub/internal/wire/nas"
)

func TestDefaultsAreValidAndComplete(t *testing.T) {
	network, subscribers := DefaultNetwork(), DefaultSubscribers()
	if err := network.Validate(); err != nil || !reflect.DeepEqual(network, DefaultNetwork()) {
		t.Errorf("validation gave %v and %+v", err, network)
	}
	for i := range subscribers {
		if err := subscribers[i].Validate(); err != nil || !reflect.DeepEqual(subscribers[i], DefaultSubscribers()[i]) {
			t.Errorf("validation gave %v and %+v", err, subscribers[i])
		}
	}
	if got := fmt.Sprint(network.Gateway4(), network.Gateway6(), network.IMS.PCSCFs[2].IPv4, network.IMS.PCSCFs[2].IPv6); got != "10.44.0.1 fd00:44::1 10.44.0.4 fd00:44::4" {
		t.Errorf("got %s", got)
	}
	if room := 1 << min(32-network.Sessions.IPv4.Bits(), 64-network.Sessions.IPv6.Bits()); room <= subscribers[0].Count+ReservedAddresses {
		t.Errorf("the pools have room for %d", room)
	}
	if network.PLMN(ident.MustPLMN("001-01")) != &network.PLMNs[1] || network.PLMN(ident.MustPLMN("001-001")) != nil {
		t.Error("PLMN finds the wrong operator")
	}
}

func TestSecretsStayHidden(t *testing.T) {
	value := struct {
		Key   secret.Key
		Token secret.Password
	}{secret.Key("zzzz"), "zzzz"}
	var out strings.Builder
	for _, verb := range []string{"%v", "%+v", "%#v", "%s", "%q", "%x", "%X", "%d"} {
		fmt.Fprintf(&out, verb+verb+verb+"\n", value, value.Key, &value.Token)
	}
	for _, format := range LogFormat("").Values() {
		Log{Format: LogFormat(format)}.Logger(&out).Info("", "all", value, "key", value.Key, "token", value.Token)
	}
	if err := json.NewEncoder(&out).Encode(value); err != nil {
		t.Fatal(err)
	}
	if err := yaml.NewEncoder(&out).Encode(value); err != nil {
		t.Fatal(err)
	}
	for _, form := range []string{"zzzz", "7a7a", "7A7A", "0x7a", "122 122", "enp6"} {
		if strings.Contains(out.String(), form) {
			t.Errorf("%s shows in\n%s", form, &out)
		}
	}
	if value.Key.Hex() != "7a7a7a7a" {
		t.Errorf("Hex is %s", value.Key.Hex())
	}
}

func TestLoggerKeepsToItsLevelAndFormat(t *testing.T) {
	var out strings.Builder
	log := Log{Level: "warn", Format: "json"}.Logger(&out)
	log.Info("quiet")
	log.Warn("loud")
	var line struct{ Msg string }
	if err := json.Unmarshal([]byte(out.String()), &line); err != nil || line.Msg != "loud" {
		t.Errorf("got %s", &out)
	}
}

func TestCategoriesAreTheBitsOfTheIE(t *testing.T) {
	got := EmergencyNumber{Number: "112", Categories: []Category{"mountain", "police", "fire"}}.NAS()
	if got != (nas.EmergencyNumber{Number: "112", Category: 0b10101}) {
		t.Errorf("got %+v", got)
	}
}
