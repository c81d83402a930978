package advice

import (
	"cmp"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// objective is what the advice makes least.
type objective string

const (
	leastCost     objective = "cost"
	leastDowntime objective = "downtime"
	leastEffort   objective = "effort"
)

func (c *Case) objective(p *family.Policy) objective {
	switch {
	case p.Objective == family.LeastEffort:
		return leastEffort
	case p.Objective == family.LeastDowntime, c.cohort.Rule.Objective == string(leastDowntime):
		return leastDowntime
	}
	return leastCost
}

func (o objective) of(r family.Rates) float64 {
	switch o {
	case leastDowntime:
		return r.Downtime
	case leastEffort:
		return r.Inspections
	}
	return r.Cost
}

// price is one plan's rates under each draw, and their mean.
type price struct {
	family.Plan
	draws []family.Rates
	mean  family.Rates
	// loss is the mean of the objective; +Inf if it could not be worked out.
	loss float64
}

// prices works out a policy's plans over a belief's draws, each once.
type prices struct {
	policy    *family.Policy
	objective objective
	weights   []float64
	rates     []func(family.Plan) family.Rates
	known     map[family.Plan]*price
}

func newPrices(p *family.Policy, o objective, draws []draw) *prices {
	t := &prices{policy: p, objective: o, known: map[family.Plan]*price{}}
	for _, d := range draws {
		t.weights, t.rates = append(t.weights, d.weight), append(t.rates, p.Rates(d.Point))
	}
	return t
}

func (t *prices) of(plan family.Plan) *price {
	if plan.Idle() {
		plan = family.Never()
	}
	if p, ok := t.known[plan]; ok {
		return p
	}
	return t.record(plan, func(rates func(family.Plan) family.Rates) family.Rates { return rates(plan) })
}

// record prices a plan. Draws under which it has no price are left out, unless
// they are many.
func (t *prices) record(plan family.Plan, under func(func(family.Plan) family.Rates) family.Rates) *price {
	p := &price{Plan: plan, draws: make([]family.Rates, len(t.rates))}
	total := 0.0
	for d, rates := range t.rates {
		r := under(rates)
		if r.Reliability == 0 {
			r.Reliability = 1
			if r.Failures != 0 {
				r.Reliability = math.Exp(-r.Failures * plan.Interval)
			}
		}
		if p.draws[d] = r; !math.IsNaN(t.objective.of(r)) && t.weights[d] > 1e-12 {
			p.mean, total = combine(1, p.mean, t.weights[d], r), total+t.weights[d]
		}
	}
	p.mean = combine(1/total, p.mean, 0, family.Rates{})
	if p.loss = t.objective.of(p.mean); !(total > 0.8) {
		p.loss = math.Inf(1)
	}
	t.known[plan] = p
	return p
}

// distrustBeyond prices no interval past an age on fewer failures than that age
// brings. A fitted tail that falls away where nothing was ever seen would otherwise
// make it look safe to stop planned work.
func (t *prices) distrustBeyond(age, failureCost float64) {
	for d, rates := range t.rates {
		floor := rates(family.Plan{Interval: age}).Failures
		t.rates[d] = func(plan family.Plan) family.Rates {
			r := rates(plan)
			if plan.Interval > age && r.Failures < floor {
				r.Cost, r.Failures = r.Cost+failureCost*(floor-r.Failures), floor
			}
			return r
		}
	}
}

// idleBetween reprices doing nothing by what it costs between two ages. Plant
// that ages without limit has no long-run cost, but it has one over the next years.
func (t *prices) idleBetween(from, to float64, costs family.Costs, durations family.Durations) {
	t.record(family.Never(), func(rates func(family.Plan) family.Rates) family.Rates {
		failures := rates(family.Plan{Interval: to}).Failures * to
		if from > 0 {
			failures -= rates(family.Plan{Interval: from}).Failures * from
		}
		failures /= to - from
		return family.Rates{Failures: failures, Cost: costs.Price(failures, 0, 0), Downtime: durations.Total(failures, 0, 0)}
	})
}

func combine(a float64, x family.Rates, b float64, y family.Rates) family.Rates {
	return family.Rates{
		Cost: a*x.Cost + b*y.Cost, Failures: a*x.Failures + b*y.Failures, Preventive: a*x.Preventive + b*y.Preventive,
		Inspections: a*x.Inspections + b*y.Inspections, Downtime: a*x.Downtime + b*y.Downtime,
		Reliability: a*x.Reliability + b*y.Reliability,
	}
}

// interval returns the central interval of a figure that each draw has a value of.
func (t *prices) interval(confidence float64, of func(draw int) float64) (low, high float64) {
	return centralInterval(t.weights, confidence, of)
}

// chance returns the weight of the draws for which something holds.
func (t *prices) chance(holds func(draw int) bool) (total float64) {
	for d, w := range t.weights {
		if holds(d) {
			total += w
		}
	}
	return min(total, 1)
}

type sample struct {
	index         int
	value, weight float64
}

// ranked returns the values that are numbers, in order, with weights summing to 1.
func ranked(weights []float64, of func(int) float64) []sample {
	samples, total := make([]sample, 0, len(weights)), 0.0
	for i, w := range weights {
		if x := of(i); !math.IsNaN(x) {
			samples, total = append(samples, sample{i, x, w}), total+w
		}
	}
	for i := range samples {
		samples[i].weight /= total
	}
	slices.SortFunc(samples, func(a, b sample) int { return cmp.Or(cmp.Compare(a.value, b.value), a.index-b.index) })
	return samples
}

// centralInterval is NaN where there is a single value, which shows no spread.
func centralInterval(weights []float64, confidence float64, of func(int) float64) (low, high float64) {
	samples := ranked(weights, of)
	if len(samples) < 2 {
		return math.NaN(), math.NaN()
	}
	return quantile(samples, (1-confidence)/2), quantile(samples, (1+confidence)/2)
}

// quantile interpolates between samples, each placed at the middle of its weight.
func quantile(samples []sample, p float64) float64 {
	below, last := 0.0, 0.0
	for i, s := range samples {
		middle := below + s.weight/2
		if middle >= p {
			if i == 0 || !numeric.Finite(s.value-samples[i-1].value) {
				return s.value
			}
			return s.value - (s.value-samples[i-1].value)*(middle-p)/(middle-last)
		}
		below, last = below+s.weight, middle
	}
	return samples[len(samples)-1].value
}

// thin returns n equally likely indexes, spread evenly over ranked samples.
func thin(samples []sample, n int) []int {
	picked, below := make([]int, 0, n), 0.0
	for _, s := range samples {
		for below += s.weight; len(picked) < n && (float64(len(picked))+0.5)/float64(n) < below; {
			picked = append(picked, s.index)
		}
	}
	return picked
}
