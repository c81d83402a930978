package lifefit

import (
	"math"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// sharpestPopulation is the shape past which a population is penalised, and not believed.
// The likelihood itself is unbounded: one population can narrow on to a single failure.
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
			return lifelaw.Mixture{{Share: v[0], Life: life.Weibull{Shape: v[1], Scale: v[2]}}, {Share: 1 - v[0], Life: life.Weibull{Shape: v[3], Scale: v[4]}}}
		},
		narrows: "late_shape", derivatives: sum.derivatives,
	}
	p := s.problem(WeibullMixture, l)
	penaliseSharpness(&p, max(s.failures, 10))
	search := o
	search.Wald = true
	f := s.maximize(l, p, search)
	if v := f.Values(); f.Usable() && v[2] > v[4] && len(o.Fixed) == 0 { // the early population is the one of smaller scale
		v[0], v[1], v[2], v[3], v[4] = 1-v[0], v[3], v[4], v[1], v[2]
		for i := range p.Params {
			p.Params[i].Start = v[i]
		}
		p.Restarts = nil
		f = s.maximize(l, p, search)
	}
	if v := f.Values(); f.Status == mle.Failed || max(v[1], v[3]) > sharpestPopulation {
		f.overrule(mle.NoMaximum, "the data do not show two distinct populations")
	}
	if !o.Wald {
		mle.Profile(&f.Fit)
	}
	return f
}

// penaliseSharpness subtracts weight·ln²(shape/sharpestPopulation) for each shape past that.
// A wall would stall the search.
func penaliseSharpness(p *mle.Problem, weight float64) {
	penalty := func(v, gradient []float64) (sum float64) {
		for _, i := range [2]int{1, 3} {
			excess := max(math.Log(v[i]/sharpestPopulation), 0)
			if sum += weight * excess * excess; gradient != nil {
				gradient[i] -= 2 * weight * excess / v[i]
			}
		}
		return sum
	}
	value, derivatives := p.LogLikelihood, p.Derivatives
	p.LogLikelihood = func(v []float64) float64 { return value(v) - penalty(v, nil) }
	if derivatives != nil {
		p.Derivatives = func(v, gradient, _ []float64) float64 { return derivatives(v, gradient, nil) - penalty(v, gradient) }
	}
}

// mixtureSum is the likelihood of two Weibull populations, with its gradient.
type mixtureSum struct {
	sample  *Sample
	kernels [2]extremeKernel
	parts   [2]term
	room    term
}

func (m *mixtureSum) derivatives(v, gradient, _ []float64) float64 {
	width := min(m.kernels[0].set(-math.Log(v[1])), m.kernels[1].set(-math.Log(v[3])))
	t := m.sample.terms(logAge, width/2) // the sum turns more sharply than either part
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
