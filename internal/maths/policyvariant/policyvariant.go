// Package policyvariant prices the replacement policies beyond the three of package
// replacement, on the same terms. The caller checks that their fields are in range.
package policyvariant

import (
	"github.com/pitstop-reliability/pitstop/internal/maths/policymath"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/models/replacement"
)

// Rates are those of [replacement.Rates], for a policy that may leave a unit idle.
type Rates struct {
	Cost, Failures, Preventive float64
	// Idle is the share of time that a failed unit waits.
	Idle        float64
	Reliability float64
}

// Curve is a [replacement.Curve] of such rates.
type Curve func(interval float64) Rates

// Lift returns the curve of a policy that leaves no unit idle.
func Lift(c replacement.Curve) Curve {
	return func(interval float64) Rates {
		r := c(interval)
		return Rates{Cost: r.Cost, Failures: r.Failures, Preventive: r.Preventive, Reliability: r.Reliability}
	}
}

func best(c Curve, d life.Distribution, period float64) (o replacement.Optimum) {
	o.Interval, o.Cost, o.Never = policymath.Best(func(t float64) float64 { return c(t).Cost }, d, period)
	return o
}
