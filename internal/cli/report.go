package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/pipeline"
	"github.com/pitstop-reliability/pitstop/internal/report"
)

func init() { commands = append(commands, reportCommand) }

const defaultReport = "report"

// errPublished marks a failure that came after the run's results were published.
var errPublished = errors.New("the run was published")

func reportCommand(g *globals) *cobra.Command {
	var out string
	cmd := &cobra.Command{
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
			if len(args) > 0 && out != "" {
				return config.Errorf("name the folder once, not both as %s and as --out %s", args[0], out)
			}
			c.Report = cmp.Or(append(args, out, c.Report, defaultReport)...)
			return writeReport(cmd, c)
		},
	}
	cmd.Flags().StringVarP(&out, "out", "o", "", "the `folder` to write, in place of DIR")
	return cmd
}

func writeReport(cmd *cobra.Command, c *config.Config) error {
	if err := report.Refresh(cmd.Context(), c); err != nil || c.Report == "" {
		return err
	}
	_, err := fmt.Fprintln(cmd.OutOrStdout(), "The report is at", filepath.Join(c.Report, report.FrontPage))
	return err
}

// reportPublished writes the report, if one is asked for, of a run that was published.
func reportPublished(cmd *cobra.Command, c *config.Config) error {
	if err := writeReport(cmd, c); err != nil {
		return fmt.Errorf("%w, but its report was not written: %w. Once that is mended, 'pitstop report' writes it", errPublished, err)
	}
	return nil
}

// reportFailed has the report warn of a failed run, and returns the run's error. One
// that was stopped gives the report only a moment.
func reportFailed(ctx context.Context, c *config.Config, out *pipeline.Outcome, failure error) error {
	if out == nil { // nothing was recorded
		return failure
	}
	if ctx.Err() != nil {
		var cancel func()
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), 2*time.Second)
		defer cancel()
	}
	if err := report.Refresh(ctx, c); err != nil {
		return fmt.Errorf("%w (and the report does not show this failure: %w)", failure, err)
	}
	return failure
}
