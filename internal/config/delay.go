package config

import (
	"cmp"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/christer"
)

// DelayRule holds the settings of the delay-time families.
type DelayRule struct {
	// InspectionClock says whether a component's inspections keep to the calendar,
	// the default, or count from its last renewal.
	InspectionClock string `yaml:"inspection_clock" check:"oneof=calendar|renewal"`
	// OnsetDistribution, DelayDistribution and DefectArrivals pin a part of the
	// model. Left out, or auto, the log decides.
	OnsetDistribution string `yaml:"onset_distribution" check:"oneof=auto|exponential|weibull"`
	DelayDistribution string `yaml:"delay_distribution" check:"oneof=auto|exponential|weibull|lognormal"`
	DefectArrivals    string `yaml:"defect_arrivals" check:"oneof=auto|steady|ageing|after_maintenance"`
	// Opportunistic says that a plant is also inspected at each failure.
	Opportunistic *bool `yaml:"opportunistic"`
	// DemandInterval is the time between the demands at which a plant's failures
	// show, where a fix may be only temporary.
	DemandInterval float64 `yaml:"demand_interval" check:"positive"`
	// PlanningHorizon prices a plant or a graded unit over so long from new, not for ever.
	PlanningHorizon float64 `yaml:"planning_horizon" check:"positive"`
	// RepairCostGrowth is what each time unit of a defect's age adds to the cost of
	// putting it right at an inspection.
	RepairCostGrowth *float64 `yaml:"repair_cost_growth" check:"nonnegative"`
	// Judgement is replaced whole by a later rule.
	Judgement *Judgement `yaml:"judgement"`
}

// Judgement is what engineers believe of the delay.
type Judgement struct {
	AtFailures    []float64    `yaml:"at_failures" check:"positive" help:"answers at failures: how long ago the defect could first have been seen"`
	AtInspections []FoundDelay `yaml:"at_inspections" help:"answers for defects found, each with ago and longer"`
	Histogram     []DelayClass `yaml:"histogram" help:"delays of defects at random: classes with up_to and count"`
	// Interval and BreakdownShare default to what the log shows.
	Interval       float64 `yaml:"interval" check:"positive" help:"time between inspections when the answers were given"`
	BreakdownShare float64 `yaml:"breakdown_share" check:"fraction" help:"share of defects that then ended as failures"`
}

// Answers converts the judgement for fitting. The detection is left at 1, and
// the interval is +Inf unless one is given.
func (j *Judgement) Answers() christer.Judgement {
	out := christer.Judgement{AtFailures: j.AtFailures, Interval: cmp.Or(j.Interval, math.Inf(1)), Detection: 1, BreakdownShare: j.BreakdownShare}
	for _, answer := range j.AtInspections {
		out.AtInspections = append(out.AtInspections, answer.Ago+answer.Longer)
	}
	for _, class := range j.Histogram {
		out.Histogram = append(out.Histogram, christer.Class{UpTo: cmp.Or(class.UpTo, math.Inf(1)), Count: class.Count})
	}
	return out
}

// FoundDelay says how long ago a defect could first have been seen, and how much
// longer it could have been left.
type FoundDelay struct {
	Ago    float64 `yaml:"ago" check:"required,nonnegative"`
	Longer float64 `yaml:"longer" check:"required,nonnegative"`
}

// DelayClass counts the delays up to a limit. The last class may have none.
type DelayClass struct {
	UpTo  float64 `yaml:"up_to" check:"positive"`
	Count float64 `yaml:"count" check:"required,nonnegative"`
}
