package nasie

import (
	"slices"

	"corestub/internal/base/ident"
)

const (
	plmnSize = 3
	maxAreas = 16
)

// The types of partial tracking area identity list (TS 24.501 9.11.3.9, TS 24.301 9.9.3.33).
const (
	listOfTACs = iota
	rangeOfTACs
	listOfTAIs
)

// PLMN packs a PLMN identity.
func (w *Writer) PLMN(plmn ident.PLMN) [plmnSize]byte {
	if plmn.IsZero() {
		w.Failf("a PLMN identity is missing")
	}
	return plmn.Octets(ident.NASOrder)
}

// PLMNs packs a PLMN list (TS 24.008 10.5.1.13).
func (w *Writer) PLMNs(plmns []ident.PLMN) []byte {
	value := make([]byte, 0, plmnSize*len(plmns))
	for _, plmn := range plmns {
		octets := w.PLMN(plmn)
		value = append(value, octets[:]...)
	}
	return value
}

// PLMNs unpacks a PLMN list. A malformed one is nil.
func PLMNs(value []byte) []ident.PLMN {
	var plmns []ident.PLMN
	for octets := range slices.Chunk(value, plmnSize) {
		plmn, err := ident.PLMNFromOctets(octets, ident.NASOrder)
		if err != nil {
			return nil
		}
		plmns = append(plmns, plmn)
	}
	return plmns
}

func tacSize(system ident.System) int {
	if system == ident.EPS {
		return 2
	}
	return 3
}

// Areas packs a TAI list, with a partial list for each run of one PLMN.
func (w *Writer) Areas(system ident.System, areas []ident.TAI) []byte {
	if len(areas) > maxAreas {
		w.Failf("a TAI list holds %d areas, not %d", maxAreas, len(areas))
		return nil
	}
	size := tacSize(system)
	value := make([]byte, 0, 1+plmnSize+size*len(areas))
	start := 0
	for i, area := range areas {
		if i == 0 || area.PLMN != areas[i-1].PLMN {
			plmn := w.PLMN(area.PLMN)
			start, value = len(value), append(value, listOfTACs<<5, plmn[0], plmn[1], plmn[2])
		} else {
			value[start]++
		}
		if area.TAC>>(8*size) != 0 {
			w.Failf("TAC %d does not fit in %d octets", area.TAC, size)
		}
		for shift := 8 * (size - 1); shift >= 0; shift -= 8 {
			value = append(value, byte(area.TAC>>shift))
		}
	}
	return value
}

// Areas unpacks the first 16 entries of a TAI list. A malformed one is nil.
func Areas(system ident.System, value []byte) []ident.TAI {
	var areas []ident.TAI
	for len(value) > 0 && len(areas) < maxAreas {
		var ok bool
		if areas, value, ok = appendPartialList(areas, value, tacSize(system)); !ok {
			return nil
		}
	}
	return areas[:min(len(areas), maxAreas)]
}

func appendPartialList(areas []ident.TAI, value []byte, size int) (_ []ident.TAI, rest []byte, ok bool) {
	kind, count, rest := value[0]>>5&3, min(int(value[0]&0x1f)+1, maxAreas), value[1:]
	var area ident.TAI
	for i := range count {
		if i == 0 || kind == listOfTAIs {
			plmn, err := ident.PLMNFromOctets(rest[:min(len(rest), plmnSize)], ident.NASOrder)
			if err != nil {
				return nil, nil, false
			}
			area.PLMN, rest = plmn, rest[plmnSize:]
		}
		switch {
		case i > 0 && kind == rangeOfTACs:
			area.TAC++
		case len(rest) < size:
			return nil, nil, false
		default:
			area.TAC, rest = ident.TAC(bigEndian(rest[:size])), rest[size:]
		}
		areas = append(areas, area)
	}
	return areas, rest, kind <= listOfTAIs
}

func bigEndian(octets []byte) (number uint32) {
	for _, octet := range octets {
		number = number<<8 | uint32(octet)
	}
	return number
}
