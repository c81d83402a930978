package semimarkov

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/markov"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Bounds on size and work. Work counts multiplications on the finest grid.
const (
	mostTransitions = 200
	mostSteps       = 100_000
	mostWork        = 1e9
)

type transition struct {
	From   int         `yaml:"from" check:"required,nonnegative,max=39"`
	To     int         `yaml:"to" check:"required,nonnegative,max=39"`
	Chance float64     `yaml:"chance" check:"required,probability"`
	Stay   catalog.Law `yaml:"stay"`
	Steps  []float64   `yaml:"steps" check:"probability"`
}

type system struct {
	Transitions []transition `yaml:"transitions" check:"required" help:"a list of {from, to, chance, stay} on states 0 to 39, stay being the law of the time before the jump; in discrete time give steps in its place, the chances of staying 1, 2, … steps. A state with no way out is never left"`
	Down        []int        `yaml:"down" check:"required,nonnegative" help:"states in which the system is down"`
	Start       int          `yaml:"start" check:"nonnegative" help:"state just entered at time 0; default 0"`
}

// process is a checked system.
type process struct {
	transitions []transition
	down        markov.Set
	start       int
	discrete    bool
	// jumps is the embedded chain.
	jumps *markov.Discrete
}

func (s system) process() (*process, error) {
	if n := len(s.Transitions); n == 0 || n > mostTransitions {
		return nil, fmt.Errorf("give from 1 to %d transitions", mostTransitions)
	}
	p := &process{start: s.Start, discrete: s.Transitions[0].Steps != nil}
	states := 0
	for i, t := range s.Transitions {
		if (t.Steps != nil) != p.discrete || (t.Stay.Distribution == nil) != p.discrete {
			return nil, fmt.Errorf("transition %d: give every transition a stay, or every one steps", i+1)
		}
		if p.discrete && math.Abs(floats.Sum(t.Steps)-1) > 1e-9 {
			return nil, fmt.Errorf("transition %d: its steps must sum to 1, not %g", i+1, floats.Sum(t.Steps))
		}
		states = max(states, t.From+1, t.To+1)
	}
	if last := slices.Max(append([]int{s.Start}, s.Down...)); last >= states {
		return nil, fmt.Errorf("there is no state %d: they run from 0 to %d", last, states-1)
	}
	p.down = make(markov.Set, states)
	for _, state := range s.Down {
		p.down[state] = true
	}
	return p, p.link(s.Transitions)
}

// link keeps the transitions that can happen, with chances that sum to exactly 1.
func (p *process) link(transitions []transition) (err error) {
	totals := make([]float64, len(p.down))
	for _, t := range transitions {
		totals[t.From] += t.Chance
	}
	var steps []markov.Transition
	for _, t := range transitions {
		if math.Abs(totals[t.From]-1) > 1e-9 {
			return fmt.Errorf("the chances out of state %d must sum to 1, not %g", t.From, totals[t.From])
		}
		if t.Chance /= totals[t.From]; t.Chance > 0 {
			p.transitions, steps = append(p.transitions, t), append(steps, markov.Transition{From: t.From, To: t.To, Rate: t.Chance})
		}
	}
	p.jumps, err = markov.NewDiscrete(len(p.down), steps)
	return err
}

// flipped returns the process with up and down exchanged.
func (p *process) flipped() *process {
	q := *p
	q.down = p.down.Not()
	return &q
}

// certain returns the law that is sure of one state.
func (p *process) certain(state int) []float64 {
	law := make([]float64, len(p.down))
	law[state] = 1
	return law
}

func (p *process) meanTimeToFailure() (float64, error) {
	stays := make([]float64, len(p.down))
	for _, t := range p.transitions {
		mean := 0.0
		for k, chance := range t.Steps {
			mean += float64(k+1) * chance
		}
		if !p.discrete {
			mean = life.Mean(t.Stay.Distribution)
		}
		stays[t.From] += t.Chance * mean
	}
	passage, err := p.jumps.Passage(p.certain(p.start), p.down)
	if err != nil || math.IsInf(passage.Mean, 1) {
		return math.Inf(1), err
	}
	total := 0.0
	for i, visits := range passage.Spent {
		if visits > 0 {
			total += visits * stays[i]
		}
	}
	return total, nil
}

// clock measures the time spent up, the time spent down, or both, as far as a horizon.
type clock struct {
	step  float64
	nodes int // the last one
}

// span is what one computation asks of a process.
type span struct {
	// up and down are the horizons of the clocks that run in each kind of state.
	up, down float64
	// marks are times on the up clock that matter.
	marks []float64
	// passes is the number of sweeps along a clock; 0 means one sweep of the plane of both.
	passes int
}

// chances works out some probabilities on clocks that end at the span's horizons:
// once in discrete time, and otherwise on finer and finer grids.
func (p *process) chances(s span, solve func(up, down clock) []float64) (x []float64, err error) {
	if p.discrete {
		if err := p.checkSteps(s); err != nil {
			return nil, err
		}
		x = solve(clock{1, int(s.up)}, clock{1, int(s.down)})
	} else if x, err = p.limit(s).Of(func(n int) []float64 {
		return solve(clock{s.up / float64(n), n}, clock{s.down / float64(n), n})
	}); err != nil {
		return nil, err
	}
	for i := range x {
		x[i] = numeric.Clamp(x[i], 0, 1)
	}
	return x, nil
}

func (p *process) checkSteps(s span) error {
	for _, t := range append([]float64{s.up, s.down}, s.marks...) {
		if t != math.Floor(t) {
			return errors.New("in discrete time every time is a whole number of steps")
		}
	}
	perNode := float64(4 * len(p.down) * len(p.down))
	for _, t := range p.transitions {
		perNode += float64(len(t.Steps) + 30)
	}
	nodes := float64(s.passes) * (max(s.up, s.down) + 1)
	if s.passes == 0 {
		nodes = 4 * (s.up + 1) * (s.down + 1)
	}
	if max(s.up, s.down) > mostSteps || nodes*perNode > mostWork {
		return errors.New("that is too many steps for a system of this size")
	}
	return nil
}

func (p *process) limit(s span) renewal.Limit {
	// The figures are chances, and rounding leaves them some eleven decimal places.
	l := renewal.Limit{Horizon: max(s.up, s.down), Negligible: 1e-11, Tolerable: 1e-6}
	share := 2 * mostWork / float64(len(p.transitions))
	if l.Most = int(min(math.Sqrt(share/float64(s.passes)), 8192)); s.passes == 0 {
		l.Most = int(min(math.Cbrt(share), 640))
	}
	for _, t := range p.transitions {
		horizon := s.up
		if p.down[t.From] {
			horizon = s.down
		}
		if horizon > 0 {
			law := t.Stay.Distribution
			l.Marks, l.Laws = append(l.Marks, law.Quantile(0)/horizon), append(l.Laws, law)
		}
	}
	for _, t := range s.marks {
		l.Marks = append(l.Marks, t/s.up)
	}
	return l
}
