package life

import (
	"fmt"
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

// Each law is taken at an age where it has a closed form.
func TestClosedForms(t *testing.T) {
	const e = math.E
	for _, c := range []struct {
		law                                      Distribution
		age, survival, hazard, limitedMean, mean float64
	}{
		{Exponential{Rate: 0.1}, 10, 1 / e, 0.1, 10 * (1 - 1/e), 10},
		{Weibull{Shape: 2, Scale: 10}, 10, 1 / e, 0.2, 5 * math.SqrtPi * math.Erf(1), 5 * math.SqrtPi},
		{Weibull{Shape: 0.5, Scale: 10}, 10, 1 / e, 0.05, 20 * (1 - 2/e), 20},
		{Gamma{Shape: 2, Scale: 10}, 10, 2 / e, 0.05, 10 * (2 - 3/e), 20},
		{Lognormal{Mu: 0, Sigma: 1}, 1, 0.5, math.Sqrt(2 / math.Pi), (1 + math.SqrtE*math.Erfc(1/math.Sqrt2)) / 2, math.SqrtE},
		{LogLogistic{Shape: 2, Scale: 10}, 5, 0.8, 0.08, 10 * math.Atan(0.5), 5 * math.Pi},
		{LogLogistic{Shape: 2, Scale: 10}, 20, 0.2, 0.08, 10 * math.Atan(2), 5 * math.Pi},
		{LogLogistic{Shape: 1, Scale: 10}, 10, 0.5, 0.05, 10 * math.Ln2, math.Inf(1)},
		{Residual{Of: Gamma{Shape: 2, Scale: 1}, Age: 1}, 2, 2 / (e * e), 0.75, (3 - 5/(e*e)) / 2, 1.5},
		{Residual{Of: Exponential{Rate: 1}, Age: 50}, 1, 1 / e, 1, 1 - 1/e, 1},
		{Residual{Of: LogLogistic{Shape: 1, Scale: 1}, Age: 1e7 - 1}, 1e7, 0.5, 5e-8, 1e7 * math.Ln2, math.Inf(1)},
	} {
		t.Run(fmt.Sprintf("%T%v", c.law, c.law), func(t *testing.T) {
			testenv.Close(t, "survival", Survival(c.law, c.age), c.survival, 1e-9)
			testenv.Close(t, "CDF", CDF(c.law, c.age), 1-c.survival, 1e-9)
			testenv.Close(t, "hazard", Hazard(c.law, c.age), c.hazard, 1e-9)
			testenv.Close(t, "density", Density(c.law, c.age), c.hazard*c.survival, 1e-9)
			testenv.Close(t, "quantile", c.law.Quantile(1-c.survival), c.age, 1e-9)
			testenv.Close(t, "limited mean", c.law.LimitedMean(c.age), c.limitedMean, 1e-9)
			testenv.Close(t, "mean", Mean(c.law), c.mean, 1e-9)
			if s, f, m := Survival(c.law, -1), Density(c.law, -1), c.law.LimitedMean(-1); s != 1 || f != 0 || m != 0 {
				t.Errorf("before age 0 the survival is %g, the density %g and the limited mean %g", s, f, m)
			}
		})
	}
}

func TestTinyChancesKeepTheirDigits(t *testing.T) {
	testenv.Close(t, "early failure", CDF(Weibull{Shape: 2, Scale: 1}, 1e-10), 1e-20, 1e-9)
	testenv.Close(t, "late survival", Gamma{Shape: 2, Scale: 1}.LogSurvival(2000), math.Log(2001)-2000, 1e-12)
}
