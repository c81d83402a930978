package growth

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Release prices testing a system for a time and then supporting it in the field
// (Yamada, 2002, section 10.6.1). Each field is 0 or more. With a nil curve every
// figure is NaN.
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
	if c == nil {
		return math.NaN()
	}
	if r.Frozen {
		return c.Rate(testing) * after
	}
	return c.Mean(testing+after) - c.Mean(testing)
}

// Cost returns the present value of all costs, with release after so much testing.
func (r Release) Cost(c Curve, testing float64) float64 {
	if c == nil {
		return math.NaN()
	}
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

// Optimum is the cheapest time to release.
type Optimum struct {
	// Testing is how long to test, 0 to release at once, and Cost is [Release.Cost] then.
	Testing, Cost float64
}

// Best returns the cheapest time to release. It is NaN unless testing has a cost.
func (r Release) Best(c Curve) Optimum {
	atOnce := r.Cost(c, 0)
	if !(r.TestingCost > 0 && r.Discount >= 0 && atOnce >= 0 && numeric.Finite(atOnce)) {
		return Optimum{math.NaN(), math.NaN()}
	}
	if atOnce > 0 {
		// Undiscounted, any longer testing would by itself cost more than releasing at once.
		longest := atOnce / r.TestingCost
		testing, cost := numeric.BestInterval(func(t float64) float64 { return r.Cost(c, t) },
			numeric.Search{Lo: longest / 1e9, Hi: longest, Never: atOnce})
		if numeric.Finite(testing) {
			return Optimum{testing, cost}
		}
	}
	return Optimum{0, atOnce}
}

// Outlook is what a system is expected to do within a horizon, in testing and after it.
type Outlook struct {
	// Failures and Variance are the mean and variance of the number of failures,
	// and FailureProbability the chance of at least one.
	Failures, Variance, FailureProbability float64
	// Cost is not discounted, and leaves out the failures past the warranty.
	Cost float64
}

// Forecast returns an outlook for each horizon, with release after so much testing.
func (r Release) Forecast(c Curve, testing float64, horizons []float64) []Outlook {
	outlooks := make([]Outlook, len(horizons))
	for i, horizon := range horizons {
		if c == nil || !(horizon >= 0 && testing >= 0) {
			outlooks[i] = Outlook{math.NaN(), math.NaN(), math.NaN(), math.NaN()}
			continue
		}
		tested, within := min(testing, horizon), r
		within.Warranty, within.Discount = min(r.Warranty, horizon-tested), 0
		failures := c.Mean(tested) + r.Failures(c, tested, horizon-tested)
		outlooks[i] = Outlook{Failures: failures, Variance: failures, FailureProbability: -math.Expm1(-failures), Cost: within.Cost(c, tested)}
	}
	return outlooks
}
