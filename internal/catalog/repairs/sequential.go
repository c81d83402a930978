package repairs

import (
	"errors"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/maths/repairmath"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

// mostListed bounds the services of a sequence.
const mostListed = 100

type costsIn struct {
	Repair   float64 `yaml:"failure_cost" check:"required,positive" help:"of each minimal repair"`
	Service  float64 `yaml:"service_cost" check:"required,positive" help:"of each service"`
	Overhaul float64 `yaml:"overhaul_cost" check:"required,positive" help:"of the overhaul, or replacement, that ends the cycle"`
}

type sequenceIn struct {
	Life     catalog.Law `yaml:"life" check:"required" help:"time to the first failure; its hazard should rise"`
	Services *int        `yaml:"services" check:"nonnegative,max=100" help:"how many to do, the last listed standing for any after it; by default the best number of those listed"`
	costsIn  `yaml:",inline"`
}

type scheduleOut struct {
	Periods   int       `yaml:"periods" help:"services and the overhaul, in one cycle"`
	Intervals []float64 `yaml:"intervals" help:"before each; a single null where no work pays"`
	CostRate  float64   `yaml:"cost_rate" help:"for each time unit in the long run"`
}

func (in sequenceIn) solve(services []repair.Service) (scheduleOut, error) {
	if len(services) > mostListed || len(services) == 0 && in.Services != nil && *in.Services > 0 {
		return scheduleOut{}, errors.New("list from 1 to 100 services")
	}
	unit := repair.Minimal{Intensity: repairmath.Hazard{Of: in.Life.Distribution}, Services: services}
	var best repair.Schedule
	if in.Services != nil {
		best = unit.BestSequence(*in.Services, repair.Costs(in.costsIn))
	} else {
		best = unit.BestSchedule(len(services), repair.Costs(in.costsIn))
	}
	if math.IsNaN(best.CostRate) {
		return scheduleOut{}, errors.New("the life must have a hazard at every age")
	}
	return scheduleOut{len(best.Intervals), best.Intervals, best.CostRate}, nil
}

type ageIn struct {
	sequenceIn `yaml:",inline"`
	Effects    []float64 `yaml:"service_effects" check:"required,probability" help:"share of the whole age that each service in turn removes"`
}

func removing(effects []float64) []repair.Service {
	services := make([]repair.Service, len(effects))
	for k, effect := range effects {
		services[k].Effect = effect
	}
	return services
}

func sequentialAge(in ageIn) (scheduleOut, error) { return in.solve(removing(in.Effects)) }

type hazardIn struct {
	sequenceIn `yaml:",inline"`
	Factors    []float64 `yaml:"service_factors" check:"required,positive" help:"what each service in turn multiplies the hazard by"`
}

func sequentialHazard(in hazardIn) (scheduleOut, error) {
	services := make([]repair.Service, len(in.Factors))
	for k, factor := range in.Factors {
		services[k] = repair.Service{Effect: 1, Factor: factor}
	}
	return in.solve(services)
}

type livesIn struct {
	Lives   []catalog.Law `yaml:"lives" check:"required" help:"time to the first failure in each period of the cycle; each hazard should rise"`
	costsIn `yaml:",inline"`
}

func sequentialLives(in livesIn) (scheduleOut, error) {
	if len(in.Lives) == 0 {
		return scheduleOut{}, errors.New("give at least one life")
	}
	services := make([]repair.Service, len(in.Lives)-1)
	for k := range services {
		services[k] = repair.Service{Effect: 1, Then: repairmath.Hazard{Of: in.Lives[k+1].Distribution}}
	}
	all := len(services)
	return sequenceIn{Life: in.Lives[0], Services: &all, costsIn: in.costsIn}.solve(services)
}
