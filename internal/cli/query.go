package cli

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/database"
)

func init() { commands = append(commands, queryCommand) }

func queryCommand(g *globals) *cobra.Command {
	var format rowFormat
	formats := []string{"table", "csv", "json"}
	cmd := &cobra.Command{
		Use:   "query SQL",
		Short: "Read the store with SQL",
		Long: `Run one SQL statement against the store, and print its rows. It can only read.
With - in place of the SQL, the statement comes from standard input.

Each view shows the latest published run, and its _history twin every kept run:

` + viewList(),
		Example: `  pitstop query "select cohort, action, recommended_interval from recommendations"
  pitstop query --format csv "select * from asset_forecasts where overdue"
  pitstop query --format json - < question.sql`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("give one SQL statement, in quotes")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := format.check(formats); err != nil {
				return err
			}
			query := args[0]
			if query == "-" {
				text, err := io.ReadAll(cmd.InOrStdin())
				if err != nil {
					return err
				}
				query = strings.TrimPrefix(string(text), "\uFEFF")
			}
			return g.reading(cmd.Context(), func(_ *config.Config, db *database.DB) error {
				return db.Query(cmd.Context(), query, func(rows database.Rows) error { return format.write(cmd.OutOrStdout(), rows) })
			})
		},
	}
	format.addFlags(cmd, "table", "", formats)
	return cmd
}

// viewList returns the names of the views, laid out for a command's help.
func viewList() string {
	var lines []string
	for names := range slices.Chunk(database.Views(), 4) {
		lines = append(lines, "  "+strings.Join(names, ", "))
	}
	return strings.Join(lines, ",\n")
}
