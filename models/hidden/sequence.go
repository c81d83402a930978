package hidden

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Search is the problem of testing one unit until it is found failed, at the
// least total cost.
type Search struct {
	Life life.Distribution
	// TestCost is for each test, and DowntimeCost for each time unit that the
	// failure goes unfound. Both are positive.
	TestCost, DowntimeCost float64
	// Most is the greatest number of ages to list. Default 5,000. A schedule also
	// ends once fewer than one unit in 1e12 is left.
	Most int
}

// Cost returns the mean total cost of a schedule.
func (s Search) Cost(schedule Schedule) float64 {
	c := schedule.Cycle(s.Life)
	return s.TestCost*c.Tests + s.DowntimeCost*c.Undetected
}

// mostAges bounds every recurrence.
const mostAges = 5000

// longLived is the log of the chance of survival at which schedules end.
const longLived = -27.7

// list returns the ages that next gives, each from its number and the one before.
func (s Search) list(next func(k int, before float64) float64) Schedule {
	var ages Schedule
	for age := 0.0; len(ages) < s.most() && s.Life.LogSurvival(age) > longLived; {
		following := next(len(ages)+1, age)
		if !(following > age) || math.IsInf(following, 1) {
			break
		}
		age, ages = following, append(ages, following)
	}
	return ages
}

func (s Search) most() int {
	if s.Most > 0 {
		return s.Most
	}
	return mostAges
}

// pull returns (F(t) − F(u))/f(t) − TestCost/DowntimeCost, given ln S at t and at the
// test before it, u. That is the gap after t at which moving the test gains nothing.
func (s Search) pull(t, logS, logBefore float64) float64 {
	return math.Expm1(logBefore-logS)*math.Exp(logS-s.Life.LogDensity(t)) - s.TestCost/s.DowntimeCost
}

// shoot follows the recurrence from a first age, and reports whether it gets, with
// no gap below 0, so far past the ages wanted that the rest cannot matter to them.
func (s Search) shoot(first float64, ages Schedule) (Schedule, bool) {
	ages = append(ages[:0], first)
	for age, logBefore, enough := first, 0.0, 2*longLived; len(ages) < 4*mostAges; {
		logS := s.Life.LogSurvival(age)
		if len(ages) == s.most() {
			enough = max(enough, logS+longLived/2)
		}
		if logS < enough {
			break
		}
		gap := s.pull(age, logS, logBefore)
		if !(gap > 0) {
			return ages, false
		}
		if math.IsInf(gap, 1) {
			break
		}
		age, logBefore = age+gap, logS
		ages = append(ages, age)
	}
	return ages, true
}

// Optimal returns the schedule of Barlow, Hunter and Proschan (1963), which is the
// best of all if the life's density is log-concave. Its recurrence is unstable:
// from too early a first test the gaps turn negative, and from too late a one they
// grow without bound. So that age is bisected to full precision, and the schedule
// kept as far as the two sides agree.
func (s Search) Optimal() Schedule {
	var early, late Schedule
	lo, hi := 0.0, s.Life.Quantile(1-1e-12)
	for middle := hi / 2; lo < middle && middle < hi; middle = (lo + hi) / 2 {
		var through bool
		if late, through = s.shoot(middle, late); through {
			hi = middle
		} else {
			lo = middle
		}
	}
	early, _ = s.shoot(lo, early)
	late, _ = s.shoot(hi, late)
	kept := 1
	for kept < min(len(early), len(late), s.most()) && math.Abs(late[kept]-early[kept]) < 1e-6*(late[kept]-late[kept-1]) {
		kept++
	}
	return late[:kept]
}

// KaioOsaki returns the schedule that tests at the rate √(DowntimeCost·r(t) /
// (2·TestCost)), where r is the hazard (Kaio and Osaki, 1984). It suits any life.
func (s Search) KaioOsaki() Schedule {
	factor, end := s.DowntimeCost/(2*s.TestCost), s.Life.Quantile(1)
	density := func(t float64) float64 { return math.Sqrt(factor * life.Hazard(s.Life, t)) }
	guess := math.Sqrt(s.Life.Quantile(0.5) / factor)
	return s.list(func(_ int, before float64) float64 {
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
func (s Search) MunfordShahani() (Schedule, float64) {
	whole := s
	whole.Most = 0
	at := func(s Search, hazard float64) Schedule {
		return s.list(func(k int, _ float64) float64 { return s.Life.Quantile(-math.Expm1(-float64(k) * hazard)) })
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
func (s Search) NakagawaYasui(last, slack float64) Schedule {
	excess := func(gap float64) float64 {
		return s.pull(last, s.Life.LogSurvival(last), s.Life.LogSurvival(max(last-gap, 0))) - gap + slack
	}
	ages := Schedule{last}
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
	return ages[:min(len(ages), s.most())]
}
