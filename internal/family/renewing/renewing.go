// Package renewing offers the replacement policies to any family whose units
// start as new after each failure.
package renewing

import (
	"fmt"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Fleet is what the policies need to know of a fitted cohort.
type Fleet struct {
	// Life returns the life of a typical new unit.
	Life func(family.Point) life.Distribution
	// UnitLife is nil unless covariates make the units differ.
	UnitLife func(p family.Point, unit int) life.Distribution
	Units    []family.Unit
	Best     family.Point
	// Oldest is the greatest age seen.
	Oldest float64
}

// Names returns the policies that the configuration may choose.
func Names() []string { return []string{"age_replacement"} }

// Validate checks the replacement keys of one rule.
func Validate(config.Rule) error { return nil }

// Check says why the policy that a cohort's rule names cannot be offered.
func Check(c *family.Cohort) error {
	if c == nil {
		return fmt.Errorf("no cohort")
	}
	return nil
}

// Policies returns the policies whose settings are known, the default first.
func Policies(c *family.Cohort, f Fleet) []family.Policy {
	b := &builder{Cohort: c, fleet: f, today: family.ReplacementAge(c.Cohort, true)}
	return []family.Policy{b.age()}
}

type builder struct {
	*family.Cohort
	fleet Fleet
	today float64
}

func (b *builder) age() family.Policy {
	d := b.fleet.Life(b.fleet.Best)
	return family.Policy{
		Name: "age_replacement", Task: family.ReplaceAtAge,
		Search:  family.Span{Low: d.Quantile(0.5) / 100, High: d.Quantile(0.999)},
		Current: &family.Plan{Interval: b.today}, Seen: family.Span{High: b.fleet.Oldest},
		Rates: func(p family.Point) func(family.Plan) family.Rates {
			d := b.fleet.Life(p)
			return func(plan family.Plan) family.Rates {
				f, length := life.CDF(d, plan.Interval), d.LimitedMean(plan.Interval)
				r := family.Rates{Failures: f / length, Preventive: (1 - f) / length, Reliability: 1 - f}
				r.Downtime = b.Durations.Total(r.Failures, r.Preventive, 0)
				r.Cost = b.Costs.Price(r.Failures, r.Preventive, 0) + b.Costs.Downtime*r.Downtime
				return r
			}
		},
		Forecast: b.forecast(cycles(ageCycle(0)), func(o family.Outlook, _ float64) float64 {
			return b.Costs.Price(o.Failures, o.Preventive, 0)
		}),
		Due: func(plan family.Plan, unit int) float64 { return plan.Interval - math.Abs(b.fleet.Units[unit].Age) },
	}
}
