package advice

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/plain"
)

// priceIdle makes doing nothing mean running to failure. Under some policies it
// does not: a block policy that never comes round leaves a failed unit idle for
// ever. The default policy then gives the price.
func (d *decision) priceIdle() {
	failures := func(p *family.Policy) float64 { return p.Rates(d.centre)(family.Never()).Failures }
	if d.idlePolicy = d.policy; d.policy != &d.policies[0] && !alike(failures(d.policy), failures(&d.policies[0])) && d.policy.Task == family.ReplaceEvery {
		d.idlePolicy = &d.policies[0]
		d.prices.known[family.Never()] = newPrices(d.idlePolicy, d.prices.objective, d.draws).of(family.Never())
	}
}

// priceToday prices the practice that the rule states, or else that the log shows.
func (d *decision) priceToday() {
	d.todayPolicy = d.policy
	if i := slices.IndexFunc(d.policies, func(p family.Policy) bool { return p.Current != nil }); i >= 0 && d.policy.Current == nil {
		d.todayPolicy = &d.policies[i]
	}
	plan := family.Never()
	if d.todayPolicy.Current != nil {
		plan = *d.todayPolicy.Current
	}
	if stated := d.cohort.Rule.CurrentInterval; stated > 0 {
		plan.Interval, d.todayPolicy = stated, d.policy
		if limits := d.policy.Limits; plan.Limit == 0 && len(limits) > 0 {
			plan.Limit = slices.Max(limits)
		}
	} else if plan.Interval = d.tidy(plan.Interval); plan.Idle() {
		d.todayPolicy = d.idlePolicy
	}
	if d.policy.Task == family.ReplaceAtAge && !plan.Idle() && d.policy.Seen.High > 0 {
		d.prices.distrustBeyond(max(d.policy.Seen.High, plan.Interval), d.cohort.Costs.Failure)
	}
	if d.todayPolicy != d.policy && !plan.Idle() {
		d.today = newPrices(d.todayPolicy, d.prices.objective, d.draws).of(plan)
		return
	}
	if d.today = d.prices.of(plan); plan.Idle() && d.policy.Task != family.Release && !numeric.Finite(d.today.loss) && d.calendar.longest > 0 {
		d.idleSpan = d.calendar.longest
		d.prices.idleBetween(d.meanAge(), d.meanAge()+d.idleSpan, d.cohort.Costs, d.cohort.Durations)
		d.today = d.prices.of(plan)
	}
}

// tidy reads a measured interval as the plan behind it: inspections 89.6 days apart
// on average are meant to be every 90.
func (d *decision) tidy(interval float64) float64 {
	if task := d.todayPolicy.Task; (task == family.Inspect || task == family.Test) && numeric.Finite(interval) {
		for _, s := range slices.Concat(d.calendar.steps(interval/1.01, interval*1.01), []step{{math.Round(interval), true}}) {
			if math.Abs(s.length/interval-1) < 0.01 {
				return s.length
			}
		}
	}
	return plain.Significant(interval, plain.Either(interval < 1000, 3, 4))
}

// assets counts the units in service.
func (c *Case) assets() (n float64) {
	for _, u := range c.fitted.Units {
		n += u.Count
	}
	return n
}

// meanAge is that of the units in service whose age is known, or else 0.
func (c *Case) meanAge() float64 {
	var sum, n float64
	for _, u := range c.fitted.Units {
		if !math.IsNaN(u.Age) {
			sum, n = sum+u.Count*u.Age, n+u.Count
		}
	}
	return sum / max(n, 1)
}
