package lifelaw

import (
	"math"
)

// Gumbel is the law of the smallest extreme value, S(t) = exp(−exp((t − Mu)/Sigma)).
// Any chance of a negative value counts as a failure at age 0.
type Gumbel struct {
	Mu    float64 // the mode
	Sigma float64 // above 0
}

// LogSurvival implements [life.Distribution].
func (d Gumbel) LogSurvival(t float64) float64 {
	return -math.Exp((t - d.Mu) / d.Sigma)
}

// LogDensity implements [life.Distribution].
func (d Gumbel) LogDensity(t float64) float64 {
	return (t-d.Mu)/d.Sigma - math.Log(d.Sigma) + d.LogSurvival(t)
}

// Quantile implements [life.Distribution].
func (d Gumbel) Quantile(p float64) float64 {
	return max(0, d.Mu+d.Sigma*math.Log(-math.Log1p(-p)))
}

// LimitedMean implements [life.Distribution].
func (d Gumbel) LimitedMean(t float64) float64 {
	if t <= 0 {
		return 0
	}
	return d.Sigma * (exponentialIntegral(-d.Mu/d.Sigma) - exponentialIntegral((t-d.Mu)/d.Sigma))
}

// exponentialIntegral returns E₁(eᶻ), the integral of exp(−eᵘ) over u above z.
func exponentialIntegral(z float64) float64 {
	const eulerGamma = 0.57721566490153286061
	x := math.Exp(z)
	if x > 3 {
		fraction := x + 81
		for k := 40.0; k >= 1; k-- {
			fraction = x + 2*k - 1 - k*k/fraction
		}
		return math.Exp(-x) / fraction
	}
	sum := -eulerGamma - z
	for k, c := 1.0, x; math.Abs(c) > 1e-18; k++ {
		sum += c / k
		c *= -x / (k + 1)
	}
	return sum
}
