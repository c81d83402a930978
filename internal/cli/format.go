package cli

import (
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/database"
	"github.com/pitstop-reliability/pitstop/internal/export"
)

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
