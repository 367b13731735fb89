package rantest

import (
	"fmt"
	"reflect"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/wire/ran"
)

// terms says in Wireshark's words what a message holds.
type terms struct {
	fiveG  bool
	relays bool // its octets are a container for another base station, which tshark takes apart
	list   []string
}

// Terms is a display filter for the values of a message.
func Terms(system ident.System, message ran.Message) []string {
	t := &terms{fiveG: system == ident.FiveGS, list: []string{"@"}}
	_, t.relays = reflect.TypeOf(message).Elem().FieldByName("Container")
	t.walk(reflect.ValueOf(message))
	return t.list
}

// equal adds that one of the fields of the protocol, which are separated by spaces, has the value.
func (t *terms) equal(ngap, s1ap string, value any) {
	fields := s1ap
	if t.fiveG {
		fields = ngap
	}
	if octets, ok := value.([]byte); ok {
		value = ":" + strings.ReplaceAll(fmt.Sprintf("% x", octets), " ", ":")
	}
	var alternatives []string
	for field := range strings.FieldsSeq(fields) {
		if !strings.Contains(field, ".") {
			field = "@." + field
		}
		alternatives = append(alternatives, fmt.Sprintf("%s == %v", field, value))
	}
	if len(alternatives) > 0 {
		t.list = append(t.list, strings.Join(alternatives, " || "))
	}
}

// bits is a BIT STRING as Wireshark shows it.
func bits[T ~uint8 | ~uint16 | ~uint32 | ~uint64](number T, size int) []byte {
	octets := make([]byte, (size+7)/8)
	for i := range octets {
		octets[i] = byte(uint64(number) << (64 - size) >> (56 - 8*i))
	}
	return octets
}

func (t *terms) walk(v reflect.Value) {
	if v.Kind() == reflect.Pointer && v.IsNil() || !v.CanInterface() {
		return
	}
	t.message(v.Interface())
	if t.value(v.Interface()) {
		return
	}
	switch v.Kind() {
	case reflect.Pointer:
		t.walk(v.Elem())
	case reflect.Struct:
		for _, field := range v.Fields() {
			t.walk(field)
		}
	case reflect.Slice:
		for _, item := range v.Seq2() {
			t.walk(item)
		}
	}
}

// message adds the fields whose meaning is not in their type.
func (t *terms) message(value any) {
	switch m := value.(type) {
	case *ran.SetupRequest:
		t.name("RANNodeName", "ENBname", m.Name)
	case *ran.ConfigurationUpdate:
		t.name("RANNodeName", "ENBname", m.Name)
	case *ran.SetupResponse:
		t.name("AMFName", "MMEname", m.Name)
		t.coreNode(m.Node)
	case *ran.Paging:
		t.equal("", "UEIdentityIndexValue", bits(m.Index, 10))
		t.equal("", "CNDomain", `"ps"`)
	case *ran.OverloadStart:
		t.equal("overloadAction", "overloadAction", `"permit-emergency-sessions-and-mobile-terminated-services-only"`)
	case *ran.EmergencyFallback:
		t.equal("emergencyServiceTargetCN", "", `"epc"`)
	case *ran.InitialUEMessage:
		if m.WantsContext {
			t.equal("UEContextRequest", "", `"requested"`)
		}
	case *ran.ContextSetupRequest:
		t.context(m)
	}
}

func (t *terms) name(ngap, s1ap, name string) {
	if name != "" {
		t.equal(ngap, s1ap, fmt.Sprintf("%q", name))
	}
}

func (t *terms) coreNode(node ident.NodeID) {
	t.equal("aMFRegionID", "", bits(node>>16, 8))
	t.equal("aMFSetID", "", bits(node>>6, 10))
	t.equal("aMFPointer", "", bits(node, 6))
	t.equal("", "MME_Group_ID", node>>8)
	t.equal("", "MME_Code", node&0xff)
}

func (t *terms) context(m *ran.ContextSetupRequest) {
	t.equal("SecurityKey", "SecurityKey", m.Key[:])
	t.algorithms(ran.Algorithms{m.Ciphering, m.Integrity, m.EUTRACiphering, m.EUTRAIntegrity})
	if t.fiveG {
		t.coreNode(m.Node)
	}
	if m.EmergencyFallback {
		t.message(&ran.EmergencyFallback{})
	}
}

func (t *terms) algorithms(set ran.Algorithms) {
	// In NAS, algorithm 1 has the second bit.
	for n := 1; n <= 3; n++ {
		has := func(algorithms uint8) uint8 { return algorithms >> (7 - n) & 1 }
		t.equal(fmt.Sprint("ngap.NrencryptionAlgorithms.nea", n), fmt.Sprint("s1ap.encryptionAlgorithms.EEA", n), has(set[0]))
		t.equal(fmt.Sprint("ngap.NrintegrityProtectionAlgorithms.nia", n), fmt.Sprint("s1ap.integrityProtectionAlgorithms.EIA", n), has(set[1]))
		t.equal(fmt.Sprint("ngap.EUTRAencryptionAlgorithms.eea", n), "", has(set[2]))
		t.equal(fmt.Sprint("ngap.EUTRAintegrityProtectionAlgorithms.eia", n), "", has(set[3]))
	}
}
