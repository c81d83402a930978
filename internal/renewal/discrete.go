package renewal

import (
	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/models/life"
)

// Periods returns the chance that a life ends in each period from 0 to n. Period 1
// is the first.
func Periods(d life.Distribution, period float64, n int) []float64 {
	pmf, before := make([]float64, n+1), 0.0
	for k := 1; k <= n; k++ {
		by := life.CDF(d, float64(k)*period)
		pmf[k], before = by-before, by
	}
	return pmf
}

// Discrete returns the chance of a renewal in each period from 0 to n, where
// pmf[k] is the chance that a life ends in period k ≥ 1. Their running sum is the
// renewal function.
func Discrete(pmf []float64, n int) []float64 {
	reversed := make([]float64, max(0, min(len(pmf)-1, n)))
	for k := range reversed {
		reversed[len(reversed)-1-k] = pmf[k+1]
	}
	chances := make([]float64, n+1)
	chances[0] = 1
	for i := 1; i <= n; i++ {
		k := min(i, len(reversed))
		chances[i] = floats.Dot(reversed[len(reversed)-k:], chances[i-k:i])
	}
	chances[0] = 0
	return chances
}
