package lifetest

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// The true failure rate of the tests in [Schemes], and the limits that stop them.
const (
	Rate         = 0.004
	MostFailures = 4
	MostExposure = 1000
)

// Expectation averages an estimator over everything that a test could show.
type Expectation[T any] func(estimator func(T) float64) float64

// Schemes returns the expectation under each rule of stopping, given what makes the record
// of a test under it.
func Schemes[T any](fixed, stopped, hybrid func(failures int, exposure float64) T) map[string]Expectation[T] {
	return map[string]Expectation[T]{
		"fixed exposure": func(f func(T) float64) float64 {
			return overCounts(80, func(n int) float64 { return f(fixed(n, MostExposure)) })
		},
		"failure stopped": func(f func(T) float64) float64 {
			return overWaits(math.Inf(1), func(s float64) float64 { return f(stopped(MostFailures, s)) })
		},
		"hybrid": func(f func(T) float64) float64 {
			return overCounts(MostFailures, func(n int) float64 { return f(hybrid(n, 0)) }) +
				overWaits(MostExposure, func(s float64) float64 { return f(hybrid(MostFailures, s)) })
		},
	}
}

// overCounts sums over the counts below a limit in the whole exposure.
func overCounts(limit int, f func(n int) float64) (sum float64) {
	for n := range limit {
		sum += distuv.Poisson{Lambda: MostExposure * Rate}.Prob(float64(n)) * f(n)
	}
	return sum
}

// overWaits integrates over the exposure at the last failure, up to a limit.
func overWaits(limit float64, f func(exposure float64) float64) float64 {
	wait := distuv.Gamma{Alpha: MostFailures, Beta: Rate}
	return numeric.Integrate(func(s float64) float64 { return wait.Prob(s) * f(s) }, 0, 100, 200, 300, 999, limit)
}
