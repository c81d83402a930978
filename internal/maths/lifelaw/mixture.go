package lifelaw

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifemath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Mixture is the life of a unit drawn from several populations.
type Mixture []Population

// Population is one part of a [Mixture].
type Population struct {
	Share float64 // above 0; the shares sum to 1
	Life  life.Distribution
}

func (d Mixture) logSum(logOf func(life.Distribution, float64) float64, t float64) float64 {
	sum := math.Inf(-1)
	for _, part := range d {
		sum = numeric.LogAddExp(sum, math.Log(part.Share)+logOf(part.Life, t))
	}
	return sum
}

// LogSurvival implements [life.Distribution].
func (d Mixture) LogSurvival(t float64) float64 {
	failed := 0.0
	for _, part := range d {
		failed += part.Share * life.CDF(part.Life, t)
	}
	if failed < 0.5 {
		return math.Log1p(-failed)
	}
	return d.logSum(life.Distribution.LogSurvival, t)
}

// LogDensity implements [life.Distribution].
func (d Mixture) LogDensity(t float64) float64 {
	return d.logSum(life.Distribution.LogDensity, t)
}

// Quantile implements [life.Distribution].
func (d Mixture) Quantile(p float64) float64 {
	guess := math.SmallestNonzeroFloat64
	for _, part := range d {
		guess = max(guess, part.Life.Quantile(0.5))
	}
	return lifemath.Quantile(d, p, guess)
}

// LimitedMean implements [life.Distribution].
func (d Mixture) LimitedMean(t float64) float64 {
	sum := 0.0
	for _, part := range d {
		sum += part.Share * part.Life.LimitedMean(t)
	}
	return sum
}

func (d Mixture) variance() float64 {
	mean, sum := life.Mean(d), 0.0
	for _, part := range d {
		offset := life.Mean(part.Life) - mean
		sum += part.Share * (Variance(part.Life) + offset*offset)
	}
	return sum
}
