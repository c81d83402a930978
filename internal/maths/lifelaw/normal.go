package lifelaw

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifemath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Normal is a normal life. Any chance of a negative value counts as a failure
// at age 0; [life.Residual] at age 0 gives the law cut off there instead.
type Normal struct {
	Mu    float64 // mean
	Sigma float64 // standard deviation, above 0
}

// LogSurvival implements [life.Distribution].
func (d Normal) LogSurvival(t float64) float64 {
	return numeric.LogNormalTail((t - d.Mu) / d.Sigma)
}

// LogDensity implements [life.Distribution].
func (d Normal) LogDensity(t float64) float64 {
	z := (t - d.Mu) / d.Sigma
	return -z*z/2 - math.Log(d.Sigma) - numeric.LogSqrt2Pi
}

// Quantile implements [life.Distribution].
func (d Normal) Quantile(p float64) float64 {
	return max(0, d.Mu+d.Sigma*numeric.NormalQuantile(p))
}

// LimitedMean implements [life.Distribution].
func (d Normal) LimitedMean(t float64) float64 {
	excess := func(t float64) float64 { // E(T − t)₊
		return d.Sigma*d.Sigma*life.Density(d, t) + d.Mu*life.Survival(d, t) - lifemath.Beyond(d, t)
	}
	return excess(0) - excess(max(t, 0))
}
