package life

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Weibull has S(t) = exp(−(t/Scale)^Shape). It wears out if Shape is above 1.
type Weibull struct {
	Shape, Scale float64 // above 0
}

// LogSurvival implements [Distribution].
func (d Weibull) LogSurvival(t float64) float64 {
	if t <= 0 {
		return 0
	}
	return -numeric.Exp(d.Shape * numeric.Log(t/d.Scale))
}

// LogDensity implements [Distribution].
func (d Weibull) LogDensity(t float64) float64 {
	if t < 0 {
		return math.Inf(-1)
	}
	return numeric.Log(d.Shape/d.Scale) + powerLog(d.Shape-1, t/d.Scale) + d.LogSurvival(t)
}

// Quantile implements [Distribution].
func (d Weibull) Quantile(p float64) float64 {
	return d.Scale * math.Pow(-math.Log1p(-p), 1/d.Shape)
}

// LimitedMean implements [Distribution].
func (d Weibull) LimitedMean(t float64) float64 {
	h := -d.LogSurvival(t)
	if h < 1e-17 {
		return max(t, 0)
	}
	return d.Scale * math.Gamma(1+1/d.Shape) * numeric.GammaP(1/d.Shape, h)
}
