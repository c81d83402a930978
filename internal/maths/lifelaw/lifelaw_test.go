package lifelaw

import (
	"fmt"
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifemath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
)

var laws = []life.Distribution{
	life.Exponential{Rate: 0.01}, life.Weibull{Shape: 0.6, Scale: 20}, life.Weibull{Shape: 3.5, Scale: 1e-6}, life.Lognormal{Mu: 3, Sigma: 0.7}, life.LogLogistic{Shape: 3, Scale: 50},
	life.Gamma{Shape: 0.5, Scale: 2}, life.Gamma{Shape: 7, Scale: 1e6}, Normal{100, 10}, Makeham{0.001, 0.0002, 0.01}, Pareto{3, 500},
	Uniform{2, 5}, Shifted{life.Weibull{Shape: 2, Scale: 10}, 40}, life.Residual{Of: life.Weibull{Shape: 2, Scale: 100}, Age: 80}, life.Residual{Of: life.Weibull{Shape: 2, Scale: 100}, Age: 900},
	GeneralisedGamma{3, 0.5, 1.7}, GeneralisedGamma{3, 0.4, -0.6}, GeneralisedGamma{3, 0.5, 0.01}, GeneralisedGamma{3, 0.5, 0}, Gumbel{100, 2.5},
	Competing{life.Weibull{Shape: 0.7, Scale: 900}, life.Lognormal{Mu: 5, Sigma: 0.2}}, ChanceAndWear{0.002, life.Weibull{Shape: 4, Scale: 100}}, ChanceAndWear{0.3, life.Weibull{Shape: 0.8, Scale: 100}},
	ChanceAndWear{1e-3, life.Lognormal{Mu: 5, Sigma: 0.05}}, ChanceAndWear{1e-4, life.Lognormal{Mu: 5, Sigma: 1.5}}, ChanceAndWear{0, life.Gamma{Shape: 2, Scale: 5}}, ChanceAndWear{0.1, life.Gamma{Shape: 2, Scale: 5}},
	Stretch(life.Gamma{Shape: 2, Scale: 3}, 7), MultiplyHazard(life.Lognormal{Mu: 3, Sigma: 0.5}, 2.5), MultiplyHazard(life.Lognormal{Mu: 3, Sigma: 0.5}, 0.2),
	Mixture{{0.3, life.Exponential{Rate: 0.02}}, {0.7, life.Weibull{Shape: 3, Scale: 500}}},
}

func TestLawsAgreeWithThemselves(t *testing.T) {
	for _, d := range laws {
		t.Run(fmt.Sprintf("%T%v", d, d), func(t *testing.T) {
			density := func(x float64) float64 { return life.Density(d, x) }
			for _, p := range []float64{1e-4, 0.3, 0.9, 0.9999} {
				q := d.Quantile(p)
				testenv.Close(t, "CDF at a quantile", life.CDF(d, q), p, 1e-7)
				testenv.Close(t, "integral of the density", numeric.Integrate(density, lifemath.Landmarks(d, q)...), p, 1e-4)
				testenv.Close(t, "limited mean", d.LimitedMean(q), lifemath.LimitedMean(d, q), 1e-7)
			}
			mean := life.Mean(d)
			spread := func(x float64) float64 { return (x - mean) * (x - mean) * life.Density(d, x) }
			testenv.Close(t, "mean", mean, lifemath.LimitedMean(d, math.Inf(1)), 1e-7)
			testenv.Close(t, "variance", Variance(d), numeric.Integrate(spread, lifemath.Landmarks(d, math.Inf(1))...), 1e-6)
			testenv.Within(t, "limited mean below 0", d.LimitedMean(-1), 0, 0)
		})
	}
}

func TestSpecialCasesAgree(t *testing.T) {
	for _, pair := range [][2]life.Distribution{
		{GeneralisedGamma{math.Log(50), 0.4, 1}, life.Weibull{Shape: 2.5, Scale: 50}},
		{GeneralisedGamma{math.Log(4 * 10), 0.5, 0.5}, life.Gamma{Shape: 4, Scale: 10}},
		{GeneralisedGamma{3.5, 0.6, 0}, life.Lognormal{Mu: 3.5, Sigma: 0.6}},
		{GeneralisedGamma{3.5, 0.6, slightSkew * (1 - 1e-9)}, GeneralisedGamma{3.5, 0.6, slightSkew}},
		{GeneralisedGamma{3.5, 0.6, -slightSkew * (1 - 1e-9)}, GeneralisedGamma{3.5, 0.6, -slightSkew}},
		{Competing{life.Weibull{Shape: 2, Scale: 50}, life.Weibull{Shape: 2, Scale: 50}}, life.Weibull{Shape: 2, Scale: 50 / math.Sqrt2}},
		{proportional{life.Weibull{Shape: 2, Scale: 50}, 3}, MultiplyHazard(life.Weibull{Shape: 2, Scale: 50}, 3)},
		{stretched{life.Exponential{Rate: 0.1}, 3}, Stretch(life.Exponential{Rate: 0.1}, 3)},
		{life.Residual{Of: Gumbel{40, 20}}, Makeham{0, math.Exp(-2) / 20, 0.05}},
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
		for _, d := range []life.Distribution{Gumbel{1, x}, Gumbel{x, 1}, GeneralisedGamma{1, x, 1}, GeneralisedGamma{1, 1, x}, Competing{},
			ChanceAndWear{x, life.Weibull{Shape: 2, Scale: 1}}, ChanceAndWear{1, life.Weibull{Shape: x, Scale: 1}}, ChanceAndWear{1, life.Lognormal{Mu: 1, Sigma: x}}, MultiplyHazard(life.Gamma{Shape: 2, Scale: 1}, x)} {
			_ = d.LogDensity(1) + d.Quantile(0.5) + d.LimitedMean(2) + life.Mean(d)
		}
	}
}

func TestHeavyTailsHaveInfiniteMoments(t *testing.T) {
	for _, c := range []struct {
		law   life.Distribution
		power float64 // of 1/t, as which the survival falls
	}{
		{GeneralisedGamma{3, 1, -0.7}, 1 / 0.7}, {GeneralisedGamma{3, 1, -0.5}, 2}, {GeneralisedGamma{3, 1, -0.4}, 2.5}, {GeneralisedGamma{3, 1, -1}, 1},
		{Competing{Pareto{0.4, 1}, Pareto{0.4, 5}}, 0.8}, {Competing{Pareto{0.9, 1}, Pareto{0.9, 5}}, 1.8},
		{MultiplyHazard(life.LogLogistic{Shape: 2, Scale: 9}, 0.5), 1}, {MultiplyHazard(life.LogLogistic{Shape: 3, Scale: 9}, 0.5), 1.5},
	} {
		mean, variance := life.Mean(c.law), Variance(c.law)
		if math.IsInf(mean, 1) != (c.power <= 1) || math.IsInf(variance, 1) != (c.power <= 2) || !(mean > 0 && variance > 0) {
			t.Errorf("%T%v has a mean of %g and a variance of %g", c.law, c.law, mean, variance)
		}
	}
}
