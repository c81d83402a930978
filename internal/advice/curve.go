package advice

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/interp"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// nearBest is how far above the least cost an interval still counts as near it.
const nearBest = 0.02

// optimum is a policy's exact best at one point, for one control limit.
type optimum struct {
	plan  family.Plan
	rates family.Rates
	loss  float64
}

// optima returns the best plan at each control limit, the best of them first.
func optima(p *family.Policy, o objective, at family.Point) []optimum {
	rates := p.Rates(at)
	never := o.of(rates(family.Never()))
	if math.IsNaN(never) {
		never = math.Inf(1)
	}
	limits := p.Limits
	if len(limits) == 0 {
		limits = []int{0}
	}
	var found []optimum
	for _, limit := range limits {
		interval, loss := numeric.BestInterval(func(t float64) float64 { return o.of(rates(family.Plan{Interval: t, Limit: limit})) },
			numeric.Search{Lo: p.Search.Low, Hi: p.Search.High, Never: never, Step: p.Step, PerDecade: 8})
		best := optimum{plan: family.Plan{Interval: interval, Limit: limit}, loss: loss}
		best.rates = rates(family.Plan{Interval: cmp.Or(interval, p.Search.Low), Limit: limit})
		found = append(found, best)
	}
	slices.SortStableFunc(found, func(a, b optimum) int { return cmp.Compare(a.loss, b.loss) })
	return found
}

// curve is the expected cost over a run of round intervals, at one control limit.
type curve struct {
	*prices
	limit int
	// steps are all the round intervals; those from first to last are priced.
	steps       []step
	first, last int
}

// ladder returns the round intervals that a policy could be given.
func (c *Case) ladder(p *family.Policy, found []optimum) []step {
	lo, hi := p.Search.Low, p.Search.High
	for _, o := range found {
		if t := o.plan.Interval; t > 0 && !o.plan.Idle() {
			lo, hi = min(lo, t/4), max(hi, t*4)
		}
	}
	if limits := &c.cohort.Rule.Limits; limits.MinReliability > 0 || limits.MaxUnavailability > 0 {
		lo /= 1000
	}
	steps := c.calendar.steps(max(lo, p.Step), max(hi, 4*p.Step))
	if p.Step > 0 {
		for i := range steps {
			steps[i].length = p.Step * math.Round(steps[i].length/p.Step)
		}
		steps = slices.CompactFunc(steps, func(a, b step) bool { return a.length == b.length })
	}
	return steps
}

// newCurve prices the intervals about the best one, going on outward for as long
// as a fair share of the draws would go further.
func newCurve(t *prices, steps []step, best family.Plan, centre func(family.Plan) family.Rates) *curve {
	c := &curve{prices: t, limit: best.Limit, steps: steps}
	if best.Idle() { // show the cost coming down to that of doing nothing
		never := t.objective.of(centre(best))
		c.first = max(0, slices.IndexFunc(steps, func(s step) bool {
			return t.objective.of(centre(family.Plan{Interval: s.length, Limit: best.Limit})) <= 2*never
		}))
		c.last = min(c.first+15, len(steps)-1)
	} else {
		c.first, c.last = c.index(best.Interval/3), c.index(best.Interval*3)
	}
	for range 24 {
		switch {
		case c.first > 0 && c.pull(c.first, c.first+1) > 0.02:
			c.first--
		case c.last < len(steps)-1 && c.pull(c.last, c.last-1) > 0.02:
			c.last++
		default:
			return c
		}
	}
	return c
}

func (c *curve) index(length float64) int {
	i, _ := slices.BinarySearchFunc(c.steps, length, func(s step, t float64) int { return cmp.Compare(s.length, t) })
	return min(i, len(c.steps)-1)
}

func (c *curve) at(i int) *price {
	return c.of(family.Plan{Interval: c.steps[max(0, min(i, len(c.steps)-1))].length, Limit: c.limit})
}

// pull is the chance that an end of the curve beats both its neighbour and doing
// nothing.
func (c *curve) pull(end, inner int) float64 {
	a, b, never := c.at(end), c.at(inner), c.of(family.Never())
	return c.chance(func(d int) bool {
		loss := c.objective.of(a.draws[d])
		return loss < c.objective.of(b.draws[d]) && !(loss > (1-1e-4)*c.objective.of(never.draws[d]))
	})
}

func (c *curve) points() []*price {
	var points []*price
	for i := c.first; i <= c.last; i++ {
		if p := c.at(i); numeric.Finite(p.loss) {
			points = append(points, p)
		}
	}
	return points
}

// bestUnder returns one draw's best interval, by a parabola through its least
// three points, and its loss. The interval is +Inf where doing nothing is as good
// or the cost is still falling at the end, and 0 where it is at the start.
func (c *curve) bestUnder(points []*price, d int) (interval, loss float64) {
	lossAt := func(i int) float64 { return c.objective.of(points[i].draws[d]) }
	least := 0
	for i := range points {
		if lossAt(i) < lossAt(least) {
			least = i
		}
	}
	never := c.objective.of(c.of(family.Never()).draws[d])
	switch {
	case len(points) == 0 || never*(1-1e-4) <= lossAt(least):
		return math.Inf(1), never
	case least == len(points)-1:
		return math.Inf(1), lossAt(least)
	case least == 0:
		return 0, lossAt(least)
	}
	t := points[least].Interval
	a, b := math.Log(points[least-1].Interval/t), math.Log(points[least+1].Interval/t)
	fa, fb := lossAt(least-1)-lossAt(least), lossAt(least+1)-lossAt(least)
	return t * math.Exp((fa*b*b-fb*a*a)/(2*(fa*b-fb*a))), lossAt(least)
}

// valley returns the least expected loss between the round intervals, and the
// range of intervals near it. An end that the curve does not reach is NaN.
func (c *curve) valley() (least, low, high float64) {
	points := c.points()
	if len(points) < 3 {
		return math.Inf(1), math.NaN(), math.NaN()
	}
	logs, losses := make([]float64, len(points)), make([]float64, len(points))
	for i, p := range points {
		logs[i], losses[i] = math.Log(p.Interval), p.loss
	}
	var spline interp.AkimaSpline
	_ = spline.Fit(logs, losses) // it fails only by panic, on unsorted points
	i := slices.Index(losses, slices.Min(losses))
	at, least := numeric.Minimize(spline.Predict, logs[max(i-1, 0)], logs[min(i+1, len(logs)-1)])
	if losses[i] < least || c.policy.Step > 0 {
		at, least = logs[i], losses[i]
	}
	least = min(least, c.of(family.Never()).loss)
	above := func(x float64) float64 { return spline.Predict(x) - (1+nearBest)*least }
	return least, math.Exp(numeric.Root(above, logs[0], at)), math.Exp(numeric.Root(above, at, logs[len(logs)-1]))
}

// bridge prices every third step from the curve out to an interval beyond it.
func (c *curve) bridge(interval float64) (points []*price) {
	end := c.index(interval)
	for i := c.last + 3; i < end; i += 3 {
		points = append(points, c.at(i))
	}
	for i := c.first - 3; i > end; i -= 3 {
		points = append(points, c.at(i))
	}
	return points
}
