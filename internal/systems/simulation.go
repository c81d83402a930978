package systems

import (
	"fmt"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/maths/coherent"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/rare"
)

const (
	// A scheme is tried for trialCycles. The best then runs for as many as should bring
	// its relative error down to wantedError, within bounds.
	trialCycles, fewestCycles, mostCycles = 1_000, 5_000, 50_000
	wantedError                           = 0.015
	// workPerCycle bounds a simulation's work, in jumps weighed.
	workPerCycle = 10_000
)

// simulation solves a machine that is too large for a chain.
//
// Simulating every time and draw would be slow and noisy. So the machine's long run
// is simulated at its mean rates from each horizon to the next, and set against that
// of the same structure with independent units, which is exact. The ratio, which holds
// the effect of crews, spares and switches, then corrects that structure everywhere.
type simulation struct {
	*machine
	seed string
	// needless reports that the units are independent, so that the ratios of
	// downtime and outages are 1.
	needless bool
	// done are the simulations so far, and spans those of the last fine working.
	done, spans []ratios
}

// measures are the rate of first failures, that of outages, and the share of time down.
type measures struct{ hazard, outages, down float64 }

// ratios are simulated figures over those of independent units, at some rates.
type ratios struct {
	measures
	rates         []float64
	relativeError float64
}

func newSimulation(m *machine, seed string) *simulation {
	m.priority = true // so that there is one state with every unit good to return to
	return &simulation{machine: m, seed: seed, needless: m.crews == 0 && !m.root.hasStandby()}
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

// schemes returns those that can be trusted. The unbalanced ones are tighter among
// like units, but overlook a way of failing that is much rarer than the rest.
func (s *simulation) schemes(rates []float64) []rare.Scheme {
	least, most := math.Inf(1), 0.0
	for i := range s.leaves {
		least, most = min(least, rates[ratesPerLeaf*i+running]), max(most, rates[ratesPerLeaf*i+running])
	}
	if most > 10*least || s.root.hasStandby() {
		return []rare.Scheme{rare.Balanced}
	}
	return []rare.Scheme{rare.Balanced, rare.Distance, rare.Simple}
}

// simulate runs the scheme that does best in a short trial.
func (s *simulation) simulate(rates []float64) (rare.LongRun, error) {
	process := s.system(rates)
	run := func(scheme rare.Scheme, cycles int) (rare.LongRun, error) {
		return process.LongRun(rare.Options{Biasing: rare.Biasing{Scheme: scheme}, Seed: s.seed, Cycles: cycles, Work: cycles * workPerCycle})
	}
	best, trial := rare.Balanced, rare.LongRun{}
	for _, scheme := range s.schemes(rates) {
		if r, err := run(scheme, trialCycles); err == nil && r.Outages.Effective > trial.Outages.Effective {
			best, trial = scheme, r
		}
	}
	if trial.Outages.Effective > 0 {
		excess := trial.Unavailability.RelativeError / wantedError
		cycles := trialCycles * excess * excess
		r, err := run(best, int(numeric.Clamp(cycles, fewestCycles, mostCycles)))
		if err == nil && r.Outages.Sound() && r.Unavailability.Sound() && r.MeanTimeToFailure.Sound() {
			return r, nil
		}
	}
	return rare.LongRun{}, fmt.Errorf("a part of %d units is too large to solve exactly, and simulation gives no sound figure for it; "+
		"it helps to give like units by count instead of by name, or to leave out crews", s.root.units())
}

// independent returns the structure at a time, with every unit good at first, always
// running, and repaired on its own.
func (s *simulation) independent(rates []float64, t float64) measures {
	var chance func(n *node, after float64) coherent.Chance // after a time with no repair
	chance = func(n *node, after float64) coherent.Chance {
		if n.leaf != nil {
			r := rates[ratesPerLeaf*s.number[n]:]
			speed := r[running] + r[mending]
			down := -r[running] / speed * math.Expm1(-speed*t)
			return chanceOf(after*r[running] - math.Log1p(-down))
		}
		var members []coherent.Chance
		for _, part := range n.parts {
			members = append(members, slices.Repeat([]coherent.Chance{chance(part, after)}, part.size())...)
		}
		return coherent.AtLeast(n.need, members...)
	}
	instant := 1e-6 / slices.Max(rates)
	now := chance(s.root, 0)
	outages := (chance(s.root, instant).Fails - now.Fails) / instant
	return measures{outages / now.Works, outages, now.Fails}
}

// pool gives the units of one cohort in a group their mean failure rate. That hardly
// moves the ratios, and spares the simulation the noise of very unequal rates.
func (s *simulation) pool(rates []float64) {
	for _, n := range s.root.all() {
		kin := map[*cohort][]int{}
		for _, part := range n.parts {
			if part.leaf != nil && n.standby == nil {
				kin[part.leaf.cohort] = append(kin[part.leaf.cohort], ratesPerLeaf*s.number[part]+running)
			}
		}
		for _, places := range kin {
			mean := 0.0
			for _, at := range places {
				mean += rates[at] / float64(len(places))
			}
			for _, at := range places {
				rates[at] = mean
			}
		}
	}
}

// ratiosAt simulates the machine, unless that has been done at much the same rates.
func (s *simulation) ratiosAt(rates []float64) (ratios, error) {
	s.pool(rates)
	near := 0.3
	if s.root.hasStandby() { // with a switch that can fail, the ratios move with the rates
		near = 0.1
	}
	for _, r := range s.done {
		if slices.EqualFunc(r.rates, rates, func(a, b float64) bool { return math.Abs(a-b) <= near*a }) {
			return r, nil
		}
	}
	run, err := s.simulate(rates)
	if err != nil {
		return ratios{}, err
	}
	plain := s.independent(rates, math.Inf(1))
	s.done = append(s.done, ratios{
		measures{1 / run.MeanTimeToFailure.Value / plain.hazard, run.Outages.Value / plain.outages, run.Unavailability.Value / plain.down},
		rates, max(run.Unavailability.RelativeError, run.MeanTimeToFailure.RelativeError),
	})
	return s.done[len(s.done)-1], nil
}

// steps returns the measures in each step of the grid, up to a time.
func (s *simulation) steps(in inputs, until int, corrected bool) (steps []measures, err error) {
	for span, to := range append(slices.Clone(in.horizons), until) {
		if to == len(steps) {
			break
		}
		if corrected && in.effort == fine() {
			r, err := s.ratiosAt(in.rates(s.leaves, len(steps), min(to, in.settled), true))
			if err != nil {
				return nil, err
			}
			if span == len(s.spans) {
				s.spans = append(s.spans, r)
			}
			s.spans[span] = r
		}
		r := measures{1, 1, 1}
		if corrected {
			r = s.spans[span].measures
		}
		for k := len(steps); k < to; k++ {
			plain := s.independent(in.rates(s.leaves, k, k+1, true), in.times[k]+in.step(k)/2)
			steps = append(steps, measures{r.hazard * plain.hazard, r.outages * plain.outages, min(r.down*plain.down, 1)})
		}
	}
	return steps, nil
}

func (s *simulation) hazard(in inputs) ([]float64, error) {
	steps, err := s.steps(in, len(in.times)-1, true)
	hazard := make([]float64, len(in.times))
	for k, run := range steps {
		hazard[k+1] = hazard[k] + run.hazard*in.step(k)
	}
	return hazard, err
}

func (s *simulation) service(in inputs) (out service, err error) {
	steps, err := s.steps(in, in.near(), !s.needless)
	for k, run := range steps {
		out.down, out.outages = append(out.down, run.down), append(out.outages, run.outages*in.step(k))
	}
	return out, err
}
