package lifelaw

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Uniform is a life equally likely to end anywhere from Low to High. Where they
// are equal it is a constant, which has no density.
type Uniform struct {
	Low, High float64 // 0 ≤ Low ≤ High
}

// LogSurvival implements [life.Distribution].
func (d Uniform) LogSurvival(t float64) float64 {
	if t >= d.High {
		return math.Inf(-1)
	}
	return math.Log1p(-numeric.Clamp((t-d.Low)/(d.High-d.Low), 0, 1))
}

// LogDensity implements [life.Distribution].
func (d Uniform) LogDensity(t float64) float64 {
	if t < d.Low || t >= d.High {
		return math.Inf(-1)
	}
	return -math.Log(d.High - d.Low)
}

// Quantile implements [life.Distribution].
func (d Uniform) Quantile(p float64) float64 {
	return d.Low + p*(d.High-d.Low)
}

// LimitedMean implements [life.Distribution].
func (d Uniform) LimitedMean(t float64) float64 {
	t = numeric.Clamp(t, 0, d.High)
	if t <= d.Low {
		return t
	}
	return t - (t-d.Low)*(t-d.Low)/(2*(d.High-d.Low))
}

func (d Uniform) variance() float64 {
	return (d.High - d.Low) * (d.High - d.Low) / 12
}
