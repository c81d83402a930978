package conditions

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/markov"
	"github.com/pitstop-reliability/pitstop/internal/maths/grademath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type randomChecksInput struct {
	Wear           `yaml:",inline"`
	Interval       catalog.Law `yaml:"interval" check:"required" help:"law of the time between checks"`
	PreventiveTime float64     `yaml:"preventive_time" check:"required,positive" help:"mean length of preventive work"`
	RepairTime     float64     `yaml:"repair_time" check:"required,positive" help:"mean length of a repair"`
	DowntimeCost   float64     `yaml:"downtime_cost" check:"required,nonnegative" help:"cost a time unit of a failure not yet found"`
	PreventiveCost float64     `yaml:"preventive_cost_rate" check:"required,nonnegative" help:"cost a time unit of preventive work"`
	RepairCost     float64     `yaml:"repair_cost_rate" check:"required,nonnegative" help:"cost a time unit of repair"`
	InspectionCost float64     `yaml:"inspection_cost" check:"nonnegative" help:"cost of a check"`
}

type randomChecksOutput struct {
	Limit      int       `yaml:"control_limit" help:"maintain at this grade or worse; one past the last is never, and 1 is for ever"`
	CostRate   float64   `yaml:"cost_rate" help:"least long-run cost a time unit"`
	Actions    []string  `yaml:"actions" help:"operate or replace, for each grade"`
	ByLimit    []float64 `yaml:"cost_rate_by_limit" help:"cost rate of each control limit from 1"`
	Values     []float64 `yaml:"relative_values" help:"extra cost of starting from each grade, then from a failure"`
	Iterations []float64 `yaml:"iterations" help:"cost rates that policy iteration passes through"`
	Failing    []float64 `yaml:"failure_chances" help:"chance of failing before the next check, from each grade"`
	Undetected []float64 `yaml:"undetected_times" help:"mean time failed before the next check, from each grade"`
}

// checking is Mine and Kawai's semi-Markov decision process. Its states are the
// grades at a check, then failure.
type checking struct {
	randomChecksInput
	gap        float64
	next       [][]float64
	undetected []float64
}

func randomChecks() catalog.Entry {
	return catalog.Define(catalog.Info{
		Name: "random_checks", Answers: "the best control limit when checks come at random and a failure waits for one",
		Source: "Mine and Kawai 1976",
		Example: "{wear_rates: [0.8, 1, 1], failure_rates: [0.2, 0.5, 1, 2.5], interval: {constant: 1.5}, preventive_time: 0.5, " +
			"repair_time: 0.5, downtime_cost: 3, preventive_cost_rate: 7, repair_cost_rate: 10}",
	}, func(in randomChecksInput) (out randomChecksOutput, err error) {
		c, err := newChecking(in)
		if err != nil {
			return out, err
		}
		n := len(in.Failure)
		for limit := range n + 1 {
			rate, _ := c.evaluate(slices.Concat(slices.Repeat([]string{operate}, limit), slices.Repeat([]string{replace}, n-limit)))
			out.ByLimit = append(out.ByLimit, rate)
		}
		out.Actions = slices.Repeat([]string{replace}, n)
		for changed := true; changed && len(out.Iterations) < 1000; {
			out.CostRate, out.Values = c.evaluate(out.Actions)
			out.Iterations = append(out.Iterations, out.CostRate)
			changed = c.improve(out.Actions, out.CostRate, out.Values)
		}
		for _, row := range c.next {
			out.Failing = append(out.Failing, row[n])
		}
		if out.Limit, out.Undetected = controlLimit(out.Actions), c.undetected; out.Actions[0] == replace {
			out.Limit = 1 // no other grade is ever reached
		}
		return out, nil
	})
}

func newChecking(in randomChecksInput) (*checking, error) {
	chain, err := in.mortal()
	if err != nil {
		return nil, err
	}
	c := &checking{randomChecksInput: in, gap: life.Mean(in.Interval.Distribution)}
	if !numeric.Finite(c.gap) {
		return nil, errors.New("the interval must have a finite mean")
	}
	states := len(in.Failure) + 1
	size := states * states
	var flow markov.Flow
	flow.Reset(grademath.Chain(chain).Generator(), states)
	means := expect(in.Interval.Distribution, func(t float64) []float64 {
		both := make([]float64, 2*size)
		flow.Integral(both[:size], both[size:], max(t, 0))
		for row := size; row < 2*size; row += states {
			both[row+states-1] = 0 // unbounded, and known from the rest
		}
		return both
	})
	for row := 0; row < size-states; row += states {
		c.next = append(c.next, means[row:row+states])
		c.undetected = append(c.undetected, c.gap-floats.Sum(means[size+row:][:states]))
	}
	return c, nil
}

// step returns the mean cost and length of an action, and the law of the next state.
func (c *checking) step(state int, action string) (cost, length float64, next []float64) {
	switch {
	case state == len(c.next):
		return c.RepairCost * c.RepairTime, c.RepairTime, []float64{1}
	case action == replace:
		return c.PreventiveCost * c.PreventiveTime, c.PreventiveTime, []float64{1}
	}
	return c.DowntimeCost*c.undetected[state] + c.InspectionCost, c.gap, c.next[state]
}

// evaluate solves vᵢ + g·lengthᵢ = costᵢ + Σ pᵢⱼ·vⱼ, with g in the place of v₁ = 0.
func (c *checking) evaluate(actions []string) (rate float64, values []float64) {
	n := len(actions) + 1
	system, costs := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for i, action := range append(slices.Clone(actions), replace) {
		cost, length, next := c.step(i, action)
		row := system.RawRowView(i)
		row[i] = 1
		floats.Sub(row[:len(next)], next)
		row[0] = length
		costs.SetVec(i, cost)
	}
	var solution mat.VecDense
	if err := solution.SolveVec(system, costs); err != nil {
		return math.NaN(), slices.Repeat([]float64{math.NaN()}, n)
	}
	values = solution.RawVector().Data
	rate, values[0] = values[0], 0
	return rate, values
}

func (c *checking) improve(actions []string, rate float64, values []float64) (changed bool) {
	for i := range actions {
		for _, action := range [...]string{operate, replace} {
			cost, length, next := c.step(i, action)
			if action != actions[i] && cost-rate*length+floats.Dot(next, values[:len(next)]) < values[i]-1e-10*(cost+rate*length) {
				actions[i], changed = action, true
				break
			}
		}
	}
	return changed
}

type byGradeInput struct {
	Wear           `yaml:",inline"`
	DiscountRate   float64 `yaml:"discount_rate" check:"required,positive" help:"continuous rate of discount"`
	FailureCost    float64 `yaml:"failure_cost" check:"required,positive" help:"cost of a failure, which is seen at once"`
	PreventiveCost float64 `yaml:"preventive_cost" check:"required,nonnegative" help:"cost of a replacement, less the inspection that calls for it"`
	InspectionCost float64 `yaml:"inspection_cost" check:"required,positive" help:"cost of an inspection"`
}

// StatePolicy is the output that says what to do on learning each state.
type StatePolicy struct {
	Values    []float64 `yaml:"values" help:"least discounted cost from each state"`
	Actions   []string  `yaml:"actions" help:"for each state: replace, inspect after its interval, or operate and never inspect"`
	Intervals []float64 `yaml:"intervals" help:"time to the next inspection, where there is one"`
	Limit     int       `yaml:"control_limit" help:"replace in this state or worse; one past the last is never"`
}

func newStatePolicy(n int) StatePolicy {
	return StatePolicy{Values: make([]float64, n), Actions: make([]string, n), Intervals: make([]float64, n)}
}

// decide takes the cheaper, in a state, of replacing and of waiting an interval.
func (p *StatePolicy) decide(state int, interval, waiting, replacing float64) {
	p.Values[state], p.Actions[state], p.Intervals[state] = waiting, inspect, interval
	if replacing < waiting {
		p.Values[state], p.Actions[state], p.Intervals[state] = replacing, replace, math.NaN()
	} else if math.IsInf(interval, 1) {
		p.Actions[state] = operate
	}
}

func inspectionByGrade() catalog.Entry {
	return catalog.Define(catalog.Info{
		Name: "inspection_by_grade", Answers: "when to inspect next, or whether to replace, for each grade seen",
		Source: "Osaki 2002, §8.4",
		Example: "{wear_rates: [0.3, 0.4, 0.5], failure_rates: [0.01, 0.05, 0.2, 1], discount_rate: 0.05, " +
			"failure_cost: 20, preventive_cost: 4, inspection_cost: 0.2}",
	}, solveByGrade)
}

// solveByGrade works back from the worst grade for a trial value of a new unit, and
// finds the trial that returns itself.
func solveByGrade(in byGradeInput) (StatePolicy, error) {
	chain, err := in.mortal()
	if err != nil {
		return StatePolicy{}, err
	}
	n, q := len(in.Failure), grademath.Chain(chain).Generator()
	states := n + 1
	for i := range states {
		if q[i*states+i] -= in.DiscountRate; floats.Sum(q[i*states:][:i]) > 0 {
			return StatePolicy{}, errors.New("in this model a unit cannot move to a better grade")
		}
	}
	var flow markov.Flow
	flow.Reset(q, states)
	policy, ends, stay := newStatePolicy(n), make([]float64, len(q)), make([]float64, len(q))
	solve := func(fresh float64) float64 {
		for i := n - 1; i >= 0; i-- {
			waiting := func(t float64) float64 { // equation 8.25
				flow.Integral(ends, stay, t)
				row := ends[i*states:][:n]
				sum := in.InspectionCost*floats.Sum(row) + floats.Dot(row[i+1:], policy.Values[i+1:])
				return (sum + (in.FailureCost+fresh)*floats.Dot(stay[i*states:][:n], in.Failure)) / -math.Expm1(q[i*states+i]*t)
			}
			scale := min(chain.MeanLife(i+1), 1/in.DiscountRate)
			interval, cost := numeric.BestInterval(waiting, numeric.Search{Lo: scale / 100, Hi: 10 * scale, Never: waiting(50 / in.DiscountRate)})
			replacing := in.PreventiveCost + fresh
			if i == 0 { // to replace a new unit changes nothing
				replacing = math.Inf(1)
			}
			policy.decide(i, interval, cost, replacing)
		}
		return fresh - policy.Values[0]
	}
	solve(numeric.RisingRoot(solve, in.FailureCost))
	policy.Limit = controlLimit(policy.Actions)
	return policy, nil
}
