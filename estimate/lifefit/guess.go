package lifefit

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// guess is a rough smallest extreme value law on an axis, so a Weibull law on
// the logarithmic one. Every search starts from a law that agrees with it.
type guess struct {
	location, sigma float64
	// centre is the mean place of the failures.
	centre float64
}

// guess takes σ, unless it is given, from the spread of the failures, and then
// the location at which the expected failures equal those seen.
func (s *Sample) guess(a axis, sigma float64) guess {
	t, top := s.terms(a, math.Inf(1)), a.place(s.oldest)
	eachFailure := func(visit func(at, weight float64)) {
		for _, p := range t.failed {
			visit(p.at, p.weight)
		}
		for _, p := range t.spans {
			visit(a.place((max(a.age(p.from), 0)+a.age(p.to))/2), p.weight)
		}
	}
	var mean, square float64
	eachFailure(func(at, weight float64) {
		mean += weight * (at - top) / s.failures
		square += weight * (at - top) * (at - top) / s.failures
	})
	if sigma == 0 {
		unit := 1.0
		if a == plainAge {
			unit = s.oldest / 2
		}
		// One made-up failure steadies a small sample. The floor keeps the oldest unit possible.
		variance := (s.failures*max(square-mean*mean, 0) + unit*unit/(1+s.failures)) / (s.failures + 1)
		sigma = max(math.Sqrt(variance)/1.2, -mean/8)
	}
	hazard := 0.0
	add := func(at, weight float64) { hazard += weight * math.Exp((at-top)/sigma) }
	eachFailure(add)
	for _, p := range t.survived {
		add(p.at, p.weight)
	}
	return guess{top + sigma*math.Log(max(hazard, 1e-9)/max(s.failures, min(0.5, s.units))), sigma, top + mean}
}

// failed returns the share that has failed by the centre.
func (g guess) failed() float64 {
	return numeric.Clamp(-math.Expm1(-math.Exp((g.centre-g.location)/g.sigma)), 1e-9, 0.99)
}

// match returns the location and σ of another standard law, with the given
// quantile and density there, that has the same level and slope at the centre.
func (g guess) match(z, density float64) (location, sigma float64) {
	p := g.failed()
	sigma = g.sigma * density / (-(1 - p) * math.Log1p(-p))
	return g.centre - sigma*z, sigma
}

func (g guess) normal() (mu, sigma float64) {
	z := numeric.NormalQuantile(g.failed())
	return g.match(z, math.Exp(-z*z/2-numeric.LogSqrt2Pi))
}

func (g guess) logistic() (mu, sigma float64) {
	p := g.failed()
	return g.match(math.Log(p/(1-p)), p*(1-p))
}

// gamma uses that the shapes of the two laws agree in the far left tail, and
// that the gamma's is nearer the Weibull's squared in the body.
func (g guess) gamma() (shape, scale float64) {
	p := g.failed()
	shape = math.Pow(g.sigma, -1-0.8*min(1, math.Pow(2*p, 0.25)))
	return shape, math.Exp(g.centre) / max(numeric.GammaQuantile(shape, p), 1e-100)
}
