package umvue

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

const rate = 0.004

// expectation averages an estimator over everything that a test could show.
type expectation func(estimator func(Test) float64) float64

// overCounts sums over the counts below a limit in an exposure of 1000.
func overCounts(limit int, f func(n int) float64) (sum float64) {
	for n := range limit {
		sum += distuv.Poisson{Lambda: 1000 * rate}.Prob(float64(n)) * f(n)
	}
	return sum
}

// overWaits integrates over the exposure at the fourth failure, up to a limit.
func overWaits(limit float64, f func(exposure float64) float64) float64 {
	return numeric.Integrate(func(s float64) float64 { return distuv.Gamma{Alpha: 4, Beta: rate}.Prob(s) * f(s) }, 0, 100, 200, 300, 999, limit)
}

func schemes() map[string]expectation {
	return map[string]expectation{
		"fixed exposure": func(f func(Test) float64) float64 {
			return overCounts(80, func(n int) float64 { return f(FixedExposure(n, 1000)) })
		},
		"failure stopped": func(f func(Test) float64) float64 {
			return overWaits(math.Inf(1), func(s float64) float64 { return f(FailureStopped(4, s)) })
		},
		"hybrid": func(f func(Test) float64) float64 {
			return overCounts(4, func(n int) float64 { return f(Hybrid(n, 0, Limits{4, 1000})) }) +
				overWaits(1000, func(s float64) float64 { return f(Hybrid(4, s, Limits{4, 1000})) })
		},
	}
}

func TestEstimatorsAreUnbiased(t *testing.T) {
	failures, survives := distuv.Poisson{Lambda: 100 * rate}, math.Exp(-100*rate)
	for name, mean := range schemes() {
		check := func(what string, estimator func(Test) float64, want float64) {
			testenv.Close(t, name+": "+what, mean(estimator), want, 1e-7)
		}
		check("rate", Test.Rate, rate)
		check("variance", func(x Test) float64 { return math.Pow(x.RateStdError(), 2) }, mean(func(x Test) float64 { return math.Pow(x.Rate()-rate, 2) }))
		check("series", func(x Test) float64 { return x.Series(3, 100) }, math.Exp(-300*rate))
		check("parallel", func(x Test) float64 { return x.Parallel(3, 100) }, survives*(3-survives*(3-survives)))
		for k := range 4 {
			check(fmt.Sprint(k, " failures"), func(x Test) float64 { return x.Probability(k, 100) }, failures.Prob(float64(k)))
			check(fmt.Sprint(k, " spares"), func(x Test) float64 { return x.Standby(k+1, 100) }, failures.CDF(float64(k)))
		}
		if name == "failure stopped" {
			check("mean", Test.Mean, 1/rate)
		} else {
			check("nearly unbiased mean", Test.NearlyUnbiasedMean, -math.Expm1(-1000*rate)/rate)
		}
	}
}

func TestIntervalsCoverTheRate(t *testing.T) {
	for name, mean := range schemes() {
		covered := mean(func(x Test) float64 {
			if low, high := x.RateInterval(0.9); low <= rate && rate <= high {
				return 1
			}
			return 0
		})
		if covered < 0.9-1e-6 || name == "failure stopped" && covered > 0.9+1e-6 {
			t.Errorf("%s: the coverage is %.6f", name, covered)
		}
	}
}

// The values are from the alternating sum in exact fractions.
func TestManyPartsInParallel(t *testing.T) {
	testenv.Close(t, "30 parts", FixedExposure(400, 1000).Parallel(30, 10), 0.422660279664, 1e-9)
	testenv.Close(t, "past the exposure", FailureStopped(101, 1000).Parallel(30, 40), 0.412743704547, 1e-9)
}

func TestNoEstimatorIsNaN(t *testing.T) {
	for name, x := range map[string]float64{
		"mean under a fixed exposure":  FixedExposure(5, 100).Mean(),
		"mean of a hybrid test":        Hybrid(3, 50, Limits{3, 100}).Mean(),
		"a time past the exposure":     FixedExposure(5, 100).Reliability(100),
		"a series past it":             FixedExposure(5, 100).Series(2, 60),
		"rate from the first failure":  FailureStopped(1, 100).Rate(),
		"more failures than were seen": FailureStopped(3, 100).Probability(3, 10),
		"no failure to stop at":        FailureStopped(0, 100).Reliability(1),
		"a hybrid test that ran on":    Hybrid(4, 50, Limits{3, 100}).Rate(),
		"no exposure":                  FixedExposure(1, 0).Rate(),
		"one repaired unit":            MinimalRepairReliability(1, 3),
		"1/p from fixed trials":        Trials{3, 2, AtTrials}.TrialsPerSuccess(),
		"a run longer than the record": Trials{3, 2, AtTrials}.Probability(0, 6),
		"p from the first success":     Trials{1, 2, AtSuccesses}.Success(),
	} {
		if !math.IsNaN(x) {
			t.Errorf("%s: %g", name, x)
		}
	}
}

func TestTrialsAreUnbiased(t *testing.T) {
	const p, limit, run = 0.7, 5, 3
	mass := func(successes, trials int) float64 {
		return distuv.Binomial{N: float64(trials), P: p}.Prob(float64(successes))
	}
	for failures := range run + 1 {
		var atTrials, atSuccesses, atFailures float64
		for n := range 300 {
			if n <= limit {
				atTrials += mass(n, limit) * Trials{n, limit - n, AtTrials}.Probability(failures, run)
			}
			atSuccesses += p * mass(limit-1, limit-1+n) * Trials{limit, n, AtSuccesses}.Probability(failures, run)
			atFailures += (1 - p) * mass(n, limit-1+n) * Trials{n, limit, AtFailures}.Probability(failures, run)
		}
		for _, got := range []float64{atTrials, atSuccesses, atFailures} {
			testenv.Close(t, fmt.Sprint(failures, " failures"), got, mass(run-failures, run), 1e-9)
		}
	}
}
