package backtest

import (
	"cmp"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/store"
)

func cohortRow(f store.Forecast, trials []trial, confidence float64) store.Backtest {
	var seen, expected, naive float64
	for _, t := range trials {
		seen, expected, naive = seen+t.seen, expected+t.expected, naive+t.naive
	}
	watched := 1.0 // the share of the forecast that retirements left to be seen
	if f.ExpectedFailures.Value > 0 {
		watched = expected / f.ExpectedFailures.Value
	}
	low, high := math.Floor(f.FailuresLow.Value*watched+1e-6), math.Ceil(f.FailuresHigh.Value*watched-1e-6)
	poisson := numeric.Count{Mean: naive, Variance: naive}
	row := store.Backtest{
		Horizon: f.Horizon, NAssets: int64(len(trials)), ObservedFailures: store.Finite(seen),
		ExpectedFailures: store.Finite(expected), FailuresLow: store.Finite(low), FailuresHigh: store.Finite(high),
		Coverage: holds(low, seen, high), CountError: store.Finite(math.Abs(expected - seen)),
		NaiveFailures: store.Finite(naive), NaiveCountError: store.Finite(math.Abs(naive - seen)),
		NaiveCoverage: holds(poisson.Quantile((1-confidence)/2), seen, poisson.Quantile((1+confidence)/2)),
	}
	row.Ranking, row.NaiveRanking = rankings(trials)
	return row
}

func holds(low, x, high float64) store.Number {
	if low <= x && x <= high {
		return store.Finite(1)
	}
	return store.Finite(0)
}

func fleetRow(cohorts []store.Backtest, trials []trial) store.Backtest {
	sum := func(of func(*store.Backtest) store.Number) (total float64) {
		for i := range cohorts {
			total += of(&cohorts[i]).Value
		}
		return total
	}
	n := float64(len(cohorts))
	row := store.Backtest{
		Cutoff: cohorts[0].Cutoff, Horizon: cohorts[0].Horizon, NAssets: int64(len(trials)),
		ObservedFailures: store.Finite(sum(func(b *store.Backtest) store.Number { return b.ObservedFailures })),
		ExpectedFailures: store.Finite(sum(func(b *store.Backtest) store.Number { return b.ExpectedFailures })),
		NaiveFailures:    store.Finite(sum(func(b *store.Backtest) store.Number { return b.NaiveFailures })),
		CountError:       store.Finite(sum(func(b *store.Backtest) store.Number { return b.CountError })),
		NaiveCountError:  store.Finite(sum(func(b *store.Backtest) store.Number { return b.NaiveCountError })),
		Coverage:         store.Finite(sum(func(b *store.Backtest) store.Number { return b.Coverage }) / n),
		NaiveCoverage:    store.Finite(sum(func(b *store.Backtest) store.Number { return b.NaiveCoverage }) / n),
	}
	row.Ranking, row.NaiveRanking = rankings(trials)
	return row
}

func rankings(trials []trial) (model, naive store.Number) {
	return ranking(trials, func(t trial) float64 { return t.risk }), ranking(trials, func(t trial) float64 { return t.naiveRisk })
}

// ranking is the chance that an asset that failed was ranked above one that lasted
// the horizon, with ties counted half: the area under the ROC curve. It is unknown unless
// there are both.
func ranking(trials []trial, risk func(trial) float64) store.Number {
	sorted := slices.SortedFunc(slices.Values(trials), func(a, b trial) int { return cmp.Compare(risk(a), risk(b)) })
	var failed, sound, wins float64
	for i := 0; i < len(sorted); {
		var tiedFailed, tiedSound float64
		for tie := risk(sorted[i]); i < len(sorted) && cmp.Compare(risk(sorted[i]), tie) == 0; i++ {
			if sorted[i].seen > 0 {
				tiedFailed++
			} else if !sorted[i].left {
				tiedSound++
			}
		}
		wins += tiedFailed * (sound + tiedSound/2)
		failed, sound = failed+tiedFailed, sound+tiedSound
	}
	return store.Finite(wins / (failed * sound))
}
