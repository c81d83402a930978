package lifefamily

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/pitstop-reliability/pitstop/estimate/lifefit"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/maths/empirical"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/store"
)

// extrapolated is the text of a measure that rests on ages outside those in the data.
const extrapolated = "extrapolated"

// explanation gathers the details of one advised cohort.
type explanation struct {
	*study
	advised *family.Advised
	fit     *lifefit.Fit
	// youngest is the least age at which any unit was watched.
	youngest float64
	family.Details
}

func (s *study) Explain(a *family.Advised) family.Details {
	e := &explanation{study: s, advised: a, fit: &s.fits[a.Best.Candidate]}
	e.findYoungest()
	e.PValue = store.Finite(s.pValue(a.Best.Candidate))
	e.addLifeMeasures()
	e.addRemainingLives()
	e.addCovariateMeasures()
	e.addModes()
	if !s.ageless {
		e.addLifeCurves()
	}
	e.addMeanCumulative()
	return e.Details
}

// bounds returns a positive figure at the selected fit, with its interval: the delta
// method's on the log scale, widened to cover what other likely laws give.
func (e *explanation) bounds(of func(family.Point) float64) (value, low, high float64) {
	best := e.advised.Best
	if value = of(best); !e.fit.Usable() || e.fit.Free == 0 {
		return value, math.NaN(), math.NaN()
	}
	factor := math.Exp(e.logWidth(e.fit, func(v []float64) float64 { return of(family.Point{Candidate: best.Candidate, Values: v}) }))
	low, high = value/factor, value*factor
	if !slices.ContainsFunc(e.advised.Draws, func(p family.Point) bool { return p.Candidate != best.Candidate }) {
		return value, low, high
	}
	var drawn []float64
	for _, p := range e.advised.Draws {
		if x := of(p); !math.IsNaN(x) {
			drawn = append(drawn, x)
		}
	}
	if slices.Sort(drawn); len(drawn) > 0 {
		tail := (1 - e.confidence()) / 2
		low, high = min(low, stat.Quantile(tail, stat.Empirical, drawn, nil)), max(high, stat.Quantile(1-tail, stat.Empirical, drawn, nil))
	}
	return value, low, high
}

// logWidth returns half the width of the interval of a positive figure's logarithm.
func (e *explanation) logWidth(f *lifefit.Fit, of func(values []float64) float64) float64 {
	return numeric.NormalQuantile((1+e.confidence())/2) * mle.DeltaError(&f.Fit, func(v []float64) float64 { return math.Log(of(v)) })
}

func (e *explanation) measure(name string, value, low, high float64, beyond bool) {
	m := store.Measure{Name: name, Value: store.Finite(value), Low: store.Finite(low), High: store.Finite(high)}
	if beyond {
		m.Text = extrapolated
	}
	e.Measures = append(e.Measures, m)
}

func (e *explanation) findYoungest() {
	e.youngest = math.Inf(1)
	for i := 0; i < len(e.lives) && e.youngest > 0; i++ {
		e.youngest = min(e.youngest, e.lives[i].Entry)
	}
	if e.youthUnseen() {
		e.Notes = append(e.Notes, store.Note{Level: family.Warning, Kind: "youth_unseen", Message: fmt.Sprintf(
			"No unit was watched before an age of %s, by which the fit has %s failing. What it says of a new unit is an extrapolation.",
			e.span(e.youngest), plain.Percent(life.CDF(e.Life(e.advised.Best), e.youngest)))})
	}
}

// youthUnseen reports whether a new unit's life rests much on ages below the data.
func (e *explanation) youthUnseen() bool {
	return e.youngest > 0 && !e.ageless && life.CDF(e.Life(e.advised.Best), e.youngest) > 0.1
}

// mostlyUnseen reports whether a mean life rests largely on ages beyond the data.
func (e *explanation) mostlyUnseen() bool {
	return life.Survival(e.Life(e.advised.Best), e.oldest) > 0.25
}

func (e *explanation) addLifeMeasures() {
	outside := func(age float64) bool {
		return age > e.oldest || age < e.youngest || e.youthUnseen()
	}
	for _, q := range []struct {
		name  string
		share float64
	}{{"b10_life", 0.1}, {"median_life", 0.5}} {
		age, low, high := e.bounds(func(p family.Point) float64 { return e.Life(p).Quantile(q.share) })
		e.measure(q.name, age, low, high, outside(age))
	}
	mean, low, high := e.bounds(func(p family.Point) float64 { return life.Mean(e.Life(p)) })
	e.measure("mean_life", mean, low, high, e.mostlyUnseen() || e.youthUnseen())
	for _, age := range e.cohort.Horizons {
		hazard, low, high := e.bounds(func(p family.Point) float64 { return -e.Life(p).LogSurvival(age) })
		e.measure(reliabilityName(age), math.Exp(-hazard), math.Exp(-high), math.Exp(-low), outside(age))
	}
}

// remainingLives returns the mean remaining life of any unit at a point. That of a unit
// of unknown age is NaN, unless age does not matter.
func (e *explanation) remainingLives(p family.Point) func(unit int) float64 {
	typical := e.Life(p)
	mean := life.Mean(typical)
	return func(unit int) float64 {
		d, whole, age := typical, mean, e.fitted.Units[unit].Age
		if len(e.used) > 0 {
			d = e.unitLife(p, unit)
			whole = life.Mean(d)
		}
		if _, memoryless := d.(life.Exponential); memoryless {
			return whole
		}
		if math.IsNaN(age) {
			return age
		}
		if alive := life.Survival(d, age); alive > 1e-6 || math.IsInf(whole, 1) {
			return (whole - d.LimitedMean(age)) / alive
		}
		return life.Mean(life.Residual{Of: d, Age: age})
	}
}

// A fleet's mean remaining life is taken over every unit up to the first of these
// numbers, and its interval over the second.
const (
	averagedUnits = 5000
	boundingUnits = 6
)

func (e *explanation) addRemainingLives() {
	units := e.fitted.Units
	if slices.ContainsFunc(units, func(u family.Unit) bool { return u.Asset != "" }) {
		e.States = make([]family.State, len(units))
		remaining := e.remainingLives(e.advised.Centre)
		for i := range units {
			e.States[i].RemainingLife = store.Finite(remaining(i))
		}
	}
	var all []share
	for i, u := range units {
		if e.ageless || !math.IsNaN(u.Age) {
			all = append(all, share{i, u.Count})
		}
	}
	if len(all) == 0 {
		return
	}
	all = evenly(all, averagedUnits)
	slices.SortStableFunc(all, func(a, b share) int { return cmp.Compare(units[a.index].Age, units[b.index].Age) })
	meanOver := func(shares []share, p family.Point) float64 {
		remaining := e.remainingLives(p)
		var sum, total float64
		for _, s := range shares {
			sum, total = sum+s.weight*remaining(s.index), total+s.weight
		}
		return sum / total
	}
	few := evenly(all, boundingUnits)
	rough, low, high := e.bounds(func(p family.Point) float64 { return meanOver(few, p) })
	mean := meanOver(all, e.advised.Best)
	e.measure("mean_remaining_life", mean, low*mean/rough, high*mean/rough, e.mostlyUnseen())
}

// share is the weight of one item of a list.
type share struct {
	index  int
	weight float64
}

// evenly returns at most n shares that stand for them all, picked at even steps of weight.
func evenly(all []share, n int) []share {
	if len(all) <= n {
		return all
	}
	total := 0.0
	for _, s := range all {
		total += s.weight
	}
	picked, sum, taken := make([]share, 0, n), 0.0, 0.0
	for _, s := range all {
		sum += s.weight
		if due := math.Round(sum / total * float64(n)); due > taken {
			picked, taken = append(picked, share{s.index, due - taken}), due
		}
	}
	return picked
}

func (e *explanation) addCovariateMeasures() {
	for _, c := range e.data.Covariates {
		var sum, units float64
		for i, x := range c.Values {
			sum, units = sum+x*e.lives[i].Count, units+e.lives[i].Count
		}
		e.measure("mean_of_"+c.Name, sum/units, math.NaN(), math.NaN(), false)
	}
	if len(e.used) > 0 {
		e.Notes = append(e.Notes, store.Note{Level: family.Assumption, Kind: "typical_unit", Message: fmt.Sprintf(
			"The parameters, measures and interval are for a unit with the mean of each of %s. Each asset's forecast uses its own values.",
			plain.Count(float64(len(e.used)), "covariate"))})
	}
}

// addModes gives each mode's share of the failures, its B10 life were it the only one,
// and its cumulative hazard.
func (e *explanation) addModes() {
	if e.byMode == nil || !e.byMode.Usable() {
		return
	}
	values := e.byMode.Values()
	for i, mode := range empirical.Modes(e.lives, e.modes) {
		alone := func(v []float64) life.Distribution { return life.Weibull{Shape: v[2*i], Scale: v[2*i+1]} }
		age := alone(values).Quantile(0.1)
		factor := math.Exp(e.logWidth(e.byMode, func(v []float64) float64 { return alone(v).Quantile(0.1) }))
		e.measure("failure_share_"+mode.Name, mode.Failures/e.fitted.Failures, math.NaN(), math.NaN(), false)
		e.measure("b10_life_"+mode.Name, age, age/factor, age*factor, age > e.oldest)
		e.addModeCurve(mode, alone(values))
	}
}
