package lifefit

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Makeham's laws add a constant hazard, the first parameter, to one of wear.

// slopes is a value and its derivatives by the three parameters.
type slopes struct {
	value float64
	by    [3]float64
}

func (s *slopes) add(weight float64, t *slopes) {
	s.value += weight * t.value
	s.addSlopes(weight, t)
}

func (s *slopes) addSlopes(weight float64, t *slopes) {
	s.by[0] += weight * t.by[0]
	s.by[1] += weight * t.by[1]
	s.by[2] += weight * t.by[2]
}

// hazards sets a law's hazard and cumulative hazard at a place on its axis.
type hazards func(at float64, hazard, cumulative *slopes)

// byHazards gives a law its likelihood and gradient.
func (s *Sample) byHazards(l *law, at func(values []float64) hazards) *law {
	var hazard, cumulative, within slopes
	l.derivatives = func(values, gradient, _ []float64) float64 {
		t, set := s.terms(l.axis, l.width(values)), at(values)
		var sum slopes
		for _, p := range t.failed {
			set(p.at, &hazard, &cumulative)
			sum.value += p.weight * math.Log(hazard.value)
			sum.addSlopes(p.weight/hazard.value, &hazard)
			sum.add(-p.weight, &cumulative)
		}
		for _, p := range t.survived {
			set(p.at, &hazard, &cumulative)
			sum.add(-p.weight, &cumulative)
		}
		for _, p := range t.spans {
			if set(p.to, &hazard, &within); !math.IsInf(p.from, -1) {
				set(p.from, &hazard, &cumulative)
				sum.add(-p.weight, &cumulative)
				within.add(-1, &cumulative)
			}
			sum.value += p.weight * math.Log(-math.Expm1(-within.value))
			sum.addSlopes(p.weight/math.Expm1(within.value), &within)
		}
		copy(gradient, sum.by[:])
		return sum.value
	}
	return l
}

func (s *Sample) baseRate(share float64) mle.Param {
	return mle.Param{Name: "base_rate", Domain: mle.NonNegative, Start: share * s.exponential().params[0].Start}
}

func (s *Sample) gompertzMakeham() *law {
	g := s.guess(plainAge, 0)
	steep := s.guess(plainAge, g.sigma/3)
	hazardAtZero := func(g guess) float64 { return max(math.Exp(-g.location/g.sigma), 1e-200) / g.sigma }
	return s.byHazards(&law{
		params:   []mle.Param{s.baseRate(0.1), {Name: "rate", Start: 0.9 * hazardAtZero(g)}, {Name: "growth", Start: 1 / g.sigma}},
		restarts: [][]float64{{s.baseRate(0.7).Start, 0.3 * hazardAtZero(steep), 1 / steep.sigma}},
		narrows:  "growth", axis: plainAge,
		life:  func(v []float64) life.Distribution { return lifelaw.Makeham{Base: v[0], Rate: v[1], Growth: v[2]} },
		width: func(v []float64) float64 { return 1 / v[2] },
	}, func(v []float64) hazards {
		base, rate, growth := v[0], v[1], v[2]
		return func(t float64, hazard, cumulative *slopes) {
			rise := math.Expm1(growth * t)
			wear, worn := rate*(1+rise), rise/growth
			*hazard = slopes{base + wear, [3]float64{1, 1 + rise, t * wear}}
			*cumulative = slopes{base*t + rate*worn, [3]float64{t, worn, (t*wear - rate*worn) / growth}}
		}
	})
}

// wear guesses a sharp law of wear that explains most of the failures.
func (s *Sample) wear() guess {
	g := s.guess(logAge, min(1.0/3, s.guess(logAge, 0).sigma/1.5))
	g.location += 0.2 * g.sigma
	g.centre = max(g.centre, min(g.location-g.sigma, math.Log(s.oldest)-g.sigma/2))
	return g
}

func (s *Sample) weibullMakeham() *law {
	g := s.wear()
	shape, scale := 1/g.sigma, math.Exp(g.location)
	return s.byHazards(&law{
		params:  append([]mle.Param{s.baseRate(0.05)}, shapeAndScale(shape, scale, mle.Range{Low: 1.5, High: 8})...),
		narrows: "shape",
		life: func(v []float64) life.Distribution {
			return lifelaw.ChanceAndWear{Rate: v[0], Wear: life.Weibull{Shape: v[1], Scale: v[2]}}
		},
		width: func(v []float64) float64 { return 1 / max(v[1], 1) },
	}, func(v []float64) hazards {
		base, shape, scale, location := v[0], v[1], v[2], math.Log(v[2])
		return func(at float64, hazard, cumulative *slopes) {
			t, d := math.Exp(at), at-location
			worn := math.Exp(shape * d)
			wear := shape * worn / t
			*hazard = slopes{base + wear, [3]float64{1, wear * (d + 1/shape), -wear * shape / scale}}
			*cumulative = slopes{base*t + worn, [3]float64{t, worn * d, -worn * shape / scale}}
		}
	})
}

func (s *Sample) lognormalMakeham() *law {
	mu, sigma := s.wear().normal()
	var kernel normalKernel
	var survival term
	return s.byHazards(&law{
		params:  append([]mle.Param{s.baseRate(0.05)}, muAndSigma(mu, sigma, 1, mle.Range{Low: 0.15, High: 0.85})...),
		narrows: "sigma",
		life: func(v []float64) life.Distribution {
			return lifelaw.ChanceAndWear{Rate: v[0], Wear: life.Lognormal{Mu: v[1], Sigma: v[2]}}
		},
		width: func(v []float64) float64 { return min(v[2], 1) },
	}, func(v []float64) hazards {
		base, mu, sigma := v[0], v[1], v[2]
		kernel.set(math.Log(sigma))
		return func(at float64, hazard, cumulative *slopes) {
			kernel.logSurvival(at-mu, &survival)
			t := math.Exp(at) // the hazard by log age is the log survival's slope by mu
			*hazard = slopes{base + survival.m/t, [3]float64{1, survival.mm / t, survival.ms / (t * sigma)}}
			*cumulative = slopes{base*t - survival.value, [3]float64{t, -survival.m, -survival.s / sigma}}
		}
	})
}
