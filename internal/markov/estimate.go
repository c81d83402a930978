package markov

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// Record is all that an observed path says about a chain's rates.
type Record struct {
	// Jumps counts the jumps from each state to each other.
	Jumps [][]float64
	// Times is the time spent in each state.
	Times []float64
}

// Stay is one visit of a path.
type Stay struct {
	State  int
	Length float64
}

// Tally returns the record of a path. Its last stay was cut short, not ended.
func Tally(states int, path []Stay) (Record, error) {
	r := Record{Jumps: make([][]float64, states), Times: make([]float64, states)}
	for i := range r.Jumps {
		r.Jumps[i] = make([]float64, states)
	}
	for k, stay := range path {
		if stay.State < 0 || stay.State >= states || !(stay.Length >= 0) {
			return Record{}, fmt.Errorf("stay %d must be in a state from 0 to %d, for a time of 0 or more", k+1, states-1)
		}
		r.Times[stay.State] += stay.Length
		if k > 0 && path[k-1].State != stay.State {
			r.Jumps[path[k-1].State][stay.State]++
		}
	}
	return r, nil
}

// Estimates are a chain's rates as a record shows them (Epstein and Weissman 2008,
// 6.5.1). Those out of a state that was never occupied are NaN.
type Estimates struct {
	// Rates holds the maximum-likelihood rates, jumps over time.
	Rates [][]float64
	// Exit is each state's (exits − 1)/time: the UMVUE of its exit rate if the path
	// was stopped after a set number of jumps. It is NaN with fewer than two exits.
	Exit []float64
	// Occupancy is each state's share of the time.
	Occupancy []float64
}

// Estimate returns the estimates from a record.
func (r Record) Estimate() (Estimates, error) {
	n, total := len(r.Times), floats.Sum(r.Times)
	if len(r.Jumps) != n {
		return Estimates{}, fmt.Errorf("there are jumps from %d states, but times for %d", len(r.Jumps), n)
	}
	if _, err := FromMatrix(r.Jumps); err != nil {
		return Estimates{}, err
	}
	if !(total > 0) {
		return Estimates{}, errors.New("the path has no length")
	}
	e := Estimates{make([][]float64, n), make([]float64, n), make([]float64, n)}
	for i, time := range r.Times {
		e.Rates[i] = make([]float64, n)
		exits := 0.0
		for j, count := range r.Jumps[i] {
			if j != i {
				e.Rates[i][j] = count / time
				exits += count
			}
		}
		if time < 0 || time == 0 && exits > 0 {
			return Estimates{}, fmt.Errorf("state %d cannot be left %g times in a time of %g", i, exits, time)
		}
		if e.Exit[i], e.Occupancy[i] = (exits-1)/time, time/total; exits < 2 {
			e.Exit[i] = math.NaN()
		}
	}
	return e, nil
}
