// Package replacement prices the classical replacement policies of one unit, and
// finds their best intervals (Barlow and Proschan, 1965; Osaki, 2002, chapter 3).
//
// Costs are 0 or more, and times are in the unit of the life. Replacement takes no
// time. To make downtime least, give each job's duration as its cost: a cost rate
// of d is then an availability of 1/(1 + d).
//
// A policy with a positive Period runs in discrete time: a failure is acted on at
// the end of its period, and intervals are whole numbers of periods.
package replacement

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Rates are what an interval brings in the long run, for each time unit.
type Rates struct {
	Cost float64
	// Failures and Preventive count failures and planned replacements.
	Failures, Preventive float64
	// Idle is the share of time that a failed unit waits.
	Idle float64
	// Reliability is the chance that a new unit lasts to its planned replacement.
	Reliability float64
}

// Curve gives a policy's rates at a positive interval, or at +Inf for no planned
// work. It keeps tables between calls, so one goroutine uses it at a time.
type Curve func(interval float64) Rates

// Optimum is the best interval of a policy.
type Optimum struct {
	// Interval is +Inf where no planned work is as good as any, to a part in ten
	// million, and 0 where the sooner the better. It and Cost are NaN where the
	// policy cannot be priced.
	Interval float64
	// Cost is the cost rate there, and Never that with no planned work.
	Cost, Never float64
}

// best compares every local minimum of a curve with doing nothing.
func best(c Curve, d life.Distribution, period float64) Optimum {
	median := d.Quantile(0.5)
	if !(median > 0) {
		median = life.Mean(d)
	}
	o := Optimum{Interval: math.NaN(), Cost: math.NaN(), Never: c(math.Inf(1)).Cost}
	lo := numeric.Clamp(d.Quantile(1e-6), 1e-12*median, median/100)
	hi := numeric.Clamp(d.Quantile(1-1e-7), 4*median, 1e6*median)
	if lo > 0 && numeric.Finite(hi) && !math.IsNaN(o.Never) && !math.IsNaN(c(median).Cost) {
		search := numeric.Search{Lo: lo, Hi: hi, Never: o.Never, Step: period, PerDecade: 24}
		o.Interval, o.Cost = numeric.BestInterval(func(t float64) float64 { return c(t).Cost }, search)
	}
	return o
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

// uptime returns the function ∫₀ᵗ exp(−rate·x)·S(x) dx. With a period, S holds
// through each period the value it had at the start.
func uptime(d life.Distribution, rate, period float64) func(t float64) float64 {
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
	sum := periodSum(d, period, func(start float64) float64 {
		if start == 0 {
			return 1
		}
		return alive(start)
	}, between)
	return func(t float64) float64 { return width * sum(t) }
}

// periodSum returns the function that sums a term over the starts of the periods
// before t. Past the first few hundred, where the term changes slowly, it uses the
// term's integral between two times, by the midpoint rule.
func periodSum(d life.Distribution, period float64, term func(start float64) float64, integral func(a, b float64) float64) func(t float64) float64 {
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

// whole rounds an interval to a positive number of periods, if there are periods.
func whole(interval, period float64) float64 {
	if period > 0 {
		return period * max(1, math.Round(interval/period))
	}
	return interval
}

// outcome returns the chances of failing by an age and of outliving it.
func outcome(d life.Distribution, age float64) (fails, lasts float64) {
	if math.IsInf(age, 1) {
		return 1, 0
	}
	logSurvival := d.LogSurvival(age)
	return -math.Expm1(logSurvival), math.Exp(logSurvival)
}
