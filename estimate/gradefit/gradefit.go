// Package gradefit fits a continuous-time Markov chain to condition grades seen
// at irregular inspections, with failures timed exactly and units still running
// (Kalbfleisch and Lawless, 1985; Kay, 1986).
//
// The likelihood is conditional on each history's first grade. With P(t) the
// chain's transition matrix, a unit last seen in grade i a time t ago adds
// ln Pᵢⱼ(t) if it is now seen in grade j, ln Σⱼ Pᵢⱼ(t)·αⱼ if it fails now, where
// αⱼ is the failure rate from j, and ln Σⱼ Pᵢⱼ(t) if it is only known to be running.
package gradefit

import (
	"errors"
	"fmt"
	"slices"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/degradation"
)

// Look is a grade that was seen, and the time since the look before.
type Look struct {
	Gap   float64
	Grade int
}

// History is one unit over a time in which no work changed its condition.
type History struct {
	// Grade is that in which it began. New reports that this is certain, even if
	// inspections can misgrade.
	Grade int
	New   bool
	Looks []Look
	// Tail is how long it is known to have run after the last look, and Failed
	// reports that it then failed.
	Tail   float64
	Failed bool
}

// Failed is the end of a move that is a failure.
const Failed = 0

// Move is a change of grade, or a failure, that can happen in one jump. Its rate
// is the parameter named rate_1_2, rate_1_failed and so on.
type Move struct{ From, To int }

// Structure says what can happen.
type Structure struct {
	// Grades are those in use, best first: positive numbers in rising order.
	Grades []int
	Moves  []Move
	// Misgrading adds a last parameter of that name, as in [degradation.Chain]. A
	// history that is not new then begins in each grade with the chance that it
	// would be reported as the first one seen.
	Misgrading bool
}

// Chain returns the chain at some values of the parameters. Its grades are the
// structure's, renumbered from 1. With a faulty structure or the wrong number of
// values it is the zero chain, whose results are NaN.
func (s Structure) Chain(values []float64) degradation.Chain {
	parameters := len(s.Moves)
	if s.Misgrading {
		parameters++
	}
	if len(values) != parameters || s.check() != nil {
		return degradation.Chain{}
	}
	c := degradation.Stepwise(nil, make([]float64, len(s.Grades)))
	for i, move := range s.Moves {
		if from := s.state(move.From); move.To == Failed {
			c.Failure[from] = values[i]
		} else {
			c.Moves[from][s.state(move.To)] = values[i]
		}
	}
	if s.Misgrading {
		c.Misgrading = values[len(s.Moves)]
	}
	return c
}

// state returns the index of a grade, or −1. The failed state comes last.
func (s Structure) state(grade int) int {
	if grade == Failed {
		return len(s.Grades)
	}
	return slices.Index(s.Grades, grade)
}

// Fit estimates the rate of each move, in the structure's order. A rate may rest
// on 0. Histories that the structure cannot produce give the status Failed.
func Fit(histories []History, s Structure, o estimate.Options) estimate.Fit {
	p := mle.Problem{Variant: "markov"}
	for _, move := range s.Moves {
		name := fmt.Sprintf("rate_%d_%d", move.From, move.To)
		if move.To == Failed {
			name = fmt.Sprintf("rate_%d_failed", move.From)
		}
		p.Params = append(p.Params, mle.Param{Name: name, Domain: mle.NonNegative})
	}
	if s.Misgrading {
		p.Variant = "markov_misgraded"
		p.Params = append(p.Params, mle.Param{Name: "misgrading", Domain: mle.Probability, Start: 0.1})
	}
	if err := errors.Join(s.check(), s.checkHistories(histories)); err != nil {
		return mle.Refuse(p, mle.Failed, err.Error())
	}
	steps := s.steps(histories)
	if len(s.Moves) == 0 || !slices.ContainsFunc(steps, func(st step) bool { return st.gap > 0 && st.to != s.running() }) {
		return mle.Refuse(p, mle.TooFewEvents, "the log must follow some unit from one known grade to a later inspection or failure, and show at least two conditions")
	}
	for i, rate := range s.crudeRates(steps) {
		p.Params[i].Start = rate
	}
	if p.N = float64(len(steps)); s.Misgrading {
		p.Derivatives = newBlurred(s, histories).evaluate
	} else {
		p.Derivatives = newPanel(s, steps).evaluate
	}
	p.LogLikelihood = func(values []float64) float64 { return p.Derivatives(values, nil, nil) }
	return mle.Maximize(p, o)
}

func (s Structure) check() error {
	for i, grade := range s.Grades {
		if grade < 1 || i > 0 && grade <= s.Grades[i-1] {
			return errors.New("the grades must be positive and rising")
		}
	}
	for i, move := range s.Moves {
		if !slices.Contains(s.Grades, move.From) || s.state(move.To) < 0 || move.From == move.To || slices.Index(s.Moves, move) < i {
			return fmt.Errorf("the move from %d to %d is repeated, or does not join two of the grades", move.From, move.To)
		}
	}
	return nil
}

func (s Structure) checkHistories(histories []History) error {
	bad := func(l Look) bool { return !numeric.Finite(l.Gap) || l.Gap < 0 || !slices.Contains(s.Grades, l.Grade) }
	for i, h := range histories {
		if bad(Look{h.Tail, h.Grade}) || slices.ContainsFunc(h.Looks, bad) {
			return fmt.Errorf("history %d has an unknown grade, or a time that is negative or not finite", i+1)
		}
	}
	return nil
}

// step is the passage from a state that was seen to the next thing known: a
// state, the failed one included, or only that the unit was running.
type step struct {
	from, to int
	gap      float64
}

func (s Structure) running() int { return len(s.Grades) + 1 }

func (s Structure) canFail() bool {
	return slices.ContainsFunc(s.Moves, func(m Move) bool { return m.To == Failed })
}

func (s Structure) steps(histories []History) []step {
	var steps []step
	canFail := s.canFail()
	for _, h := range histories {
		from := s.state(h.Grade)
		for _, look := range h.Looks {
			to := s.state(look.Grade)
			steps, from = append(steps, step{from, to, look.Gap}), to
		}
		if h.Failed {
			steps = append(steps, step{from, s.state(Failed), h.Tail})
		} else if canFail && h.Tail > 0 {
			steps = append(steps, step{from, s.running(), h.Tail})
		}
	}
	return steps
}

// crudeRates guesses each rate as if every change fell midway between two looks.
// The grade in which a unit failed is not seen, so failures are shared equally.
func (s Structure) crudeRates(steps []step) []float64 {
	n := len(s.Grades)
	exposure, changes, total, failures := make([]float64, n), make([]float64, n*n), 0.0, 0.0
	for _, st := range steps {
		total += st.gap
		if st.to >= n {
			exposure[st.from] += st.gap
			failures += float64(s.running() - st.to)
			continue
		}
		lo, hi := min(st.from, st.to), max(st.from, st.to)
		for i := lo; i <= hi; i++ {
			exposure[i] += st.gap / float64(hi-lo+1)
		}
		for i := st.from; i+1 <= st.to && hi > lo+1; i++ {
			changes[i*n+i+1]++
		}
		changes[st.from*n+st.to]++
	}
	rates := make([]float64, len(s.Moves))
	for i, move := range s.Moves {
		from, count := s.state(move.From), failures/float64(n)
		if move.To != Failed {
			count = changes[from*n+s.state(move.To)]
		}
		rates[i] = (count + 0.5) / (exposure[from] + total/float64(len(steps)))
	}
	return rates
}
