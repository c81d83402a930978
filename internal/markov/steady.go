package markov

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// ErrReducible marks a chain whose long run depends on where it starts.
var ErrReducible = errors.New("the chain has no single steady state: it has groups of states that never reach each other")

// Steady returns the long-run share of time in each state. States that are left
// for good get 0.
func (c *Chain) Steady() ([]float64, error) {
	n, into := c.States(), c.reversed()
	// The last root of a backward search lies in a class that is never left.
	seen, root := make(Set, n), 0
	for i := range n {
		if !seen[i] {
			root = i
			spread(into, seen, i)
		}
	}
	if slices.Contains(spread(into, make(Set, n), root), false) {
		return nil, ErrReducible
	}
	states := spread(c.rows, make(Set, n), root).members()
	class, _ := c.within(states)
	if f := eliminate(class, nil); f != nil {
		return scatter(f.steady(), states, n), nil
	}
	p, err := iterate(class)
	if err != nil {
		return nil, err
	}
	return scatter(p, states, n), nil
}

// Passage describes the wait until a set of states is first reached.
type Passage struct {
	// Mean and Variance are +Inf if the set may never be reached.
	Mean, Variance float64
	// Spent is the expected time in each state on the way, leaving out states from
	// which the set cannot be reached.
	Spent []float64
	// Entry is the chance of entering the set at each of its states.
	Entry []float64
}

// Passage returns the first passage to a set, from a starting law.
func (c *Chain) Passage(start []float64, target Set) (Passage, error) {
	if err := c.checkStart(start); err != nil {
		return Passage{}, err
	}
	n, stopped := c.States(), c.absorbing(target)
	visited := spread(stopped.rows, make(Set, n), c.Where(func(i int) bool { return start[i] > 0 }).members()...)
	leads := spread(stopped.reversed(), make(Set, n), target.members()...)
	states := c.Where(func(i int) bool { return visited[i] && leads[i] && !target[i] }).members()
	p := Passage{Spent: make([]float64, n), Entry: make([]float64, n)}
	if len(states) > 0 {
		solve := spentSolver(c.within(states))
		spent, err := solve(gather(start, states))
		if err != nil {
			return Passage{}, err
		}
		p.Spent, p.Mean, p.Variance = scatter(spent, states, n), floats.Sum(spent), math.Inf(1)
		if !math.IsInf(p.Mean, 1) {
			// E T² is twice the mean times the mean wait from a random moment.
			again, err := solve(normalize(spent))
			if err != nil {
				return Passage{}, err
			}
			p.Variance = p.Mean * max(2*floats.Sum(again)-p.Mean, 0)
		}
	}
	for i := range n {
		if target[i] {
			p.Entry[i] += start[i]
		} else if visited[i] && !leads[i] {
			p.Mean, p.Variance = math.Inf(1), math.Inf(1)
		}
		for _, e := range stopped.rows[i] {
			if target[e.to] {
				p.Entry[e.to] += p.Spent[i] * e.rate
			}
		}
	}
	return p, nil
}

// spentSolver returns a function from a starting law to the time spent in each
// state before leaking. Every state must be visited, and lead to a leak.
func spentSolver(c *Chain, leak []float64) func(start []float64) ([]float64, error) {
	if f := eliminate(c, leak); f != nil {
		return func(start []float64) ([]float64, error) { return f.spent(start), nil }
	}
	// Leaks go to an extra state, which restarts the chain: shares of time in that
	// loop are in proportion to the times sought.
	return func(start []float64) ([]float64, error) {
		n, scale := c.States(), slices.Max(c.exit)
		rows := make([][]edge, n+1)
		for i, row := range c.rows {
			rows[i] = append(slices.Clip(row), edge{int32(n), leak[i]})
			rows[n] = append(rows[n], edge{int32(i), start[i] * scale})
		}
		p, err := iterate(fromRows(rows))
		if err != nil {
			return nil, err
		}
		floats.Scale(1/(p[n]*scale), p[:n])
		return p[:n], nil
	}
}

// Reward returns, from every state, the expected reward until a set is reached,
// given the rate at which each state earns it. With rates of 1 that is the mean
// first-passage time. It is +Inf from where the set may never be reached.
func (c *Chain) Reward(rates []float64, target Set) ([]float64, error) {
	n, into := c.States(), c.absorbing(target).reversed()
	leads := spread(into, make(Set, n), target.members()...)
	lost := spread(into, make(Set, n), leads.Not().members()...)
	states := c.Where(func(i int) bool { return !lost[i] && !target[i] }).members()
	f := eliminate(c.within(states))
	if f == nil {
		return nil, fmt.Errorf("%w: its %d states are too interconnected to solve from every start at once", ErrTooLarge, n)
	}
	earned := scatter(f.earned(gather(rates, states)), states, n)
	for _, i := range lost.members() {
		earned[i] = math.Inf(1)
	}
	return earned, nil
}

// Lifetime is a first passage, seen also at one time.
type Lifetime struct {
	Passage
	// Arrived is the chance that the set has been reached by then, and Survived
	// that it has not.
	Arrived, Survived float64
}

// Lifetime returns the first passage to a set, and its distribution at t.
func (c *Chain) Lifetime(start []float64, target Set, t float64) (Lifetime, error) {
	p, err := c.Passage(start, target)
	if err != nil {
		return Lifetime{}, err
	}
	m, err := c.absorbing(target).At(start, t)
	if err != nil {
		return Lifetime{}, err
	}
	return Lifetime{p, target.Sum(m.At), target.Not().Sum(m.At)}, nil
}
