// Package replacement prices the classical replacement policies of one unit, and
// finds their best intervals (Barlow and Proschan, 1965; Osaki, 2002, chapter 3).
//
// Costs are 0 or more, and times are in the unit of the life. Replacement takes no
// time. To make downtime least, give each job's duration as its cost: a cost rate
// of d is then an availability of 1/(1 + d). A policy with no Life, or with a
// negative field, gives NaN.
//
// A policy with a positive Period runs in discrete time: a failure is acted on at
// the end of its period, and intervals are whole numbers of periods.
package replacement

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/maths/policymath"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Rates are what an interval brings in the long run, for each time unit.
type Rates struct {
	Cost float64
	// Failures and Preventive count failures and planned replacements.
	Failures, Preventive float64
	// Reliability is the chance that a new unit lasts to its planned replacement.
	Reliability float64
}

// Curve gives a policy's rates at a positive interval, or at +Inf for no planned
// work. They are NaN at a negative one. It keeps tables between calls, so one
// goroutine uses it at a time.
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

func best(c Curve, d life.Distribution, period float64) (o Optimum) {
	if d == nil {
		return Optimum{math.NaN(), math.NaN(), math.NaN()}
	}
	o.Interval, o.Cost, o.Never = policymath.Best(func(t float64) float64 { return c(t).Cost }, d, period)
	return o
}

// inRange reports whether a policy has a life, and fields that are 0 or more.
func inRange(d life.Distribution, fields ...float64) bool {
	return d != nil && !slices.ContainsFunc(fields, func(x float64) bool { return !(x >= 0) })
}

// unpriced is the curve of a policy that is out of range.
func unpriced(float64) Rates { return Rates{math.NaN(), math.NaN(), math.NaN(), math.NaN()} }

// checked passes a curve only intervals that are in range, rounded to whole periods.
func checked(period float64, c Curve) Curve {
	return func(interval float64) Rates {
		if !(interval >= 0) {
			return unpriced(interval)
		}
		return c(policymath.Whole(interval, period))
	}
}
