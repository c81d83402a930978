// Package degradation models a unit that moves through condition grades as a
// continuous-time Markov chain, and the policies that inspect it and replace it
// at a control limit (Flehinger, 1962; Mine and Kawai, 1976; Osaki, 2002, ch. 8).
//
// Grades are numbered from 1, the grade of a new unit. A slice over grades holds
// grade 1 first; where it has one entry more, the last is for a failed unit. With a
// field or an argument outside its range, the results are NaN. Package gradefit fits
// the chain.
package degradation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/markov"
	"github.com/pitstop-reliability/pitstop/internal/maths/grademath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Chain is how a unit wears when it is left alone. Rates are for each time unit,
// finite and not negative.
type Chain struct {
	// Moves is square: Moves[i][j] is the rate from grade i+1 to grade j+1. The
	// diagonal is not read.
	Moves [][]float64
	// Failure holds the rate of failing from each grade.
	Failure []float64
	// Misgrading, from 0 to 1, is twice the chance that an inspection reports any
	// one neighbour of the true grade.
	Misgrading float64
}

// Stepwise returns the chain that wears one grade at a time. Wear[i] is the rate
// from grade i+1 to the next; one for the last grade is not read.
func Stepwise(wear, failure []float64) Chain {
	c := Chain{Moves: make([][]float64, len(failure)), Failure: failure}
	for i := range c.Moves {
		c.Moves[i] = make([]float64, len(failure))
		if i+1 < len(failure) && i < len(wear) {
			c.Moves[i][i+1] = wear[i]
		}
	}
	return c
}

func (c Chain) valid() bool {
	n := len(c.Failure)
	for i, row := range c.Moves {
		if len(row) != n || !allFrom(0, row[:min(i, n)]) || !allFrom(0, row[min(i+1, n):]) {
			return false
		}
	}
	return n > 0 && len(c.Moves) == n && allFrom(0, c.Failure) && c.Misgrading >= 0 && c.Misgrading <= 1
}

// allFrom reports whether every value is finite, and no less than the least.
func allFrom(least float64, values []float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return x < least || !numeric.Finite(x) })
}

// MeanLife returns the mean time to failure from a grade. It is +Inf if the unit
// may never fail.
func (c Chain) MeanLife(grade int) float64 {
	n := len(c.Failure)
	if !c.valid() || grade < 1 || grade > n {
		return math.NaN()
	}
	room := make([]float64, n*n+2*n)
	stay, exits, moves := room[:n], room[n:2*n], room[2*n:]
	for i, row := range c.Moves {
		copy(moves[i*n:], row)
	}
	copy(exits, c.Failure)
	stay[grade-1] = 1
	markov.Occupy(stay, moves, exits)
	if life := floats.Sum(stay); life < markov.Endless {
		return life
	}
	return math.Inf(1)
}

// Process is a chain made ready for many questions. It keeps working memory, so
// one goroutine uses it at a time.
type Process struct {
	chain Chain
	valid bool
	// states counts the grades and the failed state.
	states int
	// alone keeps a failed unit failed, and renewed replaces it at once.
	alone, renewed *markov.Flow
	legs           []leg
	room           []float64
}

// NewProcess prepares a chain, which must not change afterwards.
func NewProcess(c Chain) *Process {
	states := len(c.Failure) + 1
	return &Process{chain: c, valid: c.valid(), states: states, room: make([]float64, states*(3*states+2))}
}

func (p *Process) flow(renewing bool) *markov.Flow {
	flow, afterFailure := &p.alone, p.states-1
	if renewing {
		flow, afterFailure = &p.renewed, 0
	}
	if *flow == nil {
		q := make([]float64, p.states*p.states)
		grademath.Chain(p.chain).AddRates(q, p.states, 0, afterFailure)
		*flow = new(markov.Flow)
		(*flow).Reset(q, p.states)
	}
	return *flow
}
