package study

import (
	"fmt"
	"maps"
	"slices"
	"testing"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/backtest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

// realLog is a configuration under configs/public, with evenly spaced cutoffs.
type realLog struct {
	name         string
	first        string
	cutoffs      int
	months, days int
}

var realLogs = []realLog{
	{name: "kitchener-water-mains", first: "2003-01-01", cutoffs: 20, months: 12},
	{name: "excavator-work-orders", first: "2004-01-01", cutoffs: 16, months: 6},
	{name: "mta-lift-outages", first: "2018-03-08", cutoffs: 10, days: 7},
	{name: "backblaze-2013", first: "2013-06-01", cutoffs: 13, days: 14},
}

// backtest returns the whole fleet's scores at each cutoff, by horizon.
func (l realLog) backtest(t *testing.T) map[float64][]store.Backtest {
	c, err := config.Load("../../configs/public/" + l.name + ".yaml")
	if err != nil {
		t.Fatal(err)
	}
	first, err := time.Parse(time.DateOnly, l.first)
	if err != nil {
		t.Fatal(err)
	}
	var cutoffs []string
	for i := range l.cutoffs {
		cutoffs = append(cutoffs, first.AddDate(0, i*l.months, i*l.days).Format(time.DateOnly))
	}
	rows, err := backtest.Run(t.Context(), c, cutoffs, nil)
	if err != nil {
		t.Fatal(err)
	}
	fleet := map[float64][]store.Backtest{}
	for _, row := range rows {
		if row.Cohort == "" {
			fleet[row.Horizon.Value] = append(fleet[row.Horizon.Value], row)
		}
	}
	return fleet
}

// known returns a score's values, where it has any.
func known(rows []store.Backtest, score func(store.Backtest) store.Number) (values []float64) {
	for _, row := range rows {
		if n := score(row); n.Valid {
			values = append(values, n.Value)
		}
	}
	return values
}

// TestRealLogs prints the backtests beside the naive rule's, and holds the ranges to
// covering at least as often as its ranges do.
func TestRealLogs(t *testing.T) {
	testenv.Long(t)
	testenv.Data(t)
	var rows [][]string
	show(t, "log, horizon, cutoffs, failures, count error, naive, coverage, naive, ranking, naive", &rows)
	for _, l := range realLogs {
		fleet := l.backtest(t)
		for _, horizon := range slices.Sorted(maps.Keys(fleet)) {
			scores := fleet[horizon]
			sum := func(score func(store.Backtest) store.Number) string {
				return fmt.Sprintf("%.0f", mean(known(scores, score))*float64(len(scores)))
			}
			covered := known(scores, func(b store.Backtest) store.Number { return b.Coverage })
			naive := known(scores, func(b store.Backtest) store.Number { return b.NaiveCoverage })
			rows = append(rows, []string{l.name, plain.Figure(horizon), fmt.Sprint(len(scores)),
				sum(func(b store.Backtest) store.Number { return b.ObservedFailures }),
				sum(func(b store.Backtest) store.Number { return b.CountError }),
				sum(func(b store.Backtest) store.Number { return b.NaiveCountError }),
				share(covered), share(naive),
				share(known(scores, func(b store.Backtest) store.Number { return b.Ranking })),
				share(known(scores, func(b store.Backtest) store.Number { return b.NaiveRanking }))})
			inRange(t, fmt.Sprintf("coverage on %s at %g", l.name, horizon), covered, mean(naive), 1)
		}
	}
}
