package lifelaw

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifemath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// ChanceAndWear is a life that ends by chance, at a constant Rate, unless Wear ends it
// first. It is [Makeham]'s idea with any law of wear.
type ChanceAndWear struct {
	Rate float64 // 0 or more
	Wear life.Distribution
}

// LogSurvival implements [life.Distribution].
func (d ChanceAndWear) LogSurvival(t float64) float64 {
	if math.IsInf(t, 1) {
		return -t
	}
	return d.Wear.LogSurvival(t) - d.Rate*max(t, 0)
}

// LogDensity implements [life.Distribution].
func (d ChanceAndWear) LogDensity(t float64) float64 {
	if t < 0 {
		return math.Inf(-1)
	}
	return numeric.LogAddExp(math.Log(d.Rate)+d.Wear.LogSurvival(t), d.Wear.LogDensity(t)) - d.Rate*t
}

// Quantile implements [life.Distribution].
func (d ChanceAndWear) Quantile(p float64) float64 {
	return Competing{life.Exponential{Rate: d.Rate}, d.Wear}.Quantile(p)
}

// LimitedMean implements [life.Distribution].
func (d ChanceAndWear) LimitedMean(t float64) float64 {
	if !(d.Rate >= 0) {
		return math.NaN()
	}
	if d.Rate == 0 || t <= 0 {
		return d.Wear.LimitedMean(t)
	}
	switch d.Wear.(type) {
	case life.Weibull, life.Lognormal:
		return d.smoothMean(min(t, 30/d.Rate))
	}
	return lifemath.LimitedMean(d, t)
}

// smoothMean uses a fixed rule in the logarithm of age, which is ten times as quick as
// an adaptive one: policies ask for thousands of these.
func (d ChanceAndWear) smoothMean(t float64) float64 {
	from := min(t, max(d.Wear.Quantile(1e-10), 1e-12*min(t, d.Wear.Quantile(0.5))))
	sum, rule := life.Exponential{Rate: d.Rate}.LimitedMean(from), numeric.Gauss(8)
	survival := func(u float64) float64 { return math.Exp(u + d.LogSurvival(math.Exp(u))) }
	for _, p := range [...]float64{1e-4, 0.03, 0.5, 0.98, 1 - 1e-5, 1 - 1e-14} {
		if from >= t {
			break
		}
		for end := min(t, d.Wear.Quantile(p)); from < end && from > 0; {
			to := min(end, 4*from, from+3/d.Rate)
			sum, from = sum+rule.Integrate(survival, math.Log(from), math.Log(to)), to
		}
	}
	return sum
}
