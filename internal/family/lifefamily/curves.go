package lifefamily

import (
	"math"
	"sort"

	"github.com/pitstop-reliability/pitstop/internal/maths/empirical"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/store"
)

// curvePoints is the most that a stored curve has.
const curvePoints = 40

// failuresForConstant is the fewest in which seeing no ageing says that there is little.
const failuresForConstant = 30

func (e *explanation) addCurve(name, series string, curve empirical.Curve, fitted func(i int) float64) {
	for i, p := range curve {
		e.Checks = append(e.Checks, store.FitCheck{Curve: name, Series: series, X: store.Finite(p.X), Observed: store.Finite(p.Y),
			ObservedLow: store.Finite(p.Low), ObservedHigh: store.Finite(p.High), Fitted: store.Finite(fitted(i))})
	}
}

// sinceEntry returns the cumulative hazard from the youngest age at which any unit was
// watched, where the curves of the data begin.
func (e *explanation) sinceEntry(d life.Distribution) func(age float64) float64 {
	before := 0.0
	if e.youngest > 0 {
		before = d.LogSurvival(e.youngest)
	}
	return func(age float64) float64 { return before - d.LogSurvival(age) }
}

// population returns the fitted life of a unit picked at random.
func (e *explanation) population() life.Distribution {
	if len(e.used) == 0 {
		return e.Life(e.advised.Best)
	}
	all := make([]share, len(e.lives))
	for i, l := range e.lives {
		all[i] = share{i, l.Count}
	}
	picked, total := evenly(all, 200), 0.0
	for _, s := range picked {
		total += s.weight
	}
	mixture := make(lifelaw.Mixture, len(picked))
	for i, s := range picked {
		mixture[i] = lifelaw.Population{Share: s.weight / total, Life: e.fit.LifeAt(e.advised.Best.Values, e.pick(e.covariates[s.index]))}
	}
	return mixture
}

func (e *explanation) addLifeCurves() {
	hazardBy := e.sinceEntry(e.population())
	var survival, hazard empirical.Curve
	class, pValue := e.fittedAgeing(), math.NaN()
	if e.intervals {
		survival = empirical.Turnbull(e.lives, e.confidence()).Thin(curvePoints)
		for _, p := range survival {
			hazard = append(hazard, empirical.Point{X: p.X, Y: -math.Log(p.Y), Low: -math.Log(p.High), High: -math.Log(p.Low)})
		}
	} else {
		table := empirical.NewTable(e.lives).Thin(curvePoints)
		survival, hazard = table.KaplanMeier(e.confidence()), table.NelsonAalen(e.confidence())
		onTest := table.TotalTimeOnTest(e.confidence())
		e.addCurve("total_time_on_test", "", onTest, fittedTimeOnTest(onTest, hazard, hazardBy))
		if len(e.used) == 0 { // a mix of unlike units ages less than any one of them
			class, pValue = table.Ageing()
		}
	}
	e.addCurve("survival", "", survival, func(i int) float64 { return math.Exp(-hazardBy(survival[i].X)) })
	e.addCurve("cumulative_hazard", "", hazard, func(i int) float64 { return hazardBy(hazard[i].X) })
	if class == empirical.Constant && e.fitted.Failures < failuresForConstant {
		class = "undetermined"
	}
	e.Measures = append(e.Measures, store.Measure{Name: "ageing_class", Text: string(class)})
	if !math.IsNaN(pValue) {
		e.measure("ageing_p_value", pValue, math.NaN(), math.NaN(), false)
	}
}

// fittedAgeing classes the fitted hazard over the ages seen. A change of under 5% is none.
func (e *explanation) fittedAgeing() empirical.Ageing {
	d, oldest := e.Life(e.advised.Best), e.oldest
	first, last := life.Hazard(d, oldest/20), life.Hazard(d, oldest)
	least, greatest := first, first
	for _, age := range numeric.Geometric(oldest/20, oldest, 24) {
		least, greatest = min(least, life.Hazard(d, age)), max(greatest, life.Hazard(d, age))
	}
	const margin = 1.05
	switch {
	case min(first, last) > margin*least:
		return empirical.Bathtub
	case greatest > margin*max(first, last):
		return empirical.Hump
	case last > margin*first:
		return empirical.Increasing
	case first > margin*last:
		return empirical.Decreasing
	}
	return empirical.Constant
}

// fittedTimeOnTest returns, for each point of the plot, the share of the running time by
// which the fit expects that share of the failures. The points line up with those of a
// curve by age.
func fittedTimeOnTest(onTest, byAge empirical.Curve, hazardBy func(float64) float64) func(int) float64 {
	expected, running := make([]float64, len(onTest)+1), make([]float64, len(onTest)+1)
	var age, hazard float64
	for i, p := range onTest {
		next := hazardBy(byAge[i].X)
		running[i+1] = p.Y
		expected[i+1] = expected[i] + (p.Y-running[i])*(next-hazard)/(byAge[i].X-age)
		age, hazard = byAge[i].X, next
	}
	return func(i int) float64 {
		target := onTest[i].X * expected[len(onTest)]
		j := min(max(sort.SearchFloat64s(expected, target), 1), len(onTest))
		return running[j-1] + (running[j]-running[j-1])*(target-expected[j-1])/(expected[j]-expected[j-1])
	}
}

func (e *explanation) addModeCurve(mode empirical.Mode, alone life.Distribution) {
	hazardBy := e.sinceEntry(alone)
	curve := empirical.NewTable(mode.Lives).Thin(curvePoints).NelsonAalen(e.confidence())
	e.addCurve("cumulative_hazard", mode.Name, curve, func(i int) float64 { return hazardBy(curve[i].X) })
}

// eachFitted visits the spells of the i-th history that were fitted, with the time from
// which its age as an asset counts.
func (e *explanation) eachFitted(i int, visit func(sp spell, origin float64)) {
	origin := math.NaN()
	eachSpell(&e.cohort.Histories[i], func(sp spell) {
		if math.IsNaN(sp.born) && e.ageless {
			sp.born = sp.from
		}
		if math.IsNaN(origin) {
			origin = sp.born
		}
		if !math.IsNaN(sp.born) {
			visit(sp, origin)
		}
	})
}

// addMeanCumulative sets the failures an asset has had by each age beside those that the
// fit expects of the units which were in place.
func (e *explanation) addMeanCumulative() {
	records := make([]empirical.Record, len(e.cohort.Histories))
	failures := make([]float64, 0, len(e.lives))
	for i := range records {
		r, first := &records[i], len(failures)
		r.Start = math.Inf(1)
		e.eachFitted(i, func(sp spell, origin float64) {
			if r.Start, r.End = min(r.Start, sp.from-origin), sp.to-origin; sp.failed {
				failures = append(failures, max(r.End, math.SmallestNonzeroFloat64))
			}
		})
		r.Events = failures[first:]
	}
	if curve := empirical.MeanCumulative(records, e.confidence()).Thin(curvePoints); len(curve) > 0 {
		expected := e.expectedByAge(curve)
		e.addCurve("mean_cumulative", "", curve, func(i int) float64 { return expected[i] })
	}
}

// expectedByAge returns the fitted counterpart of each point of a mean cumulative curve.
func (e *explanation) expectedByAge(curve empirical.Curve) []float64 {
	hazard, running := make([]float64, len(curve)), make([]float64, len(curve))
	youngest, best := math.Inf(1), e.advised.Best
	for i := range e.cohort.Histories {
		d, j := e.fit.LifeAt(best.Values, e.pick(e.cohort.Histories[i].Covariates)), 0
		e.eachFitted(i, func(sp spell, origin float64) {
			from, to, born := sp.from-origin, sp.to-origin, sp.born-origin
			youngest = min(youngest, from)
			for reached := d.LogSurvival(from - born); from < to && j < len(curve); {
				if end := min(to, curve[j].X); end > from {
					next := d.LogSurvival(end - born)
					hazard[j], running[j], from, reached = hazard[j]+reached-next, running[j]+end-from, end, next
				} else {
					j++
				}
			}
		})
	}
	sum, age := 0.0, youngest
	for j, p := range curve {
		if running[j] > 0 {
			sum += hazard[j] / running[j] * (p.X - age)
		}
		hazard[j], age = sum, p.X
	}
	return hazard
}
