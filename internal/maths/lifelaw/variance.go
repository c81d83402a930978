package lifelaw

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifemath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Variance returns the variance of a life, which may be +Inf.
func Variance(d life.Distribution) float64 {
	switch d := d.(type) {
	case interface{ variance() float64 }:
		return d.variance()
	case life.Exponential:
		return 1 / (d.Rate * d.Rate)
	case life.Gamma:
		return d.Shape * d.Scale * d.Scale
	case life.Weibull:
		mean := math.Gamma(1 + 1/d.Shape)
		return d.Scale * d.Scale * (math.Gamma(1+2/d.Shape) - mean*mean)
	case life.Lognormal:
		s2 := d.Sigma * d.Sigma
		return math.Expm1(s2) * math.Exp(2*d.Mu+s2)
	case life.LogLogistic:
		if d.Shape <= 2 {
			return math.Inf(1)
		}
		b, mean := 2*math.Pi/d.Shape, life.Mean(d)
		return d.Scale*d.Scale*b/math.Sin(b) - mean*mean
	}
	if lifemath.LacksMoment(d, 2) {
		return math.Inf(1)
	}
	mean := life.Mean(d)
	square := numeric.Integrate(func(t float64) float64 { return 2 * t * life.Survival(d, t) }, lifemath.Landmarks(d, math.Inf(1))...)
	return square - mean*mean
}
