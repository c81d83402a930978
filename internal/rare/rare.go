// Package rare estimates how often a highly reliable Markovian system fails, by
// importance sampling over its regenerative cycles (Osaki 2002, chapter 12).
//
// The chain is never built, so it may have any number of states. Runs are
// parallel, and give the same result on any number of cores.
package rare

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"sync"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// ErrEndless marks a simulation that ran into its bound on work.
var ErrEndless = errors.New("the simulation reached its bound on work")

// System is a chain in continuous time. Its functions are called from several
// goroutines at once.
type System[S comparable] struct {
	// Start is the state with every unit up. The chain must keep returning to it.
	Start S
	// Next calls jump for each way out of a state, always in the same order, saying
	// whether the jump is the failure of a unit.
	Next func(from S, jump func(to S, rate float64, failure bool))
	// Down says whether the system has failed.
	Down func(S) bool
	// Distance is the fewest failures that take the system down. Only the scheme of
	// that name needs it.
	Distance func(S) int
	// Repeats says whether a failure is of a type that already has a unit down. Only
	// [Bias2] needs it.
	Repeats func(from, to S) bool
}

// Options set the method and size of a simulation. The zero value is valid.
type Options struct {
	Biasing
	// Seed names the random stream.
	Seed string
	// Cycles is the number of samples of each kind. Default 100,000.
	Cycles int
	// Work bounds the jumps that are weighed, over all samples. Default 200 million,
	// which takes a few seconds.
	Work int
}

// Estimate is a simulated figure.
type Estimate struct {
	Value float64
	// RelativeError is the standard error over the value. It is +Inf if no sample saw
	// the event.
	RelativeError float64
	// Effective is the number of equal samples that would carry the same weight.
	Effective float64
}

// Sound reports whether enough samples carry the estimate for its error to be believed.
func (e Estimate) Sound() bool { return e.Effective >= 50 }

// Interval returns the normal confidence interval, taken on the logarithm.
func (e Estimate) Interval(confidence float64) (low, high float64) {
	if math.IsInf(e.RelativeError, 1) {
		return 0, math.Inf(1)
	}
	factor := math.Exp(numeric.NormalQuantile((1+confidence)/2) * e.RelativeError)
	return e.Value / factor, e.Value * factor
}

// over divides by an independent estimate.
func (e Estimate) over(d Estimate) Estimate {
	return Estimate{e.Value / d.Value, math.Hypot(e.RelativeError, d.RelativeError), min(e.Effective, d.Effective)}
}

// moments sums samples that are 0 or more. The sums are in units of the greatest,
// so that the square of a tiny weight is not lost.
type moments struct{ n, unit, sum, squares float64 }

func (m *moments) add(x float64) { m.merge(moments{1, x, 1, 1}) }

func (m *moments) merge(o moments) {
	if o.unit > m.unit {
		*m, o = o, *m
	}
	m.n += o.n
	if o.unit > 0 {
		r := o.unit / m.unit
		m.sum, m.squares = m.sum+r*o.sum, m.squares+r*r*o.squares
	}
}

func (m moments) estimate() Estimate {
	if m.unit == 0 {
		return Estimate{RelativeError: math.Inf(1)}
	}
	effective := m.sum * m.sum / m.squares
	return Estimate{m.unit * m.sum / m.n, math.Sqrt(max(m.n/effective-1, 0) / (m.n - 1)), effective}
}

// blocks is the number of independent streams, whatever the number of cores.
const blocks = 16

// sample estimates the means of the figures that draw fills in.
func (s System[S]) sample(o Options, figures int, draw func(w *walker[S], x []float64)) ([]Estimate, error) {
	if err := s.check(o.Biasing); err != nil {
		return nil, err
	}
	cycles := max(cmp.Or(o.Cycles, 100_000), blocks)
	var sums [blocks][]moments
	var errs [blocks]error
	var group sync.WaitGroup
	cores := make(chan struct{}, runtime.GOMAXPROCS(0))
	for b := range blocks {
		cores <- struct{}{}
		group.Go(func() {
			defer func() { <-cores }()
			w := s.walker(o.Biasing, numeric.Seeded(fmt.Sprint(o.Seed, "/", b)), cmp.Or(o.Work, 200_000_000)/blocks)
			sums[b], errs[b] = w.repeat((cycles+b)/blocks, figures, draw)
		})
	}
	group.Wait()
	if err := cmp.Or(errs[:]...); err != nil {
		return nil, err
	}
	estimates := make([]Estimate, figures)
	for i := range estimates {
		var all moments
		for _, block := range sums {
			all.merge(block[i])
		}
		estimates[i] = all.estimate()
	}
	return estimates, nil
}

// walker follows paths of one stream, and remembers the states it has seen.
type walker[S comparable] struct {
	System[S]
	biasing    Biasing
	random     *rand.Rand
	seen       map[S]*state[S]
	held, work int
	err        error
}

// state is a state with its ways out.
type state[S comparable] struct {
	name  S
	down  bool
	rate  float64
	to    []S
	jumps []jump
}

func (s System[S]) walker(b Biasing, random *rand.Rand, work int) *walker[S] {
	return &walker[S]{System: s, biasing: b, random: random, seen: map[S]*state[S]{}, work: work}
}

func (w *walker[S]) repeat(n, figures int, draw func(*walker[S], []float64)) ([]moments, error) {
	sums, x := make([]moments, figures), make([]float64, figures)
	for ; n > 0 && w.err == nil; n-- {
		clear(x)
		draw(w, x)
		for i := range x {
			sums[i].add(x[i])
		}
	}
	return sums, w.err
}

func (w *walker[S]) at(name S) *state[S] {
	const mostHeld, costOfNew = 100_000, 8
	s := w.seen[name]
	if s == nil {
		if w.held > mostHeld {
			clear(w.seen)
			w.held = 0
		}
		s = w.describe(name, w.biasing)
		w.seen[name], w.held, w.work = s, w.held+len(s.jumps)+1, w.work-costOfNew*len(s.jumps)
	}
	return s
}

// step takes one jump, by the biased chances or the true ones, and returns its
// likelihood ratio. Where it cannot, it sets the walker's error and stays.
func (w *walker[S]) step(s *state[S], biased bool) (*state[S], float64) {
	switch w.work -= len(s.jumps) + 2; {
	case !(s.rate > 0 && numeric.Finite(s.rate)):
		w.err = fmt.Errorf("a state is left at a rate of %g: simulation needs every unit to fail and be repaired", s.rate)
		return s, 0
	case w.work < 0:
		w.err = fmt.Errorf("%w: under this scheme the system seldom has every unit up, or there are too many samples or cycles", ErrEndless)
		return s, 0
	}
	u, i := w.random.Float64(), 0
	for ; i < len(s.jumps)-1; i++ {
		if u -= s.jumps[i].chanceIf(biased); u < 0 {
			break
		}
	}
	return w.at(s.to[i]), s.jumps[i].chance / s.jumps[i].chanceIf(biased)
}
