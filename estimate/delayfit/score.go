package delayfit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/pitstop-reliability/pitstop/internal/mle"
)

// scoreTest returns Rao's statistic for adding a parameter to a fit: about twice
// the log-likelihood that it would gain.
func (s *search) scoreTest(null *Candidate, v variant, place int) float64 {
	slope, variance := s.probe(null, v, place)
	if domain := v.describe(place).Domain; math.IsInf(variance, 1) || slope < 0 && (domain == mle.Probability || domain == mle.NonNegative) {
		return 0
	}
	return slope * slope * variance
}

// probe returns the slope of a richer variant's log-likelihood in one parameter, at a
// simpler fit, and the variance that its estimate would have: +Inf if it has none.
// The fit's own parameters are left free, and so are any at further places.
func (s *search) probe(null *Candidate, v variant, place int, further ...int) (slope, variance float64) {
	x := spread(null.places, null.Values())
	if place == surgeRate {
		x[surgeScale] = s.guess[surgeScale]
	}
	found := score{outer: new([parameters]point)}
	s.evaluate(v, &x, &found)
	places := append([]int{place}, further...)
	for i, p := range null.Parameters {
		if !p.Fixed && !p.OnBound && !slices.Contains(further, null.places[i]) {
			places = append(places, null.places[i])
		}
	}
	// As correlations, the matrix does not depend on the time unit.
	information := mat.NewSymDense(len(places), nil)
	for i, a := range places {
		for j, b := range places {
			information.SetSym(i, j, found.outer[a][b]/math.Sqrt(found.outer[a][a]*found.outer[b][b]))
		}
	}
	var factor mat.Cholesky
	var inverse mat.SymDense
	if !factor.Factorize(information) || factor.InverseTo(&inverse) != nil {
		return found.gradient[place], math.Inf(1)
	}
	return found.gradient[place], inverse.At(0, 0) / found.outer[place][place]
}
