package cli

import (
	"context"
	"log/slog"

	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/distribute"
	"github.com/pitstop-reliability/pitstop/internal/pipeline"
)

func init() { commands = append(commands, workerCommand) }

func workerCommand(g *globals) *cobra.Command {
	var format string
	cmd := &cobra.Command{
		Use:   "worker",
		Short: "Take batches of cohorts from distributed runs",
		Long: `Work on batches of cohorts for 'pitstop run --distributed', until stopped.

A worker needs only the Postgres store's URL, and serves every job in that database.
It uses all the machine's cores, and may be started or stopped at any time. It
refuses the runs of any other version of pitstop.`,
		Example: `  pitstop worker --store postgres://pitstop@db.example.com/maintenance`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			log, err := newLogger(cmd.ErrOrStderr(), format)
			if err != nil {
				return err
			}
			c := &config.Config{Store: g.store}
			if g.store == "" {
				if c, err = g.load(); err != nil {
					return err
				}
			}
			if !c.InPostgres() {
				return config.Errorf("a worker needs a Postgres store: give --store postgres://user@host/database")
			}
			return distribute.Work(cmd.Context(), c.Store, version(), log)
		},
	}
	addLogFormat(cmd, &format)
	return cmd
}

// runJob runs a job, on workers if its configuration asks for them.
func runJob(ctx context.Context, job pipeline.Job, log *slog.Logger) (*pipeline.Outcome, error) {
	if job.Config.Distributed {
		if !job.Config.InPostgres() {
			return nil, config.Errorf("a distributed run needs a Postgres store: give --store postgres://user@host/database")
		}
		job.Distribute = distribute.Coordinator{Config: job.Config, Version: job.Version, Log: log, Progress: job.Progress}.Start
	}
	return job.Run(ctx)
}
