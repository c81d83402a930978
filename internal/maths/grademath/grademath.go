// Package grademath holds the matrices of a chain of condition grades, which the
// model, its likelihood and its adapters share.
package grademath

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/markov"
)

// Chain has the fields of a degradation.Chain, which converts to it.
type Chain struct {
	Moves      [][]float64
	Failure    []float64
	Misgrading float64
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

// Generator returns the matrix of rates, row by row, over the grades and then
// the failed state, which is never left.
func (c Chain) Generator() []float64 {
	states := len(c.Failure) + 1
	q := make([]float64, states*states)
	c.AddRates(q, states, 0, states-1)
	return q
}

// AddRates writes the chain into a matrix with some number of columns, from an
// offset along its diagonal. Failures lead to the state afterFailure, or out of
// the matrix if that is negative.
func (c Chain) AddRates(q []float64, columns, offset, afterFailure int) {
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

// Wear carries forward a unit that is left alone. One goroutine uses it at a time.
type Wear struct{ flow markov.Flow }

// Wear prepares the chain's transition matrices.
func (c Chain) Wear() *Wear {
	w := new(Wear)
	w.flow.Reset(c.Generator(), len(c.Failure)+1)
	return w
}

// Advance moves the chances of each grade and of having failed, in place, on by a
// finite time.
func (w *Wear) Advance(chances []float64, t float64) {
	if sure := slices.Index(chances, 1); sure >= 0 && floats.Sum(chances) == 1 {
		w.flow.Entries(chances, sure*len(chances), t)
		return
	}
	w.flow.Advance(chances, t)
}
