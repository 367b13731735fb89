package main

import (
	"net/http"
	"net/url"

	"github.com/spf13/cobra"

	"corestub/internal/network/action"
	"corestub/internal/serve/api"
)

func newActCommand(flags *daemonFlags) *cobra.Command {
	command := flags.command("act UE ACTION [VARIANT]", "Make the network do something to a UE, as in a call", cobra.RangeArgs(2, 3), act)
	command.Long = command.Short + ". The first variant is the default.\n"
	for _, a := range action.All() {
		if a.Do != nil {
			command.Long += "\n  " + a.Usage() + "\n      " + a.Summary
		}
	}
	command.Example = "  corestub control act imsi-999700000000001 authenticate bad-mac"
	return command
}

func act(command *cobra.Command, client *api.Client, args []string) error {
	request := api.Request{Method: http.MethodPost, Path: "/ues/" + url.PathEscape(args[0]) + "/actions/" + url.PathEscape(args[1])}
	if len(args) > 2 {
		request.Query = url.Values{"variant": {args[2]}}
	}
	return client.Call(command.Context(), request, nil)
}
