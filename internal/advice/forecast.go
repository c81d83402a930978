package advice

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/store"
)

// probeUnits is the number of units on which parameter error is measured.
const probeUnits = 8

// forecaster works out a cohort's future under a scenario.
type forecaster struct {
	*verdict
	// every indexes all the units, and probes an even spread of them by age.
	every, probes []int
	// hedges has an entry for each horizon once today's practice has been forecast.
	hedges []hedge
}

func (v *verdict) forecaster() *forecaster {
	f := &forecaster{verdict: v}
	units := v.fitted.Units
	counts := make([]float64, len(units))
	for i, u := range units {
		f.every, counts[i] = append(f.every, i), u.Count
	}
	if f.probes = f.every; len(units) > probeUnits {
		f.probes = thin(ranked(counts, func(i int) float64 {
			if math.IsNaN(units[i].Age) {
				return -1
			}
			return units[i].Age
		}), probeUnits)
	}
	return f
}

// forecast returns the cohort's row for each horizon, and each unit's outlooks.
func (f *forecaster) forecast(s family.Scenario) ([]store.Forecast, [][]family.Outlook) {
	horizons := f.cohort.Horizons
	outlooks := s.Policy.Forecast(f.advised.Centre, s.Plan, f.every, horizons)
	centre := f.totals(func(i int) []family.Outlook { return outlooks[f.probes[i]] })
	var draws [][]family.Outlook
	for _, point := range f.advised.Draws {
		if len(f.belief.draws) > 1 {
			probed := s.Policy.Forecast(point, s.Plan, f.probes, horizons)
			draws = append(draws, f.totals(func(i int) []family.Outlook { return probed[i] }))
		}
	}
	rows := make([]store.Forecast, len(horizons))
	for h := range horizons {
		total := f.adjust(outlooks, h, f.advised.Correct)
		if len(f.hedges) == h {
			f.hedges = append(f.hedges, f.hedge(s, horizons[h], total.Failures))
		}
		if factor := f.hedges[h].factor; factor != 1 {
			total = f.adjust(outlooks, h, func(o family.Outlook, _ int) family.Outlook { return scaled(o, factor, 0, f.cohort.Costs.Failure) })
		}
		e := newErrors(centre[h], draws, h)
		e.wander = f.hedges[h].wander
		rows[h] = f.row(s, horizons[h], total, e)
	}
	return rows, outlooks
}

// adjust changes each unit's outlook at one horizon, and returns their total.
func (f *forecaster) adjust(outlooks [][]family.Outlook, h int, change func(o family.Outlook, unit int) family.Outlook) (total family.Outlook) {
	for i, u := range f.fitted.Units {
		outlooks[i][h] = change(outlooks[i][h], i)
		addOutlook(&total, u.Count, outlooks[i][h])
	}
	return total
}

// totals scales the probes' outlooks up to the cohort, by horizon.
func (f *forecaster) totals(of func(probe int) []family.Outlook) []family.Outlook {
	totals, each := make([]family.Outlook, len(f.cohort.Horizons)), f.assets()/float64(len(f.probes))
	for i, unit := range f.probes {
		if len(f.every) <= probeUnits {
			each = f.fitted.Units[unit].Count
		}
		for h, o := range of(i) {
			addOutlook(&totals[h], each, o)
		}
	}
	return totals
}

func addOutlook(total *family.Outlook, n float64, o family.Outlook) {
	total.Failures += n * o.Failures
	total.Variance += n * o.Variance
	total.FailureProbability += n * o.FailureProbability
	total.Preventive += n * o.Preventive
	total.Inspections += n * o.Inspections
	total.Cost += n * o.Cost
}

// forecastErrors is how a forecast varies over the draws, beside its value at the centre.
type forecastErrors struct {
	centre                family.Outlook
	failures, probability []float64
	// wander is a further variance, relative to the rate, that no draw holds.
	wander float64
}

func newErrors(centre family.Outlook, draws [][]family.Outlook, h int) forecastErrors {
	e := forecastErrors{centre: centre}
	for _, d := range draws {
		if numeric.Finite(d[h].Failures + d[h].FailureProbability) {
			e.failures, e.probability = append(e.failures, d[h].Failures), append(e.probability, d[h].FailureProbability)
		}
	}
	return e
}

// count returns the law of the number of failures: chance, parameter error and
// the wander of the cohort's rate together.
func (e forecastErrors) count(total family.Outlook) numeric.Count {
	c := numeric.Count{Mean: total.Failures, Variance: total.Variance}
	if len(e.failures) > 1 {
		mean, variance := stat.MeanVariance(e.failures, nil)
		if scale := total.Failures / e.centre.Failures; scale > 0.01 && scale < 10 {
			c = numeric.Count{Mean: mean * scale, Variance: total.Variance*mean/e.centre.Failures + variance*scale*scale}
		} else { // the probes tell little of the cohort, so add their error as it is
			extra := max(mean-e.centre.Failures, 0)
			c = numeric.Count{Mean: c.Mean + extra, Variance: c.Variance + extra + variance}
		}
	}
	c.Variance += e.wander * c.Mean * c.Mean
	return c
}

// reliabilityBounds are symmetric in the log of the cumulative hazard.
func (e forecastErrors) reliabilityBounds(reliability, assets, confidence float64) (low, high float64) {
	if len(e.probability) < 2 {
		return math.NaN(), math.NaN()
	}
	link := func(failed float64) float64 { return math.Log(-math.Log1p(-numeric.Clamp(failed, 1e-12, 1-1e-12))) }
	links := make([]float64, len(e.probability))
	for i, p := range e.probability {
		links[i] = link(p / assets)
	}
	mean, variance := stat.MeanVariance(links, nil)
	mean += link(1-reliability) - link(e.centre.FailureProbability/assets)
	width := numeric.NormalQuantile((1+confidence)/2) * math.Sqrt(variance+math.Log1p(e.wander))
	return min(math.Exp(-math.Exp(mean+width)), reliability), max(math.Exp(-math.Exp(mean-width)), reliability)
}

func (f *forecaster) row(s family.Scenario, horizon float64, total family.Outlook, e forecastErrors) store.Forecast {
	confidence := f.cohort.Confidence
	count := e.count(total)
	reliability := numeric.Clamp(1-total.FailureProbability/f.assets(), 0, 1)
	low, high := e.reliabilityBounds(reliability, f.assets(), confidence)
	demand := count
	if task := s.Policy.Task; task != family.Overhaul && task != family.Service {
		demand.Mean += total.Preventive
		if task == family.Inspect || task == family.Test { // finds come by chance
			demand.Variance += total.Preventive
		}
	}
	row := store.Forecast{
		Horizon:            store.Finite(horizon),
		ExpectedFailures:   store.Finite(total.Failures),
		FailuresLow:        store.Finite(min(count.Quantile((1-confidence)/2), math.Floor(total.Failures))),
		FailuresHigh:       store.Finite(max(count.Quantile((1+confidence)/2), math.Ceil(total.Failures-1e-9))),
		ExpectedPreventive: store.Finite(total.Preventive), ExpectedInspections: store.Finite(total.Inspections),
		Reliability: store.Finite(reliability), ReliabilityLow: store.Finite(low), ReliabilityHigh: store.Finite(high),
		Spares:       store.Finite(demand.Quantile(cmp.Or(f.cohort.Rule.ServiceLevel, 0.95))),
		Extrapolated: horizon > f.calendar.longest,
	}
	if seen := s.Policy.Seen; seen.Low == 0 && seen.High > 0 { // the log speaks of ages
		row.Extrapolated = min(f.meanAge()+horizon, s.Plan.Interval) > 1.25*seen.High
	}
	if f.costSource != costsAssumed {
		row.ExpectedCost = store.Finite(total.Cost)
	}
	return row
}
