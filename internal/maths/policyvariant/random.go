package policyvariant

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/policymath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/models/replacement"
)

// RandomAge replaces a unit when it fails or reaches an age that is drawn afresh for
// each unit (Flehinger, 1962). With G the survival function of that age, a cycle
// lasts ∫G·S, and ends as planned with chance ∫S·|dG|.
type RandomAge struct {
	Life life.Distribution
	// Preventive and Failure are the costs of the two kinds of replacement.
	Preventive, Failure float64
	// Ages is the law of the planned age at an interval of 1, which an interval
	// stretches; the rates are then good to about three digits. If it is nil, chances
	// to replace come as a Poisson process, and the interval is their mean spacing.
	Ages life.Distribution
}

// Curve returns the rates at each interval.
func (p RandomAge) Curve() Curve {
	ages, weights := p.rule()
	return func(interval float64) Rates {
		if math.IsInf(interval, 1) {
			mean := life.Mean(p.Life)
			return Rates{Cost: p.Failure / mean, Failures: 1 / mean}
		}
		if p.Ages == nil {
			cycle := policymath.Uptime(p.Life, 1/interval, 0)(math.Inf(1))
			return p.rates(cycle, max(0, 1-cycle/interval))
		}
		// Both are means over the planned age: of E min(life, age), and of F(age).
		var cycle, fails float64
		for i, age := range ages {
			cycle += weights[i] * p.Life.LimitedMean(interval*age)
			fails += weights[i] * life.CDF(p.Life, interval*age)
		}
		return p.rates(cycle, min(fails, 1))
	}
}

// rule returns a quadrature rule for the planned age, finer in the tails.
func (p RandomAge) rule() (ages, weights []float64) {
	if p.Ages == nil {
		return nil, nil
	}
	cuts, gauss := []float64{0, 0.01, 0.1, 0.25, 0.4, 0.55, 0.7, 0.82, 0.91, 0.97, 0.995, 0.9997, 1}, numeric.Gauss(4)
	for i, low := range cuts[:len(cuts)-1] {
		for k, u := range gauss.Nodes {
			width := cuts[i+1] - low
			ages, weights = append(ages, p.Ages.Quantile(low+u*width)), append(weights, width*gauss.Weights[k])
		}
	}
	return ages, weights
}

func (p RandomAge) rates(cycle, fails float64) Rates {
	r := Rates{Failures: fails / cycle, Preventive: (1 - fails) / cycle, Reliability: 1 - fails}
	r.Cost = p.Failure*r.Failures + p.Preventive*r.Preventive
	return r
}

// Best returns the interval of least cost.
func (p RandomAge) Best() replacement.Optimum { return best(p.Curve(), p.Life, 0) }
