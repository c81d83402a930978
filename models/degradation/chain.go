// Package degradation models a unit that moves through condition grades as a
// continuous-time Markov chain, and the policies that inspect it and replace it
// at a control limit (Flehinger, 1962; Mine and Kawai, 1976; Osaki, 2002, ch. 8).
//
// Grades are numbered from 1, the grade of a new unit. A slice over grades holds
// grade 1 first; where it has one entry more, the last is for a failed unit.
package degradation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/markov"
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

// Reports returns the chance that an inspection of a unit in one grade reports
// another.
func (c Chain) Reports(actual, reported int) float64 {
	switch actual - reported {
	case 0:
		neighbours := min(actual-1, 1) + min(len(c.Failure)-actual, 1)
		return 1 - c.Misgrading/2*float64(neighbours)
	case -1, 1:
		return c.Misgrading / 2
	}
	return 0
}

// MeanLife returns the mean time to failure from a grade. It is +Inf if the unit
// may never fail.
func (c Chain) MeanLife(grade int) float64 {
	n := len(c.Failure)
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

// Generator returns the matrix of rates, row by row, over the grades and then
// the failed state, which is never left.
func (c Chain) Generator() []float64 {
	states := len(c.Failure) + 1
	q := make([]float64, states*states)
	c.addRates(q, states, 0, states-1)
	return q
}

// addRates writes the chain into a matrix with some number of columns, from an
// offset along its diagonal. Failures lead to the state afterFailure, or out of
// the matrix if that is negative.
func (c Chain) addRates(q []float64, columns, offset, afterFailure int) {
	for i, failure := range c.Failure {
		row, out := q[(offset+i)*columns+offset:], 0.0
		for j, rate := range c.Moves[i] {
			if j != i {
				row[j] += rate
				out += rate
			}
		}
		if i != afterFailure {
			out += failure
			if afterFailure >= 0 {
				row[afterFailure] += failure
			}
		}
		row[i] -= out
	}
}

// Process is a chain made ready for many questions. It keeps working memory, so
// one goroutine uses it at a time.
type Process struct {
	chain Chain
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
	return &Process{chain: c, states: states, room: make([]float64, states*(3*states+2))}
}

func (p *Process) flow(renewing bool) *markov.Flow {
	flow, afterFailure := &p.alone, p.states-1
	if renewing {
		flow, afterFailure = &p.renewed, 0
	}
	if *flow == nil {
		q := make([]float64, p.states*p.states)
		p.chain.addRates(q, p.states, 0, afterFailure)
		*flow = new(markov.Flow)
		(*flow).Reset(q, p.states)
	}
	return *flow
}

// Advance moves the chances of each grade and of having failed, in place, on by
// a finite time in which the unit is left alone.
func (p *Process) Advance(chances []float64, t float64) {
	if sure := slices.Index(chances, 1); sure >= 0 && floats.Sum(chances) == 1 {
		p.flow(false).Entries(chances, sure*p.states, t)
		return
	}
	p.flow(false).Advance(chances, t)
}
