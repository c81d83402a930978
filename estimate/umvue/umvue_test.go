package umvue

import (
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifetest"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

const rate = lifetest.Rate

func schemes() map[string]lifetest.Expectation[Test] {
	return lifetest.Schemes(FixedExposure, FailureStopped, func(failures int, exposure float64) Test {
		return Hybrid(failures, exposure, Limits{lifetest.MostFailures, lifetest.MostExposure})
	})
}

func TestEstimatorsAreUnbiased(t *testing.T) {
	for name, mean := range schemes() {
		check := func(what string, estimator func(Test) float64, want float64) {
			testenv.Close(t, name+": "+what, mean(estimator), want, 1e-7)
		}
		check("rate", Test.Rate, rate)
		check("variance", func(x Test) float64 { return math.Pow(x.RateStdError(), 2) }, mean(func(x Test) float64 { return math.Pow(x.Rate()-rate, 2) }))
		check("reliability", func(x Test) float64 { return x.Reliability(100) }, math.Exp(-100*rate))
		if name == "failure stopped" {
			check("mean", Test.Mean, 1/rate)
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

func TestNoEstimatorIsNaN(t *testing.T) {
	for name, x := range map[string]float64{
		"mean under a fixed exposure": FixedExposure(5, 100).Mean(),
		"mean of a hybrid test":       Hybrid(3, 50, Limits{3, 100}).Mean(),
		"a time past the exposure":    FixedExposure(5, 100).Reliability(100),
		"rate from the first failure": FailureStopped(1, 100).Rate(),
		"no failure to stop at":       FailureStopped(0, 100).Reliability(1),
		"a hybrid test that ran on":   Hybrid(4, 50, Limits{3, 100}).Rate(),
		"no exposure":                 FixedExposure(1, 0).Rate(),
	} {
		if !math.IsNaN(x) {
			t.Errorf("%s: %g", name, x)
		}
	}
}
