package advice

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/store"
)

// The actions.
const (
	shorten     = "shorten"
	lengthen    = "lengthen"
	keep        = "keep"
	start       = "start"
	stop        = "stop"
	collectData = "collect_data"
)

// The grades of evidence.
const (
	strong       = "strong"
	weak         = "weak"
	insufficient = "insufficient"
)

const (
	// leastEvents is the fewest from which a cohort is advised on its own, and
	// solidEvents the fewest from which its evidence can be strong.
	leastEvents, solidEvents = 3, 20
	// poorFit is the p-value below which a model is taken not to describe the log.
	poorFit = 0.01
	// equalDraws is the number of draws that forecasts are repeated at.
	equalDraws = 20
)

// verdict is all that is concluded about a cohort. Its belief is nil where no fit
// can be used, and its decision where no policy is offered either.
type verdict struct {
	*Case
	belief   *belief
	decision *decision
	advised  *family.Advised
	action   string
	// withheld reports that the advice was held back, because the log is silent.
	withheld bool
	pool     *Pool
	// residuals and pValue say how well the model describes the log.
	residuals residuals
	pValue    store.Number
}

func (c *Case) reachVerdict(g *Guide) (v *verdict, err error) {
	v = &verdict{Case: c, action: collectData, pool: g.pool(c.poolName())}
	if v.belief = c.believe(v.pool); v.belief == nil {
		return v, nil
	}
	if v.decision, err = c.decide(v.belief, g); err != nil {
		return nil, err
	}
	v.advised = &family.Advised{Cohort: c.cohort, Study: c.study, Best: v.belief.best, Centre: v.belief.centre}
	weights := make([]float64, len(v.belief.draws))
	for i, d := range v.belief.draws {
		weights[i] = d.weight
	}
	order := func(i int) float64 { return float64(i) }
	if d := v.decision; d != nil {
		// Silence makes any work look needless, so only a call for more work stands.
		action := d.action()
		v.withheld = c.silent > 0 && action != start && action != shorten
		if v.enough() && !v.withheld {
			v.action = action
		} else {
			d.chosen = d.today
		}
		order = func(i int) float64 { return d.today.draws[i].Failures }
		v.advised.Current = family.Scenario{Policy: d.todayPolicy, Plan: d.today.Plan}
		if v.advised.Recommended = v.advised.Current; d.chosen != d.today {
			v.advised.Recommended = family.Scenario{Policy: d.chosenPolicy(), Plan: d.chosen.Plan}
		}
	}
	for _, i := range thin(ranked(weights, order), equalDraws) {
		v.advised.Draws = append(v.advised.Draws, v.belief.draws[i].Point)
	}
	return v, nil
}

func (v *verdict) fitsPoorly() bool { return v.pValue.Valid && v.pValue.Value < poorFit }

// enough reports whether there is anything to advise from.
func (v *verdict) enough() bool {
	k := &v.candidates[v.belief.centre.Candidate]
	return v.fitted.Events >= leastEvents || v.belief.pooled || k.stated || k.Free == 0
}

func (d *decision) action() string {
	now, next := d.today, d.chosen
	switch {
	case now == next:
		return keep
	case next.Idle():
		return stop
	case now.Idle():
		return start
	case next.Limit == now.Limit && alike(next.Interval, now.Interval) && len(d.limits) == 0 && d.todayPolicy == d.policy:
		return keep
	case next.Limit != now.Limit && alike(next.Interval, now.Interval):
		return plain.Either(next.Limit < now.Limit, shorten, lengthen)
	}
	return plain.Either(next.Interval < now.Interval, shorten, lengthen)
}

// gain is what the chosen plan saves on today's under one draw.
func (d *decision) gain(draw int) float64 {
	return d.prices.objective.of(d.today.draws[draw]) - d.prices.objective.of(d.chosen.draws[draw])
}

func (d *decision) findSureness() float64 {
	if d.chosen != d.today {
		return d.prices.chance(func(i int) bool { return d.gain(i) > 0 })
	}
	c := d.curve()
	points := c.points()
	return d.prices.chance(func(i int) bool {
		_, least := c.bestUnder(points, i)
		return d.prices.objective.of(d.chosen.draws[i]) <= 1.05*least
	})
}

// extrapolation is +1 if the advice rests on what lies far beyond the intervals that the log has
// seen, −1 if it falls far short of them, and otherwise 0.
func (d *decision) extrapolation() int {
	switch seen, t := d.policy.Seen, d.chosen.Interval; {
	case d.chosen == d.today:
		return 0
	case d.beyondSeen(d.chosen):
		return +1
	case d.today.Idle() && seen.Low == 0 && d.today.mean.Failures > 2*d.prices.of(family.Plan{Interval: seen.High, Limit: d.chosen.Limit}).mean.Failures:
		return +1 // the failures that it would spare come at ages not yet seen
	case t < seen.Low/3:
		return -1
	}
	return 0
}

// freeWork reports that the cost falls for ever as the interval shortens, with no
// limit to stop it. The interval advised is then only the shortest that was tried.
func (d *decision) freeWork() bool {
	rule := &d.cohort.Rule
	return d.best.plan.Interval == 0 && d.prices.objective != leastEffort && rule.MinInterval == 0 && len(rule.AllowedIntervals) == 0
}

// moreEvents estimates how many more events would bring the chance that the advice
// is right up to 95%, as its error shrinks with their square root. It is NaN where
// no fair number would.
func (v *verdict) moreEvents() float64 {
	const forAShape = 10 // events that give a Weibull shape to within about 40%
	events := v.fitted.Events
	if v.action == collectData {
		return max(forAShape-events, math.Ceil(events/2))
	}
	ratio := numeric.NormalQuantile(0.95) / numeric.NormalQuantile(numeric.Clamp(v.decision.sureness(), 0.5, 0.95))
	more := max(events*(ratio*ratio-1), solidEvents-events)
	if more > 50*max(events, forAShape) {
		return math.NaN()
	}
	return math.Ceil(plain.Significant(more, 1))
}
