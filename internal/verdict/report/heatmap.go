package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"corestub/internal/base/ident"
)

// heatMap is the columns of one system that give the same names to their causes.
// Mobility and session management thus get a map each: #26 is one thing here and another there.
type heatMap struct {
	system  ident.System
	columns []*column
	causes  map[uint16]string
}

// heading tells the columns apart.
type heading struct {
	system    ident.System
	procedure string
	situation Situation
	action    Action
	backOff   bool
}

type column struct {
	heading
	cells map[uint16]*SweepCell
}

// row is a cause.
type row struct {
	cause uint16
	name  string
}

func (c SweepCell) column() heading {
	return heading{c.System, c.Procedure, c.Situation, c.Action, c.BackOff}
}

func (c SweepCell) row() row { return row{c.Cause, c.CauseName} }

func (h heading) String() string {
	text := fmt.Sprintf("%s, %s, %s", h.procedure, h.situation, h.action)
	if h.backOff {
		text += " with back-off"
	}
	return text
}

func (r row) String() string {
	if r.cause == 0 {
		return cmp.Or(r.name, "no cause")
	}
	return strings.TrimSpace(fmt.Sprintf("#%d %s", r.cause, r.name))
}

// heatMaps keeps the columns in the order in which the cells first name them.
func (s *Sweep) heatMaps() []*heatMap {
	var all []*heatMap
	for _, c := range s.columns() {
		at := slices.IndexFunc(all, func(m *heatMap) bool { return m.admits(c) })
		if at < 0 {
			at, all = len(all), append(all, &heatMap{system: c.system, causes: map[uint16]string{}})
		}
		all[at].add(c)
	}
	return all
}

func (s *Sweep) columns() []*column {
	var columns []*column
	byHeading := map[heading]*column{}
	for i, cell := range s.cells() {
		c := byHeading[cell.column()]
		if c == nil {
			c = &column{cell.column(), map[uint16]*SweepCell{}}
			byHeading[c.heading], columns = c, append(columns, c)
		}
		c.cells[cell.Cause] = &s.Cells[i]
	}
	return columns
}

func (m *heatMap) admits(c *column) bool {
	for number, cell := range c.cells {
		if name, known := m.causes[number]; known && name != cell.CauseName {
			return false
		}
	}
	return m.system == c.system
}

func (m *heatMap) add(c *column) {
	m.columns = append(m.columns, c)
	for number, cell := range c.cells {
		m.causes[number] = cell.CauseName
	}
}

func (m *heatMap) rows() []row {
	var rows []row
	for _, number := range slices.Sorted(maps.Keys(m.causes)) {
		rows = append(rows, row{number, m.causes[number]})
	}
	return rows
}

// title is "5GS: registration, service request".
func (m *heatMap) title() string {
	var procedures []string
	for _, c := range m.columns {
		if !slices.Contains(procedures, c.procedure) {
			procedures = append(procedures, c.procedure)
		}
	}
	return systemName(m.system) + ": " + strings.Join(procedures, ", ")
}
