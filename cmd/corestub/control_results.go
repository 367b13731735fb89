package main

import (
	"io"
	"net/http"
	"net/url"

	"github.com/spf13/cobra"

	"corestub/internal/base/atomicfile"
	"corestub/internal/serve/api"
	"corestub/internal/serve/monitor"
	"corestub/internal/verdict/judge"
	"corestub/internal/verdict/report"
)

func resultCommands(flags *daemonFlags) []*cobra.Command {
	results := withSelection(flags.command("results", "List the results of attempts and scenarios, newest first", cobra.NoArgs, listResults))
	results.Flags().String("source", "", "only those of one `source`: live or scenario")
	capture := flags.command("capture FILE|-", "Save the latest packets as pcapng", cobra.ExactArgs(1), saveCapture)
	capture.Flags().String("result", "", "only those of the scenario with this `ID`")
	return []*cobra.Command{
		newControlRunCommand(flags), results, capture,
		withJSONFlag(flags.command("result ID", "Show a result with its events and findings", cobra.ExactArgs(1), showResult)),
		flags.command("cancel ID", "Cancel a scenario that waits or runs", cobra.ExactArgs(1), func(command *cobra.Command, client *api.Client, args []string) error {
			return client.Call(command.Context(), api.Request{Method: http.MethodDelete, Path: "/runs/" + url.PathEscape(args[0])}, nil)
		}),
		flags.command("report FILE|-", "Save the results as one HTML file", cobra.ExactArgs(1), func(command *cobra.Command, client *api.Client, args []string) error {
			return saveAnswer(command, client, "/report", args[0])
		}),
	}
}

func newControlRunCommand(flags *daemonFlags) *cobra.Command {
	var run remoteRun
	command := flags.command("run SCENARIO|FILE...", "Have the daemon run scenarios, and print their results as \"corestub run\" does", cobra.MinimumNArgs(1),
		func(command *cobra.Command, client *api.Client, args []string) error {
			if err := run.prepare(command, client, args); err != nil {
				return err
			}
			defer run.folder.Close()
			return run.playAll(command.Context())
		})
	command.ValidArgsFunction = completeScenarios
	command.Flags().StringVar(&run.agent, "agent", "", "the `ID` or the driver of an agent (default: the daemon's own driver)")
	run.addFlags(command)
	return command
}

func listResults(command *cobra.Command, client *api.Client, _ []string) error {
	request := withFlags(api.Get("/results"), command, "ue", "limit", "source")
	return showTable(command, client, request, "ID,STARTED,NAME,UE,STATE,OUTCOME,STANDARD,PROPOSAL,LAST FAULT", func(r monitor.Result) []any {
		return []any{r.ID, r.Started.Local().Format("15:04:05"), r.Scenario, r.UE, r.State, r.Outcome, r.Verdicts.Standard, r.Verdicts.Proposal, r.Fault}
	})
}

func showResult(command *cobra.Command, client *api.Client, args []string) error {
	return show(command, client, api.Get("/results/"+url.PathEscape(args[0])), func(result monitor.Result) error {
		printer := report.NewPrinter(command.OutOrStdout(), judge.Standard, true)
		if result.Trace != nil {
			for i := range result.Trace.Events {
				printer.Event(&result.Trace.Events[i])
			}
		}
		if result.Verdict == "" {
			_, err := io.WriteString(command.OutOrStdout(), "No verdict yet: it is "+report.Escape(string(result.State))+".\n")
			return err
		}
		printer.Result(&result.Result)
		return nil
	})
}

func saveCapture(command *cobra.Command, client *api.Client, args []string) error {
	path := "/capture"
	if id, _ := command.Flags().GetString("result"); id != "" {
		path = "/results/" + url.PathEscape(id) + path
	}
	return saveAnswer(command, client, path, args[0])
}

func saveAnswer(command *cobra.Command, client *api.Client, path, file string) error {
	download := func(out io.Writer) error { return client.Download(command.Context(), api.Get(path), out) }
	if file == "-" {
		return download(command.OutOrStdout())
	}
	return atomicfile.Write(file, download)
}
