package umvue

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Series returns the reliability over a time of n like parts that are all needed:
// (1 − n·time/S)₊^m.
func (t Test) Series(n int, time float64) float64 {
	if n < 1 {
		return math.NaN()
	}
	return t.Reliability(float64(n) * time)
}

// Parallel returns the reliability over a time of n like parts of which one is enough:
// Σ (−1)^(j−1)·C(n, j)·(1 − j·time/S)₊^m. Its cost grows as n².
func (t Test) Parallel(n int, time float64) float64 {
	if n < 1 || math.IsNaN(t.share(float64(n)*time)) {
		return math.NaN()
	}
	share, m := time/t.exposure, t.Count()
	if n <= 20 {
		sum, ways := 0.0, -1.0
		for j := 1.0; j <= float64(n); j++ {
			ways *= -(float64(n) - j + 1) / j
			sum += ways * t.Reliability(j*time)
		}
		return sum
	}
	if float64(n)*share > 1 {
		return t.longParallel(n, share)
	}
	// The sum would cancel. It is the chance that m points, thrown at random on the
	// exposure, miss at least one of n stretches of that length.
	hit := make([]float64, n+1)
	hit[0] = 1
	for thrown := 0.0; thrown < m && hit[n] < 1-1e-16; thrown++ {
		for j := n - 1; j >= 0; j-- {
			fresh := hit[j] * float64(n-j) * share
			hit[j], hit[j+1] = hit[j]-fresh, hit[j+1]+fresh
		}
	}
	missed := 0.0
	for _, p := range hit[:n] {
		missed += p
	}
	return missed
}

// longParallel is the alternating sum where the stretches overrun the exposure, or NaN
// if rounding would swamp it.
func (t Test) longParallel(n int, share float64) float64 {
	var sum, largest float64
	for j := 1; j <= n && float64(j)*share < 1; j++ {
		term := math.Exp(logChoose(float64(n), float64(j)) + t.Count()*math.Log1p(-float64(j)*share))
		sum, largest = sum+term*float64(2*(j%2)-1), max(largest, term)
	}
	if largest > 1e6*max(1, math.Abs(sum)) || !numeric.Finite(sum) {
		return math.NaN()
	}
	return sum
}

// Standby returns the reliability over a time of one part with n − 1 cold spares: the
// chance of fewer than n failures.
func (t Test) Standby(n int, time float64) float64 {
	if n < 1 || float64(n) > t.mostFailures {
		return math.NaN()
	}
	sum := t.Probability(0, time)
	for k := 1; k < n && float64(k) <= t.Count(); k++ {
		sum += t.Probability(k, time)
	}
	return min(sum, 1)
}

// UnlikeSeries returns the reliability over a time of parts that are all needed, each
// with an independent test of its own.
func UnlikeSeries(tests []Test, time float64) float64 {
	product := 1.0
	for _, t := range tests {
		product *= t.Reliability(time)
	}
	return product
}

// PowerLawReliability returns the chance of no failure from age 0 to a time, for a Poisson
// process whose mean grows as age^shape, the shape known. The record is the failures of one
// system watched from 0 to a fixed age beyond that time: (1 − (time/watched)^shape)^failures.
// If the true shape is larger, the estimate errs low.
func PowerLawReliability(failures int, watched, shape, time float64) float64 {
	if !(shape > 0 && watched > 0 && time >= 0) {
		return math.NaN()
	}
	return FixedExposure(failures, 1).Reliability(math.Pow(time/watched, shape))
}

// MinimalRepairReliability returns the chance that a new unit reaches an age, whatever its
// hazard. The record is the failures of two or more new units that ran to that age, each
// failure mended without changing the hazard: (1 − 1/units)^failures.
func MinimalRepairReliability(units, failures int) float64 {
	return FixedExposure(failures, float64(units)).Reliability(1)
}
