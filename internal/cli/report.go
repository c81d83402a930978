package cli

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/report"
)

func init() { commands = append(commands, reportCommand) }

const defaultReport = "report"

func reportCommand(g *globals) *cobra.Command {
	return &cobra.Command{
		Use:   "report [DIR]",
		Short: "Write the latest advice as pages to read, mail or print",
		Long: `Write the latest published run as a static site, which needs no server and no
network. It goes to DIR, or the configuration's report folder, or ./` + defaultReport + `.

The folder is replaced whole. One that holds anything but a report is refused.`,
		Example: `  pitstop report
  pitstop report /var/www/maintenance --store postgres://reader@localhost/maintenance`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			c, err := g.load()
			if err != nil {
				return err
			}
			c.Report = cmp.Or(append(args, c.Report, defaultReport)...)
			if err := report.Refresh(cmd.Context(), c); err != nil {
				return err
			}
			return printReportPlace(cmd.OutOrStdout(), c)
		},
	}
}

// printReportPlace says where the report is, if the configuration asks for one.
func printReportPlace(w io.Writer, c *config.Config) error {
	if c.Report == "" {
		return nil
	}
	_, err := fmt.Fprintln(w, "The report is at", filepath.Join(c.Report, report.FrontPage))
	return err
}
