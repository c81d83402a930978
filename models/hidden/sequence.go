package hidden

import (
	"math"

	"github.com/pitstop-reliability/pitstop/models/life"
)

// Search is the problem of testing one unit until it is found failed, at the
// least total cost.
type Search struct {
	Life life.Distribution
	// TestCost is for each test, and DowntimeCost for each time unit that the
	// failure goes unfound. Both are positive.
	TestCost, DowntimeCost float64
	// MaxAges is the greatest number of ages to list. Default 5,000. A schedule also
	// ends once fewer than one unit in 1e12 is left.
	MaxAges int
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

func (s Search) most() int {
	if s.MaxAges > 0 {
		return s.MaxAges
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

// BestSchedule returns that of Barlow, Hunter and Proschan (1963), which is the
// best of all if the life's density is log-concave. Its recurrence is unstable:
// from too early a first test the gaps turn negative, and from too late a one they
// grow without bound. So that age is bisected to full precision, and the schedule
// kept as far as the two sides agree.
func (s Search) BestSchedule() Schedule {
	if s.Life == nil || !(s.TestCost > 0 && s.DowntimeCost > 0) {
		return Schedule{math.NaN()}
	}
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
