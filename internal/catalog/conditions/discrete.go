package conditions

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
)

// Periods is the input that describes wear and its costs in discrete time. A
// replacement takes one period.
type Periods struct {
	Transitions [][]float64 `yaml:"transitions" check:"required,probability" help:"chance of moving from each state to each in one period, new first"`
	Running     []float64   `yaml:"running_costs" check:"required,nonnegative" help:"cost of a period's running in each state"`
	Replacing   []float64   `yaml:"replacement_costs" check:"required,nonnegative" help:"cost of a replacement in each state"`
	Discount    float64     `yaml:"discount_factor" check:"required,positive,max=0.999" help:"worth now of 1 paid a period later"`
}

const periodsExample = "{transitions: [[0.9, 0.08, 0.02], [0, 0.8, 0.2], [0, 0, 1]], running_costs: [0, 2, 10], " +
	"replacement_costs: [20, 20, 22], discount_factor: 0.9"

func (p Periods) check() error {
	n := len(p.Running)
	if n == 0 || n > mostStates || len(p.Replacing) != n {
		return fmt.Errorf("running_costs and replacement_costs must have the same number of states, from 1 to %d", mostStates)
	}
	return checkChances("transitions", p.Transitions, n, n)
}

// run sets dst to the cost of one period's running followed by some values.
func (p Periods) run(dst, values []float64) {
	for i, row := range p.Transitions {
		dst[i] = p.Running[i] + p.Discount*floats.Dot(row, values)
	}
}

// periodsThatCount is how many pass before discounting leaves nothing.
func (p Periods) periodsThatCount() int { return int(math.Log(1e-13)/math.Log(p.Discount)) + 2 }

type replacementOutput struct {
	Values  []float64 `yaml:"values" help:"least discounted cost from each state"`
	Actions []string  `yaml:"actions" help:"operate or replace, for each state"`
	Limit   int       `yaml:"control_limit" help:"replace in this state or worse; one past the last is never"`
}

func discreteReplacement() catalog.Entry {
	return catalog.Define(catalog.Info{
		Name: "replacement_by_state", Answers: "in which states to replace a unit whose state is always known",
		Source: "Osaki 2002, §8.1", Example: periodsExample + "}",
	}, func(in Periods) (replacementOutput, error) {
		if err := in.check(); err != nil {
			return replacementOutput{}, err
		}
		policy, running := newStatePolicy(len(in.Running)), make([]float64, len(in.Running))
		err := settle(policy.Values, func() {
			in.run(running, policy.Values)
			for i, cost := range running {
				policy.decide(i, math.Inf(1), cost, in.Replacing[i]+in.Discount*policy.Values[0])
			}
		})
		return replacementOutput{policy.Values, policy.Actions, controlLimit(policy.Actions)}, err
	})
}

type paidLooks struct {
	Periods        `yaml:",inline"`
	InspectionCost float64 `yaml:"inspection_cost" check:"required,nonnegative" help:"cost of an inspection, paid when it is made"`
}

func discreteInspection() catalog.Entry {
	return catalog.Define(catalog.Info{
		Name: "inspection_by_state", Answers: "after how many periods to inspect next, or whether to replace, for each state seen",
		Source: "Osaki 2002, §8.2", Example: periodsExample + ", inspection_cost: 1}",
	}, solvePaidLooks)
}

func solvePaidLooks(in paidLooks) (StatePolicy, error) {
	if err := in.check(); err != nil {
		return StatePolicy{}, err
	}
	n := len(in.Running)
	policy, never, waited, next := newStatePolicy(n), make([]float64, n), make([]float64, n), make([]float64, n)
	for range in.periodsThatCount() {
		in.run(next, never)
		never, next = next, never
	}
	copy(policy.Values, never)
	err := settle(policy.Values, func() {
		least, intervals := slices.Clone(never), slices.Repeat([]float64{math.Inf(1)}, n)
		copy(waited, policy.Values)
		floats.AddConst(in.InspectionCost, waited)
		// Once waiting longer costs the same as never looking, no later look can win.
		for t := 1.0; floats.Distance(waited, never, math.Inf(1)) > 1e-10*floats.Max(never)+1e-300; t++ {
			in.run(next, waited)
			waited, next = next, waited
			for i, cost := range waited {
				if cost < least[i] && cost < never[i]*(1-1e-9) {
					least[i], intervals[i] = cost, t
				}
			}
		}
		for i, cost := range least {
			policy.decide(i, intervals[i], cost, in.Replacing[i]+in.Discount*policy.Values[0])
		}
	})
	policy.Limit = controlLimit(policy.Actions)
	return policy, err
}
