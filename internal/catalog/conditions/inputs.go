package conditions

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/degradation"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// mostStates bounds the size of every chain that is typed in.
const mostStates = 40

// Wear is the input that describes a chain of grades.
type Wear struct {
	Failure []float64   `yaml:"failure_rates" check:"required,nonnegative" help:"rate of failing from each grade, best first"`
	Steps   []float64   `yaml:"wear_rates" check:"nonnegative" help:"rate from each grade to the next"`
	Moves   [][]float64 `yaml:"move_rates" check:"nonnegative" help:"in place of wear_rates, the rate from each grade to every grade, with 0 for itself"`
}

func (w Wear) chain() (degradation.Chain, error) {
	n := len(w.Failure)
	c := degradation.Chain{Moves: w.Moves, Failure: w.Failure}
	switch {
	case n == 0 || n > mostStates:
		return c, fmt.Errorf("failure_rates must have from 1 to %d grades", mostStates)
	case w.Moves != nil && w.Steps != nil:
		return c, errors.New("give wear_rates or move_rates, not both")
	case w.Moves != nil:
		return c, checkShape("move_rates", w.Moves, n, n)
	case len(w.Steps) == n-1, len(w.Steps) == n && w.Steps[n-1] == 0:
		return degradation.Stepwise(w.Steps, w.Failure), nil
	}
	return c, fmt.Errorf("wear_rates must have %d entries, one for each grade but the last", n-1)
}

// mortal is chain, for a model that needs every unit to fail in the end.
func (w Wear) mortal() (degradation.Chain, error) {
	c, err := w.chain()
	for grade := 1; err == nil && grade <= len(w.Failure); grade++ {
		if math.IsInf(c.MeanLife(grade), 1) {
			err = fmt.Errorf("a unit in grade %d may never fail: every grade must lead to a failure", grade)
		}
	}
	return c, err
}

func checkShape(name string, matrix [][]float64, rows, columns int) error {
	if len(matrix) != rows || slices.ContainsFunc(matrix, func(row []float64) bool { return len(row) != columns }) {
		return fmt.Errorf("%s must have %d rows of %d entries", name, rows, columns)
	}
	return nil
}

// checkChances checks that each row of a matrix is a distribution.
func checkChances(name string, matrix [][]float64, rows, columns int) error {
	for i, row := range matrix {
		if sum := floats.Sum(row); math.Abs(sum-1) > 1e-9 {
			return fmt.Errorf("row %d of %s must sum to 1, not %g", i+1, name, sum)
		}
	}
	return checkShape(name, matrix, rows, columns)
}

// expect returns the mean of a vector that depends on a random time.
func expect(d life.Distribution, of func(t float64) []float64) []float64 {
	seen := map[float64][]float64{}
	at := func(p float64) []float64 {
		if seen[p] == nil {
			seen[p] = of(d.Quantile(min(p, 1-1e-16)))
		}
		return seen[p]
	}
	means := make([]float64, len(at(0.5)))
	for i := range means {
		means[i] = numeric.Integrate(func(p float64) float64 { return at(p)[i] }, 0, 0.5, 0.99, 1-1e-5, 1)
	}
	return means
}

// settle repeats a step, which changes values in place, until they stay put.
func settle(values []float64, step func()) error {
	before := make([]float64, len(values))
	for range 200000 {
		copy(before, values)
		step()
		if floats.Distance(before, values, math.Inf(1)) <= 1e-13*floats.Norm(values, math.Inf(1)) {
			return nil
		}
	}
	return errors.New("the costs do not settle: the discounting is too slight")
}

// The actions of a policy.
const (
	operate = "operate"
	inspect = "inspect"
	replace = "replace"
)

// controlLimit returns the first state from which all are replaced, or one past
// the last.
func controlLimit(actions []string) int {
	limit := len(actions) + 1
	for limit > 1 && actions[limit-2] == replace {
		limit--
	}
	return limit
}
