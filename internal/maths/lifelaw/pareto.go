package lifelaw

import (
	"math"

	"github.com/pitstop-reliability/pitstop/models/life"
)

// Pareto has S(t) = (1 + t/Scale)^(−Shape), and a falling hazard.
type Pareto struct {
	Shape, Scale float64 // above 0
}

// LogSurvival implements [life.Distribution].
func (d Pareto) LogSurvival(t float64) float64 {
	return -d.Shape * math.Log1p(max(t, 0)/d.Scale)
}

// LogDensity implements [life.Distribution].
func (d Pareto) LogDensity(t float64) float64 {
	if t < 0 {
		return math.Inf(-1)
	}
	return math.Log(d.Shape/(d.Scale+t)) + d.LogSurvival(t)
}

// Quantile implements [life.Distribution].
func (d Pareto) Quantile(p float64) float64 {
	return d.Scale * math.Expm1(-math.Log1p(-p)/d.Shape)
}

// LimitedMean implements [life.Distribution].
func (d Pareto) LimitedMean(t float64) float64 {
	x := math.Log1p(max(t, 0) / d.Scale)
	if d.Shape == 1 {
		return d.Scale * x
	}
	return d.Scale * math.Expm1((1-d.Shape)*x) / (1 - d.Shape)
}

func (d Pareto) variance() float64 {
	if d.Shape <= 2 {
		return math.Inf(1)
	}
	mean := life.Mean(d)
	return mean * mean * d.Shape / (d.Shape - 2)
}
