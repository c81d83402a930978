package life

import (
	"fmt"
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

var laws = []Distribution{
	Exponential{0.01}, Weibull{0.6, 20}, Weibull{3.5, 1e-6}, Lognormal{3, 0.7}, LogLogistic{3, 50},
	Gamma{0.5, 2}, Gamma{7, 1e6}, Normal{100, 10}, Makeham{0.001, 0.0002, 0.01}, Pareto{3, 500},
	Uniform{2, 5}, Shifted{Weibull{2, 10}, 40}, Residual{Weibull{2, 100}, 80}, Residual{Weibull{2, 100}, 900},
	Mixture{{0.3, Exponential{0.02}}, {0.7, Weibull{3, 500}}},
}

func TestLawsAgreeWithThemselves(t *testing.T) {
	for _, d := range laws {
		t.Run(fmt.Sprintf("%T%v", d, d), func(t *testing.T) {
			density := func(x float64) float64 { return Density(d, x) }
			for _, p := range []float64{1e-4, 0.3, 0.9, 0.9999} {
				q := d.Quantile(p)
				testenv.Close(t, "CDF at a quantile", CDF(d, q), p, 1e-7)
				testenv.Close(t, "integral of the density", numeric.Integrate(density, landmarks(d, q)...), p, 1e-4)
				testenv.Close(t, "limited mean", d.LimitedMean(q), integrateSurvival(d, q), 1e-7)
			}
			mean := Mean(d)
			spread := func(x float64) float64 { return (x - mean) * (x - mean) * Density(d, x) }
			testenv.Close(t, "mean", mean, integrateSurvival(d, math.Inf(1)), 1e-7)
			testenv.Close(t, "variance", Variance(d), numeric.Integrate(spread, landmarks(d, math.Inf(1))...), 1e-6)
			testenv.Within(t, "limited mean below 0", d.LimitedMean(-1), 0, 0)
		})
	}
}
