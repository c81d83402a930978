package lifefit

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// direct returns the likelihood of any law, straight from its distribution.
func (s *Sample) direct(l *law, own int) func([]float64) float64 {
	return func(values []float64) float64 {
		base, width := l.life(values), 0.0
		if l.width != nil {
			width = l.width(values)
		}
		of := func(row int) life.Distribution {
			if s.design == nil {
				return base
			}
			return s.data.Effect.apply(base, floats.Dot(values[own:], s.covariates(row)))
		}
		t, sum := s.terms(l.axis, width), 0.0
		for _, p := range t.failed {
			sum += p.weight * of(p.row).LogDensity(l.axis.age(p.at))
		}
		for _, p := range t.survived {
			sum += p.weight * of(p.row).LogSurvival(l.axis.age(p.at))
		}
		for _, p := range t.spans {
			d, early := of(p.row), 0.0
			if !math.IsInf(p.from, -1) {
				early = d.LogSurvival(l.axis.age(p.from))
			}
			sum += p.weight * (early + numeric.Log1mExp(d.LogSurvival(l.axis.age(p.to))-early))
		}
		return sum
	}
}

// apply returns the life of a unit whose covariates score β·x.
func (e Effect) apply(base life.Distribution, score float64) life.Distribution {
	factor := math.Exp(score)
	if e == ProportionalHazards {
		return lifelaw.MultiplyHazard(base, factor)
	}
	return lifelaw.Stretch(base, factor)
}
