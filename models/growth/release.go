package growth

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Release prices testing a system for a time and then supporting it in the field
// (Yamada, 2002, section 10.6.1). Each field is 0 or more.
type Release struct {
	// TestingCost is for each time unit. FixCost is for each failure in testing, and
	// FieldCost for each one within the Warranty, a time that starts at release.
	TestingCost, FixCost, FieldCost, Warranty float64
	// Discount is a continuous rate for each time unit.
	Discount float64
	// Frozen says that faults are not removed after release, so that the rate of
	// failures stays what it was then.
	Frozen bool
}

// Failures returns the failures expected in a time after release.
func (r Release) Failures(c Curve, testing, after float64) float64 {
	if r.Frozen {
		return c.Rate(testing) * after
	}
	return c.Mean(testing+after) - c.Mean(testing)
}

// Cost returns the present value of all costs, with release after so much testing.
func (r Release) Cost(c Curve, testing float64) float64 {
	if r.Discount == 0 {
		return r.TestingCost*testing + r.FixCost*c.Mean(testing) + r.FieldCost*r.Failures(c, testing, r.Warranty)
	}
	annuity := func(t float64) float64 { return -math.Expm1(-r.Discount*t) / r.Discount }
	// By parts, so that a burst of early failures cannot slip between the nodes.
	present := func(count func(float64) float64, t float64) float64 {
		t = min(t, 50/r.Discount)
		spread := numeric.Integrate(func(x float64) float64 { return count(x) * math.Exp(-r.Discount*x) }, 0, t/100, t)
		return count(t)*math.Exp(-r.Discount*t) + r.Discount*spread
	}
	field := present(func(t float64) float64 { return r.Failures(c, testing, t) }, r.Warranty)
	return r.TestingCost*annuity(testing) + r.FixCost*present(c.Mean, testing) + r.FieldCost*math.Exp(-r.Discount*testing)*field
}
