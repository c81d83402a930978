package renewing

import (
	"fmt"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/maths/policyvariant"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/models/replacement"
)

// builder makes the policies of one cohort.
type builder struct {
	*family.Cohort
	fleet Fleet
	// today is the age at which units are now replaced, or +Inf.
	today float64
	// habit is nil unless today's planned ages are widely spread about that.
	habit habit
}

// prices are the costs of a failure and a planned job, their downtime included.
type prices struct{ failure, preventive float64 }

func (b *builder) prices() prices {
	return prices{
		b.Costs.Failure + b.Costs.Downtime*b.Durations.Failure,
		b.Costs.Preventive + b.Costs.Downtime*b.Durations.Preventive,
	}
}

// surcharge is what a failure costs beyond the replacement that follows it.
func (p prices) surcharge() float64 { return max(0, p.failure-p.preventive) }

// repairPrice is the cost of a minimal repair, its downtime included.
func (b *builder) repairPrice() float64 {
	return *b.Rule.Costs.MinimalRepair + b.Costs.Downtime*b.Durations.Failure
}

// rates makes a policy's Rates of its curve for a life. A unit does not age while
// it is worked on, so d of work for each time unit of life is a share d/(1 + d).
func (b *builder) rates(curve func(life.Distribution) policyvariant.Curve) func(family.Point) func(family.Plan) family.Rates {
	return func(p family.Point) func(family.Plan) family.Rates {
		at := curve(b.fleet.Life(p))
		return func(plan family.Plan) family.Rates {
			r := at(plan.Interval)
			work := b.Durations.Total(min(r.Failures, math.MaxFloat64), r.Preventive, 0)
			return family.Rates{
				Cost: r.Cost, Failures: r.Failures, Preventive: r.Preventive,
				Downtime:    r.Idle + (1-r.Idle)/(1+1/work),
				Reliability: max(r.Reliability, math.SmallestNonzeroFloat64),
			}
		}
	}
}

func (b *builder) dueByAge(plan family.Plan, unit int) float64 {
	return plan.Interval - b.fleet.Units[unit].Age
}

func (b *builder) dueByBlock(plan family.Plan, unit int) float64 {
	return plan.Interval - b.startOf(unit).since
}

// ifUnplanned returns today's practice if it is to run to failure, and else nil.
func (b *builder) ifUnplanned() *family.Plan {
	if math.IsInf(b.today, 1) {
		return new(family.Never())
	}
	return nil
}

func (b *builder) age(t terms) family.Policy {
	cost := b.prices()
	p := family.Policy{
		Task: family.ReplaceAtAge, Current: &family.Plan{Interval: b.today}, Due: b.dueByAge,
		Rates: b.rates(func(d life.Distribution) policyvariant.Curve {
			return policyvariant.Lift(replacement.Age{Life: d, Preventive: cost.preventive, Failure: cost.failure, Discount: t.discount, Period: t.period}.Curve())
		}),
		Forecast: b.forecast(cycles(ageCycle(t.period/2)), cost),
	}
	if t.discount > 0 {
		p.Note = fmt.Sprintf("Costs are discounted at %.4g%% a year, and given as the steady rate of equal worth.", 100*b.Rule.DiscountRate)
	} else if b.habit != nil { // a discounted rate can be compared only with its own kind
		p.Current = nil
	}
	return p
}

func (b *builder) availability(t terms) family.Policy {
	p := b.age(t)
	p.Objective = family.LeastDowntime
	return p
}

func (b *builder) randomAge(terms) family.Policy {
	cost, ages := b.prices(), opportunities()
	p := family.Policy{
		Task: family.ReplaceAtAge, Current: b.ifUnplanned(),
		Note: "The interval is the mean time between chances to replace, which come at random.",
		Due:  func(family.Plan, int) float64 { return math.NaN() },
	}
	policy := policyvariant.RandomAge{Preventive: cost.preventive, Failure: cost.failure}
	if b.habit != nil {
		ages, policy.Ages = b.habit, b.habit
		p.Current, p.Due = &family.Plan{Interval: b.today}, b.dueByAge
		p.Note = "The interval is the median of planned ages that are as widely spread as the log's."
	}
	p.Forecast = b.forecast(cycles(randomCycle(ages)), cost)
	p.Rates = b.rates(func(d life.Distribution) policyvariant.Curve {
		own := policy
		own.Life = d
		return own.Curve()
	})
	return p
}

func (b *builder) block(t terms) family.Policy {
	cost := b.prices()
	return family.Policy{
		Task: family.ReplaceEvery, Current: b.ifUnplanned(), Due: b.dueByBlock,
		Rates: b.rates(func(d life.Distribution) policyvariant.Curve {
			return policyvariant.QuickBlock{Life: d, Preventive: cost.preventive, Failure: cost.failure, Period: t.period}.Curve()
		}),
		Forecast: b.forecast(blocks(replacing(t.period/2)), cost),
	}
}

func (b *builder) blockIdle(t terms) family.Policy {
	cost := b.prices()
	cost.failure = cost.surcharge()
	return family.Policy{
		Task: family.ReplaceEvery, Due: b.dueByBlock,
		Note: "A failed unit stands idle until the next planned replacement.",
		Rates: b.rates(func(d life.Distribution) policyvariant.Curve {
			return policyvariant.BlockIdle{Life: d, Preventive: cost.preventive, Failure: cost.failure, Downtime: b.Costs.Downtime, Period: t.period}.Curve()
		}),
		Forecast: b.forecast(blocks(idling(b.Costs.Downtime, t.period/2)), cost),
	}
}

func (b *builder) minimalRepair(t terms) family.Policy {
	cost := prices{b.repairPrice(), b.prices().preventive}
	return family.Policy{
		Task: family.ReplaceEvery, Due: b.dueByAge,
		Note: "Failures in between are repaired, which leaves the unit as old as it was.",
		Rates: b.rates(func(d life.Distribution) policyvariant.Curve {
			return policyvariant.Lift(replacement.MinimalRepair{Life: b.unimproving(d), Preventive: cost.preventive, Repair: cost.failure, Period: t.period}.Curve())
		}),
		Forecast: b.forecast(func(d life.Distribution, interval, horizon float64) outlooks {
			of := blocks(repairing(t.period))(d, interval, horizon)
			return func(own life.Distribution, from start) renewal.Outlook {
				return of(b.unimproving(own), start{from.age, from.age})
			}
		}, cost),
	}
}

// unimproving keeps a hazard from falling past the oldest age seen. A unit that is
// only ever repaired grows far older than that, and a fit whose hazard dies away
// out there would promise that it stops failing.
func (b *builder) unimproving(d life.Distribution) life.Distribution {
	oldest := b.fleet.Oldest
	if !(oldest > 0) {
		oldest = d.Quantile(0.9)
	}
	return flooredHazard{d, oldest, d.LogSurvival(oldest), life.Hazard(d, oldest)}
}

// flooredHazard changes only LogSurvival, which is all that minimal repair prices.
type flooredHazard struct {
	life.Distribution
	age, lived, hazard float64
}

func (d flooredHazard) LogSurvival(t float64) float64 {
	own := d.Distribution.LogSurvival(t)
	if floor := d.lived - d.hazard*(t-d.age); t > d.age && floor < own {
		return floor
	}
	return own
}

func (b *builder) repairThenReplace(terms) family.Policy {
	cost := b.prices()
	policy := policyvariant.RepairThenReplace{Preventive: cost.preventive, Failure: cost.failure, Repair: b.repairPrice()}
	if until := b.Rule.RepairUntil; until != nil {
		policy.RepairUntil = *until
	} else {
		policy.Life = b.fleet.Life(b.fleet.Best)
		until, _ := policy.BestPair()
		policy.RepairUntil = min(until, max(b.fleet.Oldest, policy.Life.Quantile(0.999)))
	}
	return family.Policy{
		Task: family.ReplaceAtAge, Due: b.dueByAge,
		Note: fmt.Sprintf("Repair a unit that fails before an age of %s, and replace one that fails later.", plain.Span(policy.RepairUntil, b.TimeUnit)),
		Rates: b.rates(func(d life.Distribution) policyvariant.Curve {
			own := policy
			own.Life = d
			return own.Curve()
		}),
		Forecast: b.forecast(cycles(repairCycle(policy.RepairUntil, policy.Failure-policy.Repair)), prices{policy.Repair, cost.preventive}),
	}
}

func (b *builder) ordering(terms) family.Policy {
	cost, rule := b.prices(), b.Rule.ReplacementRule
	policy := policyvariant.Ordering{
		Lead: rule.LeadTime, ExpeditedLead: rule.LeadTime, Downtime: b.Costs.Downtime,
		Order: cost.preventive, ExpeditedOrder: cost.preventive, Failure: cost.surcharge(),
	}
	if rule.ExpeditedLeadTime != nil {
		policy.ExpeditedLead = *rule.ExpeditedLeadTime
	}
	if b.Rule.Costs.Expediting != nil {
		policy.ExpeditedOrder += *b.Rule.Costs.Expediting
	}
	p := family.Policy{
		Task: family.OrderSpare, Due: b.dueByAge,
		Note: "Fit the spare when it comes; if the unit fails first, order one at once.",
		Rates: b.rates(func(d life.Distribution) policyvariant.Curve {
			own := policy
			own.Life = d
			return own.Curve()
		}),
		Forecast: b.forecast(cycles(orderCycle(policy)), prices{policy.Order + policy.Failure, policy.Order}),
	}
	if b.today > policy.Lead {
		p.Current = &family.Plan{Interval: b.today - policy.Lead}
	}
	return p
}
