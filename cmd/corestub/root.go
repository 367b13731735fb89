package main

import (
	"os"
	"runtime/debug"

	"corestub/config"

	"github.com/spf13/cobra"
)

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "corestub",
		Short: "A 4G and 5G core that fails on purpose, and judges whether the emergency call survived",
		Example: `  corestub run                      judge the built-in UE in every scenario
  corestub run --ue ueransim        judge UERANSIM
  corestub init                     set up a bench for a phone or a modem
  corestub serve --config lab.yaml  be the network for your own base station`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRun: func(command *cobra.Command, _ []string) {
			for _, warning := range config.IgnoredVariables(os.Environ(), command.Flags()) {
				command.PrintErrln("corestub: warning:", warning)
			}
		},
	}
	root.AddCommand(newInitCommand(), newDoctorCommand(), newCheckCommand())
	root.AddCommand(newCompareCommand())
	root.AddCommand(newRunCommand(), newSweepCommand(), newJudgeCommand(), newListCommand(), newUECommand(), newModemCommand())
	root.AddCommand(newDecodeCommand())
	root.AddCommand(newServeCommand(), newFaultCommand(), newControlCommand(), newAgentCommand())
	return root
}

// version is the tag or the commit that the Go toolchain stamped on the binary.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "development"
}
