// Package repairmath holds what lies behind package repair and is not public: the
// less common intensities, and the solver of Kijima's models.
package repairmath

import (
	"math"

	"github.com/pitstop-reliability/pitstop/models/life"
)

// Homogeneous is a constant rate of failures, 0 or more.
type Homogeneous float64

// Mean implements repair.Intensity.
func (h Homogeneous) Mean(age float64) float64 { return float64(h) * age }

// Rate implements repair.Intensity.
func (h Homogeneous) Rate(float64) float64 { return float64(h) }

// LogLinear has the rate Initial·exp(Growth·t) (Cox and Lewis, 1966).
type LogLinear struct {
	Initial float64 // above 0
	Growth  float64 // of either sign, for each time unit
}

// Mean implements repair.Intensity.
func (l LogLinear) Mean(age float64) float64 {
	if l.Growth == 0 {
		return l.Initial * age
	}
	return l.Initial * math.Expm1(l.Growth*age) / l.Growth
}

// Rate implements repair.Intensity.
func (l LogLinear) Rate(age float64) float64 {
	if l.Growth == 0 {
		return l.Initial
	}
	return l.Initial * math.Exp(l.Growth*age)
}

// Hazard is the intensity of a unit whose first failure follows any law.
type Hazard struct{ Of life.Distribution }

// Mean implements repair.Intensity.
func (h Hazard) Mean(age float64) float64 { return -h.Of.LogSurvival(age) }

// Rate implements repair.Intensity. Its limit is taken far out in the law's tail.
func (h Hazard) Rate(age float64) float64 {
	if w, ok := h.Of.(life.Weibull); ok {
		return WeibullRate(w, age)
	}
	if math.IsInf(age, 1) {
		age = 1e3 * h.Of.Quantile(0.99)
	}
	if math.IsInf(h.Of.LogSurvival(age), -1) {
		return math.Inf(1)
	}
	return life.Hazard(h.Of, age)
}

// WeibullRate returns a Weibull law's hazard, with its limits at 0 and +Inf.
func WeibullRate(w life.Weibull, age float64) float64 {
	return w.Shape / w.Scale * math.Pow(age/w.Scale, w.Shape-1)
}
