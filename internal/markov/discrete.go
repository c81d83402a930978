package markov

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Discrete is a chain in discrete time. Time counts steps.
type Discrete struct {
	// moves takes each step at the tick of a Poisson clock of rate 1, which keeps
	// the steady state and all mean times.
	moves *Chain
}

// NewDiscrete returns the chain with these probabilities of a step. Whatever a
// state's steps to others leave of 1 is its chance of staying.
func NewDiscrete(states int, steps []Transition) (*Discrete, error) {
	c, err := New(states, steps)
	if err != nil {
		return nil, err
	}
	for i, total := range c.exit {
		if total > 1+1e-9 {
			return nil, fmt.Errorf("the probabilities of leaving state %d sum to %g, more than 1", i, total)
		}
	}
	return &Discrete{c}, nil
}

// FromProbabilities returns the chain of a square matrix whose rows sum to 1.
func FromProbabilities(matrix [][]float64) (*Discrete, error) {
	steps, err := offDiagonal(matrix)
	if err != nil {
		return nil, err
	}
	for i, row := range matrix {
		if total := floats.Sum(row); !(math.Abs(total-1) <= 1e-9) {
			return nil, fmt.Errorf("the probabilities in row %d sum to %g, not 1", i, total)
		}
	}
	return NewDiscrete(len(matrix), steps)
}

// Jumps returns the embedded chain: the states visited, without their times.
func (c *Chain) Jumps() *Discrete {
	rows := make([][]edge, c.States())
	for i, row := range c.rows {
		rows[i] = slices.Clone(row)
		for k := range row {
			rows[i][k].rate /= c.exit[i]
		}
	}
	return &Discrete{fromRows(rows)}
}

// Steady returns the long-run share of steps in each state, periodic or not.
func (d *Discrete) Steady() ([]float64, error) { return d.moves.Steady() }

// After returns the law after some steps. Spent counts the visits before the last.
func (d *Discrete) After(start []float64, steps int) (Moment, error) {
	if err := d.moves.checkStart(start); err != nil {
		return Moment{}, err
	}
	if float64(steps)*float64(d.moves.size+len(start)+20) > transientWork/10 {
		return Moment{}, fmt.Errorf("%w: %d steps of %d states take too long", ErrTooLarge, steps, len(start))
	}
	m, next := Moment{slices.Clone(start), make([]float64, len(start))}, make([]float64, len(start))
	for range steps {
		floats.Add(m.Spent, m.At)
		d.moves.tick(next, m.At, 1)
		m.At, next = next, m.At
	}
	return m, nil
}

// Passage returns the number of steps to a set. Spent counts visits.
func (d *Discrete) Passage(start []float64, target Set) (Passage, error) {
	p, err := d.moves.Passage(start, target)
	if !math.IsInf(p.Mean, 1) {
		p.Variance = max(p.Variance-p.Mean, 0) // less that of the clock
	}
	return p, err
}

// Reward returns, from every state, the expected reward until a set is reached,
// given the reward of a visit to each state.
func (d *Discrete) Reward(visit []float64, target Set) ([]float64, error) {
	return d.moves.Reward(visit, target)
}
