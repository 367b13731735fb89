// Package lab writes the configuration of a bench, and the lines that its base stations need, from what the lab has.
package lab

import (
	"bytes"
	"embed"
	"fmt"
	"net/netip"
	"path/filepath"
	"strconv"
	"strings"
	"text/template"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/base/yamlfile"
)

// Device is how the UE is worked.
type Device string

// The devices. All but the last are the names of drivers.
const (
	Modem     Device = "at"
	Phone     Device = "adb"
	ByHand    Device = "manual"
	Simulated Device = "simulated"
)

// Values lists the devices.
func (Device) Values() []string { return yamlfile.Words(Modem, Phone, ByHand, Simulated) }

// Station is a kind of base station.
type Station string

// The base stations.
const (
	SrsRAN4G      Station = "srsenb"
	SrsRANProject Station = "srsran-project"
	UERANSIM      Station = "ueransim"
	OtherENB      Station = "enb"
	OtherGNB      Station = "gnb"
)

// Values lists the base stations.
func (Station) Values() []string {
	return yamlfile.Words(SrsRAN4G, SrsRANProject, UERANSIM, OtherENB, OtherGNB)
}

// Lab is what the user has. What is left empty gets the value that the base station's example files have.
type Lab struct {
	Device   Device
	Port     string // of a modem
	Serial   string // of a phone
	Stations []Station
	// Address is this host's, as the base stations see it.
	Address        netip.Addr
	PLMN           ident.PLMN
	TAC            ident.TAC
	SubscriberFile string
	IMSI           ident.IMSI
	// NoRadio is set where the UE is software, and Shielded where it can reach no live network for that or another reason.
	NoRadio, Shielded bool
}

// Cell is a cell of the lab.
type Cell struct {
	Name    string
	Station Station
	RAT     ident.RAT
	TAC     ident.TAC
}

// HasRadio reports whether something could go on the air.
func (l *Lab) HasRadio() bool {
	onlyUERANSIM := len(l.Stations) == 1 && l.Stations[0] == UERANSIM
	return l.Device == Modem || l.Device == Phone || l.Device == ByHand && !l.NoRadio && !onlyUERANSIM
}

// Cells has one for each base station. Two of one access get different TACs.
func (l *Lab) Cells() []Cell {
	var cells []Cell
	earlier := map[ident.RAT][]ident.TAC{}
	for _, station := range l.Stations {
		cell := Cell{Name: "nr", Station: station, RAT: ident.NR, TAC: l.TAC}
		if station == SrsRAN4G || station == OtherENB {
			cell.Name, cell.RAT = "lte", ident.EUTRA
		}
		switch others := earlier[cell.RAT]; {
		case len(others) > 0:
			cell.Name, cell.TAC = fmt.Sprint(cell.Name, "-", len(others)+1), others[len(others)-1]+1
		case cell.TAC != 0:
		case station == SrsRAN4G || station == SrsRANProject:
			cell.TAC = 7
		default:
			cell.TAC = 1
		}
		cells, earlier[cell.RAT] = append(cells, cell), append(earlier[cell.RAT], cell.TAC)
	}
	return cells
}

//go:embed *.tmpl
var files embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{"quote": quote, "join": filepath.Join}).ParseFS(files, "*.tmpl"))

// quote makes any text one YAML string.
func quote(value any) string { return strconv.Quote(fmt.Sprint(value)) }

// Configuration is the text of the configuration file.
func (l *Lab) Configuration() ([]byte, error) {
	var text bytes.Buffer
	err := templates.ExecuteTemplate(&text, "configuration.tmpl", map[string]any{"Lab": l, "Folder": filepath.Dir(l.Port)})
	return text.Bytes(), err
}

// StationLines is what to put in each base station's own file, so that it suits a configuration.
func (l *Lab) StationLines(cfg *config.Config) (string, error) {
	own := "BASE-STATION-ADDRESS"
	var text strings.Builder
	for i, cell := range l.Cells() {
		if cfg.N2.Addr().IsLoopback() {
			own = fmt.Sprint("127.0.1.", i+1) // each needs GTP-U's port on an address of its own
		}
		values := map[string]any{"Cell": cell, "PLMN": l.PLMN, "Config": cfg, "Own": own, "SST": cfg.Slices[0].SST}
		if err := templates.ExecuteTemplate(&text, string(cell.Station), values); err != nil {
			return "", err
		}
	}
	return text.String(), nil
}
