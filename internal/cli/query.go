package cli

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/database"
	"github.com/pitstop-reliability/pitstop/internal/export"
)

func init() { commands = append(commands, queryCommand) }

// rowFormat is how rows are written.
type rowFormat struct {
	name string
	raw  bool
}

// addFlags adds the flags that choose among formats, with a default.
func (f *rowFormat) addFlags(cmd *cobra.Command, fallback, usage string, formats []string) {
	cmd.Flags().StringVar(&f.name, "format", fallback, "`format`: "+strings.Join(formats, ", ")+usage)
	cmd.Flags().BoolVar(&f.raw, "raw", false, "in CSV, put no apostrophe before text that looks like a formula")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp))
}

func (f rowFormat) check(formats []string) error {
	if !slices.Contains(formats, f.name) {
		return config.Errorf("--format %q is not one of %s", f.name, strings.Join(formats, ", "))
	}
	return nil
}

func (f rowFormat) write(w io.Writer, rows database.Rows) error {
	switch f.name {
	case "csv":
		return export.CSV(w, rows, f.raw)
	case "json":
		return export.JSON(w, rows)
	case "parquet":
		return export.Parquet(w, rows)
	}
	return export.Table(w, rows)
}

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
		Args: cobra.ExactArgs(1),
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

// reading calls use with the configuration and its store, opened read-only.
func (g *globals) reading(ctx context.Context, use func(*config.Config, *database.DB) error) error {
	c, err := g.load()
	if err != nil {
		return err
	}
	db, err := database.Open(ctx, database.Options{Location: c.Store, Schema: c.Schema, ReadOnly: true})
	if err != nil {
		return err
	}
	defer db.Close()
	return use(c, db)
}

// viewList returns the names of the views, laid out for a command's help.
func viewList() string {
	var lines []string
	for names := range slices.Chunk(database.Views(), 4) {
		lines = append(lines, "  "+strings.Join(names, ", "))
	}
	return strings.Join(lines, ",\n")
}
