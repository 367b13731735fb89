package main

import (
	"cmp"
	"errors"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"corestub/config"
	"corestub/internal/bench/diagnosis"
	"corestub/internal/bench/doctor"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/drivers"
	"corestub/internal/bench/driver/manual"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
)

type doctorFlags struct {
	ue   string
	wait time.Duration
}

func newDoctorCommand() *cobra.Command {
	var flags doctorFlags
	command := &cobra.Command{
		Use:   "doctor",
		Short: "Check a bench step by step, and say what to change",
		Long: `Checks the transport, and then for each cell the base station, its PLMN and TAC, the UE, its keys, its registration,
sessions, the user plane, IMS, and one emergency call without a fault. It stops at the first step that fails.
Without a driver, or with manual, it says what to do to the UE, and watches.

Exit status: 0 no step failed; 1 one did; 2 bad usage or input; 3 interrupted.`,
		Example: "  corestub doctor --config bench.yaml",
		Args:    cobra.NoArgs,
		RunE:    flags.run,
	}
	command.Flags().StringVar(&flags.ue, "ue", "", "the `driver` of the UE (default ue.driver, or manual)")
	command.Flags().DurationVar(&flags.wait, "wait", 0, "how long to wait at each step (default three times tolerance.response)")
	config.AddFlags(command.Flags())
	completeDrivers(command)
	return command
}

var stepVerdicts = map[diagnosis.State]judge.Verdict{diagnosis.Passed: judge.Pass, diagnosis.Failed: judge.Fail, diagnosis.Absent: judge.Skipped}

func (f *doctorFlags) run(command *cobra.Command, _ []string) error {
	cfg, err := config.Load("", command.Flags())
	if err != nil {
		return err
	}
	if f.wait < 0 || cfg.UE.IMSI == "" {
		return errors.New("doctor needs a subscriber, and a --wait above 0")
	}
	name, out := cmp.Or(f.ue, cfg.UE.Driver, manual.Name), command.OutOrStdout()
	var ue driver.Driver
	if strings.EqualFold(name, manual.Name) {
		ue, err = drivers.OpenUnconfirmed(cfg, command.InOrStdin(), out)
	} else {
		ue, err = drivers.Open(name, cfg, command.InOrStdin(), out)
	}
	if err != nil {
		return err
	}
	defer holdOn(command, ue)()
	printer := report.NewPrinter(out, judge.Standard, false)
	tell := func(text string) { _, _ = io.WriteString(out, "\n"+report.Escape(text)+"\n") }
	err = doctor.Run(command.Context(), doctor.Options{
		Config: cfg, Driver: ue, Log: cfg.Log.Logger(command.ErrOrStderr()), Wait: cmp.Or(f.wait, 3*cfg.Tolerance.Response), Tell: tell,
		MayDial: cfg.Bench.Shielded || !drivers.UsesLabsStations(name),
		Show: func(step string, finding diagnosis.Finding) {
			printer.Step(stepVerdicts[finding.State], step, append(strings.Split(finding.Saw, "\n"), finding.Advice)...)
		},
	})
	switch {
	case errors.Is(err, doctor.ErrFailed):
		return exitFailure
	case command.Context().Err() != nil:
		return exitInconclusive
	case err == nil:
		tell(`No step failed. "corestub run smoke" with the same configuration is next.`)
	}
	return err
}
