package lifedata

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/pitstop-reliability/pitstop/estimate/umvue"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifetest"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func TestRarerEstimatorsAreUnbiased(t *testing.T) {
	const rate = lifetest.Rate
	failures, survives := distuv.Poisson{Lambda: 100 * rate}, math.Exp(-100*rate)
	hybrid := func(failures int, exposure float64) record {
		return stoppedAtEither(failures, exposure, umvue.Limits{Failures: lifetest.MostFailures, Exposure: lifetest.MostExposure})
	}
	for name, mean := range lifetest.Schemes(stoppedAtExposure, stoppedAtFailure, hybrid) {
		check := func(what string, estimator func(record) float64, want float64) {
			testenv.Close(t, name+": "+what, mean(estimator), want, 1e-7)
		}
		check("series", func(x record) float64 { return x.series(3, 100) }, math.Exp(-300*rate))
		check("parallel", func(x record) float64 { return x.parallel(3, 100) }, survives*(3-survives*(3-survives)))
		for k := range 4 {
			check(fmt.Sprint(k, " failures"), func(x record) float64 { return x.probability(k, 100) }, failures.Prob(float64(k)))
			check(fmt.Sprint(k, " spares"), func(x record) float64 { return x.standby(k+1, 100) }, failures.CDF(float64(k)))
		}
		if name != "failure stopped" {
			check("nearly unbiased mean", record.nearlyUnbiasedMean, -math.Expm1(-lifetest.MostExposure*rate)/rate)
		}
	}
}

// The values are from the alternating sum in exact fractions.
func TestManyPartsInParallel(t *testing.T) {
	testenv.Close(t, "30 parts", stoppedAtExposure(400, 1000).parallel(30, 10), 0.422660279664, 1e-9)
	testenv.Close(t, "past the exposure", stoppedAtFailure(101, 1000).parallel(30, 40), 0.412743704547, 1e-9)
}

func TestNoEstimatorIsNaN(t *testing.T) {
	oneUnit, _ := minimalRepair(minimalRepairInput{Units: 1, Failures: 3})
	for name, x := range map[string]float64{
		"a series past it":             stoppedAtExposure(5, 100).series(2, 60),
		"more failures than were seen": stoppedAtFailure(3, 100).probability(3, 10),
		"one repaired unit":            oneUnit.Reliability,
		"1/p from fixed trials":        trials{3, 2, "trials"}.trialsPerSuccess(),
		"a run longer than the record": trials{3, 2, "trials"}.probability(0, 6),
		"p from the first success":     trials{1, 2, atSuccesses}.success(),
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
		var byTrials, bySuccesses, byFailures float64
		for n := range 300 {
			if n <= limit {
				byTrials += mass(n, limit) * trials{n, limit - n, "trials"}.probability(failures, run)
			}
			bySuccesses += p * mass(limit-1, limit-1+n) * trials{limit, n, atSuccesses}.probability(failures, run)
			byFailures += (1 - p) * mass(n, limit-1+n) * trials{n, limit, atFailures}.probability(failures, run)
		}
		for _, got := range []float64{byTrials, bySuccesses, byFailures} {
			testenv.Close(t, fmt.Sprint(failures, " failures"), got, mass(run-failures, run), 1e-9)
		}
	}
}
