// Package sequences holds three near-optimal schedules of tests for a hidden failure
// (Osaki, 2002, §3.5).
package sequences

import (
	"cmp"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/hidden"
	"github.com/pitstop-reliability/pitstop/models/life"
)

const (
	// mostAges bounds every recurrence.
	mostAges = 5000
	// longLived is the log of the chance of survival, 1e-12, at which schedules end.
	longLived = -27.7
)

// KaioOsaki returns the schedule that tests at the rate √(DowntimeCost·r(t) /
// (2·TestCost)), where r is the hazard (Kaio and Osaki, 1984). It suits any life.
func KaioOsaki(s hidden.Search) hidden.Schedule {
	factor, end := s.DowntimeCost/(2*s.TestCost), s.Life.Quantile(1)
	density := func(t float64) float64 { return math.Sqrt(factor * life.Hazard(s.Life, t)) }
	guess := math.Sqrt(s.Life.Quantile(0.5) / factor)
	return list(s, func(_ int, before float64) float64 {
		from := max(before, s.Life.Quantile(0))
		guess = numeric.RisingRoot(func(gap float64) float64 {
			if from+gap >= end {
				return 1
			}
			return numeric.Integrate(density, from, from+gap) - 1
		}, guess)
		return min(from+guess, end)
	})
}

// MunfordShahani returns the best schedule under which each test has the same
// chance of finding a failure, and that chance (Munford and Shahani, 1972).
func MunfordShahani(s hidden.Search) (hidden.Schedule, float64) {
	whole := s
	whole.MaxAges = 0
	at := func(s hidden.Search, hazard float64) hidden.Schedule {
		return list(s, func(k int, _ float64) float64 { return s.Life.Quantile(-math.Expm1(-float64(k) * hazard)) })
	}
	guess := math.Log(2*s.TestCost/s.DowntimeCost/s.Life.Quantile(0.5)) / 2
	logHazard, _ := numeric.Minimize(func(u float64) float64 { return s.Cost(at(whole, math.Exp(u))) }, min(guess, 0)-3, min(guess+3, 3))
	hazard := math.Exp(min(logHazard, 3))
	return at(s, hazard), -math.Expm1(-hazard)
}

// NakagawaYasui returns the schedule found by running the optimal recurrence back
// from a last test at a great age (Nakagawa and Yasui, 1980). The gap after that
// test is taken to be shorter than the one before it by slack, which lies between 0
// and TestCost/DowntimeCost. It stops before a test that would come sooner after
// age 0 than the next comes after it.
func NakagawaYasui(s hidden.Search, last, slack float64) hidden.Schedule {
	excess := func(gap float64) float64 {
		failing := math.Expm1(s.Life.LogSurvival(max(last-gap, 0)) - s.Life.LogSurvival(last))
		return failing/life.Hazard(s.Life, last) - s.TestCost/s.DowntimeCost - gap + slack
	}
	ages := hidden.Schedule{last}
	gap := numeric.RisingRoot(func(gap float64) float64 { return excess(min(gap, last)) }, s.TestCost/s.DowntimeCost)
	for age := last - gap; age >= gap && gap > 0 && len(ages) < mostAges; {
		ages = append(ages, age)
		earlier := life.Survival(s.Life, age) + (gap+s.TestCost/s.DowntimeCost)*life.Density(s.Life, age)
		if earlier >= 1 {
			break
		}
		next := numeric.Root(func(t float64) float64 { return life.Survival(s.Life, t) - earlier }, 0, age)
		age, gap = next, age-next
	}
	slices.Reverse(ages)
	return ages[:min(len(ages), cmp.Or(s.MaxAges, mostAges))]
}

// list returns the ages that next gives, each from its number and the one before.
func list(s hidden.Search, next func(k int, before float64) float64) hidden.Schedule {
	var ages hidden.Schedule
	for age := 0.0; len(ages) < cmp.Or(s.MaxAges, mostAges) && s.Life.LogSurvival(age) > longLived; {
		following := next(len(ages)+1, age)
		if !(following > age) || math.IsInf(following, 1) {
			break
		}
		age, ages = following, append(ages, following)
	}
	return ages
}
