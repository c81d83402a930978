package cli

import (
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/internal/backtest"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/internal/table"
	"github.com/pitstop-reliability/pitstop/store"
)

func init() { commands = append(commands, backtestCommand) }

func backtestCommand(g *globals) *cobra.Command {
	var (
		log     logFlags
		cutoffs []string
	)
	cmd := &cobra.Command{
		Use:   "backtest --cutoff DATE [FILE...]",
		Short: "Forecast from a past date, and score it against what came",
		Long: `Fit the log as it stood at each cutoff, forecast the failures that today's
practice would bring, and score that against the rest of the log. Each score
stands beside that of the naive rule that the past rate goes on.

The scores go to the backtests view. The published advice is left as it is.`,
		Example: `  pitstop backtest --cutoff 2023-01-01 --cutoff 2024-01-01`,
		RunE: func(cmd *cobra.Command, files []string) error {
			c, err := log.load(cmd, g, files)
			if err != nil {
				return err
			}
			bar := newProgress(cmd.ErrOrStderr())
			rows, err := backtest.Run(cmd.Context(), c, cutoffs, bar.stage)
			if bar.finish(); err != nil {
				return err
			}
			s, err := store.Open(cmd.Context(), store.Options{Location: c.Store, Schema: c.Schema})
			if err != nil {
				return err
			}
			if err := errors.Join(s.SaveBacktests(cmd.Context(), rows), s.Close()); err != nil {
				return err
			}
			zone, _ := time.LoadLocation(c.Timezone) // the configuration has checked it
			return printBacktests(cmd.OutOrStdout(), rows, zone)
		},
	}
	log.add(cmd)
	cmd.Flags().StringSliceVar(&cutoffs, "cutoff", nil, "`DATE` to forecast from; may be repeated")
	_ = cmd.MarkFlagRequired("cutoff")
	return cmd
}

func printBacktests(w io.Writer, scores []store.Backtest, zone *time.Location) error {
	pair := func(model, naive store.Number, show func(float64) string) string {
		switch {
		case !model.Valid:
			return "-"
		case !naive.Valid:
			return show(model.Value) + " (-)"
		}
		return show(model.Value) + " (" + show(naive.Value) + ")"
	}
	share := func(x float64) string { return fmt.Sprintf("%.2f", x) }
	var rows [][]string
	for _, b := range scores {
		if b.Cohort == "" {
			rows = append(rows, []string{b.Cutoff.In(zone).Format(time.DateOnly), plain.Figure(b.Horizon.Value), plain.Figure(b.ObservedFailures.Value),
				pair(b.ExpectedFailures, b.NaiveFailures, plain.Figure), pair(b.CountError, b.NaiveCountError, plain.Figure),
				pair(b.Coverage, b.NaiveCoverage, plain.Percent), pair(b.Ranking, b.NaiveRanking, share)})
		}
	}
	if err := table.Write(w, []string{"cutoff", "horizon", "failures", "forecast", "count error", "coverage", "ranking"}, rows); err != nil {
		return err
	}
	_, err := fmt.Fprintln(w, "\nThe naive rule's scores are in brackets. Count error is summed over cohorts; a ranking of 0.5 is\n"+
		"no better than chance. Each cohort's scores are in the backtests view.")
	return err
}
