package policyvariant

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/policymath"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/models/replacement"
)

// Ordering keeps no spare in stock (Osaki, 2002, section 3.4). One is ordered when
// the unit reaches an age, or in a hurry if it fails sooner, and is fitted as soon
// as it comes. The interval is that age, and may be 0.
type Ordering struct {
	Life life.Distribution
	// Lead, above 0, and ExpeditedLead are the times that the two kinds of order
	// take. With a Period they are whole numbers of periods.
	Lead, ExpeditedLead float64
	// Order and ExpeditedOrder are their costs, and Failure whatever else a failure
	// costs.
	Order, ExpeditedOrder, Failure float64
	// Downtime and Running are the costs of a time unit waiting and working, and
	// Salvage is the worth of each time unit of life left in a removed unit.
	Downtime, Running, Salvage float64
	// Period is 0 for continuous time. A failure in the period of the order gets the
	// regular one.
	Period float64
}

// Curve returns the rates at each age of ordering.
func (p Ordering) Curve() Curve {
	up := policymath.Uptime(p.Life, 0, p.Period)
	mean := up(math.Inf(1))
	return func(age float64) Rates {
		if age > 0 {
			age = policymath.Whole(age, p.Period)
		}
		early, _ := policymath.Outcome(p.Life, age-p.Period)
		fails, lasts := policymath.Outcome(p.Life, age+p.Lead)
		working := up(age + p.Lead)
		if math.IsInf(working, 1) {
			return Rates{Cost: p.Running}
		}
		cycle := up(age) + early*p.ExpeditedLead + (1-early)*p.Lead
		idle := max(0, cycle-working)
		cost := early*p.ExpeditedOrder + (1-early)*p.Order + fails*p.Failure + idle*p.Downtime + working*p.Running
		if p.Salvage != 0 {
			cost -= p.Salvage * (mean - working)
		}
		return Rates{Cost: cost / cycle, Failures: fails / cycle, Preventive: lasts / cycle, Idle: idle / cycle, Reliability: lasts}
	}
}

// Best returns the age of least cost, among 0, never and every local minimum.
func (p Ordering) Best() replacement.Optimum {
	curve := p.Curve()
	o := best(curve, p.Life, p.Period)
	if atOnce := curve(0).Cost; atOnce <= o.Cost && atOnce < o.Never || o.Interval == 0 {
		o.Interval, o.Cost = 0, atOnce
	}
	return o
}
