package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/internal/database"
)

func init() { commands = append(commands, migrateCommand) }

func migrateCommand(g *globals) *cobra.Command {
	return &cobra.Command{
		Use:   "migrate",
		Short: "Create the store, or bring it up to date",
		Long: `Create the store's tables and views, or bring them up to this release's format.

A run does this by itself. Use the command to prepare a store beforehand, for
instance to grant access to its views. It is safe to repeat.`,
		Example: `  pitstop migrate --store postgres://pitstop@localhost/maintenance`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			c, err := g.load()
			if err != nil {
				return err
			}
			s, err := database.Open(cmd.Context(), database.Options{Location: c.Store, Schema: c.Schema})
			if err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "The store %s is up to date, at format %d.\n", s, database.Format)
			return s.Close()
		},
	}
}
