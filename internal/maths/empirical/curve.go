// Package empirical estimates curves from lives and event records without assuming
// a distribution: survival, cumulative hazard, total time on test and the mean
// cumulative number of events. Bands are pointwise. It also totals lives, and splits
// them by mode of failure.
//
// Lives that are not valid (see [estimate.Life.Validate]) are passed over by the curves.
package empirical

import (
	"math"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Point is the value Y of a curve from X on. What is unknown is NaN.
type Point struct {
	X, Y, StdError float64
	// Low and High bound the confidence interval.
	Low, High float64
}

// Curve is a step function, in order of X.
type Curve []Point

// Thin returns at most n of the points, evenly spread among them. The last is kept.
func (c Curve) Thin(n int) Curve {
	if len(c) <= n {
		return c
	}
	kept := make(Curve, max(n, 0))
	for i := range kept {
		kept[i] = c[evenIndex(i, n, len(c))]
	}
	return kept
}

// evenIndex returns the i-th of n indexes spread evenly over a length, up to its last.
func evenIndex(i, n, length int) int { return length - 1 - (n-1-i)*(length-1)/max(n-1, 1) }

// normalScore returns the half-width, in standard errors, of a two-sided interval.
// A confidence outside (0, 1) is taken as 0.9.
func normalScore(confidence float64) float64 {
	return numeric.NormalQuantile((1 + estimate.Options{Confidence: confidence}.Level()) / 2)
}

// positivePoint has a band that is symmetric in the logarithm.
func positivePoint(x, y, variance, z float64) Point {
	se := math.Sqrt(max(variance, 0))
	factor := math.Exp(z * se / y)
	return Point{X: x, Y: y, StdError: se, Low: y / factor, High: y * factor}
}

// survivalPoint has a band that is symmetric in ln(−ln S), and so stays within 0 to 1.
func survivalPoint(x, s, logVariance, z float64) Point {
	if !(s > 0 && s < 1) || !numeric.Finite(logVariance) {
		return Point{X: x, Y: s, StdError: math.NaN(), Low: math.NaN(), High: math.NaN()}
	}
	hazard := positivePoint(x, -math.Log(s), logVariance, z)
	return Point{X: x, Y: s, StdError: s * hazard.StdError, Low: math.Exp(-hazard.High), High: math.Exp(-hazard.Low)}
}
