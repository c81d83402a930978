// Package repair models a unit that is repaired, not renewed, when it fails: how
// often it fails as it ages, what repairs and services give back, and when to
// overhaul it.
//
// Ages count from new or from the last overhaul. With a field outside its valid
// range a method returns NaN or a meaningless number, and never panics.
package repair

import (
	"math"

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

// Homogeneous is a constant rate of failures, 0 or more.
type Homogeneous float64

// Mean implements [Intensity].
func (h Homogeneous) Mean(age float64) float64 { return float64(h) * age }

// Rate implements [Intensity].
func (h Homogeneous) Rate(float64) float64 { return float64(h) }

// PowerLaw expects (t/Scale)^Shape failures by age t (Crow, 1974). They come ever
// faster if Shape is above 1.
type PowerLaw struct {
	Shape, Scale float64 // above 0
}

// Mean implements [Intensity].
func (p PowerLaw) Mean(age float64) float64 { return -life.Weibull(p).LogSurvival(age) }

// Rate implements [Intensity].
func (p PowerLaw) Rate(age float64) float64 {
	return p.Shape / p.Scale * math.Pow(age/p.Scale, p.Shape-1)
}

// LogLinear has the rate Initial·exp(Growth·t) (Cox and Lewis, 1966).
type LogLinear struct {
	Initial float64 // above 0
	Growth  float64 // of either sign, for each time unit
}

// Mean implements [Intensity].
func (l LogLinear) Mean(age float64) float64 {
	if l.Growth == 0 {
		return l.Initial * age
	}
	return l.Initial * math.Expm1(l.Growth*age) / l.Growth
}

// Rate implements [Intensity].
func (l LogLinear) Rate(age float64) float64 {
	if l.Growth == 0 {
		return l.Initial
	}
	return l.Initial * math.Exp(l.Growth*age)
}

// Hazard is the intensity of a unit whose first failure follows any law.
type Hazard struct{ Of life.Distribution }

// Mean implements [Intensity].
func (h Hazard) Mean(age float64) float64 { return -h.Of.LogSurvival(age) }

// Rate implements [Intensity]. Its limit is taken far out in the law's tail.
func (h Hazard) Rate(age float64) float64 {
	if w, ok := h.Of.(life.Weibull); ok {
		return PowerLaw(w).Rate(age)
	}
	if math.IsInf(age, 1) {
		age = 1e3 * h.Of.Quantile(0.99)
	}
	if math.IsInf(h.Of.LogSurvival(age), -1) {
		return math.Inf(1)
	}
	return life.Hazard(h.Of, age)
}
