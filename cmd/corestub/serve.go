package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"corestub/config"
	"corestub/internal/bench/driver"
	"corestub/internal/bench/driver/builtin"
	"corestub/internal/bench/driver/drivers"
	"corestub/internal/serve/api"
	"corestub/internal/serve/daemon"
)

func newServeCommand() *cobra.Command {
	var hosts []string
	command := &cobra.Command{
		Use:   "serve",
		Short: "Be the network: apply faults, judge every emergency attempt, serve the API, the live page and metrics",
		Long: `Runs the core until SIGINT or SIGTERM. Without a configuration it suits the example files of UERANSIM and srsRAN.

SIGHUP, or "corestub control reload", reads the configuration again while UEs stay connected.`,
		Example: `  corestub serve
  corestub serve --config examples/faults.yaml
  corestub serve --n2 192.0.2.1:38412 --user-plane 192.0.2.1:2152 --log-format json`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error { return serve(command, hosts) },
	}
	config.AddFlags(command.Flags())
	command.Flags().StringSliceVar(&hosts, "api-host", nil, "a further DNS `name` under which clients may reach the API")
	return command
}

func serve(command *cobra.Command, hosts []string) error {
	defer daemon.TuneCollector()()
	hangUps := make(chan os.Signal, 1)
	signal.Notify(hangUps, syscall.SIGHUP)
	defer signal.Stop(hangUps)
	d, err := daemon.Start(daemon.Options{
		Load: func() (*config.Config, error) { return config.Load("", command.Flags()) },
		OpenDriver: func(cfg *config.Config) (driver.Driver, error) {
			return drivers.Open(cmp.Or(cfg.UE.Driver, builtin.Name), cfg, command.InOrStdin(), command.OutOrStdout())
		},
		Log: command.ErrOrStderr(), Version: version(),
	})
	if err != nil {
		return err
	}
	servers, err := listenHTTP(d, hosts)
	if err == nil {
		reloadUntilDone(command.Context(), d, hangUps)
	}
	// The API goes last, since an agent is told through it to stop its UE.
	err = errors.Join(err, d.Close())
	for _, server := range servers {
		server.Close()
	}
	return err
}

func reloadUntilDone(ctx context.Context, d *daemon.Daemon, hangUps <-chan os.Signal) {
	for {
		select {
		case <-hangUps:
			_, _ = d.Reload() // it logs the outcome
		case <-ctx.Done():
			return
		}
	}
}

// listenHTTP returns what it has started even after an error.
func listenHTTP(d *daemon.Daemon, hosts []string) (servers []*api.Server, err error) {
	catalogue, err := chooseScenarios(nil)
	if err != nil {
		return nil, err
	}
	cfg := d.Config()
	if cfg.Metrics.IsValid() {
		mux := http.NewServeMux()
		mux.Handle("GET /metrics", d.Metrics.Handler())
		server, err := api.Listen(cfg.Metrics, mux, d.Log)
		if err != nil {
			return servers, fmt.Errorf("metrics: %w; choose another address with --metrics", err)
		}
		servers = append(servers, server)
		d.Log.Info("metrics are served", "url", fmt.Sprintf("http://%s/metrics", server.Address))
	}
	if cfg.API.Address.IsValid() {
		server, err := api.Listen(cfg.API.Address, api.Handler(api.Options{Daemon: d, Catalogue: catalogue, Hosts: hosts}), d.Log)
		if err != nil {
			return servers, fmt.Errorf("the API: %w; choose another address with --api", err)
		}
		servers = append(servers, server)
		d.Log.Info("the API and the live page are served", "url", fmt.Sprintf("http://%s/", server.Address))
	}
	return servers, nil
}
