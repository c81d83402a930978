// Package growth models a system that fails less as its faults are found and
// removed, and says when to stop testing it. It has the two best-known curves; a fit
// by package growthfit gives any of a dozen as a [Model].
//
// Time counts from the start of testing. Every field is above 0 unless it says
// otherwise; outside its range a method returns NaN or a meaningless number.
package growth

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

// Curve is the mean of a Poisson process of failures, each of which reveals a fault.
type Curve interface {
	// Mean returns the number of failures expected by a time.
	Mean(t float64) float64
	// Rate returns the derivative of Mean.
	Rate(t float64) float64
	// Remaining returns the number of the first faults expected to be left, or +Inf
	// for a model that sets no end to them.
	Remaining(t float64) float64
}

// Model is a system under test, whose future may depend on the failures it has had.
type Model interface {
	// Ahead returns a system's curve from the End of its record on, in time from then.
	Ahead(system repair.Record) Curve
	// Path returns the intensity of a system that failed at these rising times.
	// Services change nothing.
	Path(failures, services []float64) repair.Intensity
}

// GoelOkumoto has the mean a(1 − e^(−bt)), with a Faults and b Detection: the rate
// at which each fault is found (Goel and Okumoto, 1979).
type GoelOkumoto struct{ Faults, Detection float64 }

// Mean implements [Curve].
func (c GoelOkumoto) Mean(t float64) float64 { return -c.Faults * math.Expm1(-c.Detection*t) }

// Rate implements [Curve].
func (c GoelOkumoto) Rate(t float64) float64 { return c.Detection * c.Remaining(t) }

// Remaining implements [Curve].
func (c GoelOkumoto) Remaining(t float64) float64 { return c.Faults * math.Exp(-c.Detection*t) }

// DelayedS has the mean a(1 − (1 + bt)e^(−bt)): a fault is first met and then
// isolated, each at the rate Detection (Yamada, Ohba and Osaki, 1983).
type DelayedS struct{ Faults, Detection float64 }

// Mean implements [Curve].
func (c DelayedS) Mean(t float64) float64 { return c.Faults * numeric.GammaP(2, c.Detection*t) }

// Rate implements [Curve].
func (c DelayedS) Rate(t float64) float64 { return c.Detection * t * GoelOkumoto(c).Rate(t) }

// Remaining implements [Curve].
func (c DelayedS) Remaining(t float64) float64 {
	return (1 + c.Detection*t) * GoelOkumoto(c).Remaining(t)
}
