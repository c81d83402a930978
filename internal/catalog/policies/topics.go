// Package policies holds the catalogue's replacement and ordering policies.
package policies

import (
	"errors"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/maths/policyvariant"
	"github.com/pitstop-reliability/pitstop/models/replacement"
)

const wearing = "life: {weibull: {shape: 2, scale: 1000}}"

// Topics returns the models of this package.
func Topics() []catalog.Topic {
	return []catalog.Topic{{Title: "Replacement and ordering", Entries: []catalog.Entry{
		catalog.Define(catalog.Info{
			Name: "age_replacement", Answers: "The best age at which to replace a unit, in continuous or discrete time",
			Source:  "Osaki (2002), §3.3",
			Example: "{" + wearing + ", preventive_cost: 1, failure_cost: 5, interval: 600}",
		}, age),
		catalog.Define(catalog.Info{
			Name: "age_replacement_discounted", Answers: "The replacement age of least present value, in continuous or discrete time",
			Source:  "Osaki (2002), §3.3",
			Example: "{" + wearing + ", preventive_cost: 1, failure_cost: 5, discount_rate: 0.0002}",
		}, discounted),
		catalog.Define(catalog.Info{
			Name: "age_replacement_availability", Answers: "The age of maintenance that gives the greatest availability",
			Source:  "Epstein and Weissman (2008), §8.1",
			Example: "{" + wearing + ", preventive_time: 2, failure_time: 20}",
		}, availability),
		catalog.Define(catalog.Info{
			Name: "age_replacement_random", Answers: "The best mean time between replacements that come at random",
			Source:  "Epstein and Weissman (2008), §9.4",
			Example: "{" + wearing + ", preventive_cost: 1, failure_cost: 20}",
		}, randomAge),
		catalog.Define(catalog.Info{
			Name: "age_replacement_cost_ratio", Answers: "The replacement age with the least expected ratio of cost to length in one cycle",
			Source:  "Osaki (2002), §3.3, after Ansell, Bendell and Humble",
			Example: "{" + wearing + ", preventive_cost: 1, failure_cost: 5}",
		}, costRatio),
		catalog.Define(catalog.Info{
			Name: "block_replacement", Answers: "The best fixed interval, continuous or discrete, when failures are replaced too",
			Source:  "Osaki (2002), §3.2",
			Example: "{" + wearing + ", preventive_cost: 1, failure_cost: 5}",
		}, block),
		catalog.Define(catalog.Info{
			Name: "block_idle", Answers: "The best fixed interval, continuous or discrete, when a failed unit stands idle",
			Source:  "Osaki (2002), §3.2",
			Example: "{" + wearing + ", preventive_cost: 100, downtime_cost: 2}",
		}, blockIdle),
		catalog.Define(catalog.Info{
			Name: "block_minimal_repair", Answers: "The best fixed interval, continuous or discrete, when failures get a minimal repair",
			Source:  "Osaki (2002), §3.2",
			Example: "{" + wearing + ", preventive_cost: 5, repair_cost: 1, period: 7}",
		}, minimalRepair),
		catalog.Define(catalog.Info{
			Name: "repair_then_replace", Answers: "The (t, T) policy: repair up to one age, replace on failure after it, and replace at another",
			Source:  "Osaki (2002), §3.2, after Tahara and Nishida",
			Example: "{" + wearing + ", repair_cost: 2, failure_cost: 5, preventive_cost: 4}",
		}, repairThenReplace),
		catalog.Define(catalog.Info{
			Name: "spare_ordering", Answers: "The best age at which to order a spare, with regular and expedited lead times",
			Source:  "Osaki (2002), §3.4",
			Example: "{life: {weibull: {shape: 2, scale: 30}}, lead_time: 5, expedited_lead_time: 2, order_cost: 10, expedited_order_cost: 30, downtime_cost: 20, running_cost: 1, salvage_value: 0.1}",
		}, ordering),
	}}}
}

// Unit is the input that every policy takes.
type Unit struct {
	Life     catalog.Law `yaml:"life" check:"required" help:"the life of a new unit"`
	Interval float64     `yaml:"interval" check:"positive" help:"an interval to price beside the best"`
}

// Clock is the input of a policy that has a discrete form.
type Clock struct {
	Period float64 `yaml:"period" check:"positive" help:"for discrete time: failures are acted on, and work is done, only at its multiples"`
}

// Costs are those of the two kinds of replacement.
type Costs struct {
	Preventive float64 `yaml:"preventive_cost" check:"required,positive" help:"cost of a planned replacement"`
	Failure    float64 `yaml:"failure_cost" check:"required,nonnegative" help:"cost of a replacement after failure"`
}

// Advice is the output of most policies.
type Advice struct {
	Best    float64 `yaml:"best_interval" help:"null where no planned work pays"`
	Cost    float64 `yaml:"cost_rate" help:"long-run cost for each time unit, at the best interval"`
	Never   float64 `yaml:"never_cost_rate" help:"the same with no planned work"`
	Saving  float64 `yaml:"saving" help:"the share of that which the best interval saves"`
	Failure float64 `yaml:"failure_rate" help:"failures for each time unit, at the best interval"`
	Given   *priced `yaml:"at_interval" help:"the rates at the given interval"`
}

type priced struct {
	Cost        float64 `yaml:"cost_rate" help:"long-run cost for each time unit"`
	Failures    float64 `yaml:"failure_rate" help:"failures for each time unit"`
	Preventive  float64 `yaml:"preventive_rate" help:"planned replacements for each time unit"`
	Idle        float64 `yaml:"idle" help:"share of time that a failed unit waits"`
	Reliability float64 `yaml:"reliability" help:"chance that a new unit lasts to its planned replacement"`
}

var errOutOfRange = errors.New("the life or the costs are too extreme for the cost rate to be computed")

// wholePeriods reports whether a time is a whole number of periods, if there are any.
func wholePeriods(t, period float64) bool {
	return period == 0 || math.Abs(t/period-math.Round(t/period)) <= 1e-9*t/period
}

func advise(curve policyvariant.Curve, o replacement.Optimum, interval, period float64) (Advice, error) {
	switch {
	case !wholePeriods(interval, period):
		return Advice{}, errors.New("interval must be a whole number of periods")
	case math.IsNaN(o.Cost) || math.IsInf(o.Cost, 0):
		return Advice{}, errOutOfRange
	}
	a := Advice{Best: o.Interval, Cost: o.Cost, Never: o.Never, Failure: curve(o.Interval).Failures}
	if o.Cost != o.Never {
		a.Saving = (o.Never - o.Cost) / o.Never
	}
	if interval > 0 {
		a.Given = new(priced(curve(interval)))
	}
	return a, nil
}
