package main

import (
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"corestub/internal/bench/diagnosis"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/driver/drivers"
	"corestub/internal/bench/runner"
	"corestub/internal/bench/scenario"
)

// standIn is the built-in UE whose time is most like a real one's.
const standIn = builtin.Name + ":phone"

// announce says what a run in real time needs, and how long it will take.
func announce(command *cobra.Command, batch *runner.Batch, scenarios []*scenario.Scenario) {
	if batch.Driver.Traits().InProcess {
		return
	}
	cfg := batch.Config
	if traits := batch.Driver.Traits(); drivers.UsesLabsStations(traits.Name) && !traits.Witness.IMSOnly {
		command.PrintErrln(diagnosis.Addresses(cfg))
	}
	if main := cfg.MainPLMN(); !strings.HasPrefix(string(cfg.UE.IMSI), main.MCC()+main.MNC()) {
		command.PrintErrf("The USIM %s will roam on %s. To test it at home, put its own network first under plmns.\n", cfg.UE.IMSI, main)
	}
	playable, total, err := batch.Estimate(command.Context(), scenarios, builtin.Named(standIn))
	if err == nil && playable > 0 {
		command.PrintErrf("The %s driver can play %d of %d scenarios. Expect about %s, and the time that the UE takes to restart for each.\n",
			batch.Driver.Traits().Name, playable, len(scenarios), roughly(total))
	}
}

// roughly is "40 s", "12 min" or "3 h 05 min".
func roughly(d time.Duration) string {
	switch minutes := int(d.Round(time.Minute).Minutes()); {
	case minutes < 2:
		return fmt.Sprintf("%.0f s", d.Seconds())
	case minutes < 60:
		return fmt.Sprintf("%d min", minutes)
	default:
		return fmt.Sprintf("%d h %02d min", minutes/60, minutes%60)
	}
}
