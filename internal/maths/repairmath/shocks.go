package repairmath

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Shocks is the mean intensity of a unit that is damaged by a Poisson stream of
// shocks (Kijima and Nakagawa, 1992). Damage adds up, and a shock that brings it
// to z causes a failure with probability 1 − exp(−Sensitivity·z). With g the
// chance of surviving the first shock, the rate of failures at age t is
// Frequency·(1 − g·exp(−Frequency·(1 − g)·t)).
type Shocks struct {
	Frequency   float64           // shocks for each time unit, above 0
	Damage      life.Distribution // of one shock
	Sensitivity float64           // above 0
}

// harm returns the chance that a share of one shock's damage causes a failure.
func (s Shocks) harm(share float64) float64 {
	x := s.Sensitivity * share
	if e, ok := s.Damage.(life.Exponential); ok {
		return x / (x + e.Rate)
	}
	return numeric.Integrate(func(p float64) float64 { return -math.Expm1(-x * s.Damage.Quantile(p)) }, 0, 0.5, 1)
}

// Mean implements repair.Intensity.
func (s Shocks) Mean(age float64) float64 {
	harm := s.harm(1)
	return s.Frequency*age + (1-harm)/harm*math.Expm1(-s.Frequency*harm*age)
}

// Rate implements repair.Intensity.
func (s Shocks) Rate(age float64) float64 {
	harm := s.harm(1)
	return s.Frequency * (harm - (1-harm)*math.Expm1(-s.Frequency*harm*age))
}

// VirtualAge returns the age at which an untouched unit is as likely to survive
// a shock as this one is after the last of its services, of which the kth removes
// the share effect(k) of the damage.
func (s Shocks) VirtualAge(services []float64, effect func(k int) float64) float64 {
	age, kept := 0.0, 1.0
	for k := len(services) - 1; k >= 0 && kept > 1e-16; k-- {
		period := services[k]
		if k > 0 {
			period -= services[k-1]
		}
		kept *= 1 - effect(k)
		age += period * s.harm(kept)
	}
	return age / s.harm(1)
}
