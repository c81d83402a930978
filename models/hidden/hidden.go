// Package hidden models a unit whose failure shows only when it is tested: how
// long it lies failed under a schedule of tests, the schedules that cost least
// (Barlow, Hunter and Proschan, 1963; Osaki, 2002, §3.5), and check-outs of a part
// that is used now and then (Flehinger, 1962).
//
// A test takes no time, never errs, and leaves a working unit's age as it was.
package hidden

import (
	"math"
	"sort"

	"github.com/pitstop-reliability/pitstop/models/life"
)

// Schedule holds the ages at which a unit is tested: at least one, positive and
// rising. The last gap repeats for ever, so a single age is a periodic test.
type Schedule []float64

// Age returns that of the k-th test. The 0th is at age 0.
func (s Schedule) Age(k int) float64 {
	switch n := len(s); {
	case k <= 0:
		return 0
	case k > n:
		return s[n-1] + float64(k-n)*s.lastGap()
	}
	return s[k-1]
}

// Count returns the number of tests up to and including an age.
func (s Schedule) Count(age float64) int {
	age *= 1 + 1e-12
	if n := len(s); age > s[n-1] {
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
// Euler-Maclaurin formula.
func (s Schedule) Cycle(d life.Distribution) Cycle {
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

// Intermittent is a part with exponential lives whose idle and busy spells are
// exponential too. If it fails when busy, the system fails. If it fails when idle,
// the system fails at its next use, unless a check-out finds it first. Either way
// it is renewed. All four rates are for each time unit.
type Intermittent struct {
	// Start is the rate at which idle spells end, and Stop that for busy ones. Both
	// are positive.
	Start, Stop float64
	// IdleFailure and BusyFailure are its failure rates in each state.
	IdleFailure, BusyFailure float64
}

// Outcome holds long-run means for each time unit.
type Outcome struct {
	// Failures are the system's, and Finds are the failed parts that checks remove.
	Failures, Finds float64
	// Dormant is the share of time that the part is idle and failed.
	Dormant float64
}

// CheckOuts returns the long run under checks at an interval, which may be +Inf.
// With idle share p, the chance u of a dormant failure grows from 0 after each
// check by du/dt = IdleFailure·(p − u) − Start·u.
func (p Intermittent) CheckOuts(interval float64) Outcome {
	idle, pace := p.Stop/(p.Start+p.Stop), p.IdleFailure+p.Start
	settled := idle * p.IdleFailure / pace
	finds := -settled * math.Expm1(-pace*interval) / interval
	dormant := max(settled-finds/pace, 0)
	return Outcome{Failures: (1-idle)*p.BusyFailure + p.Start*dormant, Finds: finds, Dormant: dormant}
}
