// Package policymath holds the sums and the search that the replacement policies share.
// A period of 0 is continuous time.
package policymath

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Best compares every local minimum of the cost rate of a policy for a life with doing
// nothing. It returns the best interval and its cost, which are NaN if the policy cannot be
// priced, and the cost of no planned work.
func Best(cost func(interval float64) float64, d life.Distribution, period float64) (interval, least, never float64) {
	median := d.Quantile(0.5)
	if !(median > 0) {
		median = life.Mean(d)
	}
	never = cost(math.Inf(1))
	lo := numeric.Clamp(d.Quantile(1e-6), 1e-12*median, median/100)
	hi := numeric.Clamp(d.Quantile(1-1e-7), 4*median, 1e6*median)
	if !(lo > 0 && numeric.Finite(hi)) || math.IsNaN(never) || math.IsNaN(cost(median)) {
		return math.NaN(), math.NaN(), never
	}
	interval, least = numeric.BestInterval(cost, numeric.Search{Lo: lo, Hi: hi, Never: never, Step: period, PerDecade: 24})
	return interval, least, never
}

// landmarks returns points from a to b between which a life, discounted at some
// rate, is smooth enough for quadrature.
func landmarks(d life.Distribution, rate float64) func(a, b float64) []float64 {
	marks := []float64{d.Quantile(1e-9), d.Quantile(0.5), d.Quantile(0.999), d.Quantile(1 - 1e-12)}
	return func(a, b float64) []float64 {
		points := []float64{a}
		b = min(b, a+50/rate)
		for _, t := range marks {
			if t > points[len(points)-1] && t < b {
				points = append(points, t)
			}
		}
		return append(points, b)
	}
}

// Uptime returns the function ∫₀ᵗ exp(−rate·x)·S(x) dx. With a period, S holds
// through each period the value it had at the start.
func Uptime(d life.Distribution, rate, period float64) func(t float64) float64 {
	alive := func(x float64) float64 { return math.Exp(d.LogSurvival(x) - rate*x) }
	between := func(a, b float64) float64 { return d.LimitedMean(b) - d.LimitedMean(a) }
	width := period
	if rate > 0 {
		points := landmarks(d, rate)
		between = func(a, b float64) float64 { return numeric.Integrate(alive, points(a, b)...) }
		width = -math.Expm1(-rate*period) / rate
	}
	if period == 0 {
		return func(t float64) float64 { return between(0, t) }
	}
	sum := PeriodSum(d, period, func(start float64) float64 {
		if start == 0 {
			return 1
		}
		return alive(start)
	}, between)
	return func(t float64) float64 { return width * sum(t) }
}

// PeriodSum returns the function that sums a term over the starts of the periods
// before t. Past the first few hundred, where the term changes slowly, it uses the
// term's integral between two times, by the midpoint rule.
func PeriodSum(d life.Distribution, period float64, term func(start float64) float64, integral func(a, b float64) float64) func(t float64) float64 {
	exact := 8192.0
	if d.Quantile(0.8)-d.Quantile(0.2) > 256*period {
		exact = 256
	}
	sums := []float64{0}
	return func(t float64) float64 {
		n := math.Round(t / period)
		if !(n >= 0) {
			return math.NaN()
		}
		for i := len(sums) - 1; i < int(min(n, exact)); i++ {
			sums = append(sums, sums[i]+term(float64(i)*period))
		}
		if n <= exact {
			return sums[int(n)]
		}
		return sums[int(exact)] + integral((exact-0.5)*period, (n-0.5)*period)/period
	}
}

// Whole rounds an interval to a positive number of periods, if there are periods.
func Whole(interval, period float64) float64 {
	if period > 0 {
		return period * max(1, math.Round(interval/period))
	}
	return interval
}

// Outcome returns the chances of failing by an age and of outliving it.
func Outcome(d life.Distribution, age float64) (fails, lasts float64) {
	if math.IsInf(age, 1) {
		return 1, 0
	}
	logSurvival := d.LogSurvival(age)
	return -math.Expm1(logSurvival), math.Exp(logSurvival)
}

// FinalHazard returns the limit of H(t)/t, from its values at two remote ages.
func FinalHazard(d life.Distribution) float64 {
	far := 1e30 * d.Quantile(0.9)
	a, b := -d.LogSurvival(far)/far, -d.LogSurvival(1e30*far)/(1e30*far)
	switch {
	case b < a*(1-1e-9):
		return 0
	case b <= a*(1+1e-9):
		return b
	}
	return math.Inf(1)
}
