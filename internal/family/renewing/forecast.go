package renewing

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// start is the state from which a unit is forecast.
type start struct {
	// age is that of the unit, and since the time from its last planned
	// replacement, or its age if it has had none.
	age, since float64
}

// outlooks gives the outlook of a unit with its own life from its own start.
type outlooks func(own life.Distribution, from start) renewal.Outlook

// solver prepares the outlooks to one horizon of units whose lives are near d.
type solver func(d life.Distribution, interval, horizon float64) outlooks

// forecast makes a policy's Forecast.
func (b *builder) forecast(solve solver, cost prices) func(family.Point, family.Plan, []int, []float64) [][]family.Outlook {
	return func(p family.Point, plan family.Plan, units []int, horizons []float64) [][]family.Outlook {
		f := forecaster{builder: b, solve: solve, cost: cost, interval: plan.Interval, horizons: horizons, solved: map[float64][]outlooks{}}
		typical := b.fleet.Life(p)
		median := math.NaN()
		if b.fleet.UnitLife != nil {
			median = typical.Quantile(0.5)
		}
		table, alike := family.Outlooks(len(units), len(horizons)), map[[3]uint64]int{}
		for row, unit := range units {
			own, frailty, from := typical, 0.0, b.startOf(unit)
			if b.fleet.UnitLife != nil {
				own = b.fleet.UnitLife(p, unit)
				frailty = math.Log(-own.LogSurvival(median))
			}
			key := [3]uint64{math.Float64bits(frailty), math.Float64bits(from.age), math.Float64bits(from.since)}
			if twin, ok := alike[key]; ok && numeric.Finite(frailty) {
				copy(table[row], table[twin])
				continue
			}
			alike[key] = row
			f.fill(table[row], own, frailty, from)
		}
		return table
	}
}

func (b *builder) startOf(unit int) start {
	u := b.fleet.Units[unit]
	from := start{u.Age, u.Age}
	if u.History >= 0 && u.History < len(b.Histories) {
		if since := family.Since(&b.Histories[u.History], ingest.Install, ingest.Replacement); !math.IsNaN(since) {
			from.since = since
		}
	}
	return from
}

// forecaster forecasts one plan at one point.
type forecaster struct {
	*builder
	solve    solver
	cost     prices
	interval float64
	horizons []float64
	// solved is keyed by frailty, rounded: units whose hazards are within 0.5% share
	// what follows their first renewal.
	solved map[float64][]outlooks
}

// fill sets a unit's outlook at each horizon. Its frailty is the logarithm of its cumulative
// hazard at the typical median, or 0 if the units do not differ.
func (f *forecaster) fill(row []family.Outlook, own life.Distribution, frailty float64, from start) {
	group := math.Round(frailty / 0.005)
	solved := f.solved[group]
	if solved == nil {
		for _, horizon := range f.horizons {
			solved = append(solved, f.solve(own, f.interval, horizon))
		}
		if numeric.Finite(group) {
			f.solved[group] = solved
		}
	}
	starts, weights := []start{from}, []float64{1}
	if math.IsNaN(from.age) {
		starts, weights = f.equilibrium(own)
	}
	for h := range row {
		o := &row[h]
		for i, w := range weights {
			part := solved[h](own, starts[i])
			o.Failures += w * part.Failures
			o.Variance += w * (part.Variance + part.Failures*part.Failures)
			o.FailureProbability += w * part.Failed
			o.Preventive += w * part.Planned
			o.Cost += w * (f.cost.failure*part.Failures + f.cost.preventive*part.Planned + part.Extra)
		}
		o.Variance = max(0, o.Variance-o.Failures*o.Failures)
		o.FailureProbability = min(o.FailureProbability, 1)
	}
}

// equilibrium returns a quadrature rule for the age of a unit in a fleet that has
// long run on today's practice. Its density is proportional to the chance of
// reaching the age, neither failed nor replaced.
func (f *forecaster) equilibrium(d life.Distribution) (starts []start, weights []float64) {
	oldest, spared := min(f.today, d.Quantile(1-1e-7)), func(float64) float64 { return 1 }
	if f.habit != nil {
		oldest = min(f.today*f.habit.Quantile(1-1e-4), d.Quantile(1-1e-7))
		spared = func(age float64) float64 { return life.Survival(f.habit, age/f.today) }
	}
	cuts := []float64{f.today, d.Quantile(0.003), d.Quantile(0.05), d.Quantile(0.4), d.Quantile(0.9), d.Quantile(0.999), f.interval, oldest}
	for _, horizon := range f.horizons { // either side of these, one more planned job falls within it
		cuts = append(cuts, f.interval-math.Mod(horizon, f.interval))
	}
	slices.Sort(cuts)
	rule, low, total := numeric.Gauss(3), 0.0, 0.0
	for _, high := range cuts {
		if !(high > low && high <= oldest) {
			continue
		}
		for k, u := range rule.Nodes {
			age, width := low+u*(high-low), high-low
			if low > 0 && high > 4*low {
				age = low * math.Pow(high/low, u)
				width = age * math.Log(high/low)
			}
			w := rule.Weights[k] * width * life.Survival(d, age) * spared(age)
			starts, weights, total = append(starts, start{age, age}), append(weights, w), total+w
		}
		low = high
	}
	if !(total > 0 && numeric.Finite(total)) {
		return []start{{}}, []float64{1}
	}
	for i := range weights {
		weights[i] /= total
	}
	return starts, weights
}
