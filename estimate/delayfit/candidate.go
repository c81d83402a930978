package delayfit

import (
	"math"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/models/delaytime"
)

// Candidate is one variant, fitted. Its methods take values of its parameters, in
// the order of Parameters: the estimates from Values, or any others. The
// candidates of one fit share memory, and so are for one goroutine at a time.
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

// Plant returns the model, for a candidate from [FitPlant].
func (c *Candidate) Plant(values []float64) delaytime.Plant {
	x, o := spread(c.places, values), &c.study.options
	return delaytime.Plant{
		DefectRate: x[defectRate], Growth: x[defectGrowth], SurgeRate: x[surgeRate], SurgeScale: x[surgeScale],
		Delay: c.variant.delay.form().Distribution(x[delayShape], x[delayScale]), ZeroDelay: x[zeroDelay],
		Detection: x[detection], Opportunistic: o.Opportunistic, DemandInterval: o.DemandInterval, FixChance: x[fixChance],
	}
}

// Component returns the model, for a candidate from [FitComponent].
func (c *Candidate) Component(values []float64) delaytime.Component {
	x := spread(c.places, values)
	return delaytime.Component{
		Onset:     c.variant.onset.form().Distribution(x[onsetShape], x[onsetScale]),
		Delay:     c.variant.delay.form().Distribution(x[delayShape], x[delayScale]),
		ZeroDelay: x[zeroDelay], Detection: x[detection],
	}
}

// PlantState returns a plant's state at the end of its history, given by index. It
// is the zero state for a candidate from [FitComponent].
func (c *Candidate) PlantState(values []float64, history int) delaytime.PlantState {
	p, ok := c.study.likelihood.(*plant)
	if !ok {
		return delaytime.PlantState{}
	}
	return p.records[history].state(spread(c.places, values)[backlog])
}

// ComponentState returns a part's state at the end of its history, with nothing
// due. It is the zero state for a candidate from [FitPlant].
func (c *Candidate) ComponentState(values []float64, history int) delaytime.ComponentState {
	p, ok := c.study.likelihood.(*component)
	if !ok {
		return delaytime.ComponentState{}
	}
	spells := p.histories[history]
	last := &spells[len(spells)-1]
	return delaytime.ComponentState{Age: last.end, Used: last.used, Backlog: spread(c.places, values)[backlog],
		Inspections: last.looks[:len(last.looks):len(last.looks)], Due: math.Inf(1)}
}

// ExpectedFailures returns the integral of a history's failure intensity from a
// time to its end.
func (c *Candidate) ExpectedFailures(values []float64, history int, since float64) float64 {
	x, h := spread(c.places, values), &c.study.log.Histories[history]
	return c.study.expectSince(c.variant, &x, history, min(max(since, h.Start), h.End))
}
