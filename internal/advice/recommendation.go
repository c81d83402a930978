package advice

import (
	"math"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/store"
)

func (c *Case) blankRecommendation() store.Recommendation {
	return store.Recommendation{
		Cohort: c.cohort.Name, Class: c.cohort.Class, Component: c.cohort.Component, Model: c.model, ModelReason: c.why,
		Action: collectData, Evidence: insufficient, SettingsHash: c.cohort.Rule.Hash(), TimeUnit: c.cohort.TimeUnit,
	}
}

func (v *verdict) recommendation() store.Recommendation {
	row := v.blankRecommendation()
	costs := v.cohort.Costs
	row.Action, row.CostSource = v.action, v.costSource
	row.CostFailure, row.CostPreventive, row.CostInspection = store.Finite(costs.Failure), store.Finite(costs.Preventive), positive(costs.Inspection)
	row.NAssets, row.NFailures = int64(math.Round(v.assets())), int64(math.Round(v.fitted.Failures))
	if d := v.decision; d != nil {
		d.describeFit(&row)
		if v.action != collectData {
			d.describePlan(&row)
			d.describeSaving(&row)
			row.Evidence = v.evidence()
		}
	}
	row.Reason = v.reason(&row)
	return row
}

// describeFit fills in what holds whatever the advice.
func (d *decision) describeFit(row *store.Recommendation) {
	row.Policy, row.Objective = d.policy.Name, string(d.prices.objective)
	row.CurrentInterval, row.CurrentControlLimit = positive(d.today.Interval), int64(d.today.Limit)
	row.CurrentCostRate, row.RunToFailureRate = store.Finite(d.today.mean.Cost), store.Finite(d.prices.of(family.Never()).mean.Cost)
	if d.candidates[d.selected].Usable() && d.prices.objective != leastEffort && d.policy.Doubt == "" {
		row.BestInterval, row.BestCostRate = positive(d.best.plan.Interval), store.Finite(d.best.rates.Cost)
	}
}

func (d *decision) describePlan(row *store.Recommendation) {
	if row.Policy = d.chosenPolicy().Name; d.chosen.Idle() && d.policy.Task != family.Release {
		row.Policy = runToFailure
	}
	row.RecommendedInterval, row.ControlLimit = positive(d.chosen.Interval), int64(d.chosen.Limit)
	row.CostRate = store.Finite(d.chosen.mean.Cost)
	row.CostRateLow, row.CostRateHigh = d.costInterval(d.chosen)
	row.Extrapolated = d.extrapolation() != 0
	var keys []string
	for _, b := range d.bindings() {
		keys = append(keys, b.key)
	}
	row.BindingLimit = strings.Join(keys, ", ")
	if d.prices.objective == leastEffort {
		row.BestInterval = positive(d.longestWithinLimits())
		return
	}
	if d.policy.Doubt != "" {
		return
	}
	c := d.curve()
	points := c.points()
	low, high := d.prices.interval(d.cohort.Confidence, func(i int) float64 {
		interval, _ := c.bestUnder(points, i)
		return interval
	})
	row.IntervalLow, row.IntervalHigh = positive(low), positive(high)
	least, low, high := c.valley()
	row.NearBestLow, row.NearBestHigh = store.Finite(low), store.Finite(high)
	if free, held := cheapest(d.plans), cheapest(d.allowed); len(keys) > 0 {
		row.LimitCost = store.Finite(held.loss/free.loss - 1)
	} else if !d.stepped() {
		row.RoundingCost = store.Finite(max(d.chosen.loss/min(least, free.loss)-1, 0))
	}
	if d.costSource == costsAssumed && d.prices.objective == leastCost {
		row.CostRatioLow, row.CostRatioHigh = d.costRatios()
	}
}

// longestWithinLimits is the exact interval at which the selected fit reaches the
// limit on unavailability.
func (d *decision) longestWithinLimits() float64 {
	rates, limit := d.policy.Rates(d.belief.best), d.cohort.Rule.MaxUnavailability
	if limit == 0 || d.chosen.Idle() {
		return math.NaN()
	}
	return numeric.Root(func(t float64) float64 {
		return rates(family.Plan{Interval: t, Limit: d.chosen.Limit}).Downtime - limit
	},
		d.chosen.Interval/2, d.chosen.Interval*4)
}

// describeSaving claims no money where costs are assumed, and nothing where the
// log shows no benefit from the work.
func (d *decision) describeSaving(row *store.Recommendation) {
	if d.policy.Doubt != "" || d.policy.Task == family.Release {
		return
	}
	if row.Action != keep && len(d.draws) > 1 {
		row.SavingProbability = store.Finite(d.sureness())
	}
	year := d.calendar.perYear * d.assets()
	if !(year > 0) {
		return
	}
	if row.Action == keep {
		year = 0
	}
	if !d.findsHidden() {
		row.FailuresAvoided = store.Finite(year * (d.today.mean.Failures - d.chosen.mean.Failures))
	}
	if d.costSource == costsAssumed {
		return
	}
	saving := d.today.mean.Cost - d.chosen.mean.Cost
	low, high := d.prices.interval(d.cohort.Confidence, func(i int) float64 { return d.today.draws[i].Cost - d.chosen.draws[i].Cost })
	row.AnnualSaving = store.Finite(year * saving)
	row.AnnualSavingLow, row.AnnualSavingHigh = store.Finite(year*min(low, saving)), store.Finite(year*max(high, saving))
}

// findsHidden reports whether the work only reveals failures. It then spares none,
// but shortens the time spent failed.
func (d *decision) findsHidden() bool {
	return d.policy.Task == family.Test && d.prices.of(family.Never()).mean.Downtime >= 1-1e-9
}

// costRatios returns the range of the ratio of a failure's cost to planned work's
// over which the chosen plan stays within 5% of the best. An open end is unknown.
func (d *decision) costRatios() (low, high store.Number) {
	rates, costs := d.policy.Rates(d.centre), d.cohort.Costs
	own := rates(d.chosen.Plan)
	others := []family.Rates{rates(family.Never())}
	for _, c := range d.curves {
		for _, s := range c.steps {
			others = append(others, rates(family.Plan{Interval: s.length, Limit: c.limit}))
		}
	}
	excess := func(factor float64) float64 {
		cost := func(r family.Rates) float64 { return r.Cost + (factor-1)*costs.Failure*r.Failures }
		if slices.ContainsFunc(others, func(r family.Rates) bool { return 1.05*cost(r) < cost(own) }) {
			return 1
		}
		return -1
	}
	if excess(1) > 0 {
		return low, high
	}
	ratio := costs.Failure / costs.Preventive
	return store.Finite(plain.Significant(ratio*numeric.Root(excess, 0.01, 1), 2)), store.Finite(plain.Significant(ratio*numeric.Root(excess, 1, 100), 2))
}

// evidence is strong only if nothing at all casts doubt on the advice.
func (v *verdict) evidence() string {
	d := v.decision
	needed := 0.95
	if d.chosen == d.today {
		needed = 0.9
	}
	free := v.candidates[d.centre.Candidate].Free
	switch {
	case v.fitted.Events < solidEvents && free > 0, len(d.draws) == 1 && free > 0,
		v.costSource == costsAssumed && d.prices.objective == leastCost,
		v.silent > 0, v.fitsPoorly(), v.residuals.shifted(), v.residuals.trend.refuted(), v.residuals.lull.expected > 0,
		d.policy.Doubt != "", d.extrapolation() > 0, d.stepped(), len(d.unmet) > 0, d.freeWork(),
		d.prices.objective != leastEffort && d.sureness() < needed:
		return weak
	}
	return strong
}
