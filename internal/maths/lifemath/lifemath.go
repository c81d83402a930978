// Package lifemath works out numerically what a life distribution has no closed form for.
package lifemath

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Law is the part of a life distribution that these methods need.
type Law interface {
	LogSurvival(t float64) float64
	Quantile(p float64) float64
}

// Landmarks returns points from 0 to t between which the law is smooth enough
// for quadrature.
func Landmarks(d Law, t float64) []float64 {
	points := []float64{0}
	for _, p := range [...]float64{1e-9, 0.01, 0.5, 0.99, 1 - 1e-9} {
		if q := d.Quantile(p); q > points[len(points)-1] && q < t {
			points = append(points, q)
		}
	}
	return append(points, t)
}

// LimitedMean returns E min(T, t) for a law with no closed form of it.
func LimitedMean(d Law, t float64) float64 {
	if math.IsInf(t, 1) && LacksMoment(d, 1) {
		return t
	}
	return numeric.Integrate(func(x float64) float64 { return numeric.Exp(d.LogSurvival(x)) }, Landmarks(d, t)...)
}

// LacksMoment reports whether E T^order is infinite: whether the survival, at an age far
// beyond any scale, falls no faster than that power of 1/t. Quadrature would give a number.
func LacksMoment(d Law, order float64) bool {
	const far = 1e200
	fall := d.LogSurvival(far) - d.LogSurvival(math.E*far)
	return fall > 0 && fall < order+1e-9
}

// Quantile returns the age by which a share p has failed, searching from a guess.
func Quantile(d Law, p, guess float64) float64 {
	switch {
	case p <= 0:
		return 0
	case p >= 1:
		return math.Inf(1)
	case !(guess > 0):
		return math.NaN()
	}
	guess = min(guess, math.MaxFloat64)
	target := math.Log1p(-p)
	return numeric.RisingRoot(func(t float64) float64 { return target - d.LogSurvival(t) }, guess)
}

// Beyond returns t·P(T > t), the part of a limited mean due to survivors.
func Beyond(d Law, t float64) float64 {
	if math.IsInf(t, 1) {
		return 0
	}
	return t * numeric.Exp(d.LogSurvival(t))
}
