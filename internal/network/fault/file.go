package fault

import (
	"errors"
	"fmt"

	"go.yaml.in/yaml/v3"

	"corestub/internal/base/yamlfile"
)

// Parse reads and validates one fault, a list of them, or a list under "faults", in YAML or JSON.
// A fault without a name keeps none, for Set.Add to give it one that is free.
func Parse(name string, data []byte) ([]Fault, error) {
	document, err := yamlfile.ParseOne(name, data)
	if err != nil {
		return nil, err
	}
	var file struct {
		Faults []Fault `yaml:"faults"`
	}
	key := ""
	switch _, wrapped := document.Root().Get("faults"); {
	case wrapped:
		key, err = "faults", document.Decode(&file)
	case document.Root().IsList():
		err = document.Decode(&file.Faults)
	default:
		var f Fault
		if err := f.read(document); err != nil {
			return nil, err
		}
		return []Fault{f}, nil
	}
	if err == nil {
		err = document.Locate(yamlfile.Under(key, validateEach(file.Faults)))
	}
	if err != nil {
		return nil, err
	}
	return file.Faults, nil
}

func validateEach(faults []Fault) error {
	switch {
	case len(faults) == 0:
		return errors.New("there is no fault")
	case len(faults) > MaxFaults:
		return fmt.Errorf("%d faults are more than the limit of %d", len(faults), MaxFaults)
	}
	for i := range faults {
		if err := faults[i].Validate(); err != nil {
			return yamlfile.Under(yamlfile.Item("", i), err)
		}
	}
	return nil
}

func (f *Fault) read(document *yamlfile.Document) error {
	*f = Fault{}
	if err := document.Decode(f); err != nil {
		return err
	}
	return document.Locate(f.Validate())
}

// MarshalJSON writes the keys of a file, without the empty ones.
func (f Fault) MarshalJSON() ([]byte, error) { return yamlfile.JSON(f), nil }

// UnmarshalJSON reads and validates one fault.
func (f *Fault) UnmarshalJSON(data []byte) error {
	document, err := yamlfile.ParseOne("fault", data)
	if err != nil {
		return err
	}
	return f.read(document)
}

// MarshalYAML writes the keys of a file, without the empty ones.
func (f Fault) MarshalYAML() (any, error) { return yamlfile.Node(f), nil }

// UnmarshalYAML reads and validates one fault.
func (f *Fault) UnmarshalYAML(node *yaml.Node) error {
	document, err := yamlfile.FromNode("fault", node)
	if err != nil {
		return err
	}
	return f.read(document)
}
