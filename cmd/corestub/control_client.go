package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"corestub/config"
	"corestub/internal/serve/api"
	"corestub/internal/verdict/report"
)

// daemonFlags says where the daemon is. The token has no flag, since anybody can read a command line.
type daemonFlags struct{ api, config string }

func (f *daemonFlags) addTo(flags *pflag.FlagSet) {
	flags.StringVar(&f.api, "api", "", "`URL` of the daemon (default: api.address of the configuration, so http://127.0.0.1:8080)")
	flags.StringVar(&f.config, "config", "", "configuration `file`; the token is its api.token, or CORESTUB_API_TOKEN")
}

func (f *daemonFlags) open() (*api.Client, *config.Config, error) {
	cfg, err := config.Load(f.config, nil)
	if err != nil {
		return nil, nil, err
	}
	address := cfg.API.Address
	if f.api == "" && !address.IsValid() {
		return nil, nil, errors.New("the configuration turns the API off: give --api")
	}
	if address.Addr().IsUnspecified() {
		address = netip.AddrPortFrom(netip.AddrFrom4([4]byte{127, 0, 0, 1}), address.Port())
	}
	client, err := api.NewClient(cmp.Or(f.api, address.String()), cfg.API.Token)
	return client, cfg, err
}

// command makes a subcommand that talks to the daemon.
func (f *daemonFlags) command(use, short string, args cobra.PositionalArgs, run func(*cobra.Command, *api.Client, []string) error) *cobra.Command {
	return &cobra.Command{Use: use, Short: short, Args: args, RunE: func(command *cobra.Command, args []string) error {
		client, _, err := f.open()
		if err != nil {
			return err
		}
		return run(command, client, args)
	}}
}

// requireSubcommand makes a misspelt subcommand an error, where cobra would print the help and succeed.
func requireSubcommand(command *cobra.Command) *cobra.Command {
	command.Args = cobra.NoArgs
	command.RunE = func(command *cobra.Command, _ []string) error { return command.Help() }
	return command
}

func withJSONFlag(command *cobra.Command) *cobra.Command {
	command.Flags().Bool("json", false, "print the API's answer as it is")
	return command
}

func wantsJSON(command *cobra.Command) bool {
	wanted, _ := command.Flags().GetBool("json")
	return wanted
}

// show prints the answer to a request with print, or under --json as it is.
func show[T any](command *cobra.Command, client *api.Client, request api.Request, print func(T) error) error {
	if !wantsJSON(command) {
		var answer T
		if err := client.Call(command.Context(), request, &answer); err != nil {
			return err
		}
		return print(answer)
	}
	var answer json.RawMessage
	var text bytes.Buffer
	if err := client.Call(command.Context(), request, &answer); err != nil {
		return err
	}
	if err := json.Indent(&text, answer, "", "  "); err != nil {
		return err
	}
	_, err := fmt.Fprintln(command.OutOrStdout(), &text)
	return err
}

// showTable is show for a list. The heading's columns are separated by commas.
func showTable[T any](command *cobra.Command, client *api.Client, request api.Request, heading string, row func(T) []any) error {
	return show(command, client, request, func(entries []T) error {
		var text strings.Builder
		text.WriteString(strings.ReplaceAll(heading, ",", "\t") + "\n")
		for _, entry := range entries {
			var cells []string
			for _, value := range row(entry) {
				cells = append(cells, cmp.Or(report.Escape(fmt.Sprint(value)), "-"))
			}
			text.WriteString(strings.Join(cells, "\t") + "\n")
		}
		table := tabwriter.NewWriter(command.OutOrStdout(), 0, 0, 2, ' ', 0)
		_, err := io.WriteString(table, text.String())
		return errors.Join(err, table.Flush())
	})
}
