// Package repairfit fits models of repairable units to the ages at which they
// failed, or to their counts of failures.
//
// Failures of one unit at one instant all count, at the intensity just before
// it, and one repair follows them.
package repairfit

import (
	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/maths/recurrent"
	"github.com/pitstop-reliability/pitstop/internal/maths/repairmath"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

// Process names a model.
type Process string

// The processes, each with its parameters.
const (
	// Homogeneous has a constant rate.
	Homogeneous Process = "homogeneous"
	// PowerLaw has shape and scale.
	PowerLaw Process = "power_law"
	// LogLinear has rate, at age 0, and growth.
	LogLinear Process = "log_linear"
	// KijimaI is a power law with repair_effect: the share that a repair removes of
	// the age gained since the last one.
	KijimaI Process = "kijima_1"
	// KijimaII is the same, but a repair removes that share of the whole age.
	KijimaII Process = "kijima_2"
	// ServiceAge is a power law with service_effect: the share of the whole age
	// that a service removes.
	ServiceAge Process = "service_age"
	// ServiceHazard is a power law with service_factor: a service sets the age to 0
	// and multiplies the rate by that factor.
	ServiceHazard Process = "service_hazard"
	// Shock has shock_rate, damage and service_effect. Damage is exponential with
	// that mean, and the sensitivity is 1. Damage is not seen, so the likelihood is
	// that of a Poisson process with the model's mean; its intervals are too narrow
	// where a few shocks do most of the damage.
	Shock Process = "shock"
)

// Model returns the process at some values of its parameters, in the order of a
// fit's. It returns nil for an unknown process or the wrong number of values.
func (p Process) Model(values []float64) repair.Model {
	if len(values) != p.parameters() {
		return nil
	}
	switch p {
	case Homogeneous:
		return repair.Minimal{Intensity: repairmath.Homogeneous(values[0])}
	case PowerLaw:
		return repair.Minimal{Intensity: powerLaw(values)}
	case LogLinear:
		return repair.Minimal{Intensity: repairmath.LogLinear{Initial: values[0], Growth: values[1]}}
	case KijimaI, KijimaII:
		return repair.Kijima{Life: life.Weibull(powerLaw(values)), Effect: values[2], WholeAge: p == KijimaII}
	case ServiceAge:
		return repair.Minimal{Intensity: powerLaw(values), Services: []repair.Service{{Effect: values[2]}}}
	case ServiceHazard:
		return repair.Minimal{Intensity: powerLaw(values), Services: []repair.Service{{Effect: 1, Factor: values[2]}}}
	case Shock:
		shocks := repairmath.Shocks{Frequency: values[0], Damage: life.Exponential{Rate: 1 / values[1]}, Sensitivity: 1}
		return repair.Minimal{Intensity: shocks, Services: []repair.Service{{Effect: values[2]}}}
	}
	return nil
}

func (p Process) parameters() int {
	switch p {
	case Homogeneous:
		return 1
	case PowerLaw, LogLinear:
		return 2
	default:
		return 3
	}
}

func powerLaw(values []float64) repair.PowerLaw {
	return repair.PowerLaw{Shape: values[0], Scale: values[1]}
}

// Fit fits a process by maximum likelihood.
func Fit(records []repair.Record, p Process, o estimate.Options) estimate.Fit {
	s := recurrent.Pool(records)
	var problem mle.Problem
	switch p {
	case Homogeneous:
		problem = s.Homogeneous()
	case PowerLaw:
		problem = powerLawProblem(s)
	case LogLinear:
		problem = logLinearProblem(s)
	case KijimaI, KijimaII, ServiceAge, ServiceHazard:
		problem = virtualAgeProblem(s, p)
	case Shock:
		problem = shockProblem(s)
	default:
		return mle.Refuse(mle.Problem{Variant: string(p)}, mle.Failed, "there is no such process")
	}
	return s.Fit(string(p), problem, o)
}

// FitServiced fits the shape and scale of a power law under minimal repair, where
// what each service does is known. The variant is named known_services.
func FitServiced(records []repair.Record, services []repair.Service, o estimate.Options) estimate.Fit {
	s := recurrent.Pool(records)
	return s.Fit("known_services", mle.Problem{
		Params: powerLawProblem(s).Params,
		LogLikelihood: func(v []float64) float64 {
			return s.PathLogLikelihood(repair.Minimal{Intensity: powerLaw(v), Services: services})
		},
	}, o)
}
