package main

import (
	"errors"
	"io"
	"net/http"
	"net/url"
	"strings"

	"github.com/spf13/cobra"

	"corestub/internal/base/yamlfile"
	"corestub/internal/network/fault"
	"corestub/internal/serve/api"
	"corestub/internal/serve/daemon"
)

func newFaultCommand() *cobra.Command {
	var flags daemonFlags
	command := requireSubcommand(&cobra.Command{
		Use:   "fault",
		Short: "Add, list, remove and reset the faults of a running daemon",
		Example: `  corestub fault add '{on: pdu-session-establishment, match: {emergency: true}, times: 1, do: reject, cause: 26}'
  corestub fault add examples/faults.yaml
  corestub fault list
  corestub fault remove added-1`,
	})
	flags.addTo(command.PersistentFlags())
	remove := flags.command("remove NAME...", "Disarm faults", cobra.ArbitraryArgs, removeFaults)
	remove.Flags().Bool("all", false, "every fault, the configured ones too until the next reload")
	command.AddCommand(
		withJSONFlag(flags.command("add FAULT|FILE|-", "Arm a fault given in YAML or JSON, or those of a file or of standard input", cobra.ExactArgs(1), addFaults)),
		withJSONFlag(flags.command("list", "List the faults in the order in which they apply", cobra.NoArgs,
			func(command *cobra.Command, client *api.Client, _ []string) error {
				return showFaults(command, client, api.Get("/faults"))
			})),
		remove,
		flags.command("reset", "Set the counts to zero, so that every UE meets every fault afresh", cobra.NoArgs,
			func(command *cobra.Command, client *api.Client, _ []string) error {
				return client.Call(command.Context(), api.Request{Method: http.MethodPost, Path: "/faults/reset"}, nil)
			}),
	)
	return command
}

func addFaults(command *cobra.Command, client *api.Client, args []string) (err error) {
	name, text := args[0], []byte(args[0])
	switch {
	case name == "-":
		name = "standard input"
		text, err = io.ReadAll(io.LimitReader(command.InOrStdin(), yamlfile.MaxSize+1))
	case strings.ContainsAny(name, "{\n") || strings.Contains(name, ": "):
		name = "argument"
	default:
		text, err = yamlfile.ReadFile(name, yamlfile.MaxSize)
	}
	if err != nil {
		return err
	}
	// Read here as well, so that a mistake is reported under the file's name.
	if _, err := fault.Parse(name, text); err != nil {
		return err
	}
	return showFaults(command, client, api.Request{Method: http.MethodPost, Path: "/faults", Body: text})
}

func showFaults(command *cobra.Command, client *api.Client, request api.Request) error {
	return showTable(command, client, request, "NAME,ORIGIN,FIRED,TIMES,MATCH,FAULT", func(f daemon.Fault) []any {
		var times any = f.Fault.Times
		if f.Fault.Times == 0 {
			times = "always"
		}
		match := strings.NewReplacer(`"`, "", "{", "", "}", "").Replace(string(yamlfile.JSON(f.Fault.Match)))
		return []any{f.Fault.Name, f.Origin, f.Fired, times, match, strings.TrimPrefix(f.Description, f.Fault.Name+": ")}
	})
}

func removeFaults(command *cobra.Command, client *api.Client, names []string) error {
	all, _ := command.Flags().GetBool("all")
	if all == (len(names) > 0) {
		return errors.New("give either the names of faults, or --all")
	}
	if all {
		return client.Call(command.Context(), api.Request{Method: http.MethodDelete, Path: "/faults"}, nil)
	}
	var err error
	for _, name := range names {
		err = errors.Join(err, client.Call(command.Context(), api.Request{Method: http.MethodDelete, Path: "/faults/" + url.PathEscape(name)}, nil))
	}
	return err
}
