package life

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifemath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Lognormal is a life whose logarithm is normal.
type Lognormal struct {
	Mu    float64 // mean of the logarithm
	Sigma float64 // its standard deviation, above 0
}

func (d Lognormal) score(t float64) float64 { return (math.Log(max(t, 0)) - d.Mu) / d.Sigma }

// LogSurvival implements [Distribution].
func (d Lognormal) LogSurvival(t float64) float64 {
	return numeric.LogNormalTail(d.score(t))
}

// LogDensity implements [Distribution].
func (d Lognormal) LogDensity(t float64) float64 {
	if t <= 0 {
		return math.Inf(-1)
	}
	z := d.score(t)
	return -z*z/2 - math.Log(t*d.Sigma) - numeric.LogSqrt2Pi
}

// Quantile implements [Distribution].
func (d Lognormal) Quantile(p float64) float64 {
	return math.Exp(d.Mu + d.Sigma*numeric.NormalQuantile(p))
}

// LimitedMean implements [Distribution].
func (d Lognormal) LimitedMean(t float64) float64 {
	if t <= 0 {
		return 0
	}
	return math.Exp(d.Mu+d.Sigma*d.Sigma/2+numeric.LogNormalTail(d.Sigma-d.score(t))) + lifemath.Beyond(d, t)
}
