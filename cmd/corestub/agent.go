package main

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/spf13/cobra"

	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/driver/drivers"
	"corestub/internal/serve/agent"
)

// roundPause keeps --repeat from spinning on scenarios that end at once.
const roundPause = 2 * time.Second

type agentFlags struct {
	daemonFlags
	remoteRun
	ue              string
	repeat, standBy bool
}

func newAgentCommand() *cobra.Command {
	var flags agentFlags
	command := &cobra.Command{
		Use:   "agent [SCENARIO or FILE...]",
		Short: "Play scenarios with a UE here against a daemon elsewhere",
		Long: `Lends a driver to a running "corestub serve", which arms the faults and judges. Scenarios are chosen,
results printed and the exit status set as by "corestub run". The subscriber's keys and the commands of
the exec driver come from the agent's own configuration.`,
		Example: `  corestub agent --api http://192.0.2.1:8080 --ue builtin:minimal T11
  corestub agent --repeat --out reports 'transfer-*'
  corestub agent --ue exec --config phone.yaml --stand-by`,
		ValidArgsFunction: completeScenarios,
		RunE:              flags.run,
	}
	flags.addTo(command.Flags())
	flags.addFlags(command)
	command.Flags().StringVar(&flags.ue, "ue", "", "the `driver` of the UE; \"corestub list ues\" shows them (default builtin, or ue.driver)")
	command.Flags().BoolVar(&flags.repeat, "repeat", false, "start again after the last scenario, until interrupted")
	command.Flags().BoolVar(&flags.standBy, "stand-by", false, "start no scenario, and play those that are started through the API or the page")
	command.MarkFlagsMutuallyExclusive("repeat", "stand-by")
	command.MarkFlagsMutuallyExclusive("out", "stand-by")
	return command
}

func (f *agentFlags) run(command *cobra.Command, args []string) error {
	if f.standBy && len(args) > 0 {
		return errors.New("--stand-by takes no scenarios")
	}
	client, cfg, err := f.open()
	if err != nil {
		return err
	}
	if err := f.prepare(command, client, args); err != nil {
		return err
	}
	defer f.folder.Close()
	ue, err := drivers.Open(cmp.Or(f.ue, cfg.UE.Driver, builtin.Name), cfg, command.InOrStdin(), f.printer.Aside(command.OutOrStdout()))
	if err != nil {
		return err
	}
	defer holdOn(command, ue)()
	ctx, log := command.Context(), cfg.Log.Logger(f.printer.Aside(command.ErrOrStderr()))
	a, err := agent.Join(ctx, agent.Options{Daemon: client, Driver: ue, Config: cfg, Log: log, LogFile: f.logFile})
	if err != nil {
		return err
	}
	if f.agent = a.ID; f.standBy {
		log.Info("standing by", "agent", a.ID)
		return a.Serve(ctx)
	}
	return f.playBeside(ctx, a)
}

// playBeside keeps the agent serving until the last result is in, even after an interruption.
func (f *agentFlags) playBeside(ctx context.Context, a *agent.Agent) error {
	serving, stopServing := context.WithCancel(context.WithoutCancel(ctx))
	playing, stopPlaying := context.WithCancel(ctx)
	defer stopPlaying()
	lost := make(chan error, 1)
	go func() {
		defer stopPlaying()
		lost <- a.Serve(serving)
	}()
	err := f.playAll(playing)
	for f.repeat && ranToVerdict(err) && pauseUnlessDone(playing, roundPause) {
		err = f.playAll(playing)
	}
	stopServing()
	if why := <-lost; why != nil {
		_, _ = f.errOut.Write([]byte("corestub: " + why.Error() + "\n"))
		return cmp.Or(err, error(exitInconclusive))
	}
	return err
}

func pauseUnlessDone(ctx context.Context, pause time.Duration) bool {
	select {
	case <-time.After(pause):
		return true
	case <-ctx.Done():
		return false
	}
}
