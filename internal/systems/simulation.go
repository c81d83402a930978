package systems

import (
	"fmt"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/rare"
	"github.com/pitstop-reliability/pitstop/models/system"
)

const (
	// A scheme is tried for trialCycles. The best then runs for as many as should bring
	// its relative error down to wantedError, within bounds.
	trialCycles, fewestCycles, mostCycles = 1_000, 5_000, 100_000
	wantedError                           = 0.015
	// workPerCycle bounds a simulation's work, in jumps weighed.
	workPerCycle = 10_000
)

// simulation solves a machine that is too large for a chain, taking it to be always
// in the long run of its present rates.
//
// Simulating every time and draw would be slow and noisy. So the machine is simulated
// at its mean rates from each horizon to the next, and set against the same structure
// with independent units, which is solved exactly. That ratio, which holds the effect
// of crews, spares and switches, is then applied to the simpler structure everywhere.
type simulation struct {
	*machine
	seed string
	// done are the simulations so far, and spans those of the last fine working.
	done, spans []ratios
}

// longRun is the rate of first failures, that of outages, and the share of time down.
type longRun struct{ hazard, outages, down float64 }

// ratios are simulated figures over those of independent units, at some rates.
type ratios struct {
	longRun
	rates         []float64
	relativeError float64
}

func newSimulation(m *machine, seed string) *simulation {
	m.priority = true // so that there is one state with every unit good to return to
	return &simulation{machine: m, seed: seed}
}

func (s *simulation) system(rates []float64) rare.System[state] {
	return rare.System[state]{
		Start: s.start(), Down: s.down,
		Next: func(from state, jump func(state, float64, bool)) {
			s.moves(from, func(mv move) { jump(mv.to, mv.factor*rates[mv.rate], mv.failure) })
		},
		Distance: func(at state) int {
			if s.down(at) {
				return 0
			}
			return slices.Min(s.distances(counts(at), s.root))
		},
	}
}

// distances returns, for each member that a node is of its group, the fewest further
// failures that would stop it.
func (m *machine) distances(c counts, n *node) (members []int) {
	if n.leaf != nil {
		good := m.working(c, n)
		return append(make([]int, n.leaf.count-good), slices.Repeat([]int{1}, good)...)
	}
	for _, part := range n.parts {
		members = append(members, m.distances(c, part)...)
	}
	slices.Sort(members)
	total := 0
	for _, d := range members[:len(members)-n.need+1] {
		total += d
	}
	return []int{total}
}

// simulate runs the scheme that does best in a short trial.
func (s *simulation) simulate(rates []float64) (rare.LongRun, error) {
	process := s.system(rates)
	run := func(scheme rare.Scheme, cycles int) (rare.LongRun, error) {
		return process.LongRun(rare.Options{Biasing: rare.Biasing{Scheme: scheme}, Seed: s.seed, Cycles: cycles, Work: cycles * workPerCycle})
	}
	best, trial := rare.Balanced, rare.LongRun{}
	for _, scheme := range [...]rare.Scheme{rare.Distance, rare.Balanced, rare.Simple} {
		if r, err := run(scheme, trialCycles); err == nil && r.Outages.Effective > trial.Outages.Effective {
			best, trial = scheme, r
		}
	}
	if trial.Outages.Effective > 0 {
		cycles := trialCycles * math.Pow(trial.Unavailability.RelativeError/wantedError, 2)
		r, err := run(best, int(numeric.Clamp(cycles, fewestCycles, mostCycles)))
		if err == nil && r.Outages.Sound() && r.Unavailability.Sound() && r.MeanTimeToFailure.Sound() {
			return r, nil
		}
	}
	return rare.LongRun{}, fmt.Errorf("a part of %d units is too large to solve exactly, and simulation gives no sound figure for it; "+
		"give like units by count instead of by name, or split the system", s.root.units())
}

// independent returns the long run of the structure with every unit running, and
// repaired on its own.
func (s *simulation) independent(rates []float64) longRun {
	var chance func(n *node, after float64) system.Chance // after a time with no repair
	chance = func(n *node, after float64) system.Chance {
		if n.leaf != nil {
			r := rates[ratesPerLeaf*s.number[n]:]
			return chanceOf(math.Log1p(r[running]/r[mending]) + after*r[running])
		}
		var members []system.Chance
		for _, part := range n.parts {
			members = append(members, slices.Repeat([]system.Chance{chance(part, after)}, part.size())...)
		}
		return system.AtLeast(n.need, members...)
	}
	instant := 1e-6 / slices.Max(rates)
	now := chance(s.root, 0)
	outages := (chance(s.root, instant).Fails - now.Fails) / instant
	return longRun{outages / now.Works, outages, now.Fails}
}

// ratiosAt simulates the machine, unless that has been done at much the same rates.
func (s *simulation) ratiosAt(rates []float64) (ratios, error) {
	for _, r := range s.done {
		if slices.EqualFunc(r.rates, rates, func(a, b float64) bool { return math.Abs(a-b) <= 0.1*a }) {
			return r, nil
		}
	}
	run, err := s.simulate(rates)
	if err != nil {
		return ratios{}, err
	}
	plain := s.independent(rates)
	s.done = append(s.done, ratios{
		longRun{1 / run.MeanTimeToFailure.Value / plain.hazard, run.Outages.Value / plain.outages, run.Unavailability.Value / plain.down},
		rates, max(run.Unavailability.RelativeError, run.MeanTimeToFailure.RelativeError),
	})
	return s.done[len(s.done)-1], nil
}

// steps returns the long run that holds in each step of the grid, up to a time.
func (s *simulation) steps(in inputs, until int) (steps []longRun, err error) {
	for span, to := range append(slices.Clone(in.horizons), until) {
		if to == len(steps) {
			break
		}
		if in.effort == fine() {
			r, err := s.ratiosAt(in.rates(s.leaves, len(steps), min(to, in.settled), true))
			if err != nil {
				return nil, err
			}
			if span == len(s.spans) {
				s.spans = append(s.spans, r)
			}
			s.spans[span] = r
		}
		for k, r := len(steps), s.spans[span]; k < to; k++ {
			plain := s.independent(in.rates(s.leaves, k, k+1, true))
			steps = append(steps, longRun{r.hazard * plain.hazard, r.outages * plain.outages, min(r.down*plain.down, 1)})
		}
	}
	return steps, nil
}

func (s *simulation) hazard(in inputs) ([]float64, error) {
	steps, err := s.steps(in, len(in.times)-1)
	hazard := make([]float64, len(in.times))
	for k, run := range steps {
		hazard[k+1] = hazard[k] + run.hazard*in.step(k)
	}
	return hazard, err
}

func (s *simulation) service(in inputs) (out service, err error) {
	steps, err := s.steps(in, in.near())
	for k, run := range steps {
		out.down, out.outages = append(out.down, run.down), append(out.outages, run.outages*in.step(k))
	}
	return out, err
}
