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
	GeneralisedGamma{3, 0.5, 1.7}, GeneralisedGamma{3, 0.4, -0.6}, GeneralisedGamma{3, 0.5, 0.01}, GeneralisedGamma{3, 0.5, 0}, Gumbel{100, 2.5},
	Competing{Weibull{0.7, 900}, Lognormal{5, 0.2}}, ChanceAndWear{0.002, Weibull{4, 100}}, ChanceAndWear{0.3, Weibull{0.8, 100}},
	ChanceAndWear{1e-3, Lognormal{5, 0.05}}, ChanceAndWear{1e-4, Lognormal{5, 1.5}}, ChanceAndWear{0, Gamma{2, 5}}, ChanceAndWear{0.1, Gamma{2, 5}},
	Stretch(Gamma{2, 3}, 7), MultiplyHazard(Lognormal{3, 0.5}, 2.5), MultiplyHazard(Lognormal{3, 0.5}, 0.2),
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

func TestSpecialCasesAgree(t *testing.T) {
	for _, pair := range [][2]Distribution{
		{GeneralisedGamma{math.Log(50), 0.4, 1}, Weibull{2.5, 50}},
		{GeneralisedGamma{math.Log(4 * 10), 0.5, 0.5}, Gamma{4, 10}},
		{GeneralisedGamma{3.5, 0.6, 0}, Lognormal{3.5, 0.6}},
		{GeneralisedGamma{3.5, 0.6, slightSkew * (1 - 1e-9)}, GeneralisedGamma{3.5, 0.6, slightSkew}},
		{GeneralisedGamma{3.5, 0.6, -slightSkew * (1 - 1e-9)}, GeneralisedGamma{3.5, 0.6, -slightSkew}},
		{Competing{Weibull{2, 50}, Weibull{2, 50}}, Weibull{2, 50 / math.Sqrt2}},
		{proportional{Weibull{2, 50}, 3}, MultiplyHazard(Weibull{2, 50}, 3)},
		{stretched{Exponential{0.1}, 3}, Stretch(Exponential{0.1}, 3)},
		{Residual{Of: Gumbel{40, 20}}, Makeham{0, math.Exp(-2) / 20, 0.05}},
	} {
		for _, age := range []float64{8, 33.1154, 90} {
			name := fmt.Sprintf("%T%v at %g", pair[0], pair[0], age)
			testenv.Close(t, "log survival of "+name, pair[0].LogSurvival(age), pair[1].LogSurvival(age), 1e-6)
			testenv.Close(t, "log density of "+name, pair[0].LogDensity(age), pair[1].LogDensity(age), 1e-6)
			testenv.Close(t, "limited mean of "+name, pair[0].LimitedMean(age), pair[1].LimitedMean(age), 1e-6)
		}
	}
}

func TestInvalidFieldsNeverPanicOrHang(*testing.T) {
	for _, x := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		for _, d := range []Distribution{Gumbel{1, x}, Gumbel{x, 1}, GeneralisedGamma{1, x, 1}, GeneralisedGamma{1, 1, x}, Competing{},
			ChanceAndWear{x, Weibull{2, 1}}, ChanceAndWear{1, Weibull{x, 1}}, ChanceAndWear{1, Lognormal{1, x}}, MultiplyHazard(Gamma{2, 1}, x)} {
			_ = d.LogDensity(1) + d.Quantile(0.5) + d.LimitedMean(2) + Mean(d)
		}
	}
}
