package cli

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/pipeline"
)

func init() { commands = append(commands, runCommand) }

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
			return cmp.Or(printOutcome(cmd.OutOrStdout(), out, g), reportPublished(cmd, c))
		},
	}
	log.add(cmd)
	cmd.Flags().StringVar(&reportDir, "report", "", "write the report's pages to this `folder` (default: the configuration's, if any)")
	cmd.Flags().BoolVar(&distributed, "distributed", false, "hand the cohorts to 'pitstop worker' processes; needs a Postgres store")
	cmd.Flags().BoolVar(&allowShrink, "allow-shrink", false, "publish even if a source is empty or much smaller than in the last run")
	return cmd
}

// logFlags are the flags of every command that analyses a log.
type logFlags struct {
	asOf                            string
	failure, preventive, inspection float64
}

func (f *logFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.asOf, "as-of", "", "leave out everything after this `DATE` (default: the log's last time)")
	flags.Float64Var(&f.failure, "cost-failure", 0, "`cost` of a failure, where no cohort rule gives one")
	flags.Float64Var(&f.preventive, "cost-preventive", 0, "`cost` of a planned repair or replacement, likewise")
	flags.Float64Var(&f.inspection, "cost-inspection", 0, "`cost` of an inspection, likewise")
}

// load returns the configuration with the flags applied, and any files as its sources.
func (f *logFlags) load(cmd *cobra.Command, g *globals, files []string) (*config.Config, error) {
	c, err := g.load()
	if err != nil {
		return nil, err
	}
	if f.asOf != "" {
		c.AsOf = f.asOf
	}
	for _, cost := range []struct {
		flag  string
		value *float64
		to    **float64
	}{
		{"cost-failure", &f.failure, &c.Defaults.Costs.Failure},
		{"cost-preventive", &f.preventive, &c.Defaults.Costs.Preventive},
		{"cost-inspection", &f.inspection, &c.Defaults.Costs.Inspection},
	} {
		if !cmd.Flags().Changed(cost.flag) {
			continue
		}
		if x := *cost.value; !(x >= 0 && x < 1e100) {
			return nil, config.Errorf("--%s must be 0 or more, not %g", cost.flag, x)
		}
		*cost.to = cost.value
	}
	if len(files) > 0 {
		err = useFiles(cmd, c, files)
	}
	return c, err
}
