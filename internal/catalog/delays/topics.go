// Package delays holds the catalogue's delay-time models.
package delays

import (
	"cmp"
	"errors"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/models/delaytime"
)

// Topics returns the models of this package.
func Topics() []catalog.Topic {
	const costs = "failure_cost: 5000, preventive_cost: 800, inspection_cost: 60}"
	const plantExample = "{defect_rate: 0.2, delay: {exponential: {rate: 0.05}}, detection: 0.7, interval: 10, "
	const partExample = "{onset: {weibull: {shape: 2, scale: 400}}, delay: {exponential: {rate: 0.02}}, "
	return []catalog.Topic{{Title: "Delay-time inspection", Entries: []catalog.Entry{
		catalog.Define(catalog.Info{Name: "delay_time_plant", Source: "Christer (2002), 4.4, 4.7, 4.9, 4.10 and 4.16",
			Answers: "how often to inspect a plant that may carry many defects", Example: plantExample + costs}, steadyPlant),
		catalog.Define(catalog.Info{Name: "delay_time_from_new", Source: "Christer (2002), 4.8 and 4.9",
			Answers: "a new plant's failures in each period, and its best interval over a finite life",
			Example: plantExample + "horizon: 100, " + costs}, newPlant),
		catalog.Define(catalog.Info{Name: "delay_time_component", Source: "Christer (2002), 4.5",
			Answers: "how often to inspect a part that has one defect at most, from renewal or on the calendar",
			Example: partExample + "interval: 30, " + costs}, periodicComponent),
		catalog.Define(catalog.Info{Name: "delay_time_schedule", Source: "Christer (2002), 4.9",
			Answers: "the best uneven inspection ages for a part that ages", Example: partExample + costs}, unevenComponent),
		catalog.Define(catalog.Info{Name: "delay_time_replacement", Source: "Christer (2002), 4.9 and 4.17",
			Answers: "the best inspection interval joined with a replacement age", Example: partExample + costs}, replacedComponent),
		catalog.Define(catalog.Info{Name: "delay_time_judgement", Source: "Christer (2002), 4.11 to 4.14",
			Answers: "the delay's law from engineers' answers or a histogram, corrected for sampling bias",
			Example: "{at_failures: [2, 5, 9, 14], at_inspections: [{ago: 4, longer: 20}, {ago: 10, longer: 30}], interval: 14}"}, judged),
		catalog.Define(catalog.Info{Name: "delay_time_revision", Source: "Christer (2002), 4.12",
			Answers: "the stretch of a judged delay, or the detection, that matches today's share of breakdowns",
			Example: "{delay: {exponential: {rate: 0.05}}, interval: 10, breakdown_share: 0.3}"}, revised),
	}}}
}

// Defects are the inputs that say what becomes of a defect.
type Defects struct {
	Delay     catalog.Law `yaml:"delay" check:"required" help:"law of the time from a visible defect to failure"`
	ZeroDelay float64     `yaml:"zero_delay" check:"probability" help:"share of defects that fail at once; default 0"`
	Detection *float64    `yaml:"detection" check:"positive,probability" help:"chance that an inspection finds a defect; default 1"`
}

func (d *Defects) detection() float64 { return *cmp.Or(d.Detection, new(1.0)) }

// Stakes are the inputs that price a plan.
type Stakes struct {
	FailureCost        float64 `yaml:"failure_cost" check:"nonnegative" help:"cost of a failure"`
	PreventiveCost     float64 `yaml:"preventive_cost" check:"nonnegative" help:"cost of mending a defect found, or of a planned replacement"`
	InspectionCost     float64 `yaml:"inspection_cost" check:"nonnegative" help:"cost of an inspection"`
	FailureDowntime    float64 `yaml:"failure_downtime" check:"nonnegative" help:"time stopped by a failure"`
	PreventiveDowntime float64 `yaml:"preventive_downtime" check:"nonnegative" help:"time stopped by that planned work"`
	InspectionDowntime float64 `yaml:"inspection_downtime" check:"nonnegative" help:"time stopped by an inspection"`
	Objective          string  `yaml:"objective" check:"oneof=cost|downtime" help:"what the best plan makes least: cost (default) or downtime"`
}

func (s *Stakes) downtime() delaytime.Prices {
	return delaytime.Prices{Failure: s.FailureDowntime, Preventive: s.PreventiveDowntime, Inspection: s.InspectionDowntime}
}

// Priced are the outputs of a plan.
type Priced struct {
	CostRate     float64 `yaml:"cost_rate" help:"cost for each time unit"`
	DowntimeRate float64 `yaml:"downtime_rate" help:"share of time stopped"`
	FailureRate  float64 `yaml:"failure_rate" help:"failures for each time unit"`
}

func (s *Stakes) price(r delaytime.Rates) Priced {
	costs := delaytime.Prices{Failure: s.FailureCost, Preventive: s.PreventiveCost, Inspection: s.InspectionCost}
	return Priced{r.Total(costs), r.Total(s.downtime()), r.Failures}
}

func (s *Stakes) loss(p Priced) float64 {
	if s.Objective == "downtime" {
		return p.DowntimeRate
	}
	return p.CostRate
}

// staked reports whether a failure counts for anything under the objective.
func (s *Stakes) staked() bool { return s.loss(s.price(delaytime.Rates{Failures: 1})) > 0 }

var errNoStakes = errors.New("to find the best plan, give failure_cost, or failure_downtime with objective: downtime")

// Best is the best periodic plan, beside that of never inspecting.
type Best struct {
	BestInterval     float64 `yaml:"best_interval" help:"the best interval; null where inspection does not pay"`
	BestCostRate     float64 `yaml:"best_cost_rate" help:"cost rate at it"`
	BestDowntimeRate float64 `yaml:"best_downtime_rate" help:"share of time stopped at it"`
	IdleCostRate     float64 `yaml:"no_inspection_cost_rate" help:"cost rate with no inspection"`
}

func unknownPrice() Priced { return Priced{math.NaN(), math.NaN(), math.NaN()} }

func unknownBest() Best { return Best{math.NaN(), math.NaN(), math.NaN(), math.NaN()} }
