package lifetest

import (
	"math"

	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// AnyLife draws a life of about some scale.
func AnyLife(t *rapid.T, scale float64) life.Distribution {
	shape := rapid.Float64Range(0.6, 8).Draw(t, "shape")
	return rapid.SampledFrom([]life.Distribution{
		life.Weibull{Shape: shape, Scale: scale},
		life.Gamma{Shape: shape, Scale: scale / shape},
		life.Lognormal{Mu: math.Log(scale), Sigma: 1 / shape},
		lifelaw.Mixture{ // two waves of wear-out, so two local minima
			{Share: 0.2, Life: life.Weibull{Shape: 2 + shape, Scale: scale / 4}},
			{Share: 0.8, Life: life.Weibull{Shape: 2 + shape, Scale: scale}},
		},
	}).Draw(t, "life")
}

// NoneCheaper fails a test unless a policy's best interval costs what is claimed, and no
// other near the scale of its life costs less.
func NoneCheaper(t *rapid.T, policy any, cost func(interval float64) float64, best, claimed, scale float64) {
	if at := cost(best); math.Abs(at-claimed) > 1e-9*at {
		t.Fatalf("%#v: the best, %g, costs %g and not %g", policy, best, at, claimed)
	}
	if !math.IsInf(best, 1) && !(claimed < cost(math.Inf(1))) {
		t.Fatalf("%#v: %g is no better than doing nothing", policy, best)
	}
	for _, interval := range numeric.Geometric(scale/1e4, 100*scale, 700) {
		if other := cost(interval); !(other >= claimed*(1-2e-7)) {
			t.Fatalf("%#v: %g costs %g, less than the %g of %g", policy, interval, other, claimed, best)
		}
	}
}
