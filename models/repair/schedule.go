package repair

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/maths/repairmath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Costs are those of one repair, one service and one overhaul. Each is 0 or more.
type Costs struct{ Repair, Service, Overhaul float64 }

func (c Costs) valid() bool { return min(c.Repair, c.Service, c.Overhaul) >= 0 }

// Schedule is a cycle of planned work: a service ends each interval but the
// last, which ends in an overhaul to as new.
type Schedule struct {
	// Intervals is the one interval +Inf where no work pays, and NaN where the
	// model or the costs are out of range.
	Intervals []float64
	// CostRate is the cost for each time unit in the long run.
	CostRate float64
}

// CostRate returns the long-run cost of a cycle of finite intervals.
func (m Minimal) CostRate(intervals []float64, c Costs) float64 {
	if len(intervals) == 0 || !(slices.Min(intervals) >= 0) || !m.valid() || !c.valid() {
		return math.NaN()
	}
	services := len(intervals) - 1
	ages := floats.CumSum(make([]float64, len(intervals)), intervals)
	failures := m.Path(nil, ages[:services]).Mean(ages[services])
	return (c.Repair*failures + c.Service*float64(services) + c.Overhaul) / ages[services]
}

// bestEven returns the cheapest cycle of so many services, 0 or more, at equal
// intervals.
func (m Minimal) bestEven(services int, c Costs) Schedule {
	intervals := make([]float64, max(services, 0)+1)
	price := func(interval float64) float64 {
		for k := range intervals {
			intervals[k] = interval
		}
		return m.CostRate(intervals, c)
	}
	scale := m.firstFailure()
	interval, least := numeric.BestInterval(price, numeric.Search{Lo: scale / 100, Hi: scale * 1000, Never: m.never(c)})
	if math.IsInf(interval, 1) {
		return Schedule{[]float64{interval}, least}
	}
	price(interval)
	return Schedule{intervals, least}
}

// never is the cost rate of doing no planned work.
func (m Minimal) never(c Costs) float64 {
	if c.Repair == 0 {
		return 0
	}
	return c.Repair * m.Intensity.Rate(math.Inf(1))
}

// firstFailure returns the age by which a failure is expected, as a time scale.
func (m Minimal) firstFailure() float64 {
	age := numeric.RisingRoot(func(t float64) float64 { return m.Intensity.Mean(t) - 1 }, 1)
	if age > 0 && numeric.Finite(age) {
		return age
	}
	return 1
}

// BestSequence returns the cheapest cycle of so many services, 0 or more, with
// each interval chosen freely (Nakagawa, 1988). That needs rates that rise with
// age; without them it returns the best even cycle.
func (m Minimal) BestSequence(services int, c Costs) Schedule {
	if !m.valid() || !c.valid() {
		return Schedule{[]float64{math.NaN()}, math.NaN()}
	}
	best := m.bestEven(services, c)
	if _, shocked := m.Intensity.(repairmath.Shocks); shocked || services <= 0 || !numeric.Finite(best.Intervals[0]) {
		return best
	}
	// Dinkelbach's (1967) iteration: the cycle that gains most against one cost
	// rate has a lower one, until that is the least.
	even := best.Intervals[0]
	for range 50 {
		intervals := m.intervalsAt(best.CostRate/c.Repair, services, even)
		rate := m.CostRate(intervals, c)
		if !(rate <= best.CostRate*(1+1e-14)) {
			break
		}
		settled := rate > best.CostRate*(1-1e-14)
		if best = (Schedule{intervals, rate}); settled {
			break
		}
	}
	return best
}

// intervalsAt returns the cycle in which putting off any job would add failures at
// the given rate for the time that it adds to the cycle.
func (m Minimal) intervalsAt(marginal float64, services int, guess float64) []float64 {
	intervals := make([]float64, services+1)
	now := piece{intensity: m.Intensity, factor: 1}
	for k := range intervals {
		job := Service{Effect: 1}
		if k < services {
			job = m.service(k)
		}
		kept, next := 1-job.Effect, job.after(now, now.start)
		due := numeric.RisingRoot(func(age float64) float64 {
			rate := now.factor * now.intensity.Rate(age)
			if kept > 0 {
				rate -= kept * next.factor * next.intensity.Rate(kept*age)
			}
			return rate - job.Effect*marginal
		}, guess)
		intervals[k] = max(due-now.virtual, 0)
		now = job.after(now, now.start+intervals[k])
	}
	return intervals
}

// BestSchedule returns the cheapest sequence with at most so many services. Of
// two that cost the same, it returns the one with fewer. With none, it is the
// periodic overhaul of Barlow and Hunter (1960).
func (m Minimal) BestSchedule(mostServices int, c Costs) Schedule {
	best := m.BestSequence(0, c)
	for services := 1; services <= mostServices; services++ {
		if s := m.BestSequence(services, c); s.CostRate < best.CostRate*(1-1e-10) {
			best = s
		}
	}
	return best
}
