package decode

import (
	"reflect"
	"regexp"
	"strings"

	"corestub/internal/base/ident"
	"corestub/internal/wire/nas"
	"corestub/internal/wire/ran"
)

// fieldsOf prints the struct that a pointer leads to. By reflection, a field added to a message shows up by itself.
func (p *printer) fieldsOf(pointer any) {
	value := reflect.ValueOf(pointer).Elem()
	for field, content := range value.Fields() {
		switch {
		case !field.IsExported(), field.Tag.Get("json") == "-": // the latter is a key
		case field.Anonymous:
			p.fieldsOf(content.Addr().Interface())
		case !content.IsZero() || p.zeroMatters(pointer, field.Name):
			p.member(pointer, field.Name, content.Interface())
		}
	}
}

// zeroMatters tells the fields in which zero is a value from those in which it means absent.
func (p *printer) zeroMatters(owner any, name string) bool {
	switch owner.(type) {
	case *nas.DeregistrationRequest:
		return name == "KSI" && p.direction == nas.Uplink
	case *ran.IDs, *ran.InitialUEMessage:
		return name == "Core" || name == "RAN"
	case *nas.Header:
		return name == "PTI"
	default:
		return name == "KSI" || name == "Algorithms" || name == "ID" || name == "TAC"
	}
}

// member prints a field of owner, and opens it if it holds an encoded message.
func (p *printer) member(owner any, name string, value any) {
	label := p.label(owner, name)
	octets, _ := value.(ident.Octets)
	transport, inTransport := owner.(*nas.Transport)
	switch {
	case name == "Direction", name == "Update": // the message's name says it
	case name == "NAS", name == "Initial":
		p.nasPDU(label, octets, new(p.direction))
	case name == "Container":
		p.container(label, octets)
	case name == "Payload" && inTransport:
		p.payload(label, transport)
	default:
		p.field(label, value)
	}
}

// field prints a value on one line if it has a text, and otherwise part by part.
func (p *printer) field(label string, value any) {
	if text, ok := p.text(value); ok {
		p.line(label, text)
		return
	}
	if message, ok := value.(nas.Message); ok {
		p.section(label, p.nas.Name(message), func() { p.fieldsOf(message) })
		return
	}
	switch content := reflect.ValueOf(value); content.Kind() {
	case reflect.Pointer:
		p.field(label, content.Elem().Interface())
	case reflect.Slice:
		p.list(label, content)
	default:
		addressable := reflect.New(content.Type())
		addressable.Elem().Set(content)
		p.section(label, "", func() { p.fieldsOf(addressable.Interface()) })
	}
}

func (p *printer) list(label string, list reflect.Value) {
	var texts []string
	for _, item := range list.Seq2() {
		if text, ok := p.text(item.Interface()); ok {
			texts = append(texts, text)
		} else {
			p.field(strings.TrimSuffix(label, "s"), item.Interface())
		}
	}
	if texts != nil {
		p.line(label, strings.Join(texts, ", "))
	}
}

// fieldLabels has the spec's words for the fields whose names would puzzle: in 5GS, and in EPS if they differ.
var fieldLabels = map[string][]string{
	"Active":          {"PDU session status", "EPS bearer context status"},
	"BackOff":         {"Back-off"},
	"Container":       {"NAS message container"},
	"Core":            {"AMF UE NGAP ID", "MME UE S1AP ID"},
	"DNN":             {"DNN", "APN"},
	"ExtendedOptions": {"ePCO"},
	"Extended":        {"ePCO"},
	"FollowOn":        {"Follow-on request", "Active flag"},
	"HasInformation":  {"ESM information transfer flag"},
	"Initial":         {"NAS message container"},
	"OtherSystem":     {"S1 mode", "N1 mode"},
	"PCSCF":           {"P-CSCF"},
	"Periodic":        {"T3512", "T3412"},
	"QoS":             {"5QI", "QCI"},
	"RAN":             {"RAN UE NGAP ID", "eNB UE S1AP ID"},
	"Reactivated":     {"Not reactivated"},
	"ReAttempt":       {"Re-attempt"},
	"Replayed":        {"Replayed security capability"},
	"Replayed5GS":     {"Replayed additional security capability"},
	"Request":         {"Request type"},
	"Security":        {"Security capability"},
	"Security5GS":     {"Additional security capability"},
	"Status":          {"UE status"},
	"STMSI":           {"5G-S-TMSI", "S-TMSI"},
	"T3502":           {"T3502", "T3402"},
	"WithoutN26":      {"Interworking without N26"},
}

var wordStart = regexp.MustCompile(`[a-z][A-Z][a-z]?`)

// label makes "Additional GUTI" of AdditionalGUTI, and "Uplink data" of UplinkData.
func (p *printer) label(owner any, name string) string {
	if labels := fieldLabels[name]; labels != nil {
		if p.nas.System() == ident.EPS {
			return labels[len(labels)-1]
		}
		return labels[0]
	}
	if field, _ := reflect.TypeOf(owner).Elem().FieldByName(name); field.Type == reflect.TypeFor[ident.SessionID]() {
		return strings.Replace(strings.Replace(name, "Old", "Old ", 1), "Session", "PDU session ID", 1)
	}
	return wordStart.ReplaceAllStringFunc(name, func(joint string) string {
		if len(joint) == 3 {
			joint = strings.ToLower(joint)
		}
		return joint[:1] + " " + joint[1:]
	})
}
