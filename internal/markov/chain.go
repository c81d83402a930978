// Package markov solves finite Markov chains in continuous and discrete time:
// the law at a time, the time spent in each state, the steady state and first
// passage.
//
// Chains are sparse. The methods add and multiply positive numbers and avoid
// subtraction, so a probability of 1e-30 is as accurate as one of a half, however
// far apart the rates lie. Sum the states you want; never take 1 minus the rest.
package markov

import (
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// The largest chain that is accepted.
const (
	MaxStates      = 1_000_000
	maxTransitions = 20_000_000
)

// ErrTooLarge marks a chain past the limits, or one that the solvers cannot
// finish within their bound on work.
var ErrTooLarge = errors.New("the Markov chain is too large")

// Transition is a jump between two states. In discrete time Rate is a probability.
type Transition struct {
	From, To int
	Rate     float64
}

type edge struct {
	to   int32
	rate float64
}

// Chain is a chain in continuous time. It never changes, so it may be shared.
type Chain struct {
	rows [][]edge
	exit []float64
	size int // transitions
}

// New returns the chain on states 0 to states−1. Transitions between the same
// states add up; those of rate 0, or from a state to itself, are dropped.
func New(states int, transitions []Transition) (*Chain, error) {
	if states < 1 {
		return nil, errors.New("a Markov chain needs at least one state")
	}
	if err := CheckSize(states, len(transitions)); err != nil {
		return nil, err
	}
	counts := make([]int, states)
	for _, t := range transitions {
		if min(t.From, t.To) < 0 || max(t.From, t.To) >= states {
			return nil, fmt.Errorf("the transition from %d to %d is outside states 0 to %d", t.From, t.To, states-1)
		}
		if t.Rate < 0 || !numeric.Finite(t.Rate) {
			return nil, fmt.Errorf("the rate from state %d to %d is %g: it must be finite and not negative", t.From, t.To, t.Rate)
		}
		counts[t.From]++
	}
	rows := carve[edge](counts)
	for _, t := range transitions {
		rows[t.From] = append(rows[t.From], edge{int32(t.To), t.Rate})
	}
	return fromRows(rows), nil
}

// CheckSize refuses a chain past the limits, before it is built.
func CheckSize(states, transitions int) error {
	if states > MaxStates || transitions > maxTransitions {
		return fmt.Errorf("%w: the limit is %d states and %d transitions", ErrTooLarge, MaxStates, maxTransitions)
	}
	return nil
}

// FromMatrix returns the chain of a square matrix of rates. The diagonal is ignored.
func FromMatrix(rates [][]float64) (*Chain, error) {
	transitions, err := offDiagonal(rates)
	if err != nil {
		return nil, err
	}
	return New(len(rates), transitions)
}

func offDiagonal(matrix [][]float64) ([]Transition, error) {
	var transitions []Transition
	for i, row := range matrix {
		if len(row) != len(matrix) {
			return nil, fmt.Errorf("the matrix must be square: it has %d rows, but row %d has %d entries", len(matrix), i, len(row))
		}
		for j, rate := range row {
			if i != j && rate != 0 {
				transitions = append(transitions, Transition{i, j, rate})
			}
		}
	}
	return transitions, nil
}

// Explore returns the chain of all the states that can be reached from start,
// which is state 0, and what each state is. next calls jump for each way out of a
// state. More than limit states, or [MaxStates], is [ErrTooLarge].
func Explore[S comparable](start S, limit int, next func(from S, jump func(to S, rate float64))) (*Chain, []S, error) {
	limit = min(limit, MaxStates)
	states, index := []S{start}, map[S]int{start: 0}
	var transitions []Transition
	from := 0
	jump := func(to S, rate float64) {
		if rate == 0 {
			return
		}
		i, known := index[to]
		if !known {
			i = len(states)
			index[to], states = i, append(states, to)
		}
		transitions = append(transitions, Transition{from, i, rate})
	}
	for ; from < len(states) && len(transitions) <= maxTransitions; from++ {
		if next(states[from], jump); len(states) > limit {
			return nil, nil, fmt.Errorf("%w: it has more than %d states", ErrTooLarge, limit)
		}
	}
	c, err := New(len(states), transitions)
	return c, states, err
}

// carve returns empty slices of the given capacities, from one allocation.
func carve[T any](counts []int) [][]T {
	total := 0
	for _, n := range counts {
		total += n
	}
	all, rows := make([]T, total), make([][]T, len(counts))
	for i, n := range counts {
		rows[i], all = all[:0:n], all[n:]
	}
	return rows
}

// fromRows takes over rows, and tidies them in place.
func fromRows(rows [][]edge) *Chain {
	c := &Chain{rows: rows, exit: make([]float64, len(rows))}
	place := make([]int32, len(rows))
	for i, row := range rows {
		kept := row[:0]
		for _, e := range row {
			if int(e.to) == i || e.rate == 0 {
				continue
			}
			c.exit[i] += e.rate
			if p := place[e.to]; int(p) < len(kept) && kept[p].to == e.to {
				kept[p].rate += e.rate
				continue
			}
			place[e.to], kept = int32(len(kept)), append(kept, e)
		}
		rows[i] = kept
		c.size += len(kept)
	}
	return c
}

// States returns the number of states.
func (c *Chain) States() int { return len(c.rows) }

// Exit returns the total rate out of a state.
func (c *Chain) Exit(state int) float64 { return c.exit[state] }

// From yields each state that a state can jump to, with the rate.
func (c *Chain) From(state int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		for _, e := range c.rows[state] {
			if !yield(int(e.to), e.rate) {
				return
			}
		}
	}
}

// Start returns the law that is certain of one state.
func (c *Chain) Start(state int) []float64 {
	p := make([]float64, c.States())
	p[state] = 1
	return p
}

// Where returns the set of the states that pass a test.
func (c *Chain) Where(test func(state int) bool) Set {
	set := make(Set, c.States())
	for i := range set {
		set[i] = test(i)
	}
	return set
}

// absorbing returns the chain that stops on reaching a set. Its chance of being in
// the set at a time is the distribution function of the first passage.
func (c *Chain) absorbing(set Set) *Chain {
	stopped := &Chain{rows: make([][]edge, c.States()), exit: make([]float64, c.States())}
	for i, row := range c.rows {
		if !set[i] {
			stopped.rows[i], stopped.exit[i] = row, c.exit[i]
			stopped.size += len(row)
		}
	}
	return stopped
}

// Flow returns the rate of entry into a set under a law p. Given the time spent in
// each state instead, it returns the expected number of entries.
func (c *Chain) Flow(p []float64, into Set) (flow float64) {
	for i, row := range c.rows {
		for _, e := range row {
			if !into[i] && into[e.to] {
				flow += p[i] * e.rate
			}
		}
	}
	return flow
}

// Set says of each state whether it belongs.
type Set []bool

// Sum returns the total of p over the set.
func (s Set) Sum(p []float64) (total float64) {
	for i, in := range s {
		if in {
			total += p[i]
		}
	}
	return total
}

// Not returns the other states.
func (s Set) Not() Set {
	others := make(Set, len(s))
	for i, in := range s {
		others[i] = !in
	}
	return others
}

func (c *Chain) checkStart(start []float64) error {
	if len(start) != c.States() {
		return fmt.Errorf("the starting law has %d entries for %d states", len(start), c.States())
	}
	for i, p := range start {
		if !(p >= 0) || math.IsInf(p, 1) {
			return fmt.Errorf("the starting probability of state %d is %g", i, p)
		}
	}
	return nil
}

// reversed returns, for each state, the jumps into it.
func (c *Chain) reversed() [][]edge {
	counts := make([]int, c.States())
	for _, row := range c.rows {
		for _, e := range row {
			counts[e.to]++
		}
	}
	into := carve[edge](counts)
	for i, row := range c.rows {
		for _, e := range row {
			into[e.to] = append(into[e.to], edge{int32(i), e.rate})
		}
	}
	return into
}

// spread adds to seen every state that can be reached from the given ones.
func spread(rows [][]edge, seen Set, from ...int) Set {
	stack := append([]int(nil), from...)
	for _, i := range from {
		seen[i] = true
	}
	for len(stack) > 0 {
		i := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, e := range rows[i] {
			if !seen[e.to] {
				seen[e.to], stack = true, append(stack, int(e.to))
			}
		}
	}
	return seen
}

func (s Set) members() (states []int) {
	for i, in := range s {
		if in {
			states = append(states, i)
		}
	}
	return states
}

// within returns the chain on some states, renumbered in order, and the rate at
// which each of them leaks to the rest.
func (c *Chain) within(states []int) (*Chain, []float64) {
	number, counts := make([]int32, c.States()), make([]int, len(states))
	for k, i := range states {
		number[i], counts[k] = int32(k+1), len(c.rows[i])
	}
	rows, leak := carve[edge](counts), make([]float64, len(states))
	for k, i := range states {
		for _, e := range c.rows[i] {
			if number[e.to] == 0 {
				leak[k] += e.rate
			} else {
				rows[k] = append(rows[k], edge{number[e.to] - 1, e.rate})
			}
		}
	}
	return fromRows(rows), leak
}

func gather(x []float64, states []int) []float64 {
	part := make([]float64, len(states))
	for k, i := range states {
		part[k] = x[i]
	}
	return part
}

func scatter(part []float64, states []int, n int) []float64 {
	x := make([]float64, n)
	for k, i := range states {
		x[i] = part[k]
	}
	return x
}
