package cli

import (
	"context"
	"log/slog"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/pipeline"
	"github.com/pitstop-reliability/pitstop/internal/schedule"
)

func init() { commands = append(commands, scheduleCommand) }

func scheduleCommand(g *globals) *cobra.Command {
	var listen, format string
	cmd := &cobra.Command{
		Use:   "schedule",
		Short: "Run the configuration's jobs unattended",
		Long: `Run each job at the times that its schedule key gives, until stopped.

A job whose last due time has no published run is run at once. Several schedulers
may share a store. Edits to the configuration take effect within seconds; a faulty
one is logged, and the last good one stays in use.`,
		Example: `  pitstop schedule
  pitstop schedule --config /etc/pitstop/pitstop.yaml --listen 9464 --log-format json`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			log, err := newLogger(cmd.ErrOrStderr(), format)
			if err != nil {
				return err
			}
			signal.Ignore(syscall.SIGHUP) // often sent to ask for a reload, which needs no asking
			s := &schedule.Scheduler{Path: g.configPath(), Store: g.store, Only: g.job, Log: log, Execute: runScheduled}
			if listen != "" {
				stop, err := s.Serve(listen)
				if err != nil {
					return err
				}
				defer stop()
			}
			return s.Run(cmd.Context())
		},
	}
	cmd.Flags().StringVar(&listen, "listen", "", "serve /healthz and /metrics at this `[host:]port`; on loopback if no host is given")
	addLogFormat(cmd, &format)
	return cmd
}

func runScheduled(ctx context.Context, c *config.Config, log *slog.Logger) (*pipeline.Outcome, error) {
	return runJob(ctx, pipeline.Job{Config: c, Version: version()}, log)
}
