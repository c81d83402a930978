package cli

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/export"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/internal/simulate"
)

func init() { commands = append(commands, simulateCommand) }

type simulation struct {
	simulate.Fleet
	dir, format string
	force       bool
}

func simulateCommand(*globals) *cobra.Command {
	var s simulation
	cmd := &cobra.Command{
		Use:   "simulate",
		Short: "Write the log of a simulated fleet whose truth is known",
		Long: `Write three files: a simulated fleet's log, a pitstop.yaml that reads it, and
truth.csv with the true parameters. The same flags give the same fleet.

Kinds of cohort: ` + strings.Join(slices.Sorted(maps.Keys(simulate.Kinds())), ", ") + ".",
		Example: `  pitstop simulate && pitstop run
  pitstop simulate --out big --kind life,plant --cohorts 500 --format parquet`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := s.validate(); err != nil {
				return err
			}
			return s.write(cmd.OutOrStdout())
		},
	}
	flags := cmd.Flags()
	flags.StringVarP(&s.dir, "out", "o", ".", "`folder` to write to")
	flags.StringSliceVar(&s.Kinds, "kind", []string{"component", "degradation", "hidden", "life", "memoryless", "plant", "repairable"}, "`kinds` of cohort")
	flags.IntVar(&s.Cohorts, "cohorts", 1, "cohorts of each kind")
	flags.IntVar(&s.Assets, "assets", 0, "assets in each cohort (default: from 3 to 80, by kind)")
	flags.Float64Var(&s.Days, "days", simulate.Days, "length of the record")
	flags.Uint64Var(&s.Seed, "seed", 1, "seed of the random draws")
	flags.StringVar(&s.format, "format", "csv", "csv or parquet")
	flags.BoolVar(&s.force, "force", false, "overwrite files that are already there")
	return cmd
}

func (s *simulation) validate() error {
	slices.Sort(s.Kinds)
	s.Kinds = slices.Compact(s.Kinds)
	for _, kind := range s.Kinds {
		if kinds := simulate.Kinds(); kinds[kind] == nil {
			return config.Errorf("there is no kind %q; the kinds are %s", kind, strings.Join(slices.Sorted(maps.Keys(kinds)), ", "))
		}
	}
	switch {
	case s.format != "csv" && s.format != "parquet":
		return config.Errorf("--format must be csv or parquet, not %q", s.format)
	case len(s.Kinds) == 0 || s.Cohorts < 1 || s.Cohorts > 1e6:
		return config.Errorf("give at least one --kind, and from 1 to 1,000,000 --cohorts")
	case s.Assets < 0 || s.Assets > 1e6:
		return config.Errorf("--assets must be from 1 to 1,000,000")
	case !(s.Days >= 1 && s.Days <= 365250):
		return config.Errorf("--days must be from 1 to 365,250")
	}
	return nil
}

func (s *simulation) write(stdout io.Writer) error {
	log := "log." + s.format
	files := []struct {
		name  string
		write func(io.Writer) error
	}{
		{log, func(w io.Writer) error {
			if s.format == "parquet" {
				return export.Parquet(w, s.Log())
			}
			return export.CSV(w, s.Log(), true)
		}},
		{"truth.csv", func(w io.Writer) error { return export.CSV(w, s.Truth(), true) }},
		{defaultConfig, func(w io.Writer) error {
			_, err := io.WriteString(w, s.Config(log, false))
			return err
		}},
	}
	for _, f := range files {
		if _, err := os.Stat(filepath.Join(s.dir, f.name)); err == nil && !s.force {
			return config.Errorf("%s is already there; choose another folder with --out, or add --force", filepath.Join(s.dir, f.name))
		}
	}
	for _, f := range files {
		if err := export.ToFile(filepath.Join(s.dir, f.name), f.write); err != nil {
			return err
		}
	}
	var next globals
	if s.dir != "." {
		next.config = filepath.Join(s.dir, defaultConfig)
	}
	_, err := fmt.Fprintf(stdout, "Wrote %s to %s, with truth.csv and %s beside it. Next:\n  pitstop run%s\n",
		plain.Count(float64(len(s.Kinds)*s.Cohorts), "simulated cohort"), filepath.Join(s.dir, log), defaultConfig, next.again())
	return err
}
