package cli

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"time"

	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/distribute"
	"github.com/pitstop-reliability/pitstop/internal/pipeline"
	"github.com/pitstop-reliability/pitstop/internal/report"
)

func init() { commands = append(commands, runCommand) }

// stoppedReportTime is how long the report gets once a run has been told to stop.
const stoppedReportTime = 2 * time.Second

func runCommand(g *globals) *cobra.Command {
	var (
		log         logFlags
		allowShrink bool
		distributed bool
		reportDir   string
	)
	cmd := &cobra.Command{
		Use:   "run [FILE...]",
		Short: "Read the log, fit, advise and publish",
		Long: `Read the log, fit every cohort, and publish advice and forecasts to the store.

Files named here take the place of the configuration's sources. They need no
configuration at all if their columns and event words can be recognised.`,
		Example: `  pitstop run
  pitstop run log.csv --cost-failure 5000 --cost-preventive 800 --cost-inspection 60
  pitstop run --config plant.yaml --store postgres://pitstop@localhost/maintenance --report report`,
		RunE: func(cmd *cobra.Command, files []string) error {
			c, err := log.load(cmd, g, files)
			if err != nil {
				return err
			}
			c.Report = cmp.Or(reportDir, c.Report)
			if cmd.Flags().Changed("distributed") {
				c.Distributed = distributed
			}
			warnings, err := newLogger(cmd.ErrOrStderr(), "text")
			if err != nil {
				return err
			}
			bar := newProgress(cmd.ErrOrStderr())
			job := pipeline.Job{Config: c, Version: version(), AllowShrink: allowShrink, Progress: bar.stage}
			out, err := runJob(cmd.Context(), job, warnings)
			bar.finish()
			if err != nil {
				if out != nil {
					printRefusals(cmd.ErrOrStderr(), out.Results.DataIssues)
				}
				return reportFailed(cmd.Context(), c, out, err)
			}
			return showPublished(cmd, g, c, out)
		},
	}
	log.add(cmd)
	cmd.Flags().StringVar(&reportDir, "report", "", "write the report's pages to this `folder` (default: the configuration's, if any)")
	cmd.Flags().BoolVar(&distributed, "distributed", false, "hand the cohorts to 'pitstop worker' processes; needs a Postgres store")
	cmd.Flags().BoolVar(&allowShrink, "allow-shrink", false, "publish even if a source is empty or much smaller than in the last run")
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

// showPublished prints a published run's summary, and writes its report if one is asked for.
func showPublished(cmd *cobra.Command, g *globals, c *config.Config, out *pipeline.Outcome) error {
	unprinted := printOutcome(cmd.OutOrStdout(), out, g)
	if err := report.Refresh(cmd.Context(), c); err != nil {
		return fmt.Errorf("%w, but its report was not written: %w. Once that is mended, 'pitstop report' writes it", errPublished, err)
	}
	if err := cmp.Or(unprinted, printReportPlace(cmd.OutOrStdout(), c)); err != nil {
		return fmt.Errorf("%w, but its summary was not printed: %w", errPublished, err)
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
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), stoppedReportTime)
		defer cancel()
	}
	if err := report.Refresh(ctx, c); err != nil {
		return fmt.Errorf("%w (and the report does not show this failure: %w)", failure, err)
	}
	return failure
}
