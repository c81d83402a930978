// Package life holds the distributions of a time to failure.
//
// Each is a small value type whose fields give their valid range. With a field
// outside it the methods return NaN or a meaningless number, and never panic.
package life

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Distribution is the law of a life T ≥ 0.
type Distribution interface {
	// LogSurvival returns ln P(T > t): minus the cumulative hazard.
	LogSurvival(t float64) float64
	// LogDensity returns the logarithm of the density at t.
	LogDensity(t float64) float64
	// Quantile returns the age by which a share p has failed.
	Quantile(p float64) float64
	// LimitedMean returns E min(T, t), the integral of the survival function
	// from 0 to t. It is 0 for t ≤ 0, and the mean for t = +Inf.
	LimitedMean(t float64) float64
}

// Survival returns P(T > t).
func Survival(d Distribution, t float64) float64 { return numeric.Exp(d.LogSurvival(t)) }

// CDF returns P(T ≤ t), accurately even where it is tiny.
func CDF(d Distribution, t float64) float64 { return -math.Expm1(d.LogSurvival(t)) }

// Density returns the density at t.
func Density(d Distribution, t float64) float64 { return numeric.Exp(d.LogDensity(t)) }

// Hazard returns the failure rate at age t.
func Hazard(d Distribution, t float64) float64 {
	return numeric.Exp(d.LogDensity(t) - d.LogSurvival(t))
}

// Mean returns the mean life, which may be +Inf.
func Mean(d Distribution) float64 { return d.LimitedMean(math.Inf(1)) }

// powerLog returns k·ln x, taking 0·ln 0 as 0.
func powerLog(k, x float64) float64 {
	if k == 0 {
		return 0
	}
	return k * math.Log(x)
}
