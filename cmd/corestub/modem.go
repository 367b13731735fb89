package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/creack/pty"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"corestub/config"
	"corestub/internal/base/clock"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/modem"
	"corestub/internal/bench/runner"
	"corestub/internal/verdict/trace"
	"corestub/internal/wire/transport"
)

func newModemCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "modem",
		Short: "Be a simulated modem with its base stations, to try the at driver without hardware",
		Long: `Puts builtin:phone behind AT commands on a pseudo-terminal, and links ue.at.port to that. It hears each cell of
bench.cells while a file of the cell's name lies beside the link. "corestub init --device simulated" writes such a bench.`,
		Example: "  corestub modem --config bench.yaml",
		Args:    cobra.NoArgs,
		RunE:    func(command *cobra.Command, _ []string) error { return simulateModem(command) },
	}
	config.AddFlags(command.Flags())
	return command
}

func simulateModem(command *cobra.Command) error {
	cfg, err := config.Load("", command.Flags())
	if err != nil {
		return err
	}
	if cfg.UE.AT.Port == "" || len(cfg.Bench.Cells) == 0 || cfg.UE.IMSI == "" {
		return errors.New(`the configuration needs ue.at.port, bench.cells and a subscriber: "corestub init --device simulated" writes one`)
	}
	log := cfg.Log.Logger(command.ErrOrStderr())
	bench := driver.Bench{Config: cfg, N2: cfg.N2, S1: cfg.S1, Subscriber: cfg.Subscriber(cfg.UE.IMSI), Random: runner.NewRandom(), Log: log}
	for _, cell := range cfg.Bench.Cells {
		bench.Cells = append(bench.Cells, trace.Cell{Name: cell.Name, RAT: cell.RAT, PLMNs: cell.PLMNs, TAC: cell.TAC})
	}
	if bench.Network, err = transport.Open(cfg.Transport, log); err != nil {
		return err
	}
	bench.Loop = clock.NewWall(func(defect clock.Panic) { log.Error("internal error", "panic", defect.Value, "stack", defect.Stack) })
	defer bench.Loop.Close()
	ours, theirs, err := pty.Open()
	if err != nil {
		return fmt.Errorf("cannot make a pseudo-terminal: %w", err)
	}
	// Holding the driver's end keeps the terminal up between its sessions, and closing it ends our read.
	hangUp := func() { _, _ = theirs.Close(), ours.Close() }
	defer hangUp()
	defer context.AfterFunc(command.Context(), hangUp)()
	if _, err := term.MakeRaw(int(theirs.Fd())); err != nil {
		return err
	}
	if err := linkPort(theirs.Name(), cfg.UE.AT.Port); err != nil {
		return fmt.Errorf("ue.at.port: %w", err)
	}
	defer func() { _ = os.Remove(cfg.UE.AT.Port) }()
	_, _ = fmt.Fprintf(command.OutOrStdout(), "The simulated modem is at %s. Stop it with Ctrl-C.\n", cfg.UE.AT.Port)
	simulated := modem.Modem{UE: builtin.Named(standIn), Bench: bench, Folder: filepath.Dir(cfg.UE.AT.Port)}
	if err := simulated.Serve(command.Context(), ours); command.Context().Err() == nil {
		return err
	}
	return nil
}

// linkPort replaces only a link that a killed modem has left, and so never a real modem's port.
func linkPort(terminal, port string) error {
	if target, err := os.Readlink(port); err == nil {
		if _, err := os.Stat(port); err != nil || target == terminal {
			_ = os.Remove(port)
		}
	}
	if err := os.MkdirAll(filepath.Dir(port), 0o777); err != nil {
		return err
	}
	return os.Symlink(terminal, port)
}
