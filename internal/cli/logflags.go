package cli

import (
	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/internal/config"
)

// maxCost keeps sums and products of costs finite.
const maxCost = 1e100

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
		if x := *cost.value; !(x >= 0 && x < maxCost) {
			return nil, config.Errorf("--%s must be 0 or more, and below %g, not %g", cost.flag, maxCost, x)
		}
		*cost.to = cost.value
	}
	if len(files) > 0 {
		err = useFiles(cmd, c, files)
	}
	return c, err
}
