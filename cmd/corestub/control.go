package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"

	"github.com/spf13/cobra"

	"corestub/internal/serve/agent"
	"corestub/internal/serve/api"
	"corestub/internal/serve/daemon"
	"corestub/internal/verdict/report"
	"corestub/internal/verdict/trace"
)

func newControlCommand() *cobra.Command {
	var flags daemonFlags
	command := requireSubcommand(&cobra.Command{
		Use:   "control",
		Short: "Look into a running daemon, and act on it",
		Example: `  corestub control ues
  corestub control events --ue imsi-999700000000001
  corestub control run emergency-session-rejected
  corestub control results
  corestub control capture lab.pcapng`,
	})
	flags.addTo(command.PersistentFlags())
	deregister := flags.command("deregister UE", "De-register a UE", cobra.ExactArgs(1), actOnUE)
	deregister.Flags().Bool("reregister", false, "tell it to register again")
	events := withJSONFlag(flags.command("events", "Print events as they happen", cobra.NoArgs, streamEvents))
	events.Flags().String("ue", "", "only those of the UE with this `name`")
	command.AddCommand(
		withJSONFlag(flags.command("status", "Show what the daemon listens on and holds", cobra.NoArgs, showStatus)),
		withJSONFlag(flags.command("base-stations", "List the base stations", cobra.NoArgs, listStations)),
		withSelection(flags.command("ues", "List the registered UEs", cobra.NoArgs, listRegistered)),
		withSelection(flags.command("sessions", "List the sessions", cobra.NoArgs, listSessions)),
		withJSONFlag(flags.command("agents", "List the agents that can play scenarios", cobra.NoArgs, listAgents)),
		flags.command("page UE", "Page an idle UE", cobra.ExactArgs(1), actOnUE),
		flags.command("release UE", "Release a UE's signalling connections", cobra.ExactArgs(1), actOnUE),
		flags.command("reload", "Read the configuration again, while UEs stay connected", cobra.NoArgs, reload),
		deregister, events, newActCommand(&flags),
	)
	command.AddCommand(resultCommands(&flags)...)
	return command
}

func withSelection(command *cobra.Command) *cobra.Command {
	command.Flags().String("ue", "", "only the UE with this `name`")
	command.Flags().Int("limit", 1000, "at most this `number` of entries")
	return withJSONFlag(command)
}

// withFlags is a request whose parameters are those of the flags that were given.
func withFlags(request api.Request, command *cobra.Command, names ...string) api.Request {
	request.Query = url.Values{}
	for _, name := range names {
		if command.Flags().Changed(name) {
			request.Query.Set(name, command.Flags().Lookup(name).Value.String())
		}
	}
	return request
}

func showStatus(command *cobra.Command, client *api.Client, _ []string) error {
	return show(command, client, api.Get("/status"), func(s daemon.Status) error {
		_, err := fmt.Fprintf(command.OutOrStdout(),
			"corestub %s, up since %s\ntransport %s, N2 %s, S1 %s\nbase stations %d, UEs %d, sessions %d, emergency sessions %d, faults %d\n",
			report.Escape(s.Version), s.Started.Local().Format("2006-01-02 15:04:05"), report.Escape(string(s.Transport)), s.N2, s.S1,
			s.Stations, s.UEs, s.Sessions, s.EmergencySessions, s.Faults)
		return err
	})
}

func listStations(command *cobra.Command, client *api.Client, _ []string) error {
	return showTable(command, client, api.Get("/base-stations"), "NAME,RAT,PLMN,ID,TACS,ADDRESS,CONNECTIONS", func(s daemon.Station) []any {
		return []any{s.Name, s.RAT, s.PLMN, s.ID, s.TACs, s.Address, s.Connections}
	})
}

func listRegistered(command *cobra.Command, client *api.Client, _ []string) error {
	request := withFlags(api.Get("/ues"), command, "ue", "limit")
	return showTable(command, client, request, "UE,RAT,PLMN,TAC,AUTHENTICATED,EMERGENCY-ONLY,CONNECTED,SESSIONS", func(u daemon.UE) []any {
		return []any{u.Name, u.RAT, u.PLMN, u.TAC, u.Authenticated, u.EmergencyOnly, u.Connected, u.Sessions}
	})
}

func listSessions(command *cobra.Command, client *api.Client, _ []string) error {
	request := withFlags(api.Get("/sessions"), command, "ue", "limit")
	return showTable(command, client, request, "UE,ID,RAT,DNN,EMERGENCY,ADDRESS,SMF,ACTIVE", func(s daemon.Session) []any {
		return []any{s.UE, s.ID, s.RAT, s.DNN, s.Emergency, s.Address, s.SMF, s.Active}
	})
}

func listAgents(command *cobra.Command, client *api.Client, _ []string) error {
	return showTable(command, client, api.Get("/agents"), "ID,DRIVER,ABILITIES", func(a agent.Info) []any {
		return []any{a.ID, a.Traits.Name, a.Traits.Abilities}
	})
}

// actOnUE serves the commands that have the name of their route.
func actOnUE(command *cobra.Command, client *api.Client, args []string) error {
	request := api.Request{Method: http.MethodPost, Path: "/ues/" + url.PathEscape(args[0]) + "/" + command.Name()}
	return client.Call(command.Context(), withFlags(request, command, "reregister"), nil)
}

func reload(command *cobra.Command, client *api.Client, _ []string) error {
	return show(command, client, api.Request{Method: http.MethodPost, Path: "/reload"}, func(answer api.Reloaded) error {
		text := "Reloaded."
		if len(answer.NeedRestart) > 0 {
			text += " These keep their old value until a restart: " + report.Escape(strings.Join(answer.NeedRestart, ", "))
		}
		_, err := fmt.Fprintln(command.OutOrStdout(), text)
		return err
	})
}

func streamEvents(command *cobra.Command, client *api.Client, _ []string) error {
	out, asJSON := command.OutOrStdout(), wantsJSON(command)
	err := client.Read(command.Context(), withFlags(api.Get("/events"), command, "ue"), func(body io.Reader) (err error) {
		for decoder := json.NewDecoder(body); err == nil; {
			var event trace.Event
			switch err = decoder.Decode(&event); {
			case err != nil:
			case asJSON:
				err = json.NewEncoder(out).Encode(&event)
			default:
				_, err = fmt.Fprintf(out, "%-20s %s\n", report.Escape(string(event.UE)), report.Line(&event))
			}
		}
		return err
	})
	if interrupted := command.Context().Err() != nil; interrupted || errors.Is(err, io.EOF) {
		err = nil
	}
	return err
}
