// Package repair models a unit that is repaired, not renewed, when it fails: how
// often it fails as it ages, what repairs and services give back, and when to
// overhaul it.
//
// Ages count from new or from the last overhaul. With a field outside its valid
// range a method returns NaN or a meaningless number, and never panics.
package repair

import (
	"github.com/pitstop-reliability/pitstop/internal/maths/repairmath"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Intensity is how often a unit fails as it ages. Where each repair is minimal,
// leaving the unit as it was, the failures are a Poisson process with that mean.
type Intensity interface {
	// Mean returns the number of failures expected by an age.
	Mean(age float64) float64
	// Rate returns the derivative of Mean. At +Inf it is the limit.
	Rate(age float64) float64
}

// PowerLaw expects (t/Scale)^Shape failures by age t (Crow, 1974). They come ever
// faster if Shape is above 1.
type PowerLaw struct {
	Shape, Scale float64 // above 0
}

// Mean implements [Intensity].
func (p PowerLaw) Mean(age float64) float64 { return -life.Weibull(p).LogSurvival(age) }

// Rate implements [Intensity].
func (p PowerLaw) Rate(age float64) float64 {
	return repairmath.WeibullRate(life.Weibull(p), age)
}
