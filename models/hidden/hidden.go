// Package hidden models a unit whose failure shows only when it is tested: how
// long it lies failed under a schedule of tests, and the schedules that cost least
// (Barlow, Hunter and Proschan, 1963; Osaki, 2002, §3.5).
//
// A test takes no time, never errs, and leaves a working unit's age as it was.
// With an argument outside its range, the results are NaN. To fit the life, give
// package lifefit each failure as lying between the test passed and the one failed.
package hidden

import (
	"math"
	"sort"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Schedule holds the ages at which a unit is tested: positive, finite and rising. The
// last gap repeats for ever, so a single age is a periodic test. An empty schedule
// makes no tests.
type Schedule []float64

func (s Schedule) valid() bool {
	before := 0.0
	for _, age := range s {
		if !(age > before) {
			return false
		}
		before = age
	}
	return numeric.Finite(before)
}

// Age returns that of the k-th test. The 0th is at age 0.
func (s Schedule) Age(k int) float64 {
	switch n := len(s); {
	case k <= 0:
		return 0
	case n == 0:
		return math.Inf(1)
	case k > n:
		return s[n-1] + float64(k-n)*s.lastGap()
	}
	return s[k-1]
}

// Count returns the number of tests up to and including an age.
func (s Schedule) Count(age float64) int {
	age *= 1 + 1e-12
	if n := len(s); n > 0 && age > s[n-1] {
		return n + int(min((age-s[n-1])/s.lastGap(), 1e15))
	}
	return sort.Search(len(s), func(i int) bool { return s[i] > age })
}

func (s Schedule) lastGap() float64 { return s[len(s)-1] - s.Age(len(s)-1) }

// Cycle holds the means from a new unit to the test that finds it failed.
type Cycle struct {
	// Length is the mean life plus Undetected, the time for which it lies failed.
	Length, Undetected float64
	Tests              float64
}

// Unavailability returns the long-run share of time that a position is failed, if
// each unit found failed is renewed.
func (c Cycle) Unavailability() float64 { return c.Undetected / c.Length }

// Cycle returns what the schedule brings for a life with survival function S:
// Σ S(tₖ) tests and a length of Σ (tₖ₊₁ − tₖ)·S(tₖ), from k = 0 (Epstein and
// Weissman, 2008, problem 8.1.14). A long tail of equal gaps is summed by the
// Euler-Maclaurin formula. With no tests there is no cycle, and the result is NaN.
func (s Schedule) Cycle(d life.Distribution) Cycle {
	if nan := math.NaN(); d == nil || len(s) == 0 || !s.valid() {
		return Cycle{nan, nan, nan}
	}
	var c Cycle
	age, survival, mean := 0.0, 1.0, life.Mean(d)
	for k, last := 1, len(s)+directTerms(d); k <= last && survival > 1e-16; k++ {
		next := s.Age(k)
		c.Tests += survival
		c.Length += (next - age) * survival
		age, survival = next, life.Survival(d, next)
	}
	lived := mean
	if gap := s.lastGap(); survival > 1e-16 {
		excess := survival/2 + gap*life.Density(d, age)/12
		lived = d.LimitedMean(age)
		c.Length += gap * excess
		c.Tests += excess + (mean-lived)/gap
	}
	c.Undetected = max(c.Length-lived, 0)
	c.Length = mean + c.Undetected
	return c
}

// BestInterval returns the gap between periodic tests at which an objective is least.
// For the long-run cost of a position, that is a cycle's cost over its length. The gap
// is +Inf where testing does not pay, and 0 where it is free.
func BestInterval(d life.Distribution, objective func(Cycle) float64) float64 {
	if d == nil {
		return math.NaN()
	}
	cost := func(gap float64) float64 { return objective(Schedule{gap}.Cycle(d)) }
	mean := life.Mean(d)
	never := cost(1e12 * mean)
	if math.IsNaN(never) {
		return never
	}
	best, _ := numeric.BestInterval(cost, numeric.Search{Lo: mean / 1000, Hi: 10 * mean, Never: never, PerDecade: 40})
	return best
}

// directTerms returns after how many equal gaps a survival function is sure to
// be smooth on the scale of one.
func directTerms(d life.Distribution) int {
	sharpness := math.Inf(1)
	switch d := d.(type) {
	case life.Exponential:
		sharpness = 1
	case life.Weibull:
		sharpness = d.Shape
	case life.LogLogistic:
		sharpness = d.Shape
	case life.Gamma:
		sharpness = math.Sqrt(d.Shape)
	case life.Lognormal:
		sharpness = 1 / d.Sigma
	}
	return int(min(20+6*sharpness, 200000))
}
