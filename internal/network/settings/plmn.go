package settings

import (
	"errors"
	"fmt"
	"slices"

	"corestub/internal/base/ident"
	"corestub/internal/base/yamlfile"
)

const (
	defaultSMFs   = 2
	maxSMFs       = 16
	maxPLMNs      = 64
	maxEquivalent = 15 // TS 24.008 10.5.1.13
	// MaxTAC is the largest tracking area code of 5GS.
	MaxTAC ident.TAC = 1<<24 - 1
)

// PLMN is one operator, with an AMF, an MME and SMFs of its own.
type PLMN struct {
	MCC        string       `yaml:"mcc"`
	MNC        string       `yaml:"mnc"`
	TACs       []ident.TAC  `yaml:"tacs"` // empty: any
	Equivalent []ident.PLMN `yaml:"equivalent"`
	// SMFs is the number of instances, 2 unless given. The AMF's own is the first and the MME's the last.
	SMFs int `yaml:"smfs"`
}

// ID is the PLMN's identity; zero if MCC or MNC is not valid.
func (p *PLMN) ID() ident.PLMN {
	id, _ := ident.NewPLMN(p.MCC, p.MNC)
	return id
}

// NewPLMN is an operator with the defaults.
func NewPLMN(id ident.PLMN) PLMN { return PLMN{MCC: id.MCC(), MNC: id.MNC(), SMFs: defaultSMFs} }

// PLMNForm is a PLMN in a file, where "id: 001-01" may stand for MCC and MNC.
type PLMNForm struct {
	ID         ident.PLMN   `yaml:"id"`
	MCC        string       `yaml:"mcc"`
	MNC        string       `yaml:"mnc"`
	TACs       []ident.TAC  `yaml:"tacs" also:"tac"`
	Equivalent []ident.PLMN `yaml:"equivalent"`
	SMFs       int          `yaml:"smfs" read:"positive"`
}

// ReadYAML reads a PLMNForm, or the identity alone.
func (p *PLMN) ReadYAML(value yamlfile.Value) (err error) {
	var form PLMNForm
	if value.IsMap() {
		err = value.Decode(&form)
	} else {
		err = value.Decode(&form.ID)
	}
	if err != nil {
		return err
	}
	*p = PLMN{form.MCC, form.MNC, form.TACs, form.Equivalent, form.SMFs}
	if form.ID.IsZero() {
		return nil
	}
	if form.MCC != "" || form.MNC != "" {
		return errors.New("give either id, or mcc and mnc")
	}
	p.MCC, p.MNC = form.ID.MCC(), form.ID.MNC()
	return nil
}

// WriteYAML is the short form.
func (p PLMN) WriteYAML() any {
	return PLMNForm{ID: p.ID(), TACs: p.TACs, Equivalent: p.Equivalent, SMFs: p.SMFs}
}

// ValidatePLMNs checks a list of operators and sets their defaults.
func ValidatePLMNs(plmns []PLMN) error {
	if len(plmns) > maxPLMNs {
		return fmt.Errorf("%d PLMNs are more than the limit of %d", len(plmns), maxPLMNs)
	}
	for i := range plmns {
		p := &plmns[i]
		err := p.validate()
		if err == nil && slices.ContainsFunc(plmns[:i], func(earlier PLMN) bool { return earlier.ID() == p.ID() }) {
			err = fmt.Errorf("%s is listed twice", p.ID())
		}
		if err != nil {
			return yamlfile.Under(yamlfile.Item("", i), err)
		}
	}
	return nil
}

func (p *PLMN) validate() error {
	if p.SMFs == 0 {
		p.SMFs = defaultSMFs
	}
	_, mccErr := ident.NewPLMN(p.MCC, "01")
	_, mncErr := ident.NewPLMN("001", p.MNC)
	switch {
	case p.MCC == "" && p.MNC == "":
		return errors.New("say which PLMN, as in id: 001-01")
	case mccErr != nil:
		return yamlfile.Errorf("mcc", "%w: keep its leading zeros, as in 001", mccErr)
	case mncErr != nil:
		return yamlfile.Errorf("mnc", "%w: keep its leading zeros, since 01 and 001 are different networks", mncErr)
	case p.SMFs < 1 || p.SMFs > maxSMFs:
		return yamlfile.Errorf("smfs", "give 1 to %d", maxSMFs)
	case len(p.Equivalent) > maxEquivalent:
		return yamlfile.Errorf("equivalent", "an accept carries at most %d equivalent PLMNs", maxEquivalent)
	case len(p.TACs) > 0 && slices.Max(p.TACs) > MaxTAC:
		return yamlfile.Errorf("tacs", "%d does not fit the 24 bits of a TAC", slices.Max(p.TACs))
	}
	return nil
}
