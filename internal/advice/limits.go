package advice

import (
	"cmp"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/plain"
)

// limit is one thing that practice demands of a plan.
type limit struct {
	// key is its name in the configuration.
	key string
	// breach is how badly a plan fails it: 0 or less if it does not.
	breach func(*price) float64
}

// listLimits returns a cohort's limits, in the order in which they give way to each
// other: the last first.
func (d *decision) listLimits(hours float64) (limits []limit) {
	rule := &d.cohort.Rule
	add := func(key string, setting float64, breach func(*price) float64) {
		if setting > 0 {
			limits = append(limits, limit{key, func(p *price) float64 { return breach(p) - 1e-9 }})
		}
	}
	add("allowed_intervals", float64(len(rule.AllowedIntervals)), func(p *price) float64 {
		if p.Idle() || slices.Contains(rule.AllowedIntervals, p.Interval) {
			return 0
		}
		return 1
	})
	add("max_interval", rule.MaxInterval, func(p *price) float64 { return p.Interval/rule.MaxInterval - 1 })
	add("min_interval", rule.MinInterval, func(p *price) float64 { return 1 - p.Interval/rule.MinInterval })
	add("min_reliability", rule.MinReliability, func(p *price) float64 { return rule.MinReliability - p.mean.Reliability })
	add("max_unavailability", rule.MaxUnavailability, func(p *price) float64 { return p.mean.Downtime/rule.MaxUnavailability - 1 })
	if today := d.today.Interval; !d.today.Idle() {
		add("max_step", rule.MaxStep, func(p *price) float64 { return math.Abs(p.Interval/today-1) - rule.MaxStep })
	}
	if !math.IsInf(hours, 1) {
		add("max_inspection_hours", 1, func(p *price) float64 { return d.hours(p) - hours })
	}
	return limits
}

// edges returns the intervals at which the limits start to bind.
func (d *decision) edges() []float64 {
	rule := &d.cohort.Rule
	edges := slices.Concat(rule.AllowedIntervals, []float64{rule.MinInterval, rule.MaxInterval})
	if today := d.today.Interval; rule.MaxStep > 0 && !d.today.Idle() {
		shortest, longest := today*(1-rule.MaxStep), today*(1+rule.MaxStep)
		grain := math.Pow(10, math.Floor(math.Log10(today*min(rule.MaxStep, 1)))) // round toward today
		if today >= 10 {
			grain = min(grain, math.Pow(10, math.Floor(math.Log10(today))-1))
		}
		edges = append(edges, plain.Significant(grain*math.Ceil(shortest/grain-1e-9), 6), plain.Significant(grain*math.Floor(longest/grain+1e-9), 6))
	}
	return slices.DeleteFunc(edges, func(t float64) bool { return t <= 0 })
}

// within returns the plans that meet the limits. A limit that none can meet keeps
// the plan that comes nearest, and is returned as unmet.
func within(plans []*price, limits []limit) (kept []*price, unmet []string) {
	kept = plans
	for _, l := range limits {
		nearest := l.breach(slices.MinFunc(kept, func(a, b *price) int { return cmp.Compare(l.breach(a), l.breach(b)) }))
		if nearest > 0 {
			unmet = append(unmet, l.key)
		}
		kept = slices.DeleteFunc(slices.Clone(kept), func(p *price) bool { return l.breach(p) > max(nearest, 0) })
	}
	return kept, unmet
}

func cheapest(plans []*price) *price {
	return slices.MinFunc(plans, func(a, b *price) int { return cmp.Compare(a.loss, b.loss) })
}

// binding is a limit that held the advice back, and what lifting it would save,
// as a share of the cost.
type binding struct {
	key  string
	cost float64
}

// bindings lists the limits whose lifting would save something. Where several
// block the best plan together, so that no one of them would, it lists them all.
func bindings(plans []*price, limits []limit) (found []binding) {
	kept, _ := within(plans, limits)
	held, free := cheapest(kept), cheapest(plans)
	var jointly []binding
	for i, l := range limits {
		lifted, _ := within(plans, slices.Delete(slices.Clone(limits), i, i+1))
		if best := cheapest(lifted); best.loss < held.loss {
			found = append(found, binding{l.key, held.loss/best.loss - 1})
		} else if l.breach(free) > 0 && free.loss < held.loss {
			jointly = append(jointly, binding{l.key, held.loss/free.loss - 1})
		}
	}
	if len(found) == 0 {
		return jointly
	}
	return found
}

// hours is the inspection labour that a plan takes in a year, over the cohort.
func (d *decision) hours(p *price) float64 {
	if p.Idle() || d.policy.Task != family.Inspect && d.policy.Task != family.Test || math.IsNaN(d.calendar.perYear) {
		return 0
	}
	return p.mean.Inspections * d.calendar.perYear * d.assets() * cmp.Or(d.cohort.Rule.InspectionHours, 1)
}
