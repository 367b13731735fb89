package settings

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"corestub/internal/base/ident"
	"corestub/internal/base/yamlfile"
)

// DefaultCommandTimeout is how long a cell or a device has to obey.
const DefaultCommandTimeout = 30 * time.Second

// Bench is the lab around a real UE.
type Bench struct {
	// Shielded is the user's word that the UE can reach no live network.
	Shielded bool          `yaml:"shielded"`
	Cells    []BenchCell   `yaml:"cells"`
	Timeout  time.Duration `yaml:"timeout"` // of each command to a cell or a device
}

// BenchCell is a cell of the lab, and how it is switched: by commands, by running its program, or by a person.
type BenchCell struct {
	Name  string       `yaml:"name"`
	RAT   ident.RAT    `yaml:"rat"`
	PLMNs []ident.PLMN `yaml:"plmns" also:"plmn"`
	TAC   ident.TAC    `yaml:"tac"`

	On     []string `yaml:"on" read:"list"`
	Weak   []string `yaml:"weak" read:"list"` // usable, and weaker than a cell that is on
	Off    []string `yaml:"off" read:"list"`
	Run    []string `yaml:"run" read:"list"`
	Prompt string   `yaml:"prompt"`
}

// AT is the driver for a modem on a serial port.
type AT struct {
	Port  string   `yaml:"port"`
	Baud  int      `yaml:"baud" read:"positive"`
	Reset []string `yaml:"reset"` // further AT commands before each scenario
}

// ADB is the driver for an Android phone.
type ADB struct {
	Serial string   `yaml:"serial"`
	Reset  []string `yaml:"reset" read:"list"`
}

// HasCommands reports whether the cell is switched without a person.
func (c *BenchCell) HasCommands() bool { return len(c.On) > 0 || len(c.Run) > 0 }

// Is reports whether the cell is the one that broadcasts these.
func (c *BenchCell) Is(rat ident.RAT, plmns []ident.PLMN, tac ident.TAC) bool {
	lacks := func(plmn ident.PLMN) bool { return !slices.Contains(c.PLMNs, plmn) }
	return c.RAT == rat && c.TAC == tac && len(c.PLMNs) == len(plmns) && !slices.ContainsFunc(plmns, lacks)
}

// Validate checks the cells, and gives those that name no PLMN the home one.
func (b *Bench) Validate(home ident.PLMN) error {
	b.Timeout = cmp.Or(b.Timeout, DefaultCommandTimeout)
	for i := range b.Cells {
		cell := &b.Cells[i]
		if len(cell.PLMNs) == 0 {
			cell.PLMNs = []ident.PLMN{home}
		}
		cell.Name, cell.TAC = cmp.Or(cell.Name, fmt.Sprint("cell-", i+1)), cmp.Or(cell.TAC, 1)
		if err := cell.validate(b.Cells[:i]); err != nil {
			return yamlfile.Under(yamlfile.Item("cells", i), err)
		}
	}
	return nil
}

func (c *BenchCell) validate(earlier []BenchCell) error {
	const maxEPSTAC = 1<<16 - 1
	switch {
	case c.RAT == "":
		return yamlfile.Errorf("rat", "missing: give nr or e-utra")
	case c.TAC > MaxTAC || c.RAT == ident.EUTRA && c.TAC > maxEPSTAC:
		return yamlfile.Errorf("tac", "%d is too large for %s", c.TAC, c.RAT)
	case (len(c.On) > 0) != (len(c.Off) > 0) || len(c.Weak) > 0 && len(c.On) == 0:
		return yamlfile.Errorf("on", "give both on and off")
	case len(c.On) > 0 && len(c.Run) > 0 || c.HasCommands() && c.Prompt != "":
		return yamlfile.Errorf("on", "give on and off, or run, or prompt")
	}
	for _, other := range earlier {
		if other.Name == c.Name {
			return yamlfile.Errorf("name", "another cell is called %s", c.Name)
		}
		if other.Is(c.RAT, c.PLMNs, c.TAC) {
			return yamlfile.Errorf("tac", "the core could not tell this cell from %s: give it another TAC", other.Name)
		}
	}
	return nil
}
