package lifelaw

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifemath"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Stretch returns the law of a life that is a positive factor times as long: the
// accelerated-time model.
func Stretch(d life.Distribution, factor float64) life.Distribution {
	switch d := d.(type) {
	case life.Exponential:
		return life.Exponential{Rate: d.Rate / factor}
	case life.Weibull:
		return life.Weibull{Shape: d.Shape, Scale: d.Scale * factor}
	}
	return stretched{d, factor}
}

// MultiplyHazard returns the law whose hazard is a positive factor times as high:
// the proportional-hazards model.
func MultiplyHazard(d life.Distribution, factor float64) life.Distribution {
	switch d := d.(type) {
	case life.Exponential:
		return life.Exponential{Rate: d.Rate * factor}
	case life.Weibull:
		return life.Weibull{Shape: d.Shape, Scale: d.Scale * math.Pow(factor, -1/d.Shape)}
	}
	return proportional{d, factor}
}

type stretched struct {
	of     life.Distribution
	factor float64
}

func (d stretched) LogSurvival(t float64) float64 { return d.of.LogSurvival(t / d.factor) }

func (d stretched) LogDensity(t float64) float64 {
	return d.of.LogDensity(t/d.factor) - math.Log(d.factor)
}

func (d stretched) Quantile(p float64) float64 { return d.factor * d.of.Quantile(p) }

func (d stretched) LimitedMean(t float64) float64 { return d.factor * d.of.LimitedMean(t/d.factor) }

func (d stretched) variance() float64 { return d.factor * d.factor * Variance(d.of) }

type proportional struct {
	of     life.Distribution
	factor float64
}

func (d proportional) LogSurvival(t float64) float64 { return d.factor * d.of.LogSurvival(t) }

func (d proportional) LogDensity(t float64) float64 {
	survival := d.of.LogSurvival(t)
	if math.IsInf(survival, -1) {
		return survival
	}
	return math.Log(d.factor) + d.of.LogDensity(t) + (d.factor-1)*survival
}

func (d proportional) Quantile(p float64) float64 {
	if q := -math.Expm1(math.Log1p(-p) / d.factor); q < 1-1e-6 {
		return d.of.Quantile(q)
	}
	return lifemath.Quantile(d, p, d.of.Quantile(1-1e-6))
}

func (d proportional) LimitedMean(t float64) float64 {
	return lifemath.LimitedMean(d, t)
}
