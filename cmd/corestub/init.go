package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"corestub/config"
	"corestub/internal/base/ident"
	"corestub/internal/base/yamlfile"
	"corestub/internal/bench/lab"
)

// question is something that init asks, unless a flag has answered it.
type question struct {
	flag, text string
	// usual is the answer to an empty line; take is not called with an empty one.
	usual string
	when  func(*lab.Lab) bool // nil for always
	take  func(l *lab.Lab, answer string) error
}

func isReal(l *lab.Lab) bool { return l.Device != lab.Simulated }

var questions = []question{
	{"device", "how the UE is worked: at (a modem), adb (an Android phone), manual (by you), or simulated (no hardware)", "manual", nil,
		func(l *lab.Lab, answer string) error {
			device, err := yamlfile.Choose(answer, l.Device.Values())
			l.Device = lab.Device(device)
			return err
		}},
	{"port", "the modem's AT port", "/dev/ttyUSB2", func(l *lab.Lab) bool { return l.Device == lab.Modem },
		func(l *lab.Lab, answer string) error { l.Port = answer; return nil }},
	{"serial", "the phone's serial number, if adb sees several", "", func(l *lab.Lab) bool { return l.Device == lab.Phone },
		func(l *lab.Lab, answer string) error { l.Serial = answer; return nil }},
	{"base-station", "the base stations, with commas: srsenb, srsran-project, ueransim, or another enb or gnb", "srsenb", isReal, takeStations},
	{"address", "this host's IP address, if the base stations are on another", "", isReal,
		func(l *lab.Lab, answer string) (err error) {
			if l.Address, err = netip.ParseAddr(answer); err != nil || l.Address.IsUnspecified() {
				return fmt.Errorf("%q is not an IP address of a host", answer)
			}
			return nil
		}},
	{"subscriber-file", "the file with the USIM's keys, such as the vendor's CSV, unless they are the built-in ones", "", nil, takeSubscribers},
	{"imsi", "the USIM's IMSI, unless it is the first of that file or that of the base station's example UE", "", nil,
		func(l *lab.Lab, answer string) error { return l.IMSI.UnmarshalText([]byte(answer)) }},
	{"plmn", "the PLMN of the cells, such as 001-01, unless it is the IMSI's first five digits", "", nil,
		func(l *lab.Lab, answer string) error { return l.PLMN.UnmarshalText([]byte(answer)) }},
	{"tac", "the cells' tracking area code, unless it is that of the base station's example", "", isReal,
		func(l *lab.Lab, answer string) error {
			digits, base := answer, 10
			if hex, isHex := strings.CutPrefix(strings.ToLower(answer), "0x"); isHex {
				digits, base = hex, 16
			}
			tac, err := strconv.ParseUint(digits, base, 24)
			if l.TAC = ident.TAC(tac); err != nil || tac == 0 {
				return fmt.Errorf("%q is not a TAC, such as 7 or 0x0007", answer)
			}
			return nil
		}},
}

func takeStations(l *lab.Lab, answer string) error {
	l.Stations = nil
	for word := range strings.SplitSeq(answer, ",") {
		station, err := yamlfile.Choose(strings.TrimSpace(word), lab.Station("").Values())
		if err != nil {
			return err
		}
		l.Stations = append(l.Stations, lab.Station(station))
	}
	return nil
}

func takeSubscribers(l *lab.Lab, path string) error {
	data, err := yamlfile.ReadFile(path, config.MaxFileSize(path))
	if err != nil {
		return err
	}
	subscribers, err := config.ParseSubscribers(path, data)
	if err == nil {
		l.SubscriberFile, l.IMSI = path, subscribers[0].IMSI
	}
	return err
}

type initFlags struct {
	file string
	lab  lab.Lab
}

func newInitCommand() *cobra.Command {
	var f initFlags
	command := &cobra.Command{
		Use:   "init",
		Short: "Write the configuration for a bench",
		Long: `Asks what the lab has, writes a short configuration, and prints the lines for each base station's own file.
With flags that describe the lab, it asks only whether a real radio is shielded. It replaces no file.`,
		Example: `  corestub init
  corestub init --device simulated
  corestub init --device at --base-station srsenb,srsran-project --subscriber-file cards.csv`,
		Args: cobra.NoArgs,
		RunE: f.run,
	}
	flags := command.Flags()
	flags.StringVar(&f.file, "config", "bench.yaml", "the `file` to write")
	for _, q := range questions {
		flags.String(q.flag, q.usual, q.text)
	}
	flags.BoolVar(&f.lab.Shielded, "shielded", false, "confirm that the UE is in a shielded box or on a cable")
	flags.BoolVar(&f.lab.NoRadio, "no-radio", false, "the UE is software, such as srsue over ZeroMQ")
	return command
}

func (f *initFlags) run(command *cobra.Command, _ []string) error {
	if _, err := os.Lstat(f.file); !errors.Is(err, fs.ErrNotExist) {
		return cmp.Or(err, fmt.Errorf("%s exists already: name another file with --config", f.file))
	}
	l, out := &f.lab, command.OutOrStdout()
	if err := f.interview(command); err != nil {
		return err
	}
	if err := f.fillIn(); err != nil {
		return err
	}
	text, err := l.Configuration()
	if err != nil {
		return err
	}
	cfg, err := config.Parse(f.file, text, nil)
	if mistake, ok := errors.AsType[*yamlfile.Error](err); ok && mistake.Key == "ue.imsi" {
		return fmt.Errorf("%w: give the file with its keys with --subscriber-file", mistake.Err)
	} else if err != nil {
		return err
	}
	if err := writeNew(f.file, text); err != nil {
		return err
	}
	_, _ = fmt.Fprintf(out, "Wrote %s.\n", f.file)
	return f.sayWhatIsNext(out, cfg)
}

func (f *initFlags) interview(command *cobra.Command) error {
	person := &interviewee{lines: bufio.NewScanner(command.InOrStdin()), out: command.OutOrStdout()}
	flags, l := command.Flags(), &f.lab
	byFlags := slices.ContainsFunc(questions, func(q question) bool { return flags.Changed(q.flag) })
	for _, q := range questions {
		applies := q.when == nil || q.when(l)
		answer := flags.Lookup(q.flag).Value.String()
		switch {
		case !applies && flags.Changed(q.flag):
			return fmt.Errorf("--%s does not go with --device %s", q.flag, l.Device)
		case !applies || byFlags && answer == "":
		case byFlags:
			if err := q.take(l, answer); err != nil {
				return fmt.Errorf("--%s: %w", q.flag, err)
			}
		default:
			person.insist(command.Context(), q, l)
		}
	}
	if !byFlags && l.Device == lab.ByHand && l.HasRadio() {
		l.NoRadio = person.agrees(command.Context(), "Is the UE software without a radio, such as srsue over ZeroMQ?")
	}
	if l.HasRadio() && !flags.Changed("shielded") {
		l.Shielded = person.agrees(command.Context(), "A UE whose emergency call is refused will try a live network.\nIs it in a shielded box, or on a cable?")
	}
	if command.Context().Err() != nil {
		return exitInconclusive
	}
	return nil
}

// fillIn gives what was left open the values of the peers' examples, and makes paths hold from the file's folder.
func (f *initFlags) fillIn() error {
	l := &f.lab
	folder, err := filepath.Abs(filepath.Dir(f.file))
	if err != nil {
		return err
	}
	if l.Device == lab.Simulated {
		l.Stations, l.Port = []lab.Station{lab.OtherGNB, lab.OtherENB}, filepath.Join(folder, "simulated-modem", "port")
	}
	exampleUEs := map[lab.Station]ident.IMSI{lab.SrsRAN4G: "001010123456780", lab.SrsRANProject: "001010123456780", lab.UERANSIM: "999700000000001"}
	l.IMSI = cmp.Or(l.IMSI, exampleUEs[l.Stations[0]], config.Default().UE.IMSI)
	l.PLMN = cmp.Or(l.PLMN, ident.MustPLMN(string(l.IMSI[:5])))
	if l.SubscriberFile != "" && !filepath.IsAbs(l.SubscriberFile) && filepath.Dir(f.file) != "." {
		l.SubscriberFile, err = filepath.Abs(l.SubscriberFile)
	}
	return err
}

func writeNew(path string, text []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(text)
	if err = errors.Join(err, file.Close()); err != nil {
		_ = os.Remove(path)
	}
	return err
}

func (f *initFlags) sayWhatIsNext(out io.Writer, cfg *config.Config) error {
	text, err := f.lab.StationLines(cfg)
	if f.lab.Device == lab.Simulated {
		text = "\nStart the modem in another terminal:\n\n    corestub modem --config " + f.file + "\n"
	}
	if f.lab.HasRadio() && !f.lab.Shielded {
		text += "\nThe file says that the UE is NOT shielded. Change bench.shielded once it is; until then, switch no radio on.\n"
	}
	_, _ = io.WriteString(out, text+"\nThen check the bench:\n\n    corestub doctor --config "+f.file+"\n")
	return err
}

// interviewee is the person at the terminal. Once the input has ended, every answer is the usual one.
type interviewee struct {
	lines *bufio.Scanner
	out   io.Writer
}

func (i *interviewee) ask(ctx context.Context, prompt string) string {
	if ctx.Err() != nil {
		return ""
	}
	_, _ = io.WriteString(i.out, prompt)
	typed := make(chan bool, 1)
	go func() { typed <- i.lines.Scan() }()
	select {
	case ok := <-typed:
		if ok {
			return strings.TrimSpace(i.lines.Text())
		}
	case <-ctx.Done():
	}
	_, _ = io.WriteString(i.out, "\n")
	return ""
}

func (i *interviewee) insist(ctx context.Context, q question, l *lab.Lab) {
	for {
		answer := cmp.Or(i.ask(ctx, fmt.Sprintf("Name %s\n[%s]: ", q.text, cmp.Or(q.usual, "Enter to go on"))), q.usual)
		if answer == "" {
			return
		}
		changed := *l
		err := q.take(&changed, answer)
		if err == nil {
			*l = changed
			return
		}
		_, _ = fmt.Fprintln(i.out, err)
	}
}

func (i *interviewee) agrees(ctx context.Context, question string) bool {
	return slices.Contains([]string{"y", "yes"}, strings.ToLower(i.ask(ctx, question+" [no]: ")))
}
