package lifefit

import (
	"math"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// sharpestPopulation caps a population's shape. Without a cap the likelihood is
// unbounded: one population can narrow on to a single failure.
const sharpestPopulation = 30

func (s *Sample) fitMixture(o estimate.Options) Fit {
	g := s.guess(logAge, 0)
	start := func(share, early, late, sharper float64) []float64 {
		shape := min(sharper/g.sigma, sharpestPopulation/2)
		return []float64{share, min(1.3/g.sigma, shape), math.Exp(g.centre + early*g.sigma), shape, math.Exp(g.location + late*g.sigma)}
	}
	failed := min(1, 2*g.failed())
	first := start(0.2*failed, -1.5, 0.1, 1.8)
	sum := &mixtureSum{sample: s}
	l := &law{
		params: []mle.Param{{Name: "early_share", Domain: mle.Fraction, Start: first[0]},
			{Name: "early_shape", Start: first[1], Likely: weibullShapes()}, {Name: "early_scale", Start: first[2]},
			{Name: "late_shape", Start: first[3], Likely: weibullShapes()}, {Name: "late_scale", Start: first[4]}},
		restarts: [][]float64{start(0.6*failed, -0.3, 0.6, 1.3)},
		life: func(v []float64) life.Distribution {
			return life.Mixture{{Share: v[0], Life: life.Weibull{Shape: v[1], Scale: v[2]}}, {Share: 1 - v[0], Life: life.Weibull{Shape: v[3], Scale: v[4]}}}
		},
		narrows: "late_shape", derivatives: sum.derivatives,
	}
	p := s.problem(WeibullMixture, l)
	uncapped, room := p.LogLikelihood, make([]float64, len(l.params))
	p.LogLikelihood = func(v []float64) float64 {
		if s.design == nil || !admissibleMixture(v) {
			return sum.derivatives(v, room, nil)
		}
		return uncapped(v)
	}
	f := s.maximize(l, p, o)
	if f.Status == mle.Failed {
		f.overrule(mle.NoMaximum, "the data do not show two distinct populations")
	}
	return f
}

// admissibleMixture also keeps the early population the earlier one.
func admissibleMixture(v []float64) bool {
	return max(v[1], v[3]) <= sharpestPopulation && v[2] <= v[4]
}

// mixtureSum is the likelihood of two Weibull populations, with its gradient.
type mixtureSum struct {
	sample  *Sample
	kernels [2]extremeKernel
	parts   [2]term
	room    term
}

func (m *mixtureSum) derivatives(v, gradient, _ []float64) float64 {
	if !admissibleMixture(v) {
		return math.Inf(-1)
	}
	width := min(m.kernels[0].set(-math.Log(v[1])), m.kernels[1].set(-math.Log(v[3])))
	t := m.sample.terms(logAge, width)
	logShares, locations := [2]float64{math.Log(v[0]), math.Log1p(-v[0])}, [2]float64{math.Log(v[2]), math.Log(v[4])}
	var sum, early, all float64
	var totals [2]term
	add := func(weight float64) {
		a, b := logShares[0]+m.parts[0].value, logShares[1]+m.parts[1].value
		both := numeric.LogAddExp(a, b)
		share := math.Exp(a - both) // the chance that this unit is of the early population
		sum, early, all = sum+weight*both, early+weight*share, all+weight
		for i, chance := range [2]float64{share, 1 - share} {
			if chance > 0 {
				totals[i].add(weight*chance, &m.parts[i])
			}
		}
	}
	for _, p := range t.failed {
		for i := range m.kernels {
			m.kernels[i].logDensity(p.at-locations[i], &m.parts[i])
		}
		add(p.weight)
		sum -= p.weight * p.at
	}
	for _, p := range t.survived {
		for i := range m.kernels {
			m.kernels[i].logSurvival(p.at-locations[i], &m.parts[i])
		}
		add(p.weight)
	}
	for _, p := range t.spans {
		for i := range m.kernels {
			logBetween(&m.kernels[i], p.from-locations[i], p.to-locations[i], &m.parts[i], &m.room)
		}
		add(p.weight)
	}
	gradient[0] = early/v[0] - (all-early)/(1-v[0])
	for i, total := range totals {
		gradient[1+2*i], gradient[2+2*i] = -total.s/v[1+2*i], total.m/v[2+2*i]
	}
	return sum
}
