package cli

import (
	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/distribute"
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
