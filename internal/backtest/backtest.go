// Package backtest forecasts from a past date, with nothing from after it, and
// scores the forecasts against what came.
package backtest

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/pipeline"
	"github.com/pitstop-reliability/pitstop/store"
)

// Run returns, for each cutoff and each horizon that the log covers, a row for the
// fleet and then one for each cohort that had a forecast.
func Run(ctx context.Context, c *config.Config, cutoffs []string, progress pipeline.Progress) ([]store.Backtest, error) {
	if err := pipeline.Validate(c); err != nil {
		return nil, err
	}
	whole, err := pipeline.Read(ctx, c.Options)
	if err != nil {
		return nil, err
	}
	if whole.AsOf.IsZero() {
		return nil, config.Errorf("a backtest needs a log with dates")
	}
	var rows []store.Backtest
	var done []time.Time
	for _, cutoff := range cutoffs {
		options := c.Options
		options.AsOf = cutoff
		past, err := pipeline.Read(ctx, options)
		if err != nil {
			return nil, fmt.Errorf("at the cutoff %s: %w", cutoff, err)
		}
		if slices.ContainsFunc(done, past.AsOf.Equal) {
			continue
		}
		done = append(done, past.AsOf)
		results, err := pipeline.Analysis{Settings: pipeline.Settings(c), Log: pipeline.InMemory(past.Cohorts), Progress: progress}.Run(ctx)
		if err != nil {
			return nil, err
		}
		scored := score(past, whole, results, c.Confidence)
		if len(scored) == 0 {
			return nil, config.Errorf("there is nothing to score at the cutoff %s: it needs enough log before it for a fit, and a whole horizon between it and the log's end, %s",
				cutoff, whole.AsOf.Format(time.DateOnly))
		}
		rows = append(rows, scored...)
	}
	return rows, nil
}

type cohortHorizon struct {
	cohort  string
	horizon float64
}

func score(past, whole *ingest.Log, results *store.Results, confidence float64) (rows []store.Backtest) {
	models, assets := map[string]string{}, map[cohortHorizon][]store.AssetForecast{}
	for _, r := range results.Recommendations {
		models[r.Cohort] = r.Model
	}
	for _, a := range results.AssetForecasts {
		key := cohortHorizon{a.Cohort, a.Horizon.Value}
		assets[key] = append(assets[key], a)
	}
	cohorts, fleet := map[float64][]store.Backtest{}, map[float64][]trial{}
	for _, f := range results.Forecasts {
		if f.Scenario != family.Current || !f.ExpectedFailures.Valid {
			continue
		}
		h := f.Horizon.Value
		trials := follow(named(past, f.Cohort), named(whole, f.Cohort), assets[cohortHorizon{f.Cohort, h}], h)
		if len(trials) == 0 {
			continue
		}
		row := cohortRow(f, trials, confidence)
		row.Cohort, row.Model, row.Cutoff = f.Cohort, models[f.Cohort], past.AsOf
		cohorts[h], fleet[h] = append(cohorts[h], row), append(fleet[h], trials...)
	}
	for _, h := range slices.Sorted(maps.Keys(cohorts)) {
		rows = append(append(rows, fleetRow(cohorts[h], fleet[h])), cohorts[h]...)
	}
	return rows
}

func named(log *ingest.Log, name string) *ingest.Cohort {
	i, ok := slices.BinarySearchFunc(log.Cohorts, name, func(c ingest.Cohort, name string) int { return cmp.Compare(c.Name, name) })
	if !ok {
		return &ingest.Cohort{}
	}
	return &log.Cohorts[i]
}

// trial is one asset over one horizon.
type trial struct {
	seen float64
	// expected and naive are the failures forecast for the time that it was
	// watched, which is less than the horizon if it retired.
	expected, naive float64
	// risk and naiveRisk rank it among the assets.
	risk, naiveRisk float64
	// left reports that it retired before the horizon.
	left bool
}

// follow finds what became of each asset in service at the cutoff. It returns
// nothing unless the log covers the whole horizon.
func follow(past, whole *ingest.Cohort, forecasts []store.AssetForecast, horizon float64) (trials []trial) {
	census := family.Count(past)
	rate := float64(census.Failures) / census.Exposure
	// An asset that was retired and installed again has a history for each spell.
	spells, later := map[string]int{}, map[string][]*ingest.History{}
	before := map[string]*ingest.History{}
	for i := range past.Histories {
		h := &past.Histories[i]
		before[h.Asset] = h
		spells[h.Asset]++
	}
	for i := range whole.Histories {
		h := &whole.Histories[i]
		later[h.Asset] = append(later[h.Asset], h)
	}
	covered := false
	for _, f := range forecasts {
		then, spell := before[f.Asset], spells[f.Asset]
		if then == nil || len(later[f.Asset]) < spell {
			continue
		}
		now := later[f.Asset][spell-1]
		cutoff := then.End + now.Start - then.Start
		watched := max(min(now.End-cutoff, horizon), 0)
		left := watched < horizon*(1-1e-9)
		covered = covered || !left
		own := family.FailuresSince(then, then.Start)
		t := trial{seen: family.FailuresSince(now, cutoff+1e-9*horizon) - family.FailuresSince(now, cutoff+horizon*(1+1e-9)),
			expected: f.ExpectedFailures.Value * watched / horizon, naive: rate * watched, risk: f.FailureProbability.Value,
			left: left, naiveRisk: 1e-6 * rate} // the cohort's rate settles ties
		if own > 0 {
			t.naiveRisk += own / (then.End - then.Start)
		}
		trials = append(trials, t)
	}
	if !covered {
		return nil
	}
	return trials
}
