package conditions

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
)

type monitorInput struct {
	Periods        `yaml:",inline"`
	Monitor        [][]float64 `yaml:"monitor" check:"required,probability" help:"chance of each reading in each state"`
	InspectionCost float64     `yaml:"inspection_cost" check:"required,nonnegative" help:"cost, paid now, of learning the next period's state"`
	Beliefs        [][]float64 `yaml:"beliefs" check:"probability" help:"chances of the states to decide for; default each state known"`
}

type monitorDecision struct {
	Action  string  `yaml:"action" help:"the cheapest of the three"`
	Value   float64 `yaml:"value" help:"its discounted cost"`
	Operate float64 `yaml:"operate" help:"cost of running on the monitor alone"`
	Inspect float64 `yaml:"inspect" help:"cost of inspecting"`
	Replace float64 `yaml:"replace" help:"cost of replacing"`
}

type monitorOutput struct {
	Decisions  []monitorDecision `yaml:"decisions" help:"for each belief, the best action and the discounted costs of operating, inspecting and replacing"`
	Resolution float64           `yaml:"resolution" help:"beliefs whose square roots are closer than this were merged; costs may be high by about its square, relatively"`
}

func noisyMonitor() catalog.Entry {
	return catalog.Define(catalog.Info{
		Name: "noisy_monitor", Answers: "whether to operate, inspect or replace when a monitor only hints at the state",
		Source: "Osaki 2002, §8.3", Example: periodsExample + ", monitor: [[0.9, 0.1], [0.1, 0.9], [0, 1]], inspection_cost: 1}",
	}, solveMonitor)
}

// mostBeliefs bounds the size of a controller.
const mostBeliefs = 20000

// controller solves the partly observed decision process over the beliefs that
// readings can lead to. Each holds the cost, from every true state, of acting as it
// does. That is linear in the belief and touches the optimum, so merging near
// beliefs errs only in the second order.
type controller struct {
	monitorInput
	// beliefs begin with each state known, and then those asked about.
	beliefs [][]float64
	// next holds the belief that follows each reading.
	next  [][]int
	costs [][]float64
}

func solveMonitor(in monitorInput) (out monitorOutput, err error) {
	n := len(in.Running)
	if len(in.Monitor) == 0 || len(in.Beliefs) > 1000 {
		return out, errors.New("monitor needs a row for each state, and beliefs may have at most 1,000")
	}
	err = errors.Join(in.check(), checkChances("monitor", in.Monitor, n, len(in.Monitor[0])), checkChances("beliefs", in.Beliefs, len(in.Beliefs), n))
	if err != nil {
		return out, err
	}
	c := &controller{monitorInput: in}
	for out.Resolution = 1.0 / 8192; !c.explore(out.Resolution); {
		out.Resolution *= 1.5
	}
	c.solve()
	first, count := n, len(in.Beliefs)
	if count == 0 {
		first, count = 0, n
	}
	for b, o := first, c.newOptions(); b < first+count; b++ {
		out.Decisions = append(out.Decisions, c.decision(b, o))
	}
	return out, nil
}

// explore lists the beliefs, and reports false if there are too many.
func (c *controller) explore(resolution float64) bool {
	n := len(c.Running)
	c.beliefs, c.next = nil, nil
	for i := range n {
		c.beliefs = append(c.beliefs, make([]float64, n))
		c.beliefs[i][i] = 1
	}
	c.beliefs = append(c.beliefs, c.Beliefs...)
	cells := map[[mostStates]uint16]int{}
	for b := 0; b < len(c.beliefs); b++ {
		if len(c.beliefs) > mostBeliefs {
			return false
		}
		moved, following := make([]float64, n), make([]int, len(c.Monitor[0]))
		for i, chance := range c.beliefs[b] {
			floats.AddScaled(moved, chance, c.Transitions[i])
		}
		for reading := range following {
			belief := slices.Clone(moved)
			for j := range belief {
				belief[j] *= c.Monitor[j][reading]
			}
			total := floats.Sum(belief)
			if total == 0 {
				continue
			}
			var cell [mostStates]uint16
			for j := range belief {
				belief[j] /= total
				cell[j] = uint16(math.Sqrt(belief[j]) / resolution)
			}
			if cells[cell] == 0 {
				cells[cell], c.beliefs = len(c.beliefs), append(c.beliefs, belief)
			}
			following[reading] = cells[cell]
		}
		c.next = append(c.next, following)
	}
	return true
}

// options holds each action's cost from every true state.
type options struct{ operate, inspect, replace, later []float64 }

// newOptions prices inspecting and replacing, which are the same at every belief.
func (c *controller) newOptions() options {
	n := len(c.Running)
	o := options{make([]float64, n), make([]float64, n), slices.Clone(c.Replacing), make([]float64, n)}
	for j := range n {
		o.later[j] = c.costs[j][j]
	}
	c.run(o.inspect, o.later)
	floats.AddConst(c.InspectionCost, o.inspect)
	floats.AddConst(c.Discount*o.later[0], o.replace)
	return o
}

// decision prices operating at a belief, and takes the cheapest action there.
func (c *controller) decision(b int, o options) monitorDecision {
	for j, readings := range c.Monitor {
		o.later[j] = 0
		for reading, chance := range readings {
			o.later[j] += chance * c.costs[c.next[b][reading]][j]
		}
	}
	c.run(o.operate, o.later)
	belief, best := c.beliefs[b], o.operate
	d := monitorDecision{Action: operate, Operate: floats.Dot(belief, best), Inspect: floats.Dot(belief, o.inspect), Replace: floats.Dot(belief, o.replace)}
	if d.Value = d.Operate; d.Inspect < d.Value {
		d.Action, d.Value, best = inspect, d.Inspect, o.inspect
	}
	if d.Replace < d.Value {
		d.Action, d.Value, best = replace, d.Replace, o.replace
	}
	copy(c.costs[b], best)
	return d
}

func (c *controller) solve() {
	n := len(c.Running)
	c.costs = slices.Collect(slices.Chunk(make([]float64, n*len(c.beliefs)), n))
	for range c.periodsThatCount() {
		o, before := c.newOptions(), c.costs[0][0]
		for b := len(c.beliefs) - 1; b >= 0; b-- {
			c.decision(b, o)
		}
		if before > 0 && math.Abs(c.costs[0][0]-before) < 1e-11*before {
			return
		}
	}
}
