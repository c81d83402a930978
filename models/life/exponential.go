package life

import (
	"math"
)

// Exponential is a life that does not age: S(t) = exp(−Rate·t).
type Exponential struct {
	Rate float64 // above 0
}

// LogSurvival implements [Distribution].
func (d Exponential) LogSurvival(t float64) float64 {
	return -d.Rate * max(t, 0)
}

// LogDensity implements [Distribution].
func (d Exponential) LogDensity(t float64) float64 {
	if t < 0 {
		return math.Inf(-1)
	}
	return math.Log(d.Rate) - d.Rate*t
}

// Quantile implements [Distribution].
func (d Exponential) Quantile(p float64) float64 {
	return -math.Log1p(-p) / d.Rate
}

// LimitedMean implements [Distribution].
func (d Exponential) LimitedMean(t float64) float64 {
	return CDF(d, t) / d.Rate
}
