package renewing

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// cycleOf returns the rest of the cycle of a unit of some age, under a plan.
type cycleOf func(d life.Distribution, interval, age float64) renewal.Cycle

// cycles is the solver of a policy that starts afresh at each replacement.
func cycles(of cycleOf) solver {
	return func(d life.Distribution, interval, horizon float64) outlooks {
		process := renewal.NewProcess(of(d, interval, 0), horizon)
		return func(own life.Distribution, from start) renewal.Outlook {
			return process.From(of(own, interval, from.age), horizon)
		}
	}
}

// failing returns the chance that a unit of some age fails within a time.
func failing(d life.Distribution, age float64) func(t float64) float64 {
	lived := d.LogSurvival(age)
	if age == 0 {
		lived = 0 // a life of no length is a failure too
	}
	return func(t float64) float64 {
		if t < 0 {
			return 0
		}
		return renewal.Fails(d.LogSurvival(age+t), lived)
	}
}

// byDue returns the chance of failing before planned work that is due in some
// time. Work that is due now comes first.
func byDue(fails func(float64) float64, due float64) float64 {
	switch {
	case due <= 0:
		return 0
	case math.IsInf(due, 1):
		return 1
	}
	return fails(due)
}

// ageCycle ends at the planned age, or a wait after a failure before it.
func ageCycle(wait float64) cycleOf {
	return func(d life.Distribution, interval, age float64) renewal.Cycle {
		fails, due := failing(d, age), max(interval-age, 0)
		lost := byDue(fails, due)
		by := func(t float64) float64 {
			if t >= due {
				return lost
			}
			return fails(t)
		}
		return renewal.Cycle{
			Due:  due,
			Jump: renewal.Tally{Ended: 1 - lost, EndedClean: 1 - lost, Planned: 1 - lost},
			By: func(t float64) renewal.Tally {
				failed := by(t)
				ended := failed
				if wait > 0 {
					ended = min(lost, fails(t-wait))
				}
				return renewal.Tally{Ended: ended, EndedFailures: ended, Failures: failed, Failed: failed}
			},
		}
	}
}
