package delayfit

import (
	"math"

	"slices"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/models/delaytime"
)

// Candidate is one variant, fitted. Its methods take values of its parameters, in
// the order of Parameters: the estimates from Values, or any others. A history is
// given by its index in the log. With the wrong number of values, no such history or
// the other kind of model, they return NaN, or a model or state whose results are.
//
// The candidates of one fit share memory, so they are for one goroutine at a time.
type Candidate struct {
	estimate.Fit

	study   *study
	variant variant
	places  []int
}

func (c *Candidate) problem(start point, oldest float64) mle.Problem {
	l, v, places, n := c.study.likelihood, c.variant, c.places, &c.study.census
	var x point
	var found score
	p := mle.Problem{
		Variant: v.String(),
		N:       n.failures + max(n.recorded, n.finds),
		LogLikelihood: func(values []float64) float64 {
			x = spread(places, values)
			return l.evaluate(v, &x, nil)
		},
		Derivatives: func(values, gradient, _ []float64) float64 {
			x, found = spread(places, values), score{}
			height := l.evaluate(v, &x, &found)
			for i, place := range places {
				gradient[i] = found.gradient[place]
			}
			return height
		},
	}
	if v.delay != Exponential {
		p.Patience = 100 // most ends take under 10; near a delay that never varies, thousands
	}
	for _, place := range places {
		param := v.describe(place)
		if param.Start = start[place]; place == defectGrowth {
			param.Unit = 1 / oldest
		}
		// Those who set the spacing knew something of the delay. Without this, a log
		// with few failures would suggest that the defects found never fail.
		if place == delayScale && n.inspections > 0 {
			param.Likely = mle.Range{Low: n.gap / 5, High: 5 * n.gap}
		}
		p.Params = append(p.Params, param)
	}
	return p
}

// Best returns the index of the usable candidate with the least AICc, or −1.
func Best(candidates []Candidate) int {
	fits := make([]estimate.Fit, len(candidates))
	for i := range candidates {
		fits[i] = candidates[i].Fit
	}
	return estimate.Best(fits)
}

// point puts values in their places, and reports whether there is one for each.
func (c *Candidate) point(values []float64) (x point, ok bool) {
	if c.study == nil || len(values) != len(c.places) {
		return x, false
	}
	return spread(c.places, values), true
}

// pointFor is point, for a question about one history.
func (c *Candidate) pointFor(values []float64, history int) (x point, ok bool) {
	x, ok = c.point(values)
	return x, ok && history >= 0 && history < len(c.study.watches)
}

// Plant returns the model, for a candidate from [FitPlant].
func (c *Candidate) Plant(values []float64) delaytime.Plant {
	x, ok := c.point(values)
	if !ok || c.variant.onset != "" {
		return delaytime.Plant{}
	}
	o := &c.study.options
	return delaytime.Plant{
		DefectRate: x[defectRate], Growth: x[defectGrowth], SurgeRate: x[surgeRate], SurgeScale: x[surgeScale],
		Delay: c.variant.delay.form().Distribution(x[delayShape], x[delayScale]), ZeroDelay: x[zeroDelay],
		Detection: x[detection], Opportunistic: o.Opportunistic, DemandInterval: o.DemandInterval, FixChance: x[fixChance],
	}
}

// Component returns the model, for a candidate from [FitComponent].
func (c *Candidate) Component(values []float64) delaytime.Component {
	x, ok := c.point(values)
	if !ok || c.variant.onset == "" {
		return delaytime.Component{}
	}
	return delaytime.Component{
		Onset:     c.variant.onset.form().Distribution(x[onsetShape], x[onsetScale]),
		Delay:     c.variant.delay.form().Distribution(x[delayShape], x[delayScale]),
		ZeroDelay: x[zeroDelay], Detection: x[detection],
	}
}

// PlantState returns a plant's state at the end of its history, with nothing due, for
// a candidate from [FitPlant].
func (c *Candidate) PlantState(values []float64, history int) delaytime.PlantState {
	x, ok := c.pointFor(values, history)
	if !ok || c.variant.onset != "" {
		return delaytime.PlantState{Age: math.NaN()}
	}
	return c.study.likelihood.(*plant).records[history].state(x[backlog])
}

// ComponentState returns a part's state at the end of its history, with nothing due,
// for a candidate from [FitComponent].
func (c *Candidate) ComponentState(values []float64, history int) delaytime.ComponentState {
	x, ok := c.pointFor(values, history)
	if !ok || c.variant.onset == "" {
		return delaytime.ComponentState{Age: math.NaN()}
	}
	spells := c.study.likelihood.(*component).histories[history]
	last := &spells[len(spells)-1]
	return delaytime.ComponentState{Age: last.end, Used: last.used, Backlog: x[backlog], Inspections: slices.Clip(last.looks), Due: math.Inf(1)}
}

// ExpectedFailures returns the integral of a history's failure intensity from a
// time to its end.
func (c *Candidate) ExpectedFailures(values []float64, history int, since float64) float64 {
	x, ok := c.pointFor(values, history)
	if !ok || math.IsNaN(since) {
		return math.NaN()
	}
	h := &c.study.watches[history]
	return c.study.expectSince(c.variant, &x, history, min(max(since, h.Start), h.End))
}

// Finding is the number of defects that an inspection found, beside the number that
// the model expected it to.
type Finding struct{ Time, Found, Expected float64 }

// Expect gives what is needed to hold the model against a history: the integral of
// its failure intensity from its start to each of some rising times within its watch,
// and its recorded findings.
func (c *Candidate) Expect(values []float64, history int, times []float64) (failures []float64, finds []Finding) {
	x, ok := c.pointFor(values, history)
	if !ok || !slices.IsSorted(times) || slices.ContainsFunc(times, math.IsNaN) {
		return slices.Repeat([]float64{math.NaN()}, len(times)), nil
	}
	return c.study.expect(c.variant, &x, history, times)
}
